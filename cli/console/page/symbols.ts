// Each state has a shape or a word of its own, and not only a colour.
import { label, path, svg } from './dom.js';
import type { Point } from './layout.js';

const HEADS: Record<string, string> = {
  stop: 'M-4-4h8v8h-8z',
  caution: 'M0-5l5 9h-10z',
  clear: 'M-4.5 0a4.5 4.5 0 1 0 9 0a4.5 4.5 0 1 0-9 0',
};

const titled = (title: string, [x, y]: Point, ...parts: SVGElement[]): SVGElement =>
  svg('g', { transform: `translate(${x.toFixed(1)} ${y.toFixed(1)})` }, svg('title', {}, title), ...parts);

export const head = (aspect: string, x = 0, y = 0): SVGElement =>
  svg('path', {
    d: HEADS[aspect] ?? HEADS.clear,
    class: aspect in HEADS ? aspect : 'dark',
    transform: `translate(${x} ${y})`,
  });

/** It stands on the left of the trains that it faces, and its head points their way. */
export function signal(name: string, aspect: string, at: Point, sense: number): SVGElement {
  return titled(
    `Signal ${name}: ${aspect}`,
    at,
    path(`M0 ${-3 * sense}V${-12 * sense}h${4 * sense}`, 'thin'),
    head(aspect, 8 * sense, -12 * sense),
  );
}

export function crossing(name: string, state: string, at: Point): SVGElement {
  const isDown = state.startsWith('down');
  const words = !isDown ? 'open' : state.endsWith('not allowed') ? 'down' : 'down, clear';
  const barriers = isDown ? 'M-7-11h14M-7 11h14' : 'M-7-8v-9M7 8v9';
  return titled(
    `Crossing ${name}: ${state}`,
    at,
    path(barriers, 'barrier'),
    label(0, 30, `${name}: ${words}`, 'middle'),
  );
}

export function train(name: string, kmh: number, at: Point, sense: number, isChosen: boolean): SVGElement {
  const text = name.length > 8 ? `${name.slice(0, 7)}…` : name;
  const length = 12 + 7 * text.length;
  const body = svg('path', { d: `M0 0l${-6 * sense}-7h${-length * sense}v14h${length * sense}z` });
  const drawn = titled(
    `Train ${name}: ${kmh} km/h`,
    at,
    body,
    label(-sense * (5 + length / 2), 4, text, 'middle'),
  );
  drawn.setAttribute('class', isChosen ? 'train chosen' : 'train');
  drawn.dataset.train = name;
  return drawn;
}

export function legend(): SVGElement[] {
  const keys: [string, (x: number) => SVGElement][] = [
    ['clear', (x) => path(`M${x} 11h20`, 'rail')],
    ['route set', (x) => path(`M${x} 11h21`, 'route')],
    ['occupied', (x) => path(`M${x} 11h20`, 'occupied')],
    [
      'authority',
      (x) => svg('g', {}, path(`M${x} 11h20`, 'authority'), path(`M${x + 20} 6v10`, 'authority-end')),
    ],
    ['points N or R', (x) => path(`M${x + 4} 15l14-8`, 'blade')],
    ...['stop', 'caution', 'clear'].map((aspect): [string, (x: number) => SVGElement] => [
      aspect,
      (x) => head(aspect, x + 15, 11),
    ]),
  ];
  let left = 4;
  return keys.flatMap(([text, draw]) => {
    const x = left;
    left += 40 + 5.4 * text.length;
    return [draw(x), label(x + 26, 15, text, 'faint')];
  });
}
