// Which of a train's samples its charts cannot do without.
import type { CabSample } from '../../rig/core/journal/line-events.js';
import type { Point, Sample } from './course.js';
import { extremes, gridOf, thin } from './thinning.js';

const gridOver = <T>(items: T[], place: (item: T) => number, columns: number): ((item: T) => number) => {
  const grid = gridOf(place(items[0]!), place(items.at(-1)!), columns);
  return (item) => grid(place(item));
};

/** For the charts by time and by distance alike, so a column ends where either's does. */
export function thinSamples(samples: Sample[], columns: number): Sample[] {
  const [byTime, byRun] = [
    gridOver(samples, ({ t }) => t, columns),
    gridOver(samples, ({ runM }) => runM, columns),
  ];
  return thin(
    samples,
    (sample) => byTime(sample) + byRun(sample),
    (column) => [
      ...extremes(column, ({ chainageM }) => chainageM),
      ...extremes(column, ({ speedMps }) => speedMps),
      ...extremes(column, ({ limitMps }) => limitMps),
      ...extremes(column, ({ target }) => target?.speedMps),
    ],
  );
}

export function thinByTime(points: Point[], lastS: number, columns: number): Point[] {
  const grid = gridOf(0, lastS, columns);
  return thin(
    points,
    ({ s }) => grid(s),
    (column) => [...extremes(column, ({ chainageM }) => chainageM), column.findIndex(({ isJump }) => isJump)],
  );
}

export function thinByRun(points: Point[], columns: number): Point[] {
  return thin(
    points,
    gridOver(points, ({ runM }) => runM, columns),
    (column) => [...extremes(column, ({ kmh }) => kmh), ...extremes(column, ({ limitKmh }) => limitKmh)],
  );
}

export function thinCab(samples: CabSample[], columns: number): CabSample[] {
  return thin(
    samples,
    gridOver(samples, ({ runM }) => runM, columns),
    (column) => [
      ...extremes(column, ({ permittedMps }) => permittedMps),
      ...extremes(column, ({ notch }) => (notch === 'emergency' ? Infinity : notch)),
      ...extremes(column, ({ isApproaching }) => Number(isApproaching)),
      ...extremes(column, ({ database }) => database || undefined),
      column.findLastIndex(({ stopM }) => stopM !== undefined),
    ],
  );
}
