// CAN frames in the Lawicel text protocol.
import { BUS_OFF, CAN_LENGTHS, type CanFrame } from './frame.js';

/** By the digit of the "S" command. */
export const SLCAN_BITRATES = [
  10_000, 20_000, 50_000, 100_000, 125_000, 250_000, 500_000, 800_000, 1_000_000,
];

const [CONTROLLER_TROUBLE, BUS_ERROR] = [0x04, 0x80];
const FRAME =
  /^(?:([trdb])([0-7][\dA-Fa-f]{2})|([TRDB])([01][\dA-Fa-f]{7}))([\dA-Fa-f])((?:[\dA-Fa-f]{2})*)$/;

/** The Lawicel text protocol, with the letters that FD adapters add. The line end is left out. */
export function toSlcan({ id, isExtended, isRemote, isFd, isFast, data }: CanFrame): string {
  const letter = isRemote ? 'r' : !isFd ? 't' : isFast ? 'b' : 'd';
  const digits =
    id.toString(16).padStart(isExtended ? 8 : 3, '0') +
    CAN_LENGTHS.indexOf(data.length).toString(16) +
    (isRemote ? '' : data.toString('hex'));
  return (isExtended ? letter.toUpperCase() : letter) + digits.toUpperCase();
}

/** Undefined for a command, an acknowledgement or noise. */
export function fromSlcan(line: string): CanFrame | undefined {
  const trouble = /^sb\d{6}$/.test(line)
    ? BUS_OFF
    : /^s[wp]\d{6}$/.test(line)
      ? CONTROLLER_TROUBLE
      : /^e\d[a-zA-Z]+$/.test(line)
        ? BUS_ERROR
        : 0;
  if (trouble) return { id: trouble, isExtended: false, isError: true, data: Buffer.alloc(8) };

  const [, short, shortId, long, longId, code = '', hex = ''] = FRAME.exec(line) ?? [];
  const letter = (short ?? long)?.toLowerCase();
  const length = CAN_LENGTHS[parseInt(code, 16)] ?? 0;
  const [isRemote, isFd] = [letter === 'r', letter === 'd' || letter === 'b'];
  // An adapter may add a time stamp of two bytes.
  const spare = hex.length / 2 - (isRemote ? 0 : length);
  if (!letter || (length > 8 && !isFd) || (spare !== 0 && spare !== 2)) return undefined;
  const data = isRemote ? Buffer.alloc(length) : Buffer.from(hex.slice(0, 2 * length), 'hex');
  return {
    id: parseInt((shortId ?? longId)!, 16),
    isExtended: long !== undefined,
    isRemote,
    isFd,
    isFast: letter === 'b',
    data,
  };
}
