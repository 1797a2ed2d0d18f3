// Writes the frames of CAN links, as `candump -L -x` logs them.
import { CAN_HEADER_BYTES, framesOf, isCanFrame, linksOf } from './frames.js';
import { wordMaker } from './names.js';
import type { Source } from './source.js';

const [EXTENDED, REMOTE, ERROR] = [2 ** 31, 2 ** 30, 2 ** 29];
const [FD, FD_FLAGS] = [4, 3];
/** Linux allows an interface no longer name. */
const NAME_CHARACTERS = 15;

/** As `cansend` takes it. */
function textOf(hex: string): string {
  const word = parseInt(hex.slice(0, 8), 16);
  const flags = parseInt(hex.slice(10, 12), 16);
  const data = hex.slice(2 * CAN_HEADER_BYTES);
  const id = ((word % ERROR) + (word & ERROR)).toString(16).padStart(word & (EXTENDED | ERROR) ? 8 : 3, '0');
  if (word & REMOTE) return `${id}#R${data.length / 2 || ''}`;
  return flags & FD ? `${id}##${flags & FD_FLAGS}${data}` : `${id}#${data}`;
}

export function* candump(source: Source): Generator<string> {
  const links = linksOf(source);
  const other = links.find(({ encoding }) => encoding !== 'can');
  if (other && source.selection.link)
    throw source.error(`the link "${other.name}" is ${other.type}, and candump holds only CAN. Use pcapng.`);
  const wordOf = wordMaker(NAME_CHARACTERS);
  const buses = new Map(
    links.filter(({ encoding }) => encoding === 'can').map(({ name }) => [name, wordOf(name)]),
  );
  let isEmpty = true;
  for (const [frame, setting] of buses.size > 0 ? framesOf(source) : []) {
    const bus = buses.get(frame.link);
    if (bus === undefined) continue;
    if (!isCanFrame(frame)) {
      source.notes.add(`The noise on "${frame.link}" is left out. The formats pcapng and csv keep it.`);
      continue;
    }
    isEmpty = false;
    const digits = String(source.absoluteUs(setting, frame.t)).padStart(16, '0');
    const time = `${digits.slice(0, -6)}.${digits.slice(-6)}`;
    yield `(${time}) ${bus} ${textOf(frame.hex).toUpperCase()} ${frame.direction === 'tx' ? 'T' : 'R'}\n`;
  }
  if (isEmpty) throw source.nothing('CAN frames');
}
