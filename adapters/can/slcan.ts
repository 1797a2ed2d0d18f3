import { z } from 'zod';
import type { SettingsOf } from '../../rig/core/keys.js';
import type { Link, LinkListener } from '../../rig/core/link.js';
import { unpackCan } from '../../rig/protocols/can/frame.js';
import { fromSlcan, SLCAN_BITRATES, toSlcan } from '../../rig/protocols/can/slcan.js';
import { lines } from '../../rig/protocols/framers.js';
import type { Medium } from '../link-type.js';
import { serial } from '../serial.js';
import { canWireTime, deliver, USUAL_BITRATE } from './bus.js';

const CLOSE_TIMEOUT_MS = 200;
const port = serial({ baud: 115_200, parity: 'none' });

const own = {
  bitrate: z.literal(SLCAN_BITRATES).default(USUAL_BITRATE).describe('Bits a second on the bus.'),
  'data-bitrate': z
    .literal([1e6, 2e6, 4e6, 5e6])
    .optional()
    .describe('For the data of FD frames, on adapters that have them.'),
};

/** CAN frames over a serial link. `farewell` is sent before it closes. */
function framesOver(link: Link, farewell?: string): Link {
  const framer = lines(Buffer.from('\r'));
  let listener: LinkListener | undefined;
  const lose = (cause: string): void => {
    const told = listener;
    listener = undefined;
    told?.lost(cause);
  };
  return {
    send: (bytes, onLeft) => link.send(Buffer.from(`${toSlcan(unpackCan(bytes))}\r`), onLeft),
    listen(given) {
      listener = given;
      let startedMs = 0;
      const data = (bytes: Buffer, sinceMs: number): void => {
        if (framer.held === 0) startedMs = sinceMs;
        const frame = (line: Buffer): void => {
          // A refusal is a bell with no line end, so it stands before the next line.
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
    const opened = (link: Link): Link => {
      // The first line end clears whatever the adapter had half read. The rate can be set only while closed.
      link.send(Buffer.from(`\rC\rS${SLCAN_BITRATES.indexOf(settings.bitrate)}\r${dataRate}O\r`));
      return link;
    };
    const busTime = canWireTime(settings.bitrate);
    return {
      ...line,
      isFramed: true,
      // A frame crosses the serial line as text, and then the bus.
      wireTime: (packedBytes) => busTime(packedBytes) + line.wireTime(2 * packedBytes - 5),
      dial: async (clock) => framesOver(opened(await line.dial(clock)), 'C\r'),
      listen: (clock, accept, isDeviceEnd) =>
        line.listen(clock, (link) => accept(framesOver(opened(link))), isDeviceEnd),
    };
  },
};
