// What one attempt's trains did, for drawing, in memory that does not grow with its length.
import type { JournalEvent } from '../../rig/core/journal/journal.js';
import { namesTrain, type CabSample, type LineDrawing } from '../../rig/core/journal/line-events.js';
import { cabChart } from './cab-chart.js';
import { limitSteps, pointsOf, type Point, type Sample } from './course.js';
import { fit } from './fitting.js';
import { element } from '../markup.js';
import { distance, extent, LEFT, legend, linear, path, small, speedAxis, STYLES, xAxis } from './plotting.js';
import { INK, label, line, picture, RIGHT, shorten, ticksOf, VERDICT_INK } from './svg.js';
import { thinByRun, thinByTime, thinCab, thinSamples } from './thin-course.js';
import { gridOf, Series, Shelf } from './thinning.js';

const PALETTE = ['#1d4ed8', '#0f766e', '#7c3aed', '#be185d', '#4d7c0f', '#0369a1'];
const MOST_SPEED_CHARTS = 4;
const MOST_TRAINS = 1500;
const MOST_CURVES = 120;
const HOW = '--format csv --table trains';

export class LineCharts {
  private drawing: LineDrawing | undefined;
  private startMs = 0;
  private readonly shelf = new Shelf();
  private readonly trains = new Map<string, Series<Sample>>();
  private readonly cabs = new Map<string, Series<CabSample>>();
  private hasDropped = false;
  private breach: (JournalEvent & { type: 'breach' }) | undefined;

  add(event: JournalEvent): void {
    if (event.type === 'line') [this.drawing, this.startMs] = [event.drawing, event.t];
    if (event.type === 'breach') this.breach = event;
    if (event.type === 'cab') {
      if (!this.cabs.has(event.train)) this.cabs.set(event.train, new Series(this.shelf, thinCab));
      this.cabs.get(event.train)!.push(event);
    }
    if (event.type === 'train') {
      if (!this.trains.has(event.name)) this.trains.set(event.name, new Series(this.shelf, thinSamples));
      this.trains.get(event.name)!.push(event);
      if (this.trains.size > MOST_TRAINS) this.dropTrains();
    }
  }

  /** Time against distance, and then the trains' speeds. A train that `failure` names comes first. */
  draw(failure = ''): [name: string, svg: string][] {
    const isNamed = (name: string): boolean => this.isNamed(name) || namesTrain(failure, name);
    if (this.trains.size === 0) return [];
    const moved = [...this.trains]
      .filter(([, { items }]) => items.at(-1)!.runM > 0)
      .sort(
        ([a], [b]) =>
          Number(isNamed(b)) - Number(isNamed(a)) || Number(this.cabs.has(b)) - Number(this.cabs.has(a)),
      );
    const courses = [...this.trains].map(([name, { items }]) => ({
      name,
      points: pointsOf(items, this.startMs),
    }));
    const isWhole = !this.hasDropped && [...this.trains.values()].every(({ isThinned }) => !isThinned);
    const title = 'Time against distance';
    return [
      [title, fit(title, HOW, isWhole, (columns) => this.timeChart(courses, columns))],
      ...moved.slice(0, MOST_SPEED_CHARTS).map(([name, samples]) => this.chartOf(name, samples)),
    ];
  }

  private isNamed(name: string): boolean {
    return namesTrain(this.breach?.message ?? '', name);
  }

  /** Of the trains that have gone longest without a sample, every other one. */
  private dropTrains(): void {
    const oldest = [...this.trains]
      .filter(([name]) => !this.isNamed(name))
      .sort(([, a], [, b]) => a.items.at(-1)!.t - b.items.at(-1)!.t)
      .slice(0, MOST_TRAINS / 2);
    for (const [name] of oldest.filter((_, index) => index % 2 === 1)) {
      for (const all of [this.trains, this.cabs]) {
        this.shelf.series.delete(all.get(name)!);
        all.delete(name);
      }
    }
    this.hasDropped = true;
  }

  private chartOf(name: string, { items, isThinned }: Series<Sample>): [name: string, svg: string] {
    const [title, cab] = [`Speed of ${name} against distance`, this.cabs.get(name)];
    const whole = pointsOf(items, this.startMs);
    const svg = fit(title, cab ? `${HOW}|cabs` : HOW, !isThinned && !cab?.isThinned, (columns) => {
      const points = columns === undefined ? whole : thinByRun(whole, columns);
      if (cab) return cabChart(name, points, columns === undefined ? cab.items : thinCab(cab.items, columns));
      const targets = items.flatMap(({ target }) => target ?? []);
      const grid = gridOf(0, whole.at(-1)!.runM, Math.min(MOST_CURVES, columns ?? Infinity));
      const apart = new Map(targets.map((target) => [grid(target.runM), target]));
      return this.speedChart(name, points, columns === undefined ? targets : [...apart.values()]);
    });
    return [title, svg];
  }

  private timeChart(series: { name: string; points: Point[] }[], columns?: number): string {
    const [top, bottom] = [30, 430];
    const all = series.flatMap(({ points }) => points);
    const [nearM, farM] = extent(all.map(({ chainageM }) => chainageM));
    const [lowM, highM] = [nearM - 0.04 * (farM - nearM) - 30, farM + 0.04 * (farM - nearM) + 30];
    const lastS = Math.max(1, extent(all.map(({ s }) => s))[1]);
    const [x, y] = [linear(0, lastS, LEFT, RIGHT - 44), linear(lowM, highM, bottom, top)];

    const marks = this.drawing!.marks.map((mark) => ({
      ...mark,
      atM: (mark.atM + (mark.toM ?? mark.atM)) / 2,
    })).filter(({ atM }) => atM >= lowM && atM <= highM);
    const taken: number[] = [];
    const places = (['station', 'crossing', 'signal'] as const).flatMap((sort) => {
      const own = marks.filter((mark) => mark.sort === sort);
      return (sort === 'signal' && own.length > 24 ? [] : own).flatMap(({ name, atM }) => {
        const isFree = taken.every((other) => Math.abs(other - y(atM)) > 10);
        if (isFree) taken.push(y(atM));
        const text = label(LEFT - 6, y(atM) + 3, shorten(name, 19), {
          'text-anchor': 'end',
          'font-size': 10,
          fill: sort === 'station' ? INK.text : INK.faint,
        });
        return [
          line(
            LEFT,
            y(atM),
            x(lastS),
            y(atM),
            sort === 'station' ? '#9ca3af' : '#d1d5db',
            sort === 'station' ? undefined : '3 3',
          ),
          isFree ? text : '',
        ];
      });
    });
    const trains = series.flatMap(({ name, points }, index) => {
      const stroke = PALETTE[index % PALETTE.length]!;
      const start = points[0]!;
      const text =
        series.length > 12
          ? ''
          : label(x(start.s) + 4, y(start.chainageM) - 5, shorten(name, 20), {
              fill: stroke,
              'font-weight': 'bold',
            });
      return [
        path(
          (columns === undefined ? points : thinByTime(points, lastS, columns)).map(
            ({ s, chainageM, isJump }) => [x(s), y(chainageM), isJump],
          ),
          { stroke, 'stroke-width': series.length > 12 ? 0.8 : 1.8 },
        ),
        text,
      ];
    });
    const { breach } = this;
    const [breachX, breachY] = breach ? [x((breach.t - this.startMs) / 1000), y(breach.chainageM)] : [0, 0];
    const isLong = lastS > 900;
    return picture(bottom + 26, 'Time against distance', [
      label(LEFT, 18, `The fronts of the trains on ${shorten(this.drawing!.name, 60)}`),
      ...xAxis(
        (tick) => x(isLong ? 60 * tick : tick),
        [0, isLong ? lastS / 60 : lastS],
        top,
        bottom,
        (tick) => `${tick} ${isLong ? 'min' : 's'}`,
      ),
      ...ticksOf(lowM, highM, 8).map((tick) =>
        label(x(lastS) + 8, y(tick) + 3, distance(highM - lowM)(tick), small),
      ),
      ...places,
      ...trains,
      ...(breach
        ? [
            element('circle', {
              cx: breachX,
              cy: breachY,
              r: 6,
              fill: 'none',
              stroke: VERDICT_INK.fail,
              'stroke-width': 2.5,
            }),
            label(breachX - 10, breachY - 8, breach.monitor, {
              fill: VERDICT_INK.fail,
              'text-anchor': 'end',
            }),
          ]
        : []),
    ]);
  }

  private speedChart(name: string, points: Point[], targets: NonNullable<Sample['target']>[]): string {
    const [top, bottom] = [36, 250];
    const lastM = extent([...points, ...targets].map(({ runM }) => runM))[1];
    const topKmh = 1.12 * extent(points.flatMap(({ kmh, limitKmh }) => [kmh, limitKmh]))[1];
    const [x, y] = [linear(0, lastM, LEFT, RIGHT), linear(0, topKmh, bottom, top)];
    const styles = { speed: STYLES.speed, limit: STYLES.limit, 'braking curve': STYLES.curve };

    const curves = targets.map(({ runM, speedMps, mps2 }) => {
      const highestMps = Math.min(topKmh / 3.6, Math.sqrt(speedMps ** 2 + 2 * mps2 * runM));
      const speeds = Array.from(
        { length: 17 },
        (_, index) => speedMps + ((highestMps - speedMps) * index) / 16,
      );
      return path(
        speeds.map((speed) => [x(runM - (speed ** 2 - speedMps ** 2) / (2 * mps2)), y(3.6 * speed)]),
        styles['braking curve'],
      );
    });
    return picture(bottom + 26, 'Speed against distance', [
      label(LEFT, 18, `Train ${shorten(name, 30)}, by the distance that it has run`),
      ...legend(styles),
      ...xAxis(x, [0, lastM], top, bottom, distance(lastM)),
      ...speedAxis(y, topKmh),
      ...curves,
      path(limitSteps(points, x, y), styles.limit),
      path(
        points.map(({ runM, kmh }) => [x(runM), y(kmh)]),
        styles.speed,
      ),
    ]);
  }
}
