// Places a layout's fields.
import { InputError, unknown, within } from '../../core/input-error.js';
import { numberCodec, type BitOrder, type FieldCodec } from '../bits.js';
import type { Crc } from '../crc.js';
import { crcOf } from '../crc-catalogue.js';
import type { FieldSpec } from './schema.js';
import { MAX_FRAME_BYTES } from './telegram.js';

const MAX_SLOTS = 4096;

/** One field of a layout, with its groups written out. */
export interface Slot {
  /** Such as `trains[2].speed`. Spare bits have none. */
  name?: string;
  spec: FieldSpec;
  path: PropertyKey[];
  /** Undefined for the field of variable size. */
  bits: number | undefined;
  /** Undefined for text and hex. */
  codec?: FieldCodec;
  /** It is there only when each of these counts exceeds its index. */
  guards: { count: string; index: number }[];
  /** The most that it may be, when it counts a group. */
  most?: number;
  crc?: Crc;
  /** The first and last slot of a length or CRC. */
  range?: [first: number, last: number];
}

function numberSlot(spec: FieldSpec, bits: number, startBit: number, order: BitOrder): FieldCodec {
  const { type = 'unsigned', constant } = spec;
  if (bits > 64) throw new InputError('a number has at most 64 bits. Use the type "hex" for more.');
  if (type === 'float' && bits !== 32 && bits !== 64) throw new InputError('a float has 32 or 64 bits.');
  if (type === 'bcd' && (bits % 4 !== 0 || bits > 52))
    throw new InputError('a BCD field has 4 bits for each of its digits, and at most 13 digits.');
  if (spec.order && spec.order !== order && (startBit % 8 !== 0 || bits % 8 !== 0))
    throw new InputError('only a field of whole bytes can have an order of its own.');
  const [least, most] =
    type === 'signed'
      ? [-(2 ** (bits - 1)), 2 ** (bits - 1)]
      : [0, type === 'bcd' ? 10 ** (bits / 4) : 2 ** bits];
  if (constant !== undefined && (typeof constant === 'string' || constant < least || constant >= most)) {
    throw new InputError(`the constant ${constant} is not a number that fits in ${bits} bits.`);
  }
  if (spec.sequence && (bits > 32 || type !== 'unsigned'))
    throw new InputError('a sequence counter is unsigned, and has at most 32 bits.');
  if (spec.modulus !== undefined && (!spec.sequence || spec.modulus > 2 ** bits))
    throw new InputError('"modulus" is for a sequence counter whose bits can hold that many values.');
  return numberCodec(type === 'boolean' ? 'unsigned' : (type as 'unsigned'), bits, spec.order ?? order);
}

function plainSlot(spec: FieldSpec, startBit: number, order: BitOrder): Pick<Slot, 'bits' | 'codec' | 'crc'> {
  const roles = (['constant', 'sequence', 'length', 'crc'] as const).filter(
    (key) => spec[key] !== undefined && spec[key] !== false,
  );
  if (roles.length > 1) throw new InputError(`a field cannot be both "${roles[0]}" and "${roles[1]}".`);
  const stray = (['from', 'to', 'add'] as const).find(
    (key) => spec[key] !== undefined && !spec.length && (key === 'add' || !spec.crc),
  );
  const misplaced =
    stray ?? (['words', 'decimals', 'max', 'fields'] as const).find((key) => spec[key] !== undefined);
  if (misplaced) throw new InputError(`"${misplaced}" has no meaning for this field.`);
  if (spec.sender && typeof spec.constant !== 'number')
    throw new InputError('a "sender" needs a number as its "constant".');
  if (spec.bits !== undefined && spec.bytes !== undefined)
    throw new InputError('give "bits" or "bytes", and not both.');

  const crc = spec.crc === undefined ? undefined : crcOf(spec.crc);
  const bits = typeof spec.bytes === 'number' ? 8 * spec.bytes : (spec.bits ?? crc?.width);
  if (spec.type === 'text' || spec.type === 'hex') {
    if (spec.bytes === undefined || startBit % 8 !== 0)
      throw new InputError(`a ${spec.type} field needs "bytes", and must begin on a byte.`);
    if (roles.some((role) => role !== 'constant')) throw new InputError(`a "${roles[0]}" must be a number.`);
    return { bits };
  }
  if (spec.bytes === 'variable') throw new InputError('only a "text" or "hex" field can be variable.');
  if (bits === undefined) throw new InputError('it needs "bits" or "bytes".');
  if (crc && bits < crc.width) throw new InputError(`this CRC needs ${crc.width} bits.`);
  const isSpare = spec.name === undefined && roles.length === 0;
  return { bits, codec: isSpare ? undefined : numberSlot(spec, bits, startBit, order), crc: crc?.compute };
}

const bitsOf = (slots: Slot[]): number => slots.reduce((sum, { bits = 0 }) => sum + bits, 0);

function addFields(
  slots: Slot[],
  fields: FieldSpec[],
  order: BitOrder,
  prefix: string,
  guards: Slot['guards'],
  base: PropertyKey[],
): void {
  fields.forEach((spec, position) =>
    within(['fields', position], () => {
      const path = [...base, 'fields', position];
      // The codec keeps a counter or a sender by name, so it needs one.
      const own = spec.name ?? (spec.sequence ? 'sequence' : spec.sender ? 'sender' : undefined);
      const name = own === undefined ? undefined : prefix + own;
      if (own !== undefined && /[.[\]]|^__proto__$/.test(own))
        throw new InputError('a name cannot hold a dot or a bracket.');
      if (name !== undefined && slots.some((slot) => slot.name === name))
        throw new InputError(`there is already a field named "${name}".`);
      if (slots.length >= MAX_SLOTS)
        throw new InputError(`with its groups written out, a telegram has at most ${MAX_SLOTS} fields.`);
      if (spec.repeat === undefined) {
        if (prefix && (spec.crc || spec.length || spec.sequence || spec.sender || spec.bytes === 'variable'))
          throw new InputError('a field of this sort cannot be in a group.');
        return void slots.push({ name, spec, path, guards, ...plainSlot(spec, bitsOf(slots), order) });
      }

      if (!name || !spec.fields) throw new InputError('a group needs a "name" and "fields".');
      const count =
        typeof spec.repeat === 'string'
          ? [prefix + spec.repeat, spec.repeat].flatMap((wanted) =>
              slots.filter((slot) => slot.name === wanted),
            )[0]
          : undefined;
      if (typeof spec.repeat === 'string') {
        if (!count?.codec)
          throw new InputError(
            unknown(
              'earlier field',
              spec.repeat,
              slots.flatMap((slot) => (slot.codec && slot.name) ?? []),
            ),
          );
        if (spec.max === undefined) throw new InputError('a group that a field counts needs a "max".');
        count.most = spec.max;
      }
      for (let index = 0; index < (count ? spec.max! : Number(spec.repeat)); index++) {
        const first = slots.length;
        addFields(
          slots,
          spec.fields,
          order,
          `${name}[${index}].`,
          count ? [...guards, { count: count.name!, index }] : guards,
          path,
        );
        if (count && bitsOf(slots.slice(first)) % 8 !== 0)
          throw new InputError('a group that a field counts must be whole bytes.');
      }
    }),
  );
}

function placeRange(slots: Slot[], index: number): void {
  const slot = slots[index]!;
  const find = (wanted: string | undefined, usual: number, pick: 'findIndex' | 'findLastIndex'): number => {
    const found =
      wanted === undefined
        ? usual
        : slots[pick](({ name }) => name === wanted || name?.startsWith(`${wanted}[`));
    if (found < 0 && wanted !== undefined)
      throw new InputError(
        unknown(
          'field',
          wanted,
          slots.flatMap(({ name }) => name ?? []),
        ),
      );
    return found;
  };
  const first = find(slot.spec.from, 0, 'findIndex');
  const last = find(slot.spec.to, slot.crc ? index - 1 : slots.length - 1, 'findLastIndex');
  if (last < first) throw new InputError('it covers no field.');
  if (slot.crc && first <= index && index <= last) throw new InputError('a CRC cannot cover itself.');
  if (bitsOf(slots.slice(0, first)) % 8 !== 0 || bitsOf(slots.slice(0, last + 1)) % 8 !== 0)
    throw new InputError('it must cover whole bytes.');
  slot.range = [first, last];
}

/** Checks a layout's fields and writes its groups out. */
export function slotsOf(fields: FieldSpec[], order: BitOrder): Slot[] {
  const slots: Slot[] = [];
  addFields(slots, fields, order, '', [], []);
  slots.forEach((slot, index) =>
    within(slot.path, () => {
      if (slot.crc || slot.spec.length) placeRange(slots, index);
      const isLoose = ({ bits, guards }: Slot): boolean => bits === undefined || guards.length > 0;
      if (slot.bits === undefined && slots.slice(index + 1).some(isLoose))
        throw new InputError('every field after a variable one must have a fixed size.');
    }),
  );
  for (const role of ['sequence', 'sender'] as const) {
    if (slots.filter(({ spec }) => spec[role]).length > 1)
      throw new InputError(`a telegram has at most one "${role}".`);
  }
  const bits = bitsOf(slots);
  if (bits % 8 !== 0)
    throw new InputError(
      `its fields make ${bits} bits, which is not whole bytes. Add { bits: ${8 - (bits % 8)} } where the spare ones are.`,
    );
  if (bits > 8 * MAX_FRAME_BYTES)
    throw new InputError(`it has ${bits / 8} bytes, and the limit is ${MAX_FRAME_BYTES}.`);
  return slots;
}
