// Reads a journal's frames for the exports.
import type { FrameEncoding, JournalEvent, RunEvent } from '../../rig/core/journal/journal.js';
import type { Setting, Source } from './source.js';

export type Link = RunEvent['links'][number];
export type Frame = Extract<JournalEvent, { type: 'frame' }>;

export const CAN_HEADER_BYTES = 8;

/** For journals whose links do not give their encoding. */
const BY_TYPE = new Map<string, FrameEncoding>([
  ['modbus-tcp', 'modbus-tcp'],
  ['modbus-rtu', 'modbus-rtu'],
  ['modbus-rtu-over-tcp', 'modbus-rtu'],
  ['socketcan', 'can'],
  ['slcan', 'can'],
  ['udp', 'udp'],
  ['nescs', 'udp-paths'],
]);

/** The chosen links, each with its encoding if that is known. */
export function linksOf({ run, selection }: Source): Link[] {
  return run.links
    .filter(({ name }) => selection.link?.includes(name) ?? true)
    .map((link) => ({ ...link, encoding: link.encoding ?? BY_TYPE.get(link.type) }));
}

export function* framesOf(source: Source): Generator<[Frame, Setting]> {
  const known = new Set(source.run.links.map(({ name }) => name));
  for (const [event, setting] of source.events()) {
    if (event.type !== 'frame') continue;
    if (!known.has(event.link) || typeof event.hex !== 'string')
      throw source.error(
        `the journal is damaged: the frame at ${event.t} ms has no bytes, or no link of the run.`,
      );
    if (source.selection.link?.includes(event.link) ?? true) yield [event, setting];
  }
}

/** On a CAN link, a fault can leave bytes that no controller would have delivered. */
export function isCanFrame({ direction, hex }: Frame): boolean {
  return direction !== 'noise' && hex.length === 2 * (CAN_HEADER_BYTES + parseInt(hex.slice(8, 10), 16));
}
