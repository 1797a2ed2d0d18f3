// Measurements as intervals, and the rule that decides them.
import { formatAmount } from '../signals/units.js';

/** The true value lies somewhere from the first number to the second. */
export type Interval = [low: number, high: number];

/** Both ends are included, and null leaves an end open. */
export type Limits = [min: number | null, max: number | null];

export interface Measurement {
  name: string;
  unit: string;
  /** The high end is null for something that had not happened when the rig stopped looking. */
  value: [low: number, high: number | null];
  limits: Limits;
  /** The one limit is itself outside, as in `below 5 A`. */
  isOpen?: true;
}

/** The decision rule: wholly inside passes, wholly outside fails, across a limit is inconclusive. */
export function decide(
  [low, high]: Measurement['value'],
  [min, max]: Limits,
): 'pass' | 'fail' | 'inconclusive' {
  const top = high ?? Infinity;
  if (top < (min ?? -Infinity) || low > (max ?? Infinity)) return 'fail';
  return low >= (min ?? -Infinity) && top <= (max ?? Infinity) ? 'pass' : 'inconclusive';
}

/** Times are shown to 0.1 ms, rounded outwards so that the interval still holds the true value. */
export function timeInterval(lowMs: number, highMs: number): Interval {
  return [Math.floor(lowMs * 10 + 1e-6) / 10, Math.ceil(highMs * 10 - 1e-6) / 10 + 0];
}

export function describeInterval([low, high]: Measurement['value'], unit: string): string {
  if (high === null) return `more than ${formatAmount(low, unit)}`;
  return low === high ? formatAmount(low, unit) : `${low} to ${formatAmount(high, unit)}`;
}

export function describeLimits([min, max]: Limits, unit: string, isOpen = false): string {
  if (isOpen) return `${min === null ? 'below' : 'above'} ${formatAmount(min ?? max!, unit)}`;
  if (min === null) return max === null ? 'no limit' : `at most ${formatAmount(max, unit)}`;
  if (max === null) return `at least ${formatAmount(min, unit)}`;
  return min === max
    ? formatAmount(min, unit)
    : `between ${formatAmount(min, unit)} and ${formatAmount(max, unit)}`;
}
