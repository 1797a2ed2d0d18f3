// Makes the codec of a text or JSON telegram.
import { InputError, messageOf, unknown, within } from '../../core/input-error.js';
import type { Raw } from '../../core/signals/scaling.js';
import type { FieldSpec, TelegramSpec } from './schema.js';
import type { Field, Raws, TelegramCodec } from './telegram.js';

const NUMBER = String.raw`[-+]?(?:\d+(?:\.\d*)?|\.\d+)(?:[eE][-+]?\d+)?`;
const IS_NUMBER = new RegExp(`^${NUMBER}$`);
const KEYS = ['name', 'type', 'scale', 'offset', 'unit', 'values', 'words', 'decimals', 'description'];
const WHOLE = ['unsigned', 'signed', 'boolean'];

type Written = string | number | boolean;

/** A field that is written in characters. */
interface Word {
  field: Field;
  source: string;
  read(written: Written): Raw | undefined;
  write(raw: Raw | undefined): Written;
}

const literal = (text: string): string => text.replace(/[\\^$.*+?()[\]{}|]/g, '\\$&');

function wordOf(spec: FieldSpec): Word {
  const stray =
    Object.keys(spec).find((key) => !KEYS.includes(key)) ??
    (spec.type === 'bcd' || spec.type === 'hex' ? spec.type : undefined);
  if (stray) throw new InputError(`"${stray}" is for binary telegrams.`);
  const { type = 'float', scale, offset, unit, words, decimals } = spec;
  if (type === 'text')
    return {
      field: { raw: { form: 'text' } },
      source: '.*?',
      read: (written) => (typeof written === 'boolean' ? undefined : String(written)),
      write: (raw) => String(raw ?? ''),
    };
  if (words) {
    const isBoolean = type === 'boolean';
    if (isBoolean && words.length !== 2) throw new InputError('a boolean has two words.');
    return {
      field: {
        raw: { form: 'integer', bits: 16, signed: false, max: words.length - 1 },
        isBoolean,
        values: isBoolean ? undefined : Object.fromEntries(words.entries()),
      },
      source: words.map(literal).join('|'),
      read: (written) => (words.includes(String(written)) ? words.indexOf(String(written)) : undefined),
      write: (raw) => words[Number(raw ?? 0)]!,
    };
  }
  const isWhole = WHOLE.includes(type);
  return {
    field: {
      raw: isWhole ? { form: 'integer', bits: 53, signed: type === 'signed' } : { form: 'float', bits: 64 },
      scale,
      offset,
      unit,
      values: spec.values,
      isBoolean: type === 'boolean',
    },
    source: NUMBER,
    read: (written) =>
      (typeof written === 'boolean' ? type === 'boolean' : IS_NUMBER.test(String(written).trim()))
        ? Number(written)
        : undefined,
    write: (raw = 0) =>
      type === 'boolean'
        ? Boolean(raw)
        : decimals === undefined
          ? Number(raw)
          : Number(raw).toFixed(decimals),
  };
}

/** A name that `fields` does not describe is a plain number. */
function wordsOf(names: string[], specs: FieldSpec[]): Map<string, Word> {
  const described = specs.map((spec, index) =>
    within(['fields', index], () => {
      if (spec.name === undefined || !names.includes(spec.name))
        throw new InputError(unknown('field', spec.name ?? '', names));
      return [spec.name, wordOf(spec)] as const;
    }),
  );
  return new Map([...names.map((name) => [name, wordOf({})] as const), ...described]);
}

function codecOf(
  words: Map<string, Word>,
  parse: (text: string) => ((name: string) => unknown) | undefined,
  print: (raws: Raws) => string,
): TelegramCodec {
  return {
    fields: new Map([...words].map(([name, { field }]) => [name, field])),
    decode(frame) {
      const find = parse(frame.toString('utf8').replace(/[\r\n]+$/, ''));
      if (!find) return undefined;
      const raws: Raws = {};
      for (const [name, word] of words) {
        const written = find(name);
        if (written === undefined) continue;
        const raw = typeof written === 'object' ? undefined : word.read(written as Written);
        if (raw === undefined) return { raws: {}, flaw: 'value' };
        raws[name] = raw;
      }
      return { raws };
    },
    encode: (raws) => Buffer.from(print(raws)),
  };
}

function templateCodec(template: string, specs: FieldSpec[]): TelegramCodec {
  // Every second part is a name.
  const parts = template.split(/\{([^{}]+)\}/);
  const names = parts.filter((_, index) => index % 2 === 1);
  const words = wordsOf(names, specs);
  const source = parts
    .map((part, index) =>
      index % 2 === 1 ? ` *(${words.get(part)!.source})` : literal(part).replace(/ +/g, ' +'),
    )
    .join('');
  const pattern = new RegExp(`^${source} *$`);
  const parse = (text: string): ((name: string) => unknown) | undefined => {
    const match = pattern.exec(text);
    if (match) return (name) => match[names.indexOf(name) + 1];
    // A line that begins like this telegram is one, with something like OVER for a value.
    return parts[0] && names.length > 0 && text.startsWith(parts[0]) ? () => null : undefined;
  };
  const show = (written: Written): string => String(typeof written === 'boolean' ? Number(written) : written);
  return codecOf(words, parse, (raws) =>
    parts.map((part, index) => (index % 2 === 1 ? show(words.get(part)!.write(raws[part])) : part)).join(''),
  );
}

function patternCodec(source: string, specs: FieldSpec[]): TelegramCodec {
  let pattern: RegExp;
  try {
    pattern = new RegExp(source);
  } catch (error) {
    throw new InputError(`${messageOf(error)}.`);
  }
  const words = wordsOf(Object.keys(new RegExp(`${source}|`).exec('')!.groups ?? {}), specs);
  const parse = (text: string): ((name: string) => unknown) | undefined => {
    const match = pattern.exec(text);
    return match ? (name) => match.groups![name] : undefined;
  };
  return codecOf(words, parse, () => {
    throw new InputError('a line that is given by "pattern" can be read, but not sent. Use "text".');
  });
}

/** A dot in a name leads into a nested object. */
function jsonCodec(constants: Record<string, Written>, specs: FieldSpec[]): TelegramCodec {
  const words = wordsOf(
    specs.flatMap(({ name }) => name ?? []),
    specs,
  );
  const parse = (text: string): ((name: string) => unknown) | undefined => {
    try {
      const object: unknown = JSON.parse(text);
      const find = (name: string): unknown =>
        name
          .split('.')
          .reduce(
            (outer, key) =>
              outer && Object.hasOwn(outer, key) ? (outer as Record<string, unknown>)[key] : undefined,
            object,
          );
      return Object.entries(constants).every(([name, value]) => find(name) === value) ? find : undefined;
    } catch {
      return undefined;
    }
  };
  return codecOf(words, parse, (raws) => {
    const object = Object.create(null) as Record<string, unknown>;
    for (const [name, value] of [
      ...Object.entries(constants),
      ...[...words].map(([name, word]) => [name, word.write(raws[name])] as const),
    ]) {
      const keys = name.split('.');
      keys.slice(0, -1).reduce((outer, key) => (outer[key] ??= Object.create(null)) as typeof object, object)[
        keys.at(-1)!
      ] = value;
    }
    return JSON.stringify(object);
  });
}

/** Undefined for a binary telegram. */
export function compileText({
  text,
  pattern,
  json,
  fields,
  direction,
}: TelegramSpec): TelegramCodec | undefined {
  if ([text, pattern, json].filter((form) => form !== undefined).length > 1)
    throw new InputError('give only one of "text", "pattern" and "json".');
  if (pattern !== undefined && direction === 'to-device')
    throw new InputError('a line to the device needs "text", not "pattern".');
  if (text !== undefined) return templateCodec(text, fields);
  return pattern !== undefined ? patternCodec(pattern, fields) : json && jsonCodec(json, fields);
}
