// Converts between a signal's value and what its wire carries.
import { InputError } from '../input-error.js';
import { formatValue, UNREADABLE, type SignalType, type Value } from './signal.js';
import { scaled, tidy } from './units.js';

/** What a wire carries: a bigint for 64-bit integers, a string for text. */
export type Raw = number | bigint | string;

/** What fits on a wire. */
export type RawType =
  | { form: 'integer'; bits: number; signed: boolean; max?: number }
  | { form: 'float'; bits: 32 | 64 }
  | { form: 'text'; length?: number; isHex?: boolean; isFixed?: boolean };

export interface ScalingOptions {
  scale?: number;
  offset?: number;
  /** Names by raw value. */
  values?: Readonly<Record<string, string>>;
  invert?: boolean;
}

/** What a protocol knows of a signal from its place on the wire. The profile's own keys come first. */
export interface Carrier extends ScalingOptions {
  raw: RawType;
  isBoolean?: boolean;
  unit?: string;
  /** See the same names in `Signal`. */
  isSparse?: boolean;
  isOnDemand?: boolean;
  isWaveform?: boolean;
  isOnChange?: boolean;
  isCount?: boolean;
}

/** Converts between a wire's raw number and its signal's value. Every protocol shares this. */
export interface Scaling {
  decode(raw: Raw): Value;
  /** Rounds to the wire's resolution. Throws an InputError when the value is out of its range. */
  encode(value: Value): Raw;
  /** As `encode`, but a number beyond the range stops at its end, as a real sensor's does. */
  clamp(value: Value): Raw;
  /** The number for which a name stands. */
  amountOf?(name: string): Value;
}

/** The shortest decimal that is the same 32-bit float, so that 1.1 does not read as 1.100000024. */
function shortestFloat32(value: number): number {
  for (let digits = 1; digits < 9; digits++) {
    const short = Number(value.toPrecision(digits));
    if (Math.fround(short) === value) return short;
  }
  return value;
}

/** Instruments give ±9.9E37 for an overload and 9.91E37 for "not a number", as SCPI has it. */
function isNoValue(amount: number): boolean {
  return !Number.isFinite(amount) || (Math.abs(amount) >= 9.9e37 && Math.abs(amount) < 1e38);
}

function integerRange({ bits, signed, max }: RawType & { form: 'integer' }): [bigint, bigint] {
  const size = 1n << BigInt(signed ? bits - 1 : bits);
  return [signed ? -size : 0n, max === undefined ? size - 1n : BigInt(max)];
}

function textScaling({ length = Infinity, isHex, isFixed }: RawType & { form: 'text' }): Scaling {
  return {
    decode: (raw) => String(raw),
    encode(value) {
      const text = isHex
        ? String(value)
            .replace(/^0x|\s/gi, '')
            .toUpperCase()
        : String(value);
      if (isHex && (!/^([\dA-F]{2})*$/.test(text) || (isFixed && text.length !== length))) {
        throw new InputError(`"${text}" is not ${isFixed ? length / 2 : 'whole'} bytes in hexadecimal.`);
      }
      if (text.length > length)
        throw new InputError(`"${text}" is longer than the ${length} characters that fit.`);
      return text;
    },
    clamp: (value) => String(value).slice(0, length),
  };
}

/** The same, but these raw values mean that there is none. A negative one may be written as its bits. */
export function exceptFor(scaling: Scaling, raw: RawType, invalid: readonly string[]): Scaling {
  const keyOf = (wire: Raw): Raw => {
    if (raw.form === 'integer') return BigInt.asUintN(raw.bits, BigInt(wire));
    return raw.form === 'text' ? String(wire) : raw.bits === 32 ? Math.fround(Number(wire)) : Number(wire);
  };
  const fits = (text: string): boolean =>
    raw.form === 'integer'
      ? /^(-?\d+|0x[\da-f]+|0b[01]+)$/i.test(text) &&
        [BigInt.asIntN(raw.bits, BigInt(text)), keyOf(text)].includes(BigInt(text))
      : raw.form === 'text' || Number.isFinite(Number(text));
  const stray = invalid.find((text) => !fits(text));
  if (stray !== undefined) throw new InputError(`in "invalid", the wire can never carry ${stray}.`);
  const keys = new Set(invalid.map(keyOf));
  const isInvalid = (wire: Raw): boolean =>
    (raw.form !== 'integer' || Number.isInteger(Number(wire))) && keys.has(keyOf(wire));
  return { ...scaling, decode: (wire) => (isInvalid(wire) ? UNREADABLE : scaling.decode(wire)) };
}

/** For a boolean that is true for some codes of a number. */
export function codeScaling(raw: RawType, codes: readonly number[], otherwise: number): Scaling {
  if (raw.form === 'text') throw new InputError('"is" needs a number, and this is text.');
  const number = scalingOf({ type: 'number' }, raw, {});
  const [whenTrue, whenFalse] = [codes[0]!, otherwise, ...codes].map((code) => number.encode(code));
  const encode = (value: Value): Raw => (value ? whenTrue! : whenFalse!);
  const decode = (wire: Raw): Value => {
    const amount = number.decode(wire);
    return amount === UNREADABLE ? amount : codes.includes(Number(amount));
  };
  return { encode, clamp: encode, decode };
}

export function scalingOf(signal: SignalType, raw: RawType, options: ScalingOptions): Scaling {
  const { scale = 1, offset = 0, invert = false } = options;
  if (raw.form === 'text') return textScaling(raw);
  if (signal.type === 'boolean') {
    const encode = (value: Value): Raw => Number(value !== invert);
    const decode = (bit: Raw): Value =>
      isNoValue(Number(bit)) ? UNREADABLE : (Number(bit) !== 0) !== invert;
    return { decode, encode, clamp: encode };
  }

  const names = new Map(Object.entries(options.values ?? {}));
  const codes = new Map([...names].reverse().map(([code, name]) => [name, code]));
  const isPlain = scale === 1 && offset === 0;
  const range = raw.form === 'integer' ? integerRange(raw) : undefined;
  const amountOf = (wire: Raw): Value => {
    const amount = raw.form === 'float' && raw.bits === 32 ? shortestFloat32(Number(wire)) : Number(wire);
    if (isNoValue(amount)) return UNREADABLE;
    if (isPlain) return typeof wire === 'bigint' && !Number.isSafeInteger(amount) ? String(wire) : amount + 0;
    return scaled(amount, scale, offset);
  };
  const outOfRange = (value: Value): InputError => {
    const ends = range?.map((end) => formatValue(amountOf(end), signal.unit));
    const holds = ends ? `, which holds ${(scale < 0 ? ends.reverse() : ends).join(' to ')}` : '';
    return new InputError(`${formatValue(value, signal.unit)} does not fit the wire${holds}.`);
  };

  const toRaw = (value: Value, isClamped: boolean): Raw => {
    const exact = typeof value === 'string' ? (codes.get(value) ?? (isPlain ? value : undefined)) : undefined;
    const amount = exact === undefined ? (Number(value) - offset) / scale : Number(exact);
    const rounded = range ? Math.round(tidy(amount)) : raw.bits === 32 ? Math.fround(amount) : amount;
    if (!Number.isFinite(rounded)) throw outOfRange(value);
    if (!range) return rounded;
    const wire = BigInt(exact ?? rounded);
    const fitted = wire < range[0] ? range[0] : wire > range[1] ? range[1] : wire;
    if (fitted !== wire && !isClamped) throw outOfRange(value);
    return raw.bits > 53 ? fitted : Number(fitted);
  };

  return {
    decode: (wire) => (names.size > 0 ? names.get(String(wire)) : undefined) ?? amountOf(wire),
    encode: (value) => toRaw(value, false),
    clamp: (value) => toRaw(value, true),
    amountOf: (name) => amountOf(Number(codes.get(name))),
  };
}
