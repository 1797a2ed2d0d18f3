// Draws a measurement against its limits.
import {
  decide,
  describeInterval,
  describeLimits,
  type Measurement,
} from '../../rig/core/checks/measurement.js';
import { band, INK, label, LEFT, line, RIGHT, scaleOf, shorten, ticksOf, VERDICT_INK } from './svg.js';

export const GAUGE_HEIGHT = 56;

/** One measurement against its limits, on a scale of its own. `origin` names what lies at zero. */
export function gauge(
  { name, unit, value, limits, isOpen }: Measurement,
  top: number,
  origin?: string,
): string[] {
  const known = [0, ...value, ...limits].filter((end) => end !== null);
  const [least, most] = [Math.min(...known), Math.max(...known)];
  const room = (most - least || 1) * 0.12;
  const [low, high] = [least < 0 ? least - room : 0, most + room];
  const x = scaleOf(low, high);
  const isOnLimit = isOpen && value.some((end) => end !== null && limits.includes(end));
  const ink =
    VERDICT_INK[!isOnLimit ? decide(value, limits) : value[0] === value[1] ? 'fail' : 'inconclusive'];
  const heading = `${shorten(name, 60)}: ${describeInterval(value, unit)}; allowed: ${describeLimits(limits, unit, isOpen)}`;
  return [
    label(LEFT, top + 12, heading, { fill: ink }),
    band(x(limits[0] ?? low), x(limits[1] ?? high), top + 19, 16, INK.window),
    line(LEFT, top + 35, RIGHT, top + 35, INK.faint),
    ...ticksOf(low, high, 8).map((tick) =>
      label(x(tick), top + 47, `${tick} ${unit}`, {
        'text-anchor': 'middle',
        'font-size': 10,
        fill: INK.faint,
      }),
    ),
    ...(origin
      ? [
          line(x(0), top + 16, x(0), top + 37, INK.stimulus, '4 2'),
          label(LEFT - 6, top + 31, shorten(origin, 34), {
            'text-anchor': 'end',
            'font-size': 11,
            fill: INK.stimulus,
          }),
        ]
      : []),
    band(x(value[0]), x(value[1] ?? high), top + 21, 12, ink),
  ];
}
