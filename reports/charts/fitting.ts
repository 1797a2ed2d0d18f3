// Keeps a chart small enough to open promptly, and has it say when that cost detail.
import { element } from '../markup.js';
import { INK, label, picture } from './svg.js';
import { FINEST } from './thinning.js';

export const MOST_CHART_BYTES = 280_000;
const NOTE_HEIGHT = 18;
/** A narrower band cannot be seen, and neither can a narrower space between two. */
const LEAST_PIXELS = 3;

export const bytesOf = (parts: string[]): number =>
  parts.reduce((sum, part) => sum + Buffer.byteLength(part) + 1, 0);

/** Adds a line under a picture. `how` is what `safeside export` needs to give the values. */
export function markThinned(svg: string, title: string, how: string): string {
  const height = Number(/ height="([\d.]+)"/.exec(svg)![1]);
  const note = `This chart is thinned, and keeps the extremes. "safeside export ${how}" gives every value.`;
  return picture(height + NOTE_HEIGHT, title, [
    svg,
    label(8, height + 11, note, { 'font-size': 11, fill: INK.faint }),
  ]);
}

/** Draws a chart whole if it may be and is small enough, or else with ever fewer columns until it is. */
export function fit(
  title: string,
  how: string,
  mayBeWhole: boolean,
  draw: (columns?: number) => string,
): string {
  let svg = mayBeWhole ? draw() : undefined;
  if (svg !== undefined && bytesOf([svg]) <= MOST_CHART_BYTES) return svg;
  for (
    let columns = FINEST;
    svg === undefined || (bytesOf([svg]) > MOST_CHART_BYTES && columns > 0.5);
    columns /= 2
  )
    svg = draw(columns);
  return markThinned(svg, title, how);
}

/** Any number of bands in one row, as one short path. */
export function bands(
  spans: [x1: number, x2: number][],
  top: number,
  height: number,
  stroke: string,
): string[] {
  const runs: [number, number][] = [];
  for (const [x1, x2] of [...spans].sort(([a], [b]) => a - b)) {
    const spare = Math.max(0, LEAST_PIXELS - (x2 - x1)) / 2;
    const [from, to, last] = [Math.round(x1 - spare), Math.round(x2 + spare), runs.at(-1)];
    if (last && from - last[1] < LEAST_PIXELS) last[1] = Math.max(last[1], to);
    else runs.push([from, to]);
  }
  const steps = runs.map(([from, to], at) => `m${from - (runs[at - 1]?.[1] ?? 0)} 0h${to - from}`);
  const d = `M0 ${top + height / 2}${steps.join('')}`;
  return runs.length === 0 ? [] : [element('path', { d, fill: 'none', stroke, 'stroke-width': height })];
}
