// What a check asks of one sample of a signal.
import { InputError } from '../input-error.js';
import {
  decide,
  describeLimits,
  type Interval,
  type Limits,
  type Measurement,
} from '../checks/measurement.js';
import { formatValue, parseValue, UNREADABLE, type Sample, type Signal, type Value } from './signal.js';
import { formatAmount, parseAmount, tidy } from './units.js';

/** Something that one sample of one signal can show. It carries all that judging it needs. */
export interface Condition {
  signal: string;
  /** How sentences name a derived signal. */
  label?: string;
  /** As a sentence ends: `true`, `at most 5 A`. */
  text: string;
  equals?: Value;
  range?: Limits;
  /** The condition is the opposite of `equals` or `range`. */
  not?: true;
  unit?: string;
  accuracy?: number;
  maxGapMs: number;
  /** See the same names in `Signal`. */
  freshMs?: number;
  isCount?: boolean;
  isOnChange?: boolean;
}

export type Shown = 'yes' | 'no' | 'maybe';

type Test = Pick<Condition, 'text' | 'equals' | 'range' | 'not'>;

/** Reads `true`, `reverse`, `not 0`, `2 A ± 0.1 A`, `between 1 A and 2 A`, `at most 5 A`, `above 1 V`… */
export function parseCondition(signal: Signal, written: Value): Condition {
  const { name, label, unit, accuracy, maxGapMs, freshMs, isCount, isOnChange } = signal;
  const test = parseTest(signal, written);
  return {
    signal: name,
    label,
    ...test,
    unit,
    accuracy,
    maxGapMs,
    freshMs,
    isCount,
    isOnChange: isOnChange || undefined,
  };
}

export const labelOf = ({ label, signal }: Condition): string => label ?? signal;

export function negate(condition: Condition): Condition {
  const text = condition.text.startsWith('not ') ? condition.text.slice(4) : `not ${condition.text}`;
  return { ...condition, text, not: condition.not ? undefined : true };
}

function parseTest(signal: Signal, written: Value): Test {
  const unit = signal.unit ?? '';
  const text = String(written).trim();
  const equals = (value: Value): Test => {
    const test = { text: formatValue(value, unit) };
    // A number that has a name is read as that name.
    const name = typeof value === 'number' ? signal.nameOf?.(value) : undefined;
    if (name !== undefined) return { text: name, equals: name };
    return typeof value === 'number' ? { ...test, range: [value, value] } : { ...test, equals: value };
  };
  if (signal.names?.includes(text)) return equals(text);

  const [, word, rest] = /^(not|above|below) (.+)$/.exec(text) ?? [];
  if (word === 'not') {
    const test = equals(parseValue(signal, rest!));
    return { ...test, text: `not ${test.text}`, not: true };
  }
  const range = parseLimits(word ? `${word === 'above' ? 'at most' : 'at least'} ${rest}` : text, (bound) => {
    if (signal.type !== 'number')
      throw new InputError(`"${signal.name}" is not a number, so it cannot be ${text}.`);
    return parseAmount(bound, unit);
  });
  if (!range) return equals(parseValue(signal, written));
  if (!word) return { text: describeLimits(range, unit), range };
  return { text: `${word} ${formatAmount(range[0] ?? range[1]!, unit)}`, range, not: true };
}

/** Undefined when the text is not a pair of limits or a single one. */
export function parseLimits(text: string, amountOf: (bound: string) => number): Limits | undefined {
  const [, side, bound] = /^(at least|at most|within) (.+)$/.exec(text) ?? [];
  if (side) return side === 'at least' ? [amountOf(bound!), null] : [null, amountOf(bound!)];

  const [, middle, tolerance] = /^(.+?) ?(?:±|\+\/-) ?(.+)$/.exec(text) ?? [];
  const [, low, high] = /^between (.+?) and (.+)$/.exec(text) ?? [];
  if (!middle && !low) return undefined;
  const limits: Interval = low
    ? [amountOf(low), amountOf(high!)]
    : [tidy(amountOf(middle!) - amountOf(tolerance!)), tidy(amountOf(middle!) + amountOf(tolerance!))];
  if (limits[0] > limits[1]) throw new InputError(`in "${text}" the lower limit is above the upper one.`);
  return limits;
}

/** Where the true value of a reading lies, or undefined when the reading is not a number. */
export function readingOf({ accuracy = 0 }: Condition, value: Value): Interval | undefined {
  const amount = typeof value === 'string' && /^-?\d{16,}$/.test(value) ? Number(value) : value;
  if (typeof amount !== 'number') return undefined;
  return accuracy ? [tidy(amount - accuracy), tidy(amount + accuracy)] : [amount, amount];
}

/** Whether a sample shows the condition: undefined when it is a sample of other signals. */
export function shows(sample: Sample, condition: Condition): Shown | undefined {
  const value = sample.values[condition.signal];
  if (value === undefined) return undefined;
  if (value === UNREADABLE) return 'maybe';
  let holds = value === condition.equals;
  if (condition.range) {
    const reading = readingOf(condition, value);
    // A code such as "invalid" is neither inside a range nor outside it.
    const isOtherValue = condition.not && condition.range[0] === condition.range[1];
    if (!reading) return isOtherValue ? 'yes' : 'no';
    const verdict = decide(reading, condition.range);
    if (verdict === 'inconclusive') return 'maybe';
    holds = verdict === 'pass';
  }
  return holds === !condition.not ? 'yes' : 'no';
}

/** The limits to show beside a reading. Those of `above` and `below` leave their end out. */
export function limitsOf({ range, not }: Condition): Limits | undefined {
  if (!range || !not) return range;
  return range[0] === null || range[1] === null ? [range[1], range[0]] : undefined;
}

/** Empty for a condition that has no limits to show. */
export function measurementsOf(
  condition: Condition,
  name: string,
  value: Interval | undefined,
): Measurement[] {
  const limits = limitsOf(condition);
  return value && limits ? [{ name, unit: condition.unit ?? '', value, limits, isOpen: condition.not }] : [];
}

export function seenIn(sample: Sample, { signal, unit }: Condition): string {
  return formatValue(sample.values[signal]!, unit);
}
