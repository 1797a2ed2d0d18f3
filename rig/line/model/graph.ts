// The tracks of a line, cut into segments wherever anything is, and joined at their ends and points.
import { collectProblems, InputError, unknown, within } from '../../core/input-error.js';
import { formatAmount, parseAmount } from '../../core/signals/units.js';
import { waysAfter, type Points, type Segment, type Track, type Way } from './line.js';
import type { Heading, LineSpec, Spot, Stretch } from './schema.js';

/** Whatever is put at the very end of a track lies this far inside it, so that it is on that track alone. */
export const EDGE_M = 0.05;
const OUTSIDE_M = 100_000;
/** Curve resistance is 600 / radius, in ‰. */
const CURVE_M = 0.6;

type Changes = [atM: number, value: number][];

const toMillimetre = (lengthM: number): number => Math.round(lengthM * 1000) / 1000;
const valueAt = (changes: Changes, atM: number, usual: number): number =>
  changes.findLast(([fromM]) => fromM <= atM)?.[1] ?? usual;

export class Graph {
  readonly tracks = new Map<string, Track>();
  readonly segments: Segment[] = [];
  readonly ways: Way[] = [];
  readonly points: Points[] = [];
  private readonly cuts = new Map<Track, Set<number>>();
  /** The up ways of each track, in order. */
  private readonly upWays = new Map<Track, Way[]>();

  constructor(private readonly spec: LineSpec) {
    for (const [name, { length }] of Object.entries(spec.tracks)) {
      const track: Track = { name, lengthM: toMillimetre(length), chainageM: NaN, sense: 1 };
      if (length < 4 * EDGE_M)
        throw new InputError([
          { path: ['tracks', name], message: `a track is at least ${4 * EDGE_M} m long.` },
        ]);
      this.tracks.set(name, track);
      this.cuts.set(track, new Set([0, track.lengthM]));
    }
    if (this.tracks.size === 0) throw new InputError('a line needs "tracks" or a "layout".');
  }

  track(name: string, atM = 0): Track {
    const track = this.tracks.get(name);
    if (!track) throw new InputError(unknown('track', name, this.tracks.keys()));
    if (atM < 0 || (toMillimetre(atM) > track.lengthM && atM !== Infinity))
      throw new InputError(
        `${formatAmount(atM, 'm')} is not on "${name}", which is ${track.lengthM} m long.`,
      );
    return track;
  }

  /** Before `build`. */
  cutAt({ track: name, atM }: Spot): void {
    const track = this.track(name, atM);
    this.cuts.get(track)!.add(this.inside(track, atM));
  }

  cutAround({ track, fromM, toM }: Stretch): void {
    for (const atM of [fromM, toM]) this.cutAt({ track, atM });
  }

  /** The way that ends at a place where the track was cut. */
  wayTo({ track: name, atM }: Spot, heading: Heading): Way {
    const track = this.track(name);
    const ways = this.upWays.get(track)!;
    const index = this.firstEndingAfter(ways, this.inside(track, atM) - 1e-6);
    return heading === 'up' ? ways[index]! : ways[index + 1]!.opposite;
  }

  segmentsOf({ track: name, fromM, toM }: Stretch): Segment[] {
    const track = this.track(name);
    const ways = this.upWays.get(track)!;
    const [first, last] = [
      fromM <= 0 ? 0 : this.inside(track, fromM),
      toM >= track.lengthM ? track.lengthM : this.inside(track, toM),
    ];
    return ways
      .slice(this.firstEndingAfter(ways, first + 1e-6), this.firstEndingAfter(ways, last - 1e-6) + 1)
      .map(({ segment }) => segment);
  }

  build(): void {
    collectProblems([...this.tracks.values()], (track) =>
      within(['tracks', track.name], () => this.layTrack(track)),
    );
    const joined = new Map<Way, string>();
    const claim = (way: Way, by: string): void => {
      if ((joined.get(way) ?? by) !== by)
        throw new InputError(
          `that end of "${way.segment.track.name}" is already joined to ${joined.get(way)}.`,
        );
      joined.set(way, by);
    };
    collectProblems(Object.entries(this.spec.points), ([name, points]) =>
      within(['points', name], () => this.layPoints(name, points, claim)),
    );
    const ends = Object.entries(this.spec.tracks).flatMap(([name, track]) =>
      (['start', 'end'] as const).map((side) => ({ name, side, to: track[side] })),
    );
    collectProblems(ends, ({ name, side, to }) =>
      within(['tracks', name, side], () => to !== undefined && this.joinEnd(`${name}.${side}`, to, claim)),
    );
    collectProblems(ends, ({ name, side }) => {
      if (!joined.has(this.wayOut(`${name}.${side}`)))
        throw new InputError([
          {
            path: ['tracks', name],
            message: `its ${side} dangles. Join it to a track or to points, or say "${side}: open" or "${side}: buffer".`,
          },
        ]);
    });
    this.setChainages();
  }

  /** The way that leaves a track by `main.start` or `main.end`. */
  private wayOut(end: string): Way {
    const [, name, side] = /^(.+)\.(start|end)$/.exec(end) ?? [];
    if (name === undefined)
      throw new InputError(
        unknown('track end', end, [
          'open',
          'buffer',
          ...[...this.tracks.keys()].flatMap((one) => [`${one}.start`, `${one}.end`]),
        ]),
      );
    const ways = this.upWays.get(this.track(name))!;
    return side === 'end' ? ways.at(-1)! : ways[0]!.opposite;
  }

  private inside({ lengthM }: Track, atM: number): number {
    return toMillimetre(Math.min(lengthM - EDGE_M, Math.max(EDGE_M, atM)));
  }

  private firstEndingAfter(ways: Way[], atM: number): number {
    let [low, high] = [0, ways.length - 1];
    while (low < high) {
      const middle = (low + high) >> 1;
      if (ways[middle]!.segment.toM > atM) high = middle;
      else low = middle + 1;
    }
    return low;
  }

  private addSegment(track: Track, fromM: number, toM: number): Way {
    const segment: Segment = {
      index: this.segments.length,
      track,
      fromM,
      toM,
      block: undefined,
      zone: undefined,
    };
    const wayOf = (heading: Heading): Way => ({
      segment,
      heading,
      lengthM: toM - fromM,
      limitMps: Infinity,
      slope: 0,
      curve: 0,
      opposite: undefined!,
      next: undefined,
      branch: undefined,
      points: undefined,
      trails: undefined,
      signal: undefined,
      station: undefined,
      transponders: [],
      crossing: undefined,
      diamond: undefined,
      approaches: [],
    });
    const [up, down] = [wayOf('up'), wayOf('down')];
    [up.opposite, down.opposite] = [down, up];
    this.segments.push(segment);
    this.ways.push(up, down);
    return up;
  }

  private layTrack(track: Track): void {
    const [limits, downLimits, gradients, curves] = (
      ['limits', 'limits-down', 'gradients', 'curves'] as const
    ).map((key) =>
      Object.entries(this.spec.tracks[track.name]![key] ?? {})
        .map(([at, value]) =>
          within([key, at], (): Changes[number] => {
            const atM = toMillimetre(parseAmount(at, 'm'));
            this.cuts.get(this.track(track.name, atM))!.add(atM);
            return [atM, value];
          }),
        )
        .sort(([a], [b]) => a - b),
    ) as [Changes, Changes, Changes, Changes];

    const cuts = [...this.cuts.get(track)!].sort((a, b) => a - b);
    const ways = cuts.slice(1).map((toM, index) => this.addSegment(track, cuts[index]!, toM));
    ways.forEach((up, index) => {
      const [down, atM] = [up.opposite, up.segment.fromM];
      up.limitMps = valueAt(limits, atM, this.spec.limit);
      down.limitMps = valueAt(downLimits, atM, up.limitMps);
      down.slope = 0 - (up.slope = valueAt(gradients, atM, 0) / 1000);
      down.curve = up.curve = CURVE_M / (Math.abs(valueAt(curves, atM, 0)) || Infinity);
      [up.next, down.next] = [ways[index + 1], ways[index - 1]?.opposite];
    });
    this.upWays.set(track, ways);
  }

  private layPoints(
    name: string,
    { at, facing, branch }: LineSpec['points'][string],
    claim: (way: Way, by: string) => void,
  ): void {
    const toe = this.wayTo(at, facing);
    const [normal, reverse] = [toe.next!.opposite, within(['branch'], () => this.wayOut(branch))];
    if (toe.points ?? normal.points)
      throw new InputError(`"${(toe.points ?? normal.points)!.name}" lie at the same place.`);
    claim(reverse, `the points "${name}"`);
    const points = { index: this.points.length, name, toe };
    this.points.push(points);
    Object.assign(toe, { points, branch: reverse.opposite });
    Object.assign(normal, { points, trails: 'normal' });
    Object.assign(reverse, { points, trails: 'reverse', next: toe.opposite });
  }

  private joinEnd(end: string, to: string, claim: (way: Way, by: string) => void): void {
    const way = this.wayOut(end);
    if (to === end) throw new InputError('an end cannot join itself.');
    claim(way, to === 'open' || to === 'buffer' ? `"${to}"` : to);
    if (to === 'buffer') return;
    const { track } = way.segment;
    const beyond = (): Way =>
      way.heading === 'up'
        ? this.addSegment(track, track.lengthM, track.lengthM + OUTSIDE_M).opposite
        : this.addSegment(track, -OUTSIDE_M, 0);
    const other = to === 'open' ? beyond() : this.wayOut(to);
    if (to !== 'open') claim(other, end);
    [way.next, other.next] = [other.opposite, way.opposite];
  }

  /** Spreads one axis over the line, from the first track of each connected part. */
  private setChainages(): void {
    for (const first of this.tracks.values()) {
      if (!Number.isNaN(first.chainageM)) continue;
      first.chainageM = 0;
      const queue = [first];
      for (const track of queue) {
        for (const way of this.upWays.get(track)!.flatMap((up) => [up, up.opposite])) {
          for (const { segment, heading } of waysAfter(way).filter((next) =>
            Number.isNaN(next.segment.track.chainageM),
          )) {
            const hereM =
              track.chainageM + track.sense * (way.heading === 'up' ? way.segment.toM : way.segment.fromM);
            segment.track.sense = heading === way.heading ? track.sense : (-track.sense as 1 | -1);
            segment.track.chainageM =
              hereM - segment.track.sense * (heading === 'up' ? segment.fromM : segment.toM);
            queue.push(segment.track);
          }
        }
      }
    }
  }
}
