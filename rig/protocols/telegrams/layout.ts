// Makes the codec of a binary telegram.
import type { Raw, RawType } from '../../core/signals/scaling.js';
import type { BitOrder } from '../bits.js';
import type { FieldSpec } from './schema.js';
import { slotsOf, type Slot } from './slots.js';
import { MAX_FRAME_BYTES, type Decoded, type Field, type Raws, type TelegramCodec } from './telegram.js';

/** What reading and writing need of a slot. All have one shape, since they are used for every frame. */
interface Place extends Pick<Slot, 'name' | 'bits' | 'codec' | 'guards' | 'most'> {
  encoding: 'hex' | 'latin1';
  constant: Raw | undefined;
  isSender: boolean;
  /** If it is absent, so are the slots from it up to this one. */
  absentUntil: number;
}

const needsAllOf = (later: Place, { guards }: Slot): boolean =>
  guards.every(({ count, index }) => later.guards.some((own) => own.count === count && own.index >= index));

function placesOf(slots: readonly Slot[]): Place[] {
  const places: Place[] = [];
  for (const [index, slot] of [...slots.entries()].reverse()) {
    const { name, bits, codec, guards, most, spec } = slot;
    const next = places.at(-1);
    places.push({
      name,
      bits,
      codec,
      guards,
      most,
      encoding: spec.type === 'hex' ? 'hex' : 'latin1',
      constant:
        spec.type === 'hex' && spec.constant !== undefined
          ? String(spec.constant).toUpperCase()
          : spec.constant,
      isSender: Boolean(spec.sender),
      absentUntil: next && needsAllOf(next, slot) ? next.absentUntil : index + 1,
    });
  }
  return places.reverse();
}

function isPresent({ guards }: Place, raws: Raws): boolean {
  for (const { count, index } of guards) if (!(Number(raws[count] ?? 0) > index)) return false;
  return true;
}

function readText({ encoding }: Place, frame: Buffer, start: number, end: number): string {
  const text = frame.toString(encoding, start, end);
  return encoding === 'hex' ? text.toUpperCase() : text.replace(/\0+$/, '');
}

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
  private readonly places: Place[];
  private readonly starts: Int32Array;
  private readonly stored: (Raw | undefined)[];
  /** Lengths come first, because a CRC may cover them. */
  private readonly computed: number[];
  /** The length field that gives the variable field's size. */
  private readonly sizer: number;

  constructor(private readonly slots: Slot[]) {
    this.places = placesOf(slots);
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
      if (spec.sequence) this.sequence = { field: name!, modulus: spec.modulus ?? 2 ** bits! };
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
    const { places, starts } = this;
    starts[0] = 0;
    for (let index = 0; index < places.length; index++) {
      const place = places[index]!;
      if (!isPresent(place, raws)) index = this.passOver(index);
      else
        starts[index + 1] =
          starts[index]! +
          (place.bits ?? 8 * Buffer.from(String(raws[place.name!] ?? ''), place.encoding).length);
    }
    // Unlike `alloc`, this takes from Node's pool.
    const frame = Buffer.allocUnsafe(starts[places.length]! / 8).fill(0);
    for (let index = 0; index < places.length; index++) {
      const start = starts[index]!;
      const size = starts[index + 1]! - start;
      if (size === 0) continue;
      const { name, codec, constant, isSender, encoding } = places[index]!;
      const given = name === undefined ? undefined : raws[name];
      const raw = isSender ? (given ?? constant) : (constant ?? given);
      if (raw === undefined) continue;
      if (codec) codec.write(frame, start, raw);
      else frame.write(String(raw), start / 8, size / 8, encoding);
    }
    for (const index of this.computed)
      places[index]!.codec!.write(frame, starts[index]!, this.compute(index, frame));
    return frame;
  }

  /** Gives no room to an absent slot and those absent with it, and gives the last of them. */
  private passOver(index: number): number {
    const { absentUntil } = this.places[index]!;
    this.starts.fill(this.starts[index]!, index + 1, absentUntil + 1);
    return absentUntil - 1;
  }

  private bitsOf(first: number, last: number): number {
    return this.slots.slice(first, last + 1).reduce((sum, { bits = 0 }) => sum + bits, 0);
  }

  private compute(index: number, frame: Buffer): number {
    const { range, crc, spec } = this.slots[index]!;
    const start = this.starts[range![0]]! / 8;
    const end = this.starts[range![1] + 1]! / 8;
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
    const { slots, places, starts, stored } = this;
    const endBit = 8 * bytes.length;
    const decoded: Decoded = { raws: {} };
    starts[0] = 8 * start;
    for (let index = 0; index < places.length; index++) {
      const place = places[index]!;
      if (!isPresent(place, decoded.raws)) {
        index = this.passOver(index);
        continue;
      }
      const { codec, name, constant, most } = place;
      const at = starts[index]!;
      const bits = place.bits ?? this.variableBits(index, endBit);
      if (bits < 0 || at + bits > 8 * (start + MAX_FRAME_BYTES)) return 'invalid';
      if (at + bits > endBit) return 'incomplete';
      starts[index + 1] = at + bits;
      if (!codec && name === undefined && constant === undefined) continue;

      const raw = (stored[index] = codec
        ? codec.read(bytes, at)
        : readText(place, bytes, at / 8, (at + bits) / 8));
      if (raw === undefined || (most !== undefined && Number(raw) > most)) return 'invalid';
      if (constant !== undefined && raw !== constant && String(raw) !== String(constant)) {
        if (!place.isSender) return 'invalid';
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
