// Numbers and text in Modbus registers.
import type { Raw, RawType } from '../../core/signals/scaling.js';

export const REGISTER_TYPES = [
  'uint16',
  'int16',
  'uint32',
  'int32',
  'uint64',
  'int64',
  'float32',
  'float64',
] as const;

export type RegisterType = (typeof REGISTER_TYPES)[number];

export interface RegisterFormat {
  type: RegisterType;
  /** `big` has the most significant register first. */
  wordOrder: 'big' | 'little';
  /** The order of the two bytes inside each register. */
  byteOrder: 'big' | 'little';
  /** Only these bits of the value, where bit 0 is the least significant. */
  bits?: { first: number; count: number };
}

/** Reads and writes one value in a block of registers, which are two bytes each as on the wire. */
export interface RegisterCodec {
  readonly raw: RawType;
  readonly registers: number;
  read(block: Buffer, register: number): Raw;
  /** Leaves the bits that are not its own as they are. */
  write(block: Buffer, register: number, raw: Raw): void;
}

export function compileRegisters({ type, wordOrder, byteOrder, bits }: RegisterFormat): RegisterCodec {
  const width = Number(type.slice(-2)) as 16 | 32 | 64;
  const registers = width / 16;
  const isFloat = type.startsWith('float');
  const signed = type.startsWith('int');
  const { first, count } = bits ?? { first: 0, count: width };
  // Where each byte of the value, most significant first, lies in its registers.
  const places = Array.from({ length: width / 8 }, (_, byte) => {
    const word = wordOrder === 'big' ? byte >> 1 : registers - 1 - (byte >> 1);
    return 2 * word + ((byte & 1) ^ (byteOrder === 'big' ? 0 : 1));
  });
  const scratch = Buffer.alloc(8);
  const start = 8 - places.length;
  const load = (block: Buffer, register: number): void => {
    scratch.fill(0, 0, start);
    places.forEach((place, byte) => (scratch[start + byte] = block[2 * register + place]!));
  };

  return {
    raw: isFloat ? { form: 'float', bits: width as 32 | 64 } : { form: 'integer', bits: count, signed },
    registers,
    read(block, register) {
      load(block, register);
      if (isFloat) return width === 32 ? scratch.readFloatBE(start) : scratch.readDoubleBE(0);
      const shifted = scratch.readBigUInt64BE(0) >> BigInt(first);
      const value = signed ? BigInt.asIntN(count, shifted) : BigInt.asUintN(count, shifted);
      return count > 53 ? value : Number(value);
    },
    write(block, register, raw) {
      load(block, register);
      if (!isFloat) {
        const mask = ((1n << BigInt(count)) - 1n) << BigInt(first);
        scratch.writeBigUInt64BE(
          (scratch.readBigUInt64BE(0) & ~mask) | ((BigInt(raw) << BigInt(first)) & mask),
        );
      } else if (width === 32) scratch.writeFloatBE(Number(raw), start);
      else scratch.writeDoubleBE(Number(raw), 0);
      places.forEach((place, byte) => (block[2 * register + place] = scratch[start + byte]!));
    },
  };
}

/** Two characters to a register, as for a serial number. It ends at a zero byte, and spaces around it are padding. */
export function compileText(registers: number, byteOrder: RegisterFormat['byteOrder']): RegisterCodec {
  const length = 2 * registers;
  const ordered = (bytes: Buffer): Buffer => (byteOrder === 'big' ? bytes : Buffer.from(bytes).swap16());
  return {
    raw: { form: 'text', length },
    registers,
    read: (block, register) =>
      ordered(block.subarray(2 * register, 2 * register + length))
        .toString('latin1')
        .split('\0')[0]!
        .trim(),
    write: (block, register, raw) =>
      void ordered(Buffer.from(String(raw).padEnd(length, '\0'), 'latin1')).copy(block, 2 * register),
  };
}
