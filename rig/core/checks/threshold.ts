// Works a threshold out from the two trials that lie on either side of it, for ramps and bisections.
import { tidy } from '../signals/units.js';
import type { Interval, Measurement } from './measurement.js';
import type { ThresholdCheck, ThresholdTrial } from './check.js';

export function thresholdOf(trials: readonly ThresholdTrial[]): Interval {
  const levels = trials.flatMap(({ level }) => level);
  return [Math.min(...levels), Math.max(...levels)];
}

/** One threshold, or the distance between two. */
export function figureOf([a, b]: readonly Interval[]): Interval {
  if (!b) return a!;
  const gaps = [tidy(a![0] - b[1]), tidy(b[0] - a![1])];
  return [Math.max(0, ...gaps), -Math.min(...gaps)];
}

export function measurementOf({ name, unit, limits, thresholds }: ThresholdCheck): Measurement {
  return { name, unit, value: figureOf(thresholds.map(thresholdOf)), limits };
}
