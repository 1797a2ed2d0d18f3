// CAN frames as bytes.
import { InputError } from '../../core/input-error.js';
import type { TelegramCodec } from '../telegrams/telegram.js';

export interface CanAddress {
  id: number;
  isExtended: boolean;
  isFd?: boolean;
  /** An FD frame whose data goes at the higher bit rate. */
  isFast?: boolean;
}

export interface CanFrame extends CanAddress {
  isRemote?: boolean;
  /** Its id holds the classes of error, as in SocketCAN. */
  isError?: boolean;
  data: Buffer;
}

export const CAN_HEADER_BYTES = 8;
/** By data length code. */
export const CAN_LENGTHS = [0, 1, 2, 3, 4, 5, 6, 7, 8, 12, 16, 20, 24, 32, 48, 64];
export const BUS_OFF = 0x40;

const [EXTENDED, REMOTE, ERROR] = [2 ** 31, 2 ** 30, 2 ** 29];
const [FAST, FD] = [1, 4];

/** Links and the journal hold a CAN frame as packet captures do (LINKTYPE_CAN_SOCKETCAN). */
export function packCan({ id, isExtended, isRemote, isError, isFd, isFast, data }: CanFrame): Buffer {
  const length = CAN_LENGTHS.find((allowed) => allowed >= data.length)!;
  const bytes = Buffer.alloc(CAN_HEADER_BYTES + length);
  bytes.writeUInt32BE(id + (isExtended ? EXTENDED : 0) + (isRemote ? REMOTE : 0) + (isError ? ERROR : 0));
  bytes[4] = length;
  bytes[5] = (isFd || length > 8 ? FD : 0) | (isFast ? FAST : 0);
  data.copy(bytes, CAN_HEADER_BYTES);
  return bytes;
}

export function unpackCan(bytes: Buffer): CanFrame {
  const word = bytes.readUInt32BE(0);
  return {
    id: word % ERROR,
    isExtended: (word & EXTENDED) !== 0,
    isRemote: (word & REMOTE) !== 0,
    isError: (word & ERROR) !== 0,
    isFd: (bytes[5]! & FD) !== 0,
    isFast: (bytes[5]! & FAST) !== 0,
    data: bytes.subarray(CAN_HEADER_BYTES),
  };
}

export function canAddress(id: number, isExtended = id > 0x7ff, isFd = false): CanAddress {
  if (id > 0x7ff && !isExtended)
    throw new InputError(`the identifier 0x${id.toString(16)} needs an extended frame.`);
  return { id, isExtended, isFd, isFast: isFd };
}

/** Puts a codec for the data behind an identifier. */
export function onCan(payload: TelegramCodec, address: CanAddress, size: number): TelegramCodec {
  if (!CAN_LENGTHS.includes(size) || (size > 8 && !address.isFd)) {
    throw new InputError(
      `it has ${size} bytes. A CAN frame has at most 8, or with FD ${CAN_LENGTHS.slice(9).join(', ')}.`,
    );
  }
  const word = address.id + (address.isExtended ? EXTENDED : 0);
  return {
    fields: payload.fields,
    sequence: payload.sequence,
    sender: payload.sender,
    pages: payload.pages?.bind(payload),
    decode(frame) {
      if (frame.readUInt32BE(0) !== word) return undefined;
      return (
        payload.decode(frame.subarray(CAN_HEADER_BYTES)) ??
        (frame.length < CAN_HEADER_BYTES + size ? { raws: {}, flaw: 'value' } : undefined)
      );
    },
    encode: (raws) => packCan({ ...address, data: payload.encode(raws) }),
  };
}

/** The longest that a packed frame takes on the bus, with every stuff bit, at the lower bit rate throughout. */
export function canBits(packedBytes: number): number {
  return Math.ceil((54 + 8 * Math.max(0, packedBytes - CAN_HEADER_BYTES)) * 1.25) + 13;
}
