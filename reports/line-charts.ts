import type { JournalEvent } from '../rig/core/journal.js';
import type { LineDrawing, TrainSample } from '../rig/core/line-events.js';
import { element } from './markup.js';
import { INK, label, line, picture, RIGHT, shorten, ticksOf, VERDICT_INK, type Scale } from './svg.js';

const PALETTE = ['#1d4ed8', '#0f766e', '#7c3aed', '#be185d', '#4d7c0f', '#0369a1'];
const LEFT = 120;
const MOST_SPEED_CHARTS = 4;
/** Points to each stretch of constant acceleration. */
const PIECES = 6;

type Sample = TrainSample & { t: number };

interface Point {
  s: number;
  runM: number;
  chainageM: number;
  kmh: number;
  limitKmh: number;
  /** The chainage jumps here, as where a loop closes. */
  isJump?: boolean;
}

const linear =
  (low: number, high: number, from: number, to: number): Scale =>
  (value) =>
    from + ((to - from) * (value - low)) / (high - low || 1);
const small = { 'font-size': 10, fill: INK.faint };

function extent(values: number[]): [number, number] {
  return [values.reduce((a, b) => Math.min(a, b)), values.reduce((a, b) => Math.max(a, b))];
}

function path(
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

function pointsOf(samples: Sample[], startMs: number): Point[] {
  return samples.flatMap((sample, index) => {
    const next = samples[index + 1] ?? sample;
    const [seconds, runM, alongM] = [
      (next.t - sample.t) / 1000,
      next.runM - sample.runM,
      next.chainageM - sample.chainageM,
    ];
    const pieces = samples.length < 300 && Math.abs(next.speedMps - sample.speedMps) > 2 ? PIECES : 1;
    const before = samples[index - 1];
    return Array.from({ length: pieces }, (_, piece) => {
      const speedMps = sample.speedMps + ((next.speedMps - sample.speedMps) * piece) / pieces;
      const share =
        piece === 0
          ? 0
          : ((piece / pieces) * (sample.speedMps + speedMps)) / (sample.speedMps + next.speedMps);
      const isJump =
        piece === 0 &&
        before &&
        Math.abs(sample.chainageM - before.chainageM) > 2 * (sample.runM - before.runM) + 100;
      const chainageM = sample.chainageM + share * (Math.abs(alongM) > 2 * runM + 100 ? 0 : alongM);
      return {
        s: (sample.t - startMs) / 1000 + (seconds * piece) / pieces,
        runM: sample.runM + share * runM,
        chainageM,
        kmh: 3.6 * speedMps,
        limitKmh: 3.6 * sample.limitMps,
        isJump,
      };
    });
  });
}

function xAxis(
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

const distance =
  (spanM: number) =>
  (atM: number): string =>
    spanM > 3000 ? `${atM / 1000} km` : `${atM} m`;

/** What one attempt's trains did, for drawing. */
export class LineCharts {
  private drawing: LineDrawing | undefined;
  private startMs = 0;
  private readonly trains = new Map<string, Sample[]>();
  private breach: (JournalEvent & { type: 'breach' }) | undefined;

  add(event: JournalEvent): void {
    if (event.type === 'line') [this.drawing, this.startMs] = [event.drawing, event.t];
    if (event.type === 'breach') this.breach = event;
    if (event.type === 'train')
      (this.trains.get(event.name) ?? this.trains.set(event.name, []).get(event.name)!).push(event);
  }

  /** Each with its name. A train in a breach comes first. */
  draw(): [name: string, svg: string][] {
    if (this.trains.size === 0) return [];
    const isNamed = (name: string): number =>
      Number(this.breach?.message.includes(`train ${name} `) ?? false);
    const moved = [...this.trains]
      .filter(([, samples]) => samples.at(-1)!.runM > 0)
      .sort(([a], [b]) => isNamed(b) - isNamed(a));
    return [
      ['Time against distance', this.timeChart()],
      ...moved
        .slice(0, MOST_SPEED_CHARTS)
        .map(([name, samples]): [string, string] => [
          `Speed of ${name} against distance`,
          this.speedChart(name, samples),
        ]),
    ];
  }

  private timeChart(): string {
    const [top, bottom] = [30, 430];
    const series = [...this.trains].map(([name, samples]) => ({
      name,
      points: pointsOf(samples, this.startMs),
    }));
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
          points.map(({ s, chainageM, isJump }) => [x(s), y(chainageM), isJump]),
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

  private speedChart(name: string, samples: Sample[]): string {
    const [top, bottom] = [36, 250];
    const points = pointsOf(samples, this.startMs);
    const targets = samples.flatMap(({ target }) => target ?? []);
    const lastM = extent([...points, ...targets].map(({ runM }) => runM))[1];
    const topKmh = 1.12 * extent(points.flatMap(({ kmh, limitKmh }) => [kmh, limitKmh]))[1];
    const [x, y] = [linear(0, lastM, LEFT, RIGHT), linear(0, topKmh, bottom, top)];
    const styles = {
      speed: { stroke: PALETTE[0]!, 'stroke-width': 2 },
      limit: { stroke: VERDICT_INK.fail },
      'braking curve': { stroke: VERDICT_INK.inconclusive, 'stroke-dasharray': '4 3', 'stroke-width': 1.2 },
    };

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
      ...Object.entries(styles).flatMap(([text, style], index) => [
        path(
          [
            [530 + 85 * index, 14],
            [552 + 85 * index, 14],
          ],
          style,
        ),
        label(557 + 85 * index, 18, text, { 'font-size': 11 }),
      ]),
      ...xAxis(x, [0, lastM], top, bottom, distance(lastM)),
      ...ticksOf(0, topKmh, 6).flatMap((tick) => [
        line(LEFT, y(tick), RIGHT, y(tick), INK.grid),
        label(LEFT - 6, y(tick) + 3, `${tick} km/h`, { ...small, 'text-anchor': 'end' }),
      ]),
      ...curves,
      path(
        points.flatMap(({ runM, limitKmh }, index): [number, number][] => [
          [x(runM), y(points[index - 1]?.limitKmh ?? limitKmh)],
          [x(runM), y(limitKmh)],
        ]),
        styles.limit,
      ),
      path(
        points.map(({ runM, kmh }) => [x(runM), y(kmh)]),
        styles.speed,
      ),
    ]);
  }
}
