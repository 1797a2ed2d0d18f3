// Works with the periods for which something is known to have been so. Each list is in order, with no overlap.
import type { Interval } from '../checks/measurement.js';

export type Periods = readonly Readonly<Interval>[];

export function union(...lists: Periods[]): Periods {
  const joined: Interval[] = [];
  for (const [fromMs, toMs] of lists.flat().sort((a, b) => a[0] - b[0])) {
    const last = joined.at(-1);
    if (last && fromMs <= last[1]) last[1] = Math.max(last[1], toMs);
    else if (fromMs <= toMs) joined.push([fromMs, toMs]);
  }
  return joined;
}

function common(a: Periods, b: Periods): Periods {
  const shared: Interval[] = [];
  for (let [i, j] = [0, 0]; i < a.length && j < b.length; a[i]![1] < b[j]![1] ? i++ : j++) {
    const both: Interval = [Math.max(a[i]![0], b[j]![0]), Math.min(a[i]![1], b[j]![1])];
    if (both[0] <= both[1]) shared.push(both);
  }
  return shared;
}

export const intersection = (...lists: Periods[]): Periods => lists.reduce(common, [[-Infinity, Infinity]]);

/** Each begins and ends so much later. One that is left with no length is dropped. */
export const shifted = (periods: Periods, startMs: number, endMs: number): Periods =>
  union(periods.map(([fromMs, toMs]) => [fromMs + startMs, toMs + endMs]));

/** From the first start that falls in each of `lasting`, until that ends. */
export const since = (starts: Periods, lasting: Periods): Periods =>
  lasting.flatMap((period) =>
    common(starts, [period])
      .slice(0, 1)
      .map(([fromMs]): Interval => [fromMs, period[1]]),
  );

export const covers = (periods: Periods, [fromMs, toMs]: Readonly<Interval>): boolean =>
  periods.some((period) => period[0] <= fromMs && toMs <= period[1]);

/** The longest part of `interval` that lies within the periods. */
export const longestIn = (periods: Periods, interval: Readonly<Interval>): number =>
  Math.max(0, ...common(periods, [interval]).map(([fromMs, toMs]) => toMs - fromMs));
