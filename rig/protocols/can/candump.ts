// Reads the lines of candump.
import { CAN_LENGTHS, type CanFrame } from './frame.js';

const ID = String.raw`([\da-f]{3}|[\da-f]{8})`;
const START = String.raw`^\s*(?:\([^)]*\)\s+)?(?:[^\s#]+\s+)?`;
/** `(1.5) can0 123#0102`, as `candump -L` writes and `cansend` takes. */
const LOG = new RegExp(
  String.raw`${START}${ID}#(#[\da-f]|R\d?)?((?:[\da-f]{2}\.?)*)(?:_[\da-f])?(?:\s+[RT])?\s*$`,
  'i',
);
/** `can0  123  [2]  01 02`, as candump shows by default. */
const SCREEN = new RegExp(
  String.raw`${START}${ID}\s+\[(\d\d?)\]\s*(remote request|(?:[\da-f]{2}(?:\s+|$))*)(?:ERRORFRAME|'.*')?\s*$`,
  'i',
);
const ERROR = 2 ** 29;

/** Undefined when the line is not a frame. */
export function fromCandump(line: string): CanFrame | undefined {
  const log = LOG.exec(line);
  const [, digits, form = '', hex = ''] = log ?? SCREEN.exec(line) ?? [];
  if (digits === undefined) return undefined;
  const isRemote = /^r/i.test(log ? form : hex);
  const isFd = log ? form.startsWith('#') : form.length === 2;
  const data = Buffer.from(isRemote ? '' : hex.replace(/[.\s]/g, ''), 'hex');
  const isSound =
    CAN_LENGTHS.includes(data.length) &&
    (isFd || data.length <= 8) &&
    (log !== null || isRemote || data.length === Number(form));
  const word = parseInt(digits, 16);
  return isSound
    ? {
        id: word % ERROR,
        isExtended: digits.length === 8,
        isError: (word & ERROR) !== 0,
        isRemote,
        isFd,
        data,
      }
    : undefined;
}
