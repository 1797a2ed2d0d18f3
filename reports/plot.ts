import type { JournalEvent, Plot } from '../rig/core/journal.js';
import { element, escape } from './markup.js';
import { extent, LEFT, linear, path, small, xAxis } from './plotting.js';
import { INK, label, line, picture, RIGHT, shorten, ticksOf, VERDICT_INK } from './svg.js';

const LOOKS: Record<string, string>[] = [
  { stroke: VERDICT_INK.pass },
  { stroke: VERDICT_INK.inconclusive, 'stroke-dasharray': '7 3' },
];
const [TOP, BOTTOM] = [36, 330];

export function drawPlot({ title, x: xName, y: yName, series, limit }: Plot): string {
  const points = series.flatMap((one) => one.points);
  const across = extent(points.map(([at]) => at));
  const top = 1.05 * Math.max(extent(points.map(([, at]) => at))[1], limit?.y ?? 0);
  const [x, y] = [linear(...across, LEFT, RIGHT - 10), linear(0, top, BOTTOM, TOP)];
  let lines = 0;
  const drawn = series.flatMap(({ name, points, isMarked }, index) => {
    const look = LOOKS[Math.max(0, (lines += Number(!isMarked)) - 1) % LOOKS.length]!;
    const keyY = TOP + 16 + 17 * index;
    const mark = (cx: number, cy: number, tip: string): string =>
      element(
        'circle',
        { cx: cx.toFixed(1), cy: cy.toFixed(1), r: 3, fill: '#fff', stroke: look.stroke! },
        element('title', {}, escape(tip)),
      );
    return [
      label(LEFT + 46, keyY + 4, name, { 'font-size': 11 }),
      ...(isMarked
        ? [mark(LEFT + 26, keyY, name), ...points.map(([a, b]) => mark(x(a), y(b), `${a}: ${b}`))]
        : [
            path(
              [
                [LEFT + 12, keyY],
                [LEFT + 40, keyY],
              ],
              look,
            ),
            path(
              points.map(([a, b]) => [x(a), y(b)]),
              look,
            ),
          ]),
    ];
  });
  const middle = (TOP + BOTTOM) / 2;
  return picture(BOTTOM + 44, title, [
    label(LEFT, 18, shorten(title, 115)),
    ...xAxis(x, across, TOP, BOTTOM, String),
    ...ticksOf(0, top, 8).flatMap((tick) => [
      line(LEFT, y(tick), RIGHT, y(tick), INK.grid),
      label(LEFT - 6, y(tick) + 3, String(tick), { ...small, 'text-anchor': 'end' }),
    ]),
    label((LEFT + RIGHT) / 2, BOTTOM + 34, xName, { 'text-anchor': 'middle' }),
    label(60, middle, yName, { 'text-anchor': 'middle', transform: `rotate(-90 60 ${middle})` }),
    ...(limit
      ? [
          line(LEFT, y(limit.y), RIGHT, y(limit.y), VERDICT_INK.fail),
          label(RIGHT, y(limit.y) - 5, limit.name, { fill: VERDICT_INK.fail, 'text-anchor': 'end' }),
        ]
      : []),
    ...drawn,
  ]);
}

/** The plots of one attempt. */
export class Plots {
  readonly charts: [name: string, svg: string][] = [];

  add(event: JournalEvent): void {
    if (event.type === 'plot') this.charts.push([event.title, drawPlot(event)]);
  }
}
