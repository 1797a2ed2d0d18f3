// The CAN medium of a serial adapter.
import { z } from 'zod';
import { sleep, type Clock } from '../../rig/core/time/clock.js';
import type { SettingsOf } from '../../rig/core/files/keys.js';
import type { Link, LinkListener } from '../../rig/core/links/link.js';
import { unpackCan } from '../../rig/protocols/can/frame.js';
import { fromSlcan, SLCAN_BITRATES, toSlcan } from '../../rig/protocols/can/slcan.js';
import { lines } from '../../rig/protocols/framers.js';
import type { Medium } from '../link-type.js';
import { serial } from '../serial.js';
import { canWireTime, deliver, USUAL_BITRATE } from './bus.js';

const CLOSE_TIMEOUT_MS = 200;
/** An adapter answers what it refuses with this, and no line end. */
const BELL = '\x07';
/** An adapter that restarts when its port is opened is deaf for up to this long. */
const RESTART_MS = 3000;
/** An adapter that answers at all does so within this time, even through USB. */
const ANSWER_MS = 50;
const port = serial({ baud: 115_200, parity: 'none' });

const own = {
  bitrate: z.literal(SLCAN_BITRATES).default(USUAL_BITRATE).describe('Bits a second on the bus.'),
  'data-bitrate': z
    .literal([1e6, 2e6, 4e6, 5e6])
    .optional()
    .describe('For the data of FD frames, on adapters that have them.'),
};

/**
 * Waits for the adapter to speak, and then has each command of the set-up answered. Some adapters answer only a
 * request for their version, and some not even that, so silence is no refusal.
 */
export async function setUp(
  link: Link,
  clock: Clock,
  commands: Readonly<Record<string, string>>,
): Promise<void> {
  let heard = '';
  let loss: string | undefined;
  link.listen({ data: (bytes) => (heard += bytes.toString('latin1')), lost: (cause) => (loss = cause) });
  const ask = async (text: string, isEnough: () => boolean): Promise<void> => {
    heard = '';
    link.send(Buffer.from(text));
    for (let waitedMs = 0; waitedMs < 2 * ANSWER_MS && !isEnough(); waitedMs += 5) await sleep(clock, 5);
    if (loss !== undefined) throw new Error(loss);
  };
  // The first line end clears whatever it had half read. It rightly refuses to close what is closed.
  for (const untilMs = clock.now() + RESTART_MS; heard === '' && clock.now() < untilMs;)
    await ask('\rV\r', () => heard !== '');
  await ask('\rC\r', () => false);
  for (const [command, what] of Object.entries(commands)) {
    await ask(`${command}\r`, () => heard.includes(BELL) || heard.startsWith('\r'));
    if (heard.includes(BELL)) throw new Error(`the adapter refused ${what} (the command ${command})`);
  }
}

/** CAN frames over a serial link. The rig's end closes the adapter's channel again. */
export function framesOver(link: Link, farewell?: string): Link {
  const framer = lines(Buffer.from('\r'));
  let listener: LinkListener | undefined;
  const lose = (cause: string): void => {
    const told = listener;
    listener = undefined;
    told?.lost(cause);
  };
  return {
    rejectsWithinMs: ANSWER_MS,
    send: (bytes, onLeft) => link.send(Buffer.from(`${toSlcan(unpackCan(bytes))}\r`), onLeft),
    listen(given) {
      listener = given;
      let startedMs = 0;
      const data = (bytes: Buffer, sinceMs: number): void => {
        if (framer.held === 0) startedMs = sinceMs;
        if (bytes.includes(BELL))
          listener?.rejected?.(
            'the adapter refused a frame. Check its bit rate, and that the bus is wired and terminated',
          );
        const frame = (line: Buffer): void => {
          const parsed = fromSlcan(line.toString('latin1').replaceAll(BELL, ''));
          if (parsed) deliver(parsed, startedMs, listener, lose);
          startedMs = sinceMs;
        };
        framer.push(bytes, { frame, noise: () => {} });
      };
      link.listen({ data, lost: lose });
    },
    async close() {
      listener = undefined;
      if (farewell) {
        await new Promise<void>((resolve) => {
          setTimeout(resolve, CLOSE_TIMEOUT_MS);
          link.send(Buffer.from(farewell), resolve);
        });
      }
      await link.close();
    },
  };
}

export const slcan: Medium<SettingsOf<typeof own> & Parameters<typeof port.configure>[0]> = {
  keys: {
    path: port.keys.path!,
    'serial-number': port.keys['serial-number']!,
    baud: port.keys.baud!,
    ...own,
  },
  configure(settings) {
    const line = port.configure({ ...settings, parity: 'none', 'data-bits': 8, 'stop-bits': 1, echo: false });
    const { bitrate, 'data-bitrate': dataRate } = settings;
    const commands = {
      [`S${SLCAN_BITRATES.indexOf(bitrate)}`]: `the bit rate ${bitrate}`,
      ...(dataRate && { [`Y${dataRate / 1e6}`]: `the data bit rate ${dataRate}` }),
      O: 'to open its channel',
    };
    const busTime = canWireTime(settings.bitrate);
    return {
      ...line,
      isFramed: true,
      // A frame crosses the serial line as text, and then the bus.
      wireTime: (packedBytes) => busTime(packedBytes) + line.wireTime(2 * packedBytes - 5),
      async dial(clock) {
        const link = await line.dial(clock);
        await setUp(link, clock, commands).catch((error: unknown) =>
          link.close().then(() => Promise.reject(error as Error)),
        );
        return framesOver(link, 'C\r');
      },
      listen: (clock, accept, isDeviceEnd) =>
        line.listen(
          clock,
          (link) => {
            link.send(Buffer.from(`\rC\r${Object.keys(commands).join('\r')}\r`));
            accept(framesOver(link));
          },
          isDeviceEnd,
        ),
    };
  },
};
