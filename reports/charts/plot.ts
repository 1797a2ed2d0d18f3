// Draws the figures that a step has worked out.
import type { JournalEvent, Plot } from '../../rig/core/journal/journal.js';
import { fit, markThinned } from './fitting.js';
import { element, escape } from '../markup.js';
import { extent, LEFT, linear, path, small, xAxis } from './plotting.js';
import { INK, label, line, picture, RIGHT, shorten, ticksOf, VERDICT_INK } from './svg.js';
import { extremes, gridOf, thin } from './thinning.js';

const SAMPLES: Record<string, string>[] = [
  { stroke: VERDICT_INK.pass },
  { stroke: VERDICT_INK.inconclusive, 'stroke-dasharray': '7 3' },
];
const [TOP, BOTTOM] = [36, 330];
const MOST_WHOLE_POINTS = 25_000;
/** The key has room for no more. */
const MOST_SERIES = 17;
const MOST_PLOTS = 50;
const HOW = '--format csv --table plots';

/** A line keeps the extremes of each column, and marks keep one of each cell. */
function thinPlot(plot: Plot, columns: number): Plot {
  const all = plot.series.flatMap(({ points }) => points);
  const across = gridOf(...extent(all.map(([at]) => at)), columns);
  const up = gridOf(...extent(all.map(([, at]) => at)), columns / 2);
  const series = plot.series.slice(0, MOST_SERIES).map((one) => {
    if (one.isMarked) {
      const cells = new Map(one.points.map((point) => [`${across(point[0])} ${up(point[1])}`, point]));
      return { ...one, points: [...cells.values()] };
    }
    // A line may run either way, so it is sorted into columns and then put back in its own order.
    const kept = thin(
      [...one.points].sort(([a], [b]) => a - b),
      ([at]) => across(at),
      (column) => extremes(column, ([, at]) => at),
    );
    const isKept = new Set(kept);
    return { ...one, points: one.points.filter((point) => isKept.has(point)) };
  });
  return { ...plot, series };
}

export function drawPlot(plot: Plot): string {
  const count = plot.series.reduce((sum, { points }) => sum + points.length, 0);
  return fit(plot.title, HOW, count <= MOST_WHOLE_POINTS, (columns) =>
    drawWhole(columns === undefined ? plot : thinPlot(plot, columns)),
  );
}

function drawWhole({ title, x: xName, y: yName, series, limit }: Plot): string {
  const points = series.flatMap((one) => one.points);
  const across = extent(points.map(([at]) => at));
  const top = 1.05 * Math.max(extent(points.map(([, at]) => at))[1], limit?.y ?? 0);
  const [x, y] = [linear(...across, LEFT, RIGHT - 10), linear(0, top, BOTTOM, TOP)];
  let lines = 0;
  const drawn = series.flatMap(({ name, points, isMarked }, index) => {
    const sample = SAMPLES[Math.max(0, (lines += Number(!isMarked)) - 1) % SAMPLES.length]!;
    const keyY = TOP + 16 + 17 * index;
    const mark = (cx: number, cy: number, tip: string): string =>
      element(
        'circle',
        { cx: cx.toFixed(1), cy: cy.toFixed(1), r: 3, fill: '#fff', stroke: sample.stroke! },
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
              sample,
            ),
            path(
              points.map(([a, b]) => [x(a), y(b)]),
              sample,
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

/** The first plots of one attempt. */
export class Plots {
  readonly charts: [name: string, svg: string][] = [];
  private count = 0;

  add(event: JournalEvent): void {
    if (event.type !== 'plot') return;
    if (++this.count <= MOST_PLOTS) return void this.charts.push([event.title, drawPlot(event)]);
    const name = 'More plots';
    const rest = picture(24, name, [label(8, 16, `Plots that are not drawn: ${this.count - MOST_PLOTS}.`)]);
    this.charts[MOST_PLOTS] = [name, markThinned(rest, name, HOW)];
  }
}
