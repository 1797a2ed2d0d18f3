// Signals, their values and their samples.
import { InputError, unknown } from '../input-error.js';
import type { Code } from './codes.js';
import { formatAmount, isQuantity, parseAmount } from './units.js';

/** Named values and text are strings. So are NaN and integers beyond 2^53, which JSON would spoil. */
export type Value = boolean | number | string;

/** What a signal shows when its wire carried no usable value. It can neither meet a condition nor break one. */
export const UNREADABLE = 'NaN';

export const isValue = (value: Value | undefined): value is Value =>
  value !== undefined && value !== UNREADABLE;

/** A change may have come before a stimulus by as much as the age of the last sample, so that sample may be no older. */
export const FRESH_MS = 250;

export interface Expression {
  type: 'boolean' | 'number';
  /** The full names of the signals that it reads. */
  operands: string[];
  /** It has no value unless each operand has one. */
  evaluate(values: Values): Value;
}

export type Values = Readonly<Record<string, Value>>;

/** Why the rig took nothing from what came on a link. */
export const REFUSALS = ['crc', 'counter', 'noise'] as const;

export type Refusal = (typeof REFUSALS)[number];

export type Direction = 'to-device' | 'from-device';

/** What a signal can hold, whatever wire carries it. */
export interface SignalType {
  type: 'boolean' | 'number' | 'named' | 'text';
  unit?: string;
  /** The values of a named signal, or the special values of a number. */
  names?: readonly string[];
}

export interface Signal extends SignalType {
  /** `device.signal` */
  name: string;
  device: string;
  direction: Direction;
  /** Every output has one. */
  safe?: Value;
  /** Absent when the bench has no wire for this signal of the device's kind. */
  link?: string;
  /** A sample older than this says nothing about the present. */
  maxGapMs: number;
  /** Set where its link's latency lengthens the usual age of a fresh sample. */
  freshMs?: number;
  /** How far the true value may be from a reading, either way. */
  accuracy?: number;
  /** It has no period, so a scenario may begin without a value for it. */
  isSparse?: boolean;
  /** The rig asks for it only while a step needs it. */
  isOnDemand?: boolean;
  /** It has no samples, and a step captures it whole. */
  isWaveform?: boolean;
  /** The device reports each change of it, so silence hides none. */
  isOnChange?: boolean;
  /** It counts the frames that the rig has refused on its link, for this cause or for `any`. */
  refused?: Refusal | 'any';
  /** For an output that the rig turns over this often, to feed a device's watchdog. */
  heartbeatMs?: number;
  /** It counts frames at the rig, so no change of it can be missed. */
  isCount?: boolean;
  /** What to ask of the operator, for an output that is set by hand. */
  manual?: string;
  /** For a boolean that is a code of a number. */
  code?: Code;
  /** In place of a wire. Its `link` is that of its first operand. */
  expression?: Expression;
  /** A simulator gives its samples, and it has no wire of its own. */
  isDerived?: true;
  /** How sentences name it, if not by its name. */
  label?: string;
  /** The name, if this number has one. */
  nameOf?(amount: number): string | undefined;
  /** The value that the wire would really carry. Throws an InputError when it cannot carry it. */
  fit(value: Value): Value;
}

/** At some instant from `fromMs` to `toMs`, these signals had these values together. */
export interface Sample {
  fromMs: number;
  toMs: number;
  values: Values;
  /** Set where it is a decoded message, and has no values. Those of a stream are numbered from 0. */
  message?: Message;
}

export interface Message {
  stream: string;
  number: number;
  fields: Fields;
}

/** A message's decoded contents. A field that it does not have is left out. */
export type Fields = Readonly<Record<string, Value | undefined>>;

export const BOOLEANS = new Map([
  ['true', true],
  ['on', true],
  ['1', true],
  ['false', false],
  ['off', false],
  ['0', false],
]);

/** Whether the bench can drive or see it at all. */
export function isWired({ link, manual, isDerived }: Signal): boolean {
  return (link ?? manual ?? isDerived) !== undefined;
}

export function unquote(text: string): string {
  return text.replace(/^"(.*)"$/, '$1');
}

/** Reads a value as a user wrote it. A number, as opposed to text, is in the signal's own unit. */
export function parseValue(signal: SignalType, written: Value): Value {
  const text = unquote(String(written).trim());
  if (signal.type === 'text' || signal.names?.includes(text)) return text;
  if (signal.type === 'named') throw new InputError(unknown('value', text, signal.names ?? []));
  if (signal.type === 'boolean') {
    const value = BOOLEANS.get(text.toLowerCase());
    if (value === undefined) throw new InputError(unknown('value', text, ['true', 'false']));
    return value;
  }
  if (typeof written === 'number' && Number.isFinite(written)) return written;
  if (signal.names?.length && !isQuantity(text)) throw new InputError(unknown('value', text, signal.names));
  const amount = parseAmount(text, signal.unit ?? '');
  const digits = /^(-?\d+|0x[\da-f]+)(?:\s|$)/i.exec(text)?.[1];
  const isExact = digits !== undefined && Number(digits) === amount;
  return isExact && !Number.isSafeInteger(amount) ? String(BigInt(digits)) : amount;
}

export function formatValue(value: Value, unit = ''): string {
  return typeof value === 'number' ? formatAmount(value, unit) : String(value);
}

export function prefixed<T>(prefix: string, values: Readonly<Record<string, T>>): Record<string, T> {
  return Object.fromEntries(Object.entries(values).map(([name, value]) => [prefix + name, value]));
}
