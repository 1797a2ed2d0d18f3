// The layouts of one link's datagrams: ours, or those of a file that the profile names in their place.
// Whatever is on the wire, the rest of the system sees our fields with our numbers.
import { collectProblems, InputError, unknown, YamlFile } from 'safeside';
import {
  compileLayout,
  crcOf,
  telegramFile,
  type Field,
  type Raws,
  type TelegramCodec,
  type TelegramSpec,
} from 'safeside/protocols';
import { codecOf, ROLES, specOf } from './datagrams.js';

export type Codec = Pick<TelegramCodec, 'encode' | 'decode'>;
type FieldSpec = TelegramSpec['fields'][number];

const DATAGRAMS = [...new Set(Object.values(ROLES).flatMap(({ sends, takes }) => [sends, takes]))];
/** The threats flip each of their bits, and take them through the wrap. */
const OF_16_BITS = ['source', 'destination', 'sequence', 'echo'];

const mostOf = ({ raw }: Field): number =>
  raw.form === 'integer' ? 2 ** (raw.bits - Number(raw.signed)) - 1 : -1;

/** What a field's `values` must name, by our numbers. */
function wordsOf(field: Field): string[] {
  if (field.values) return Object.values(field.values);
  return field.isBoolean
    ? ['false', 'true']
    : Array.from({ length: mostOf(field) + 1 }, (_, raw) => `${raw}`);
}

const bitsOf = ({ bits, bytes, crc }: FieldSpec): number =>
  typeof bytes === 'number' ? 8 * bytes : (bits ?? crcOf(crc!).width);

const typeOf = ({ fields }: TelegramSpec): FieldSpec | undefined =>
  fields.find(({ name, constant }) => name === 'type' && typeof constant === 'number');

function checkField(name: string, ours: Field, theirs: Field | undefined): void {
  if (!theirs) throw new InputError(`it needs a plain field "${name}".`);
  if (theirs.scale !== undefined || theirs.offset !== undefined)
    throw new InputError(`"${name}" can have no scale or offset.`);
  if (OF_16_BITS.includes(name) && (mostOf(theirs) !== 0xffff || theirs.values))
    throw new InputError(`"${name}" must be a plain number of 16 bits.`);
  if (ours.raw.form === 'text') {
    if (theirs.raw.form !== 'text' || !theirs.raw.isHex || theirs.raw.isFixed)
      throw new InputError(`"${name}" must be "hex", of "variable" bytes.`);
  } else if (theirs.values) {
    const [words, given] = [wordsOf(ours), Object.values(theirs.values)];
    const stray = given.find((word) => !words.includes(word));
    if (stray !== undefined) throw new InputError(`in "${name}": ${unknown('value', stray, words)}`);
    const missing = words.find((word) => !given.includes(word));
    if (missing !== undefined) throw new InputError(`the values of "${name}" need a code for ${missing}.`);
    if (Object.keys(theirs.values).some((code) => Number(code) < 0 || Number(code) > mostOf(theirs)))
      throw new InputError(`a code of "${name}" does not fit in it.`);
  } else if (mostOf(theirs) < wordsOf(ours).length - 1) {
    throw new InputError(`"${name}" must hold the numbers from 0 to ${wordsOf(ours).length - 1}.`);
  }
}

/** Reads a layout file, which may replace any of the datagrams, and reports every mistake in it. */
export function readLayouts(file: string): Record<string, TelegramSpec> {
  const yaml = new YamlFile(file);
  const { telegrams } = yaml.parse(telegramFile, yaml.data);
  collectProblems(Object.entries(telegrams), ([datagram, spec]) =>
    yaml.at(['telegrams', datagram], () => {
      if (!DATAGRAMS.includes(datagram)) throw new InputError(unknown('datagram', datagram, DATAGRAMS));
      const last = spec.fields.at(-1);
      if (!last?.crc || !typeOf(spec))
        throw new InputError('it needs a constant named "type", and a CRC as its last field.');
      const { fields } = compileLayout(spec.fields, spec.order);
      if (bitsOf(last) % 8 !== 0) throw new InputError('its CRC must be of whole bytes.');
      for (const [name, ours] of codecOf(datagram).fields) checkField(name, ours, fields.get(name));
      const twin = DATAGRAMS.find(
        (other) =>
          other !== datagram &&
          typeOf(telegrams[other] ?? specOf(other))?.constant === typeOf(spec)!.constant,
      );
      if (twin) throw new InputError(`"${twin}" has the same type.`);
    }),
  );
  return telegrams;
}

/** A code that the file does not name makes a datagram not intact. */
function translating(datagram: string, { fields, order }: TelegramSpec): Codec {
  const codec = compileLayout(fields, order);
  const coded = [...codecOf(datagram).fields].flatMap(([name, ours]) => {
    const { values } = codec.fields.get(name)!;
    if (!values) return [];
    const words = wordsOf(ours);
    const pairs = Object.entries(values).map(([code, word]) => [Number(code), words.indexOf(word)] as const);
    return { name, raws: new Map(pairs), codes: new Map(pairs.map(([code, raw]) => [raw, code])) };
  });
  return {
    encode(raws) {
      const sent: Raws = { ...raws };
      for (const { name, codes } of coded) sent[name] = codes.get(Number(raws[name] ?? 0)) ?? raws[name]!;
      return codec.encode(sent);
    },
    decode(bytes) {
      const decoded = codec.decode(bytes);
      for (const { name, raws } of decoded ? coded : []) {
        const raw = raws.get(Number(decoded!.raws[name]));
        decoded!.raws[name] = raw ?? 0;
        if (raw === undefined) decoded!.flaw ??= 'value';
      }
      return decoded;
    },
  };
}

export class Layouts {
  private readonly codecs = new Map<string, Codec>();

  constructor(private readonly replaced: Record<string, TelegramSpec> = {}) {}

  codecOf(datagram: string): Codec {
    return datagram in this.replaced ? this.variant(datagram, '', (fields) => fields) : codecOf(datagram);
  }

  /** One bit of the CRC is wrong, and `count` says which. */
  withWrongCrc(datagram: string, raws: Raws, count: number): Buffer {
    const bytes = this.codecOf(datagram).encode(raws);
    const crcBytes = bitsOf(this.specOf(datagram).fields.at(-1)!) / 8;
    bytes[bytes.length - 1 - (count % crcBytes)]! ^= 1 << (count % 7);
    return bytes;
  }

  /** The CRC is right, here and in the next. One bit of the type is wrong. */
  withAnotherType(datagram: string, raws: Raws, count: number): Buffer {
    const type = typeOf(this.specOf(datagram))!;
    const constant = (Number(type.constant) ^ (2 ** (bitsOf(type) - 1 - ((3 * count) % bitsOf(type))))) >>> 0;
    return this.variant(datagram, `of type ${constant}`, (fields) =>
      fields.map((field) => (field === type ? { ...type, constant } : field)),
    ).encode(raws);
  }

  withByteTooMany(datagram: string, raws: Raws): Buffer {
    return this.variant(datagram, 'longer', (fields) => fields.toSpliced(-1, 0, { bytes: 1 })).encode(raws);
  }

  private specOf(datagram: string): TelegramSpec {
    return this.replaced[datagram] ?? specOf(datagram);
  }

  private variant(datagram: string, how: string, change: (fields: FieldSpec[]) => FieldSpec[]): Codec {
    const [key, spec] = [`${datagram} ${how}`, this.specOf(datagram)];
    if (!this.codecs.has(key))
      this.codecs.set(key, translating(datagram, { ...spec, fields: change(spec.fields) }));
    return this.codecs.get(key)!;
  }
}

export const OUR_LAYOUTS = new Layouts();

const known = new WeakMap<object, Layouts>();

/** Those of a link, from its `settings` as `rig.link` gives them. */
export function layoutsOfLink(settings: { layouts?: Record<string, TelegramSpec> } = {}): Layouts {
  const { layouts } = settings;
  if (!layouts) return OUR_LAYOUTS;
  if (!known.has(layouts)) known.set(layouts, new Layouts(layouts));
  return known.get(layouts)!;
}
