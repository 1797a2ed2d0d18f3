// Works a threshold out from the two trials that lie on either side of it, for ramps and bisections.
import type { Values } from '../signals/signal.js';
import { tidy } from '../signals/units.js';
import type { Check, Outcome } from './check.js';
import type { Interval, Limits, Measurement } from './measurement.js';

/** A check that is in the journal with this verdict, and the level at which it was made. */
export interface ThresholdTrial {
  check: Check;
  verdict: Outcome['verdict'];
  level: Interval;
  /** The output that stood at that level meanwhile. A silence has none. */
  stimulus?: Values;
}

export interface ThresholdCheck {
  kind: 'threshold';
  name: string;
  unit: string;
  limits: Limits;
  /** With two, the figure is how far they lie apart. */
  thresholds: ThresholdTrial[][];
}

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
