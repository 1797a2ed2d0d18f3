// Lanes in which one pixel stands for many samples.
import type { Value } from '../../rig/core/signals/signal.js';
import { bands } from './fitting.js';
import { heightsOf, LANE_HEIGHT, laneLabels } from './lanes.js';
import { element } from '../markup.js';
import { INK, label, LEFT, RIGHT, shorten, type Scale } from './svg.js';
import type { Stretch } from './trace.js';

export const GAP_INK = '#a8b3c4';
const BREAK_PIXELS = 3;
const MOST_WORDS = 5;
/** A name that came no more often than this is pointed out. */
const RARE_TIMES = 3;
const [WORD_PIXELS, LETTER_PIXELS, MOST_LETTERS] = [24, 6, 24];

/** Each column, `step` pixels wide, is a stroke from the lowest to the highest that the signal was in it. */
function envelope(stretches: Stretch[], x: Scale, y: (value: Value) => number, step: number): string {
  const columns: ([top: number, bottom: number] | undefined)[] = [];
  const columnOf = (timeMs: number): number => Math.round((x(timeMs) - LEFT) / step);
  const cover = (at: number, height: number): void => {
    const [top, bottom] = columns[at] ?? [height, height];
    columns[at] = [Math.min(top, height), Math.max(bottom, height)];
  };
  stretches.forEach(({ fromMs, toMs, value, others = [] }, index) => {
    const [from, to, before] = [columnOf(fromMs), columnOf(toMs), stretches[index - 1]];
    if (before?.toMs === fromMs) cover(from, y(before.value));
    for (let at = from; at <= Math.max(from, to); at++)
      for (const one of [value, ...others]) cover(at, y(one));
  });
  let [path, penX, penY] = ['M0 0', 0, 0];
  for (let at = 0; at < columns.length; at++) {
    if (!columns[at]) continue;
    const [[top, bottom], first] = [columns[at]!, at];
    const isFlat = (column: number): boolean => columns[column]?.every((end) => end === top) ?? false;
    while (top === bottom && isFlat(at + 1)) at++;
    path += `m${LEFT + first * step - penX} ${top - penY}${at > first ? `h${(at - first) * step}` : `v${bottom - top}`}`;
    [penX, penY] = [LEFT + at * step, bottom];
  }
  return path;
}

/** Like `lane`, in a size that does not depend on the number of stretches. */
export function denseLane(
  name: string,
  stretches: Stretch[],
  unit: string,
  top: number,
  x: Scale,
  stroke: string,
  step: number,
): string[] {
  const heights = heightsOf(stretches, unit, top);
  const widthOf = ({ fromMs, toMs }: Stretch): number => x(toMs) - x(fromMs);
  const words = stretches
    .filter(
      (stretch) => typeof stretch.value === 'string' && !stretch.others && widthOf(stretch) > WORD_PIXELS,
    )
    .sort((a, b) => widthOf(b) - widthOf(a))
    .slice(0, MOST_WORDS)
    .map((stretch) => {
      const text = shorten(String(stretch.value), Math.floor(widthOf(stretch) / LETTER_PIXELS));
      return label(x(stretch.fromMs) + 3, heights.y(stretch.value) - 3, text, { 'font-size': 10 });
    });
  const d = envelope(stretches, x, heights.y, step);
  return [
    ...laneLabels(name, top, heights.ends),
    element('path', {
      d,
      fill: 'none',
      stroke,
      'stroke-width': Math.max(1.5, step),
      'stroke-linecap': 'square',
    }),
    ...words,
  ];
}

/** Shades the blind gaps that are too narrow to be seen as a break in the line, or all of a dense lane's. */
export function gapMarks(stretches: Stretch[], top: number, x: Scale, isDense: boolean): string[] {
  const gaps = stretches.flatMap(({ fromMs }, index): [number, number][] => {
    const sinceMs = stretches[index - 1]?.toMs ?? fromMs;
    return sinceMs < fromMs && (isDense || x(fromMs) - x(sinceMs) < BREAK_PIXELS)
      ? [[x(sinceMs), x(fromMs)]]
      : [];
  });
  return bands(gaps, top + 1, LANE_HEIGHT - 2, GAP_INK);
}

/** Points out the rarest named values that were too brief for a word of their own. */
export function rareMarks(
  stretches: Stretch[],
  timesOf: (value: Value) => number,
  top: number,
  x: Scale,
): string[] {
  const rare = stretches
    .filter(({ value }) => typeof value === 'string' && timesOf(value) <= RARE_TIMES)
    .filter(({ fromMs, toMs }) => x(toMs) - x(fromMs) <= WORD_PIXELS)
    .sort((a, b) => timesOf(a.value) - timesOf(b.value))
    .slice(0, MOST_WORDS);
  const taken: [number, number][] = [];
  return rare.flatMap(({ fromMs, value }) => {
    const [at, text] = [x(fromMs), shorten(String(value), MOST_LETTERS)];
    const width = LETTER_PIXELS * text.length;
    const from = at + 5 + width > RIGHT ? at - 5 - width : at + 5;
    const isFree = taken.every(([start, end]) => from > end || from + width < start);
    if (isFree) taken.push([from, from + width]);
    return [
      element('circle', { cx: at, cy: top + 7, r: 3, fill: INK.faint }),
      ...(isFree ? [label(from, top + 11, text, { 'font-size': 10, fill: INK.text })] : []),
    ];
  });
}
