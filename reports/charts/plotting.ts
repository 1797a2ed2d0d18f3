// What the charts of speed and distance share.
import { element } from '../markup.js';
import { INK, label, line, RIGHT, ticksOf, VERDICT_INK, type Scale } from './svg.js';

export const LEFT = 120;

export const STYLES = {
  speed: { stroke: '#1d4ed8', 'stroke-width': 2 },
  limit: { stroke: VERDICT_INK.fail },
  curve: { stroke: VERDICT_INK.inconclusive, 'stroke-dasharray': '4 3', 'stroke-width': 1.2 },
};

export const linear =
  (low: number, high: number, from: number, to: number): Scale =>
  (value) =>
    from + ((to - from) * (value - low)) / (high - low || 1);
export const small = { 'font-size': 10, fill: INK.faint };

export function extent(values: number[]): [number, number] {
  return [values.reduce((a, b) => Math.min(a, b)), values.reduce((a, b) => Math.max(a, b))];
}

export function path(
  points: [x: number, y: number, isJump?: boolean][],
  attributes: Record<string, string | number>,
): string {
  const steps = points.map(
    ([x, y, isJump], index) => `${index === 0 || isJump ? 'M' : 'L'}${x.toFixed(1)} ${y.toFixed(1)}`,
  );
  return element('path', {
    d: steps.filter((step, index) => step !== steps[index - 1]).join(''),
    fill: 'none',
    'stroke-width': 1.5,
    ...attributes,
  });
}

export function xAxis(
  x: Scale,
  [low, high]: [number, number],
  top: number,
  bottom: number,
  word: (tick: number) => string,
): string[] {
  return ticksOf(low, high, 9).flatMap((tick) => [
    line(x(tick), top, x(tick), bottom, INK.grid),
    label(x(tick), bottom + 14, word(tick), { ...small, 'text-anchor': 'middle' }),
  ]);
}

export const distance =
  (spanM: number) =>
  (atM: number): string =>
    spanM > 3000 ? `${atM / 1000} km` : `${atM} m`;

export function speedAxis(y: Scale, topKmh: number): string[] {
  return ticksOf(0, topKmh, 6).flatMap((tick) => [
    line(LEFT, y(tick), RIGHT, y(tick), INK.grid),
    label(LEFT - 6, y(tick) + 3, `${tick} km/h`, { ...small, 'text-anchor': 'end' }),
  ]);
}

/** At the top right. */
export function legend(styles: Record<string, Record<string, string | number>>): string[] {
  return Object.entries(styles).flatMap(([text, style], index) => [
    path(
      [
        [530 + 85 * index, 14],
        [552 + 85 * index, 14],
      ],
      style,
    ),
    label(557 + 85 * index, 18, text, { 'font-size': 11 }),
  ]);
}
