// Reads, converts and prints amounts with units.
import { InputError, didYouMean } from '../input-error.js';

export interface Quantity {
  amount: number;
  /** Empty for a plain number. */
  unit: string;
}

interface Unit {
  dimension: string;
  factor: number;
}

const PREFIXES = { µ: 1e-6, u: 1e-6, m: 1e-3, '': 1, k: 1e3, M: 1e6 };
const PREFIXED = {
  A: 'current',
  V: 'voltage',
  W: 'power',
  Wh: 'energy',
  Hz: 'frequency',
  ohm: 'resistance',
  Ω: 'resistance',
  N: 'force',
  Pa: 'pressure',
  'bit/s': 'bit rate',
};
const OTHERS = {
  time: { µs: 1e-3, us: 1e-3, ms: 1, s: 1e3, min: 6e4, h: 3.6e6 },
  length: { mm: 1e-3, cm: 1e-2, m: 1, km: 1e3 },
  speed: { 'm/s': 1, 'km/h': 1 / 3.6, mph: 0.44704 },
  acceleration: { 'm/s²': 1, 'm/s2': 1, 'km/h/s': 1 / 3.6 },
  mass: { g: 1e-3, kg: 1, t: 1e3 },
  pressure: { bar: 1e5, mbar: 100 },
  temperature: { '°C': 1, degC: 1 },
  ratio: { '%': 1e-2, '‰': 1e-3 },
};
const SPELT_OUT = {
  millisecond: 'ms',
  second: 's',
  sec: 's',
  minute: 'min',
  hour: 'h',
  metre: 'm',
  meter: 'm',
};

const UNITS = new Map<string, Unit>();
for (const [symbol, dimension] of Object.entries(PREFIXED)) {
  for (const [prefix, factor] of Object.entries(PREFIXES)) UNITS.set(prefix + symbol, { dimension, factor });
}
for (const [dimension, factors] of Object.entries(OTHERS)) {
  for (const [symbol, factor] of Object.entries(factors)) UNITS.set(symbol, { dimension, factor });
}
for (const [word, symbol] of Object.entries(SPELT_OUT)) {
  UNITS.set(word, UNITS.get(symbol)!).set(`${word}s`, UNITS.get(symbol)!);
}

/** Keyboards offer two micro signs and two ohm signs. */
const lookUp = (symbol: string): Unit | undefined =>
  UNITS.get(symbol.replace('\u03bc', '\u00b5').replace('\u2126', '\u03a9'));

export function isUnit(symbol: string): boolean {
  return lookUp(symbol) !== undefined;
}

/** The source of a regular expression for a number, without groups. */
export const NUMBER_PATTERN = String.raw`[-+\u2212]?(?:0[xX][0-9a-fA-F]+|(?:\d+(?:[.,]\d+)?|\.\d+)(?:[eE][-+]?\d+)?)`;
const QUANTITY = new RegExp(String.raw`^(${NUMBER_PATTERN})\s*([^\s\d.,]\S*)?$`);

/** Removes the noise of binary fractions, so that 115 × 0.01 is 1.15. */
export function tidy(value: number): number {
  return Number.isInteger(value) ? value : Number(value.toPrecision(14));
}

/** raw × scale + offset, rounded at the size of its terms, where the noise is when they nearly cancel. */
export function scaled(raw: number, scale: number, offset: number): number {
  const product = raw * scale;
  if (offset === 0 || !Number.isFinite(product)) return tidy(product) + 0;
  const places = 14 - Math.ceil(Math.log10(Math.max(Math.abs(product), Math.abs(offset))));
  return places < 0 || places > 100 ? product + offset : Number((product + offset).toFixed(places)) + 0;
}

export function isQuantity(text: string): boolean {
  return QUANTITY.test(text.trim());
}

export function parseQuantity(text: string): Quantity {
  const [, digits, unit = ''] = QUANTITY.exec(text.trim()) ?? [];
  if (digits === undefined) throw new InputError(`"${text}" is not a number with a unit, such as 500 ms.`);
  if (/^\D?[1-9]\d{0,2},\d{3}$/.test(digits)) {
    throw new InputError(
      `"${digits}" is ambiguous: the comma may mark thousands or decimals. ` +
        `Write ${digits.replace(',', '')} or ${digits.replace(',', '.')}.`,
    );
  }
  const size = Number(digits.replace(/^[-+\u2212]/, '').replace(',', '.'));
  if (!Number.isFinite(size)) throw new InputError(`"${digits}" is too large.`);
  return { amount: /^[-\u2212]/.test(digits) ? 0 - size : size, unit };
}

/** A unit that is not in the table, such as kVArh, converts only to itself. */
export function convert({ amount, unit }: Quantity, toUnit: string): number {
  if (unit === toUnit || (unit === '' && amount === 0)) return amount;
  const [from, to] = [lookUp(unit), lookUp(toUnit)];
  if (from && to && from.dimension === to.dimension) return tidy((amount * from.factor) / to.factor);

  const given = `${amount} ${unit}`.trim();
  if (toUnit === '') throw new InputError(`${given} has a unit, but a plain number is needed.`);
  const needed = to ? `a unit of ${to.dimension}` : `the unit ${toUnit}`;
  if (unit === '') throw new InputError(`${given} needs ${needed}, as in "${amount} ${toUnit}".`);
  const alike = [...UNITS].filter(([, other]) => other.dimension === to?.dimension).map(([symbol]) => symbol);
  const what = from ? `${unit} is a unit of ${from.dimension}` : `"${unit}" is not a known unit`;
  const guess = from ? '' : didYouMean(unit, [toUnit, ...alike]);
  throw new InputError(
    `${what}, but ${needed} is needed${guess || !to ? '' : `, such as ${toUnit}`}.${guess}`,
  );
}

export function parseAmount(text: string, unit: string): number {
  return convert(parseQuantity(text), unit);
}

export function parseDurationMs(text: string): number {
  const durationMs = parseAmount(text, 'ms');
  if (durationMs < 0) throw new InputError(`a time cannot be negative, but it is ${text}.`);
  return durationMs;
}

export function formatAmount(amount: number, unit: string): string {
  return `${tidy(amount)} ${unit}`.trim();
}

export function formatDuration(durationMs: number): string {
  return durationMs >= 1000
    ? formatAmount(Math.round(durationMs) / 1000, 's')
    : formatAmount(Math.round(durationMs * 10) / 10, 'ms');
}
