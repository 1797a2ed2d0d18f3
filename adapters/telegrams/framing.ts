// Chooses how a stream is cut into telegrams.
import { z } from 'zod';
import type { Timers } from '../../rig/core/time/clock.js';
import { InputError } from '../../rig/core/input-error.js';
import { period, strict } from '../../rig/core/files/keys.js';
import type { Framer } from '../../rig/core/links/link.js';
import { delimited, hdlc, idleGap, lines, sized, slip, wholeFrames } from '../../rig/protocols/framers.js';
import { ScanningFramer } from '../../rig/protocols/scanning-framer.js';
import { MAX_FRAME_BYTES, type Telegram } from '../../rig/protocols/telegrams/telegram.js';
import { recognise } from './wires.js';

const byte = z.int().min(0).max(255);
const bytes = z
  .union([z.string().min(1), byte, z.array(byte).min(1)])
  .transform((written) =>
    typeof written === 'string' ? Buffer.from(written, 'latin1') : Buffer.from([written].flat()),
  );

export const framingKey = z.union([
  z.enum(['layout', 'lines', 'slip', 'hdlc']),
  strict({
    'line-end': bytes.optional(),
    delimiter: bytes.optional(),
    size: z.int().min(1).max(MAX_FRAME_BYTES).optional(),
    length: strict({
      at: z.int().min(0).max(255),
      bytes: z.int().min(1).max(4).default(1),
      order: z.enum(['big', 'little']).default('big'),
      add: z.int().default(0),
    }).optional(),
    idle: period.optional(),
    start: bytes.optional(),
  }),
]);

export type Framing = z.output<typeof framingKey>;

/** `incoming` are the telegrams that this end receives. */
export type MakeFramer = (incoming: Telegram[], timers: Timers) => Framer;

const hasCrcs = (telegrams: Telegram[]): boolean =>
  telegrams.length > 0 && telegrams.every(({ codec }) => codec.hasCrc);

function byLayout(incoming: Telegram[]): Framer {
  return new ScanningFramer((stream, start) => {
    const results = incoming.map(({ codec }) => codec.measure!(stream, start));
    return (
      results.find((result) => typeof result === 'number') ??
      (results.includes('incomplete') ? 'incomplete' : 'invalid')
    );
  }, hasCrcs(incoming));
}

export function framerOf(
  written: Framing | undefined,
  telegrams: readonly Telegram[],
  isFramed: boolean,
): MakeFramer {
  if (written === undefined && isFramed) return () => wholeFrames;
  const framing = written ?? (telegrams.some(({ isText }) => isText) ? 'lines' : 'layout');
  if (framing === 'layout') {
    const shapeless = telegrams.find(({ codec }) => !codec.measure);
    if (shapeless)
      throw new InputError(
        `nothing in "${shapeless.name}" shows where it ends. Give it a length field, or name a "framing".`,
      );
    return byLayout;
  }
  if (typeof framing === 'string') return { lines: () => lines(Buffer.from('\r\n')), slip, hdlc }[framing];

  const { start, ...ways } = framing;
  if (Object.keys(ways).length !== 1)
    throw new InputError('it needs exactly one of line-end, delimiter, size, length and idle.');
  const { 'line-end': lineEnd, delimiter, size, length, idle } = ways;
  if (start && (lineEnd || idle)) throw new InputError('"start" goes with delimiter, size or length.');
  if (lineEnd) return () => lines(lineEnd);
  if (delimiter) return () => delimited(delimiter, start);
  if (idle) return (_, timers) => idleGap(timers, idle);
  return (incoming) => {
    const accepts = (frame: Buffer): boolean => {
      const found = recognise(incoming, frame);
      return found ? found.flaw !== 'crc' : incoming.length === 0;
    };
    return sized({
      start: start ?? Buffer.alloc(0),
      size: size ?? length!,
      accepts,
      isChecked: hasCrcs(incoming),
    });
  };
}
