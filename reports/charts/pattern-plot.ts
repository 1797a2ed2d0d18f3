// Draws a braking pattern.
import { element } from '../markup.js';
import { distance, LEFT, linear, path, speedAxis, STYLES, xAxis } from './plotting.js';
import { INK, label, line, picture, RIGHT, shorten } from './svg.js';

/** A braking pattern, which a train meets from the left. Each point is one entry of its table. */
export function patternPlot(title: string, target: string, points: [beforeM: number, kmh: number][]): string {
  const [top, bottom] = [36, 290];
  const [farM, topKmh] = points.at(-1)!.map((value) => 1.05 * value) as [number, number];
  const [x, y] = [linear(farM, 0, LEFT, RIGHT - 20), linear(0, topKmh, bottom, top)];
  return picture(bottom + 44, 'Braking pattern', [
    label(LEFT, 18, shorten(title, 110)),
    ...xAxis(x, [0, farM], top, bottom, distance(farM)),
    ...speedAxis(y, topKmh),
    line(x(0), top, x(0), bottom, INK.trace),
    label(x(farM / 2), bottom + 34, `distance before ${target}`, { 'text-anchor': 'middle' }),
    path(
      points.map(([beforeM, kmh]) => [x(beforeM), y(kmh)]),
      STYLES.speed,
    ),
    ...points.map(([beforeM, kmh]) =>
      element(
        'circle',
        { cx: x(beforeM).toFixed(1), cy: y(kmh).toFixed(1), r: 2.5, fill: STYLES.speed.stroke },
        element('title', {}, `${kmh} km/h at ${beforeM} m`),
      ),
    ),
  ]);
}
