// The form of a rule that holds one of a unit's reports against its model.
import type { Interval, Invariant, Value } from 'safeside';
import type { Figures } from '../parameters.js';
import type { UnitModel } from './model.js';
import type { Duty, Moment } from './moment.js';

/** One telegram from the unit, by the names of its signals. It left between two times. */
export interface Report {
  fromMs: number;
  toMs: number;
  shown: Record<string, Value | undefined>;
}

export interface View extends Report {
  figures: Figures;
  model: UnitModel;
  /** The moments within a time before the report, and the reports of its telegram likewise. Both end with the latest. */
  moments(withinMs: number): Moment[];
  reports(withinMs: number): Report[];
  /** The report before it, unless the unit has restarted or its link had a fault. */
  before?: Report;
  /** From when the link has had no fault. */
  soundMs: number;
}

export interface Rule extends Pick<Invariant, 'name' | 'concern'> {
  /** The derived signal is `wrong-` and this. */
  signal: string;
  /** A signal of each telegram that it judges. */
  on: string[];
  /** Makes the judge for one scenario, which says what is wrong with a report, if anything. */
  judge(): (view: View) => string | false | undefined;
}

/** Undefined unless each of the moments has one. */
export function known<T>(moments: Moment[], of: (moment: Moment) => T | undefined): T[] | undefined {
  const all = moments.map(of);
  return all.includes(undefined) ? undefined : (all as T[]);
}

export const dutiesIn = (view: View, withinMs: number): Duty[] | undefined =>
  known(view.moments(withinMs), ({ place }) => place?.duty);

export const spanOf = (intervals: Interval[]): Interval => [
  Math.min(...intervals.map(([least]) => least)),
  Math.max(...intervals.map(([, most]) => most)),
];

export const rounded = (value: number): number => Math.round(10 * value) / 10;
