// The CAN medium of a serial adapter.
import { z } from 'zod';
import { after, type Clock } from '../../rig/core/time/clock.js';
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
const BELL = 0x07;
const LINE_END = 0x0d;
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
 * CAN frames over a serial link, once `setUp` has been sent. The rig's end closes the adapter's channel again.
 * An adapter rightly refuses to close what is closed, so frames wait until it has had time to answer the set-up.
 */
export function framesOver(link: Link, clock: Clock, setUp: string, farewell?: string): Link {
  const framer = lines(Buffer.from('\r'));
  let listener: LinkListener | undefined;
  let waiting: Parameters<Link['send']>[] | undefined = [];
  const endSetUp = (): void => {
    const frames = waiting ?? [];
    waiting = undefined;
    for (const frame of frames) link.send(...frame);
  };
  let [answersDue, previous] = [setUp.split('\r').length - 1, LINE_END];
  const hearAnswers = (bytes: Buffer): void => {
    for (const byte of bytes) {
      const isAnswer = byte === BELL || (byte === LINE_END && (previous === LINE_END || previous === BELL));
      previous = byte;
      if (byte === BELL && !waiting)
        listener?.rejected?.(
          'the adapter refused a frame. Check its bit rate, and that the bus is wired and terminated',
        );
      if (isAnswer && --answersDue === 0) endSetUp();
    }
  };
  link.send(Buffer.from(setUp));
  after(clock, 2 * ANSWER_MS, endSetUp);
  const lose = (cause: string): void => {
    const told = listener;
    listener = undefined;
    told?.lost(cause);
  };
  return {
    rejectsWithinMs: ANSWER_MS,
    send(bytes, onLeft) {
      const line = Buffer.from(`${toSlcan(unpackCan(bytes))}\r`);
      if (waiting) waiting.push([line, onLeft]);
      else link.send(line, onLeft);
    },
    listen(given) {
      listener = given;
      let startedMs = 0;
      const data = (bytes: Buffer, sinceMs: number): void => {
        if (framer.held === 0) startedMs = sinceMs;
        hearAnswers(bytes);
        const frame = (line: Buffer): void => {
          const parsed = fromSlcan(line.toString('latin1').replaceAll('\x07', ''));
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
    const dataRate = settings['data-bitrate'] ? `Y${settings['data-bitrate'] / 1e6}\r` : '';
    // The first line end clears whatever the adapter had half read. The rate can be set only while closed.
    const setUp = `\rC\rS${SLCAN_BITRATES.indexOf(settings.bitrate)}\r${dataRate}O\r`;
    const busTime = canWireTime(settings.bitrate);
    return {
      ...line,
      isFramed: true,
      // A frame crosses the serial line as text, and then the bus.
      wireTime: (packedBytes) => busTime(packedBytes) + line.wireTime(2 * packedBytes - 5),
      dial: async (clock) => framesOver(await line.dial(clock), clock, setUp, 'C\r'),
      listen: (clock, accept, isDeviceEnd) =>
        line.listen(clock, (link) => accept(framesOver(link, clock, setUp)), isDeviceEnd),
    };
  },
};
