// Where things lie on the panel. Like a signaller's, it is not to scale: each place gets room, and plain line shrinks.
import type { Span } from '../../../rig/core/journal/line-events.js';
import type { Diagram } from '../view.js';

export const MARGIN = 26;
const SLANT = 22;
/** A yard of many tracks is squeezed as far as the first of these, unless it is zoomed. */
const [TIGHT_ROW, LEAST_ROW, MOST_ROW] = [20, 46, 74];
const STRIP_GAP = 30;
/** The least that one unit of room is given, in pixels. */
const LEAST_UNIT = 3.4;
/** Ends of tracks that are further apart than this do not meet on the panel, as where a loop closes. */
const FAR_M = 400;

export type Point = [x: number, y: number];

/** The corners of a track, from left to right. */
interface Course {
  xs: number[];
  rows: number[];
}

function interpolate(xs: readonly number[], ys: readonly number[], x: number): number {
  let [low, high] = [0, xs.length - 1];
  if (x <= xs[low]! || x >= xs[high]!) return ys[x <= xs[low]! ? low : high]!;
  while (high - low > 1) {
    const middle = (low + high) >> 1;
    [low, high] = xs[middle]! <= x ? [middle, high] : [low, middle];
  }
  return ys[low]! + ((ys[high]! - ys[low]!) * (x - xs[low]!)) / (xs[high]! - xs[low]!);
}

/** A long line is cut into strips, one under another. `x` counts along all of them. */
export class Layout {
  readonly strips: number;
  readonly stripWidth: number;
  readonly stripHeight: number;
  readonly rowHeight: number;
  private readonly top: number;
  private readonly placesM: number[];
  private readonly xs: number[];
  private readonly courses: Course[];

  constructor(
    readonly diagram: Diagram,
    readonly width: number,
    height: number,
    zoom: number,
  ) {
    const { tracks, joins, marks } = diagram;
    const places = [
      ...tracks.flatMap(({ fromM, toM }) => [fromM, toM]),
      ...joins.flatMap(({ atM, otherM }) => [atM, otherM]),
      ...marks.flatMap(({ sort, atM, toM }) => (sort === 'transponder' ? [] : [atM, toM ?? atM])),
    ];
    this.placesM = [...new Set(places.map(Math.round))].sort((a, b) => a - b);
    const atJoin = new Set(joins.map(({ atM }) => Math.round(atM)));
    const roomOf = (toM: number, fromM: number): number =>
      (toM - fromM) ** 0.3 + (atJoin.has(toM) || atJoin.has(fromM) ? 4 : 0);
    let total = 0;
    const units = this.placesM.map(
      (atM, index) => (total += index === 0 ? 0 : roomOf(atM, this.placesM[index - 1]!)),
    );

    const rows = 1 + diagram.rows.reduce<number>((most, row) => Math.max(most, row ?? 0), 0);
    this.stripWidth = width - 2 * MARGIN;
    const fitting = Math.max(1, Math.floor(height / (rows * LEAST_ROW + STRIP_GAP)));
    const wanted = (unit: number): number => Math.max(1, Math.ceil((total * unit) / this.stripWidth));
    this.strips = zoom * Math.max(wanted(LEAST_UNIT / 2), Math.min(fitting, wanted(LEAST_UNIT * 1.5)));
    this.rowHeight = Math.min(
      MOST_ROW,
      Math.max(
        zoom === 1 && this.strips === 1 ? TIGHT_ROW : LEAST_ROW,
        (height / this.strips - STRIP_GAP) / rows,
      ),
    );
    this.stripHeight = Math.max(
      Math.floor(rows * this.rowHeight + STRIP_GAP),
      Math.floor(height / this.strips),
    );
    this.top = (this.stripHeight - (rows - 1) * this.rowHeight) / 2 - 4;
    this.xs = units.map((unit) => (unit * this.strips * this.stripWidth) / (total || 1));
    this.courses = tracks.map((_, track) => this.courseOf(track));
  }

  get height(): number {
    return this.strips * this.stripHeight;
  }

  x(chainageM: number): number {
    return interpolate(this.placesM, this.xs, chainageM);
  }

  rowAt(track: number, x: number): number {
    const { xs, rows } = this.courses[track]!;
    return interpolate(xs, rows, x);
  }

  /** On the screen. */
  point(x: number, row: number, strip = Math.min(this.strips - 1, Math.floor(x / this.stripWidth))): Point {
    return [MARGIN + x - strip * this.stripWidth, strip * this.stripHeight + this.top + row * this.rowHeight];
  }

  at(track: number, chainageM: number): Point {
    return this.point(this.x(chainageM), this.rowAt(track, this.x(chainageM)));
  }

  /** The path data of some spans, `dy` below their tracks. */
  along(spans: readonly Span[], dy = 0): string {
    return spans.map(([track, fromM, toM]) => this.between(track, this.x(fromM), this.x(toM), dy)).join('');
  }

  whole(track: number): string {
    const { xs } = this.courses[track]!;
    return this.between(track, xs[0]!, xs.at(-1)!);
  }

  between(track: number, oneX: number, otherX: number, dy = 0): string {
    const [fromX, toX] = [Math.min(oneX, otherX), Math.max(oneX, otherX)];
    let d = '';
    for (
      let strip = Math.floor(fromX / this.stripWidth);
      strip < this.strips && strip * this.stripWidth < toX;
      strip++
    ) {
      const [left, right] = [
        Math.max(fromX, strip * this.stripWidth),
        Math.min(toX, (strip + 1) * this.stripWidth),
      ];
      const corners = [left, ...this.courses[track]!.xs.filter((x) => x > left && x < right), right];
      const points = corners.map((x) => this.point(x, this.rowAt(track, x), strip));
      d += `M${points.map(([x, y]) => `${x.toFixed(1)} ${(y + dy).toFixed(1)}`).join('L')}`;
    }
    return d;
  }

  isFar({ atM, otherM }: Diagram['joins'][number]): boolean {
    return Math.abs(atM - otherM) > FAR_M;
  }

  /** The tracks that meet the ends of this one. */
  private neighboursOf(track: number): { track: number; atM: number; ownM: number }[] {
    const { tracks, joins } = this.diagram;
    const isEnd = (atM: number): boolean =>
      [tracks[track]!.fromM, tracks[track]!.toM].some((endM) => Math.abs(atM - endM) < 0.5);
    return joins
      .filter((join) => !this.isFar(join))
      .flatMap(({ name, track: one, atM, other, otherM }) => [
        ...(other === track && isEnd(otherM) ? [{ track: one, atM, ownM: otherM }] : []),
        // Of two tracks that meet end to end, only one slants.
        ...(one === track && name === undefined && this.diagram.rows[track] === null
          ? [{ track: other, atM: otherM, ownM: atM }]
          : []),
      ]);
  }

  /** Crossovers that follow one another are one straight line, between the tracks at its ends. */
  private crossoverOf(track: number): Course {
    const { tracks, rows } = this.diagram;
    const [chain, ends] = [new Set([track]), [] as Point[]];
    for (const link of chain)
      for (const { track: next, atM } of this.neighboursOf(link)) {
        if (rows[next] === null) chain.add(next);
        else ends.push([this.x(atM), rows[next]!]);
      }
    ends.sort(([a], [b]) => a - b);
    const [from = [this.x(tracks[track]!.fromM), 0], to = from] = [ends[0], ends.at(-1)];
    return { xs: [from[0], Math.max(to[0], from[0] + 1)], rows: [from[1], to[1]] };
  }

  /** A track leaves the one that it branches from at a slant, which runs through its diamond and ends before its first points. */
  private courseOf(track: number): Course {
    const { tracks, joins, rows, marks } = this.diagram;
    const row = rows[track];
    if (row === null || row === undefined) return this.crossoverOf(track);
    const neighbours = this.neighboursOf(track).filter((one) => rows[one.track] !== null);
    const [left, right] = [tracks[track]!.fromM, tracks[track]!.toM]
      .sort((a, b) => a - b)
      .map((endM): Point => {
        const met = neighbours.find(({ ownM }) => Math.abs(ownM - endM) < 0.5);
        return [this.x(met?.atM ?? endM), met ? rows[met.track]! : row];
      }) as [Point, Point];
    const diamonds = marks.filter(({ sort }) => sort === 'diamond');
    const inset = ([endX, endRow]: Point): number => {
      const reaches = diamonds.flatMap((own) => {
        const other = diamonds.find(
          ({ name, track: its }) => own.track === track && name === own.name && its !== track,
        );
        const share = ((rows[other?.track ?? -1] ?? row) - endRow) / (row - endRow);
        return share > 0 && share < 1 ? Math.abs(this.x(own.atM) - endX) / share : [];
      });
      const room = joins.flatMap((join) =>
        join.track === track && join.name ? Math.abs(this.x(join.atM) - endX) : [],
      );
      return (
        Math.min(reaches[0] ?? SLANT * Math.abs(endRow - row), Math.abs(right[0] - left[0]) / 2.1, ...room) +
        0.01
      );
    };
    return {
      xs: [left[0], left[0] + inset(left), right[0] - inset(right), right[0]],
      rows: [left[1], row, row, right[1]],
    };
  }
}
