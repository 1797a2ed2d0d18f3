// The parts that every chart is drawn with.
import { element, escape } from '../markup.js';

export const INK = {
  text: '#1f2937',
  faint: '#6b7280',
  grid: '#e5e7eb',
  window: '#bbf7d0',
  stimulus: '#7c3aed',
  trace: '#111827',
  fault: '#fed7aa',
};
export const VERDICT_INK = { pass: '#1d4ed8', fail: '#dc2626', inconclusive: '#b45309' };

export const WIDTH = 860;
/** Labels lie to the left of the plot. */
export const LEFT = 200;
export const RIGHT = WIDTH - 24;

export type Scale = (value: number) => number;

/** Maps a range onto the plot's width, and holds anything outside it at the edge. */
export function scaleOf(low: number, high: number): Scale {
  return (value) => LEFT + (RIGHT - LEFT) * Math.min(1, Math.max(0, (value - low) / (high - low || 1)));
}

/** Round numbers between two others. */
export function ticksOf(low: number, high: number, most: number): number[] {
  const rough = (high - low || 1) / most;
  const decade = 10 ** Math.floor(Math.log10(rough));
  const step = decade * [1, 2, 5, 10].find((factor) => factor * decade >= rough)!;
  const first = Math.ceil(low / step);
  return Array.from({ length: Math.floor(high / step) - first + 1 }, (_, index) =>
    Number(((first + index) * step).toPrecision(12)),
  );
}

export function label(
  x: number,
  y: number,
  text: string,
  attributes: Record<string, string | number> = {},
): string {
  return element('text', { x, y, fill: INK.text, ...attributes }, escape(text));
}

export function shorten(text: string, most: number): string {
  return text.length <= most ? text : `${text.slice(0, most - 1)}…`;
}

export function line(
  x1: number,
  y1: number,
  x2: number,
  y2: number,
  stroke: string,
  dashes?: string,
): string {
  return element('line', { x1, y1, x2, y2, stroke, 'stroke-dasharray': dashes });
}

/** Never thinner than can be seen. */
export function band(x1: number, x2: number, y: number, height: number, fill: string, tip?: string): string {
  const width = Math.max(3, x2 - x1);
  return element(
    'rect',
    { x: (x1 + x2 - width) / 2, y, width, height, fill },
    tip && element('title', {}, escape(tip)),
  );
}

/** For a picture that is opened by itself. */
export function withLinkBelow(svg: string, text: string, href: string): string {
  const height = Number(/ height="([\d.]+)"/.exec(svg)![1]);
  const link = element('a', { href }, label(8, height + 16, text, { 'text-decoration': 'underline' }));
  return svg
    .replace(
      / height="[\d.]+" viewBox="0 0 (\d+) [\d.]+"/,
      ` height="${height + 24}" viewBox="0 0 $1 ${height + 24}"`,
    )
    .replace(/<\/svg>$/, `${link}</svg>`);
}

export function picture(height: number, title: string, parts: string[], width = WIDTH): string {
  const frame = {
    xmlns: 'http://www.w3.org/2000/svg',
    width,
    height,
    viewBox: `0 0 ${width} ${height}`,
    role: 'img',
    'font-family': 'sans-serif',
    'font-size': 12,
  };
  const ground = element('rect', { width, height, fill: '#fff' });
  return element('svg', frame, [element('title', {}, escape(title)), ground, ...parts].join('\n'));
}
