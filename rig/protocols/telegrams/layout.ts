import type { Raw, RawType } from '../../core/scaling.js';
import type { BitOrder } from '../bits.js';
import type { FieldSpec } from './schema.js';
import { slotsOf, type Slot } from './slots.js';
import { MAX_FRAME_BYTES, type Decoded, type Field, type Raws, type TelegramCodec } from './telegram.js';

const isPresent = ({ guards }: Slot, raws: Raws): boolean =>
  guards.length === 0 || guards.every(({ count, index }) => Number(raws[count] ?? 0) > index);

function readText({ spec }: Slot, frame: Buffer, start: number, end: number): string {
  return spec.type === 'hex'
    ? frame.toString('hex', start, end).toUpperCase()
    : frame.toString('latin1', start, end).replace(/\0+$/, '');
}

const bytesOfText = ({ spec }: Slot, raw: Raw | undefined): Buffer =>
  Buffer.from(String(raw ?? ''), spec.type === 'hex' ? 'hex' : 'latin1');

function fieldOf({ spec, codec, bits, most }: Slot, room: number): Field {
  const { scale, offset, unit, values, type } = spec;
  const size = bits === undefined ? room : bits / 8;
  const text: RawType = {
    form: 'text',
    length: type === 'hex' ? 2 * size : size,
    isHex: type === 'hex',
    isFixed: bits !== undefined,
  };
  const raw =
    codec?.raw.form === 'integer' && most !== undefined ? { ...codec.raw, max: most } : (codec?.raw ?? text);
  return {
    raw,
    scale,
    offset,
    unit,
    values,
    isBoolean: type === 'boolean' || (bits === 1 && !type && !values),
  };
}

/** A binary telegram, compiled once. `starts` holds the bit at which each slot of the current frame begins. */
class Layout implements TelegramCodec {
  readonly fields = new Map<string, Field>();
  readonly hasCrc: boolean;
  readonly sequence: TelegramCodec['sequence'];
  readonly sender: TelegramCodec['sender'];
  readonly measure: TelegramCodec['measure'];
  private readonly starts: Int32Array;
  private readonly stored: (Raw | undefined)[];
  /** Lengths come first, because a CRC may cover them. */
  private readonly computed: number[];
  /** The length field that gives the variable field's size. */
  private readonly sizer: number;

  constructor(private readonly slots: Slot[]) {
    this.starts = new Int32Array(slots.length + 1);
    this.hasCrc = slots.some(({ crc }) => crc);
    this.stored = slots.map(() => undefined);
    const indices = [...slots.keys()];
    this.computed = [
      ...indices.filter((index) => slots[index]!.spec.length),
      ...indices.filter((index) => slots[index]!.crc),
    ];
    const variable = slots.findIndex(({ bits }) => bits === undefined);
    this.sizer = slots.findIndex(
      ({ spec, range }, index) =>
        spec.length && index < variable && range![0] <= variable && variable <= range![1],
    );

    const sizer = slots[this.sizer];
    const room = sizer
      ? 2 ** sizer.bits! - 1 - (sizer.spec.add ?? 0) - this.bitsOf(...sizer.range!) / 8
      : Infinity;
    for (const slot of slots) {
      const { name, spec, bits } = slot;
      if (spec.sequence) this.sequence = { field: name!, modulus: 2 ** bits! };
      else if (spec.sender) this.sender = { field: name!, value: Number(spec.constant) };
      else if (name && !slot.range && spec.constant === undefined)
        this.fields.set(
          name,
          fieldOf(slot, Math.min(room, MAX_FRAME_BYTES - this.bitsOf(0, slots.length - 1) / 8)),
        );
    }
    if (variable < 0 || sizer) {
      this.measure = (bytes, start) => {
        const result = this.read(bytes, start, false);
        return typeof result === 'string'
          ? result
          : result.flaw === 'crc'
            ? 'invalid'
            : this.starts[slots.length]! / 8 - start;
      };
    }
  }

  decode(frame: Buffer): Decoded | undefined {
    const result = this.read(frame, 0, true);
    return typeof result === 'string' ? undefined : result;
  }

  encode(raws: Raws): Buffer {
    const { slots, starts } = this;
    starts[0] = 0;
    slots.forEach((slot, index) => {
      starts[index + 1] =
        starts[index]! +
        (isPresent(slot, raws) ? (slot.bits ?? 8 * bytesOfText(slot, raws[slot.name!]).length) : 0);
    });
    const frame = Buffer.alloc(starts[slots.length]! / 8);
    slots.forEach((slot, index) => {
      const [start, end] = [starts[index]!, starts[index + 1]!];
      const given = slot.name === undefined ? undefined : raws[slot.name];
      const raw = slot.spec.sender ? (given ?? slot.spec.constant) : (slot.spec.constant ?? given);
      if (raw === undefined || end === start) return;
      if (slot.codec) slot.codec.write(frame, start, raw);
      else bytesOfText(slot, raw).copy(frame, start / 8, 0, (end - start) / 8);
    });
    for (const index of this.computed)
      slots[index]!.codec!.write(frame, starts[index]!, this.compute(index, frame));
    return frame;
  }

  private bitsOf(first: number, last: number): number {
    return this.slots.slice(first, last + 1).reduce((sum, { bits = 0 }) => sum + bits, 0);
  }

  private compute(index: number, frame: Buffer): number {
    const { range, crc, spec } = this.slots[index]!;
    const [start, end] = [this.starts[range![0]]! / 8, this.starts[range![1] + 1]! / 8];
    return crc ? crc(frame, start, end) : end - start + (spec.add ?? 0);
  }

  private variableBits(index: number, endBit: number): number {
    const sizer = this.slots[this.sizer];
    if (!sizer) return endBit - this.starts[index]! - this.bitsOf(index + 1, this.slots.length - 1);
    const covered = 8 * (Number(this.stored[this.sizer]) - (sizer.spec.add ?? 0));
    return (
      this.starts[sizer.range![0]]! + covered - this.starts[index]! - this.bitsOf(index + 1, sizer.range![1])
    );
  }

  private read(bytes: Buffer, start: number, isWhole: boolean): Decoded | 'incomplete' | 'invalid' {
    const { slots, starts, stored } = this;
    const endBit = 8 * bytes.length;
    const decoded: Decoded = { raws: {} };
    starts[0] = 8 * start;
    for (let index = 0; index < slots.length; index++) {
      const slot = slots[index]!;
      const { spec, codec, name } = slot;
      const at = (starts[index + 1] = starts[index]!);
      if (!isPresent(slot, decoded.raws)) continue;
      const bits = slot.bits ?? this.variableBits(index, endBit);
      if (bits < 0 || at + bits > 8 * (start + MAX_FRAME_BYTES)) return 'invalid';
      if (at + bits > endBit) return 'incomplete';
      starts[index + 1] = at + bits;
      if (!codec && name === undefined && spec.constant === undefined) continue;

      const raw = (stored[index] = codec
        ? codec.read(bytes, at)
        : readText(slot, bytes, at / 8, (at + bits) / 8));
      if (raw === undefined || Number(raw) > (slot.most ?? Infinity)) return 'invalid';
      if (
        spec.constant !== undefined &&
        String(raw) !== (spec.type === 'hex' ? String(spec.constant).toUpperCase() : String(spec.constant))
      ) {
        if (!spec.sender) return 'invalid';
        decoded.flaw = 'sender';
      }
      if (name !== undefined) decoded.raws[name] = raw;
    }
    if (isWhole && starts[slots.length] !== endBit) return 'invalid';
    for (const index of this.computed) {
      if (Number(stored[index]) === this.compute(index, bytes)) continue;
      if (!slots[index]!.crc) return 'invalid';
      decoded.flaw = 'crc';
    }
    return decoded;
  }
}

export function compileLayout(fields: FieldSpec[], order: BitOrder = 'big'): TelegramCodec {
  return new Layout(slotsOf(fields, order));
}
