// Reads and writes fields of bits.
import type { Raw, RawType } from '../core/signals/scaling.js';

/** `big` counts bits from the top of the first byte and puts the top bit first. `little` is its mirror. */
export type BitOrder = 'big' | 'little';

export type NumberType = 'unsigned' | 'signed' | 'bcd' | 'float';

export interface FieldCodec {
  readonly raw: RawType;
  /** Undefined when the bits are no value of this type. */
  read(frame: Buffer, bit: number): Raw | undefined;
  /** Leaves all other bits as they are. */
  write(frame: Buffer, bit: number, raw: Raw): void;
}

/** Up to 53 bits. */
export function readBits(frame: Buffer, bit: number, count: number, order: BitOrder): number {
  let value = 0;
  let weight = 1;
  for (let at = bit, left = count; left > 0;) {
    const used = at & 7;
    const take = Math.min(8 - used, left);
    const part = (frame[at >> 3]! >> (order === 'big' ? 8 - used - take : used)) & ((1 << take) - 1);
    value = order === 'big' ? value * (1 << take) + part : value + part * weight;
    weight *= 1 << take;
    at += take;
    left -= take;
  }
  return value;
}

/** `**` is slow. */
const POWERS_OF_TWO = Float64Array.from({ length: 64 }, (_, exponent) => 2 ** exponent);

export function writeBits(frame: Buffer, bit: number, count: number, order: BitOrder, value: number): void {
  for (let done = 0; done < count;) {
    const at = bit + done;
    const used = at & 7;
    const take = Math.min(8 - used, count - done);
    const mask = (1 << take) - 1;
    const shift = order === 'big' ? 8 - used - take : used;
    const part = Math.floor(value / POWERS_OF_TWO[order === 'big' ? count - done - take : done]!) & mask;
    frame[at >> 3] = (frame[at >> 3]! & ~(mask << shift)) | (part << shift);
    done += take;
  }
}

function wideCodec(count: number, order: BitOrder, signed: boolean): FieldCodec {
  const [high, low] = order === 'big' ? [0, count - 32] : [32, 0];
  return {
    raw: { form: 'integer', bits: count, signed },
    read(frame, bit) {
      const value =
        (BigInt(readBits(frame, bit + high, count - 32, order)) << 32n) |
        BigInt(readBits(frame, bit + low, 32, order));
      return signed ? BigInt.asIntN(count, value) : value;
    },
    write(frame, bit, raw) {
      const value = BigInt.asUintN(count, BigInt(raw));
      writeBits(frame, bit + high, count - 32, order, Number(value >> 32n));
      writeBits(frame, bit + low, 32, order, Number(value & 0xffffffffn));
    },
  };
}

function integerCodec(count: number, order: BitOrder, signed: boolean): FieldCodec {
  if (count > 53) return wideCodec(count, order, signed);
  const span = 2 ** count;
  return {
    raw: { form: 'integer', bits: count, signed },
    read(frame, bit) {
      const value = readBits(frame, bit, count, order);
      return signed && value >= span / 2 ? value - span : value;
    },
    write: (frame, bit, raw) =>
      writeBits(frame, bit, count, order, Number(raw) < 0 ? Number(raw) + span : Number(raw)),
  };
}

function bcdCodec(count: number, order: BitOrder): FieldCodec {
  return {
    raw: { form: 'integer', bits: count, signed: false, max: 10 ** (count / 4) - 1 },
    read(frame, bit) {
      const digits = readBits(frame, bit, count, order).toString(16);
      return /^\d+$/.test(digits) ? Number(digits) : undefined;
    },
    write: (frame, bit, raw) => writeBits(frame, bit, count, order, parseInt(String(raw), 16)),
  };
}

function floatCodec(count: 32 | 64, order: BitOrder): FieldCodec {
  const bits = integerCodec(count, order, false);
  const view = new DataView(new ArrayBuffer(8));
  return {
    raw: { form: 'float', bits: count },
    read(frame, bit) {
      if (count === 32) view.setUint32(0, bits.read(frame, bit) as number);
      else view.setBigUint64(0, bits.read(frame, bit) as bigint);
      return count === 32 ? view.getFloat32(0) : view.getFloat64(0);
    },
    write(frame, bit, raw) {
      if (count === 32) view.setFloat32(0, Number(raw));
      else view.setFloat64(0, Number(raw));
      bits.write(frame, bit, count === 32 ? view.getUint32(0) : view.getBigUint64(0));
    },
  };
}

/** The one way in which layouts and DBC files put a number at any bit of a frame. */
export function numberCodec(type: NumberType, count: number, order: BitOrder): FieldCodec {
  if (type === 'float') return floatCodec(count as 32 | 64, order);
  return type === 'bcd' ? bcdCodec(count, order) : integerCodec(count, order, type === 'signed');
}

/** The first is bit 0 of the first byte. */
export function packBits(bits: readonly boolean[], size = Math.ceil(bits.length / 8)): Buffer {
  const bytes = Buffer.alloc(size);
  bits.forEach((isOn, index) => (bytes[index >> 3]! |= Number(isOn) << (index & 7)));
  return bytes;
}

export const unpackBits = (bytes: Buffer): boolean[] =>
  Array.from({ length: 8 * bytes.length }, (_, index) => (bytes[index >> 3]! & (1 << (index & 7))) !== 0);
