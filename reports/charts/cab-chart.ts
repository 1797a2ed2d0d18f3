// A protected train: its true speed beside what its unit permitted, with the brake, the warning and the
// database.
import type { CabSample } from '../../rig/core/journal/line-events.js';
import { limitSteps, type Point } from './course.js';
import { distance, extent, LEFT, legend, linear, path, small, speedAxis, STYLES, xAxis } from './plotting.js';
import { band, INK, label, line, picture, RIGHT, shorten, VERDICT_INK, type Scale } from './svg.js';

const [TOP, BOTTOM] = [52, 250];
const BRAKE = { top: 276, bottom: 326 };
const LAMP = { top: 334, height: 10 };
const END = 350;
const MOST_LABELS = 4;

/** Where something changes, with its new value. */
function changesOf<T>(
  samples: CabSample[],
  pick: (sample: CabSample) => T,
): { runM: number; toM: number; value: T }[] {
  const changes = samples.filter((sample, at) => at === 0 || pick(sample) !== pick(samples[at - 1]!));
  return changes.map((sample, at) => ({
    runM: sample.runM,
    toM: changes[at + 1]?.runM ?? Infinity,
    value: pick(sample),
  }));
}

function brakeLane(samples: CabSample[], x: Scale, endM: number): string[] {
  const full = samples.reduce(
    (most, { notch }) => Math.max(most, Number(notch) || 0),
    samples[0]?.notches ?? 1,
  );
  const y = linear(0, full + 1, BRAKE.bottom, BRAKE.top);
  const side = { ...small, 'text-anchor': 'end' };
  // The emergency brake that holds a train before it starts has no length.
  const steps = changesOf(samples, ({ notch }) => notch).filter(
    ({ runM, toM }) => Math.min(toM, endM) > runM,
  );
  return [
    label(8, BRAKE.top + 30, 'brake'),
    label(LEFT - 6, y(0) + 3, 'off', side),
    label(LEFT - 6, y(full) + 5, `notch ${full}`, side),
    line(LEFT, y(0), RIGHT, y(0), INK.grid),
    ...steps.flatMap(({ runM, toM, value }) => {
      const [from, to] = [x(runM), x(Math.min(toM, endM))];
      if (value !== 'emergency')
        return value === 0 ? [] : band(from, to, y(value), y(0) - y(value), '#93c5fd', `notch ${value}`);
      return [
        band(from, to, BRAKE.top, y(0) - BRAKE.top, VERDICT_INK.fail, 'emergency'),
        to - from > 70 ? label(from + 4, y(0) - 6, 'emergency', { fill: '#fff' }) : '',
      ];
    }),
  ];
}

function switches(samples: CabSample[], x: Scale): string[] {
  const used = changesOf(
    samples.filter(({ database }) => database !== ''),
    ({ database }) => database,
  );
  return used.flatMap(({ runM, value }, at) => [
    at > 0 ? line(x(runM), TOP - 12, x(runM), END, INK.stimulus, '2 3') : '',
    used.length > MOST_LABELS
      ? at === 0
        ? label(LEFT, TOP - 16, `${used.length - 1} database switches`, { ...small, fill: INK.stimulus })
        : ''
      : label(Math.min(x(runM) + 3, RIGHT - 130), TOP - 16 + 11 * (at % 2), shorten(value, 30), {
          ...small,
          fill: INK.stimulus,
        }),
  ]);
}

export function cabChart(name: string, points: Point[], samples: CabSample[]): string {
  const endM = points.at(-1)!.runM;
  // A stopping point far beyond the run would squeeze the rest into a corner.
  const stopM = samples.findLast((sample) => sample.stopM !== undefined)?.stopM ?? Infinity;
  const isShown = stopM < 1.5 * endM + 150;
  const lastM = 1.02 * Math.max(endM, isShown ? stopM : 0);
  const topKmh =
    1.12 *
    extent([
      ...points.flatMap(({ kmh, limitKmh }) => [kmh, limitKmh]),
      ...samples.map(({ permittedMps }) => 3.6 * permittedMps),
    ])[1];
  const [x, y] = [linear(0, lastM, LEFT, RIGHT), linear(0, topKmh, BOTTOM, TOP)];
  const moving = samples.slice(
    Math.max(
      0,
      samples.findLastIndex(({ runM }) => runM === 0),
    ),
  );
  // A value stood until the next sample, unless that only followed a pattern down.
  const permitted = [...moving, { ...moving.at(-1)!, runM: endM }].flatMap(
    ({ runM, permittedMps }, at, all): [number, number][] => {
      const before = all[at - 1];
      const isStep =
        before && (Math.abs(before.permittedMps - permittedMps) > 1.5 || runM - before.runM > 60);
      return [
        ...(isStep ? [[x(runM), y(3.6 * before.permittedMps)] as [number, number]] : []),
        [x(runM), y(3.6 * permittedMps)],
      ];
    },
  );

  // A unit that only warns, or only times coils, permits no speed.
  const hasPermitted = samples.some(({ permittedMps }) => permittedMps > 0);

  return picture(END + 8, 'Speed against distance under train protection', [
    label(LEFT, 18, `Train ${shorten(name, 24)} and its protection, by distance run`),
    ...legend({ speed: STYLES.speed, limit: STYLES.limit, ...(hasPermitted && { permitted: STYLES.curve }) }),
    ...xAxis(x, [0, lastM], TOP, BOTTOM, distance(lastM)),
    ...speedAxis(y, topKmh),
    path(limitSteps(points, x, y), STYLES.limit),
    hasPermitted ? path(permitted, { ...STYLES.curve, 'stroke-width': 1.8 }) : '',
    path(
      points.map(({ runM, kmh }) => [x(runM), y(kmh)]),
      STYLES.speed,
    ),
    ...(isShown
      ? [
          line(x(stopM), TOP, x(stopM), BOTTOM, INK.trace),
          label(x(stopM) - 4, (TOP + BOTTOM) / 2, 'stopping point', {
            'text-anchor': 'end',
            'font-size': 11,
          }),
        ]
      : []),
    ...brakeLane(moving, x, endM),
    label(8, LAMP.top + 9, 'lamp or alarm'),
    line(LEFT, LAMP.top + LAMP.height, RIGHT, LAMP.top + LAMP.height, INK.grid),
    ...changesOf(moving, ({ isApproaching }) => isApproaching)
      .filter(({ value }) => value)
      .map(({ runM, toM }) => band(x(runM), x(Math.min(toM, endM)), LAMP.top, LAMP.height, '#f59e0b')),
    ...switches(moving, x),
  ]);
}
