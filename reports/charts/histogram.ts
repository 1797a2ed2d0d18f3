// Draws the spread of repeated tries.
import type { RepeatedCheck } from '../../rig/core/checks/check.js';
import { describeLimits } from '../../rig/core/checks/measurement.js';
import { extent } from './plotting.js';
import {
  band,
  INK,
  label,
  LEFT,
  line,
  picture,
  RIGHT,
  scaleOf,
  shorten,
  ticksOf,
  VERDICT_INK,
} from './svg.js';

const BINS = 60;
const [TOP, BOTTOM] = [34, 190];

/** How the tries were spread, each at the middle of its interval, against the limits. */
export function histogram({ name, limitsMs, tries }: RepeatedCheck): string {
  const timed = tries.flatMap(({ verdict, value }) =>
    value && value[1] !== null ? [{ verdict, ms: (value[0] + value[1]) / 2 }] : [],
  );
  const known = [...timed.map(({ ms }) => ms), ...limitsMs.filter((limit) => limit !== null)];
  const [least, most] = known.length > 0 ? extent(known) : [0, 0];
  const room = (most - least || 10) * 0.08;
  const [low, high] = [Math.max(0, least - room), most + room];
  const [x, widthMs] = [scaleOf(low, high), (high - low) / BINS];
  const bins = Array.from({ length: BINS }, (_, bin) =>
    timed.filter(({ ms }) => Math.floor((ms - low) / widthMs) === bin),
  );
  const tallest = Math.max(1, ...bins.map(({ length }) => length));
  const y = (count: number): number => BOTTOM - ((BOTTOM - TOP - 6) * count) / tallest;

  const bars = bins.flatMap((own, bin) => {
    const verdict = (['fail', 'inconclusive', 'pass'] as const).find((one) =>
      own.some((other) => other.verdict === one),
    );
    // One stray try among thousands must still be seen.
    const top = BOTTOM - y(own.length) < 1 ? BOTTOM - 2 : y(own.length);
    const [from, to] = [x(low + bin * widthMs), x(low + (bin + 1) * widthMs) - 1];
    return verdict ? band(from, to, top, BOTTOM - top, VERDICT_INK[verdict]) : [];
  });
  const untimed = tries.length - timed.length;
  const small = { 'font-size': 10, fill: INK.faint };
  return picture(BOTTOM + 26, 'Histogram', [
    label(
      LEFT,
      20,
      `${shorten(name, 44)}: ${tries.length} tries${untimed > 0 ? `, ${untimed} with no change` : ''}; allowed: ${describeLimits(limitsMs, 'ms')}`,
    ),
    band(x(limitsMs[0] ?? low), x(limitsMs[1] ?? high), TOP, BOTTOM - TOP, INK.window),
    ...ticksOf(0, tallest, 4)
      .filter(Number.isInteger)
      .map((count) => label(LEFT - 6, y(count) + 3, String(count), { ...small, 'text-anchor': 'end' })),
    label(LEFT - 34, (TOP + BOTTOM) / 2, 'tries', { 'text-anchor': 'end' }),
    ...bars,
    line(LEFT, BOTTOM, RIGHT, BOTTOM, INK.faint),
    ...ticksOf(low, high, 8).map((tick) =>
      label(x(tick), BOTTOM + 14, `${tick} ms`, { ...small, 'text-anchor': 'middle' }),
    ),
  ]);
}
