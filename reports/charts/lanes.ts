// Draws one signal's lane of a timing diagram.
import { formatValue, type Value } from '../../rig/core/signals/signal.js';
import { element } from '../markup.js';
import { INK, label, LEFT, RIGHT, shorten, type Scale } from './svg.js';
import type { Stretch } from './traces.js';

export const LANE_HEIGHT = 38;
const MARGIN = 7;
const MOST_LETTERS = 21;

const heightAt = (top: number, level: number): number =>
  Math.round(top + LANE_HEIGHT - MARGIN - level * (LANE_HEIGHT - 2 * MARGIN));

/** Where each value lies in its lane, from 0 at the bottom to 1 at the top, and what the two ends are. */
function levelsOf(values: Value[], unit: string): { level: (value: Value) => number; ends: string[] } {
  if (values.every((value) => typeof value === 'boolean')) return { level: Number, ends: ['false', 'true'] };
  const numbers = values.filter((value) => typeof value === 'number');
  if (numbers.length === 0) {
    const names = new Map([...new Set(values)].map((name, index) => [name, index]));
    return {
      level: (value) => (names.size > 1 ? names.get(value)! / (names.size - 1) : 0) * 0.55,
      ends: [],
    };
  }
  const [low, high] = [numbers.reduce((a, b) => Math.min(a, b)), numbers.reduce((a, b) => Math.max(a, b))];
  return {
    level: (value) => (typeof value === 'number' && high > low ? (value - low) / (high - low) : 0),
    ends: [...new Set([low, high])].map((end) => formatValue(Number(end.toPrecision(5)), unit)),
  };
}

/** The height in the picture of each value of a lane, and the words at its two ends. */
export function heightsOf(
  range: Stretch[],
  unit: string,
  top: number,
): { y: (value: Value) => number; ends: string[] } {
  const { level, ends } = levelsOf(
    range.flatMap(({ value, others = [] }) => [value, ...others]),
    unit,
  );
  return { y: (value) => heightAt(top, level(value)), ends };
}

/** A long name goes on two lines, so that the device's never crowds out the signal's own. */
function nameLabels(name: string, top: number): string[] {
  if (name.length <= MOST_LETTERS) return [label(8, top + LANE_HEIGHT / 2 + 4, name)];
  const dot = name.indexOf('.');
  const own = name.slice(dot + 1);
  const fitted = own.length > MOST_LETTERS + 2 && { textLength: 140, lengthAdjust: 'spacingAndGlyphs' };
  return [
    label(8, top + 14, shorten(name.slice(0, Math.max(0, dot)), 26), { 'font-size': 10, fill: INK.faint }),
    label(8, top + 28, shorten(own, 40), fitted || {}),
  ];
}

export function laneLabels(name: string, top: number, ends: string[]): string[] {
  return [
    ...nameLabels(name, top),
    ...ends.map((end, level) =>
      label(LEFT - 5, heightAt(top, level) + 3, end, {
        'text-anchor': 'end',
        'font-size': 9,
        fill: INK.faint,
      }),
    ),
  ];
}

/** One signal's line, with its name and the values at the lane's ends. Lanes with the same `range` share levels. */
export function lane(
  name: string,
  stretches: Stretch[],
  unit: string,
  top: number,
  x: Scale,
  stroke: string,
  range = stretches,
): string[] {
  const { y, ends } = heightsOf(range, unit, top);
  const words: string[] = [];
  const drawn = new Set<string>();
  let path = '';
  stretches.forEach(({ fromMs, toMs, value }, index) => {
    const [from, to] = [Math.round(x(fromMs)), Math.round(x(toMs))];
    const point = `${from} ${y(value)}`;
    // A noisy signal changes far more often than there are pixels.
    if (to === from && drawn.has(point)) return;
    drawn.add(point);
    path += `${stretches[index - 1]?.toMs === fromMs ? 'L' : 'M'}${point}H${to}`;
    if (typeof value === 'string' && Math.min(to, RIGHT) - from > 24) {
      words.push(
        label(from + 3, y(value) - 3, shorten(value, Math.floor((to - from) / 6)), {
          'font-size': 10,
        }),
      );
    }
  });
  return [
    ...laneLabels(name, top, ends),
    element('path', { d: path, fill: 'none', stroke, 'stroke-width': 1.5, 'stroke-linecap': 'square' }),
    ...words,
  ];
}
