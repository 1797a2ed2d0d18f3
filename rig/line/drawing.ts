// Describes a line for the charts and the console.
import type { LineDrawing, Span } from '../core/journal/line-events.js';
import { chainageOf, isOutside, waysAfter, type Line, type Track, type Way } from './model/line.js';

/** 1 if a train on this way faces rising chainage, or else -1. */
export const senseOf = ({ segment, heading }: Way): number =>
  segment.track.sense * (heading === 'up' ? 1 : -1);

/** Neighbouring stretches of one track become one span. A stretch is the whole of its way, unless it says otherwise. */
export function spansOf(
  { tracks }: Line,
  stretches: readonly { way: Way; fromM?: number; toM?: number }[],
): Span[] {
  const spans: Span[] = [];
  for (const { way, fromM = 0, toM = way.lengthM } of stretches) {
    const track = tracks.indexOf(way.segment.track);
    const [from, to] = [fromM, toM].map((intoM) => Math.round(10 * chainageOf(way, intoM)) / 10) as [
      number,
      number,
    ];
    const last = spans.at(-1);
    if (last?.[0] === track && last[2] === from) last[2] = to;
    else spans.push([track, from, to]);
  }
  return spans;
}

export function drawingOf(line: Line): LineDrawing {
  const indexOf = new Map(line.tracks.map((track, index) => [track, index]));
  const trackOf = (way: Way): number => indexOf.get(way.segment.track)!;
  const along = ({ chainageM, sense }: Track, atM: number): number => chainageM + sense * atM;
  const mark = (
    sort: LineDrawing['marks'][number]['sort'],
    name: string,
    way: Way,
  ): LineDrawing['marks'][number] => ({
    sort,
    name,
    track: trackOf(way),
    atM: chainageOf(way),
    sense: senseOf(way),
  });
  const ways = line.ways.filter((way) => !isOutside(way));
  const upWays = ways.filter(({ heading }) => heading === 'up');
  const upWayOf = new Map(upWays.map((way) => [way.segment, way]));
  const isEnd = (way: Way, next: Way): boolean =>
    next.segment.track !== way.segment.track && !way.points && trackOf(way) < trackOf(next);

  return {
    name: line.name,
    tracks: line.tracks.map((track) => ({
      name: track.name,
      fromM: along(track, 0),
      toM: along(track, track.lengthM),
      buffersM: ways.filter((way) => !way.next && way.segment.track === track).map((way) => chainageOf(way)),
      isLoop:
        upWays.some(
          ({ segment, next }) =>
            segment.track === track &&
            next?.segment.track === track &&
            !isOutside(next) &&
            next.segment.fromM <= segment.fromM,
        ) || undefined,
    })),
    joins: [
      ...line.points.map(({ name, toe }) => ({ name, way: toe, next: toe.branch! })),
      ...ways.flatMap((way) =>
        waysAfter(way)
          .filter((next) => isEnd(way, next))
          .map((next) => ({ name: undefined, way, next })),
      ),
    ].map(({ name, way, next }) => ({
      name,
      track: trackOf(way),
      atM: chainageOf(way),
      other: trackOf(next),
      otherM: chainageOf(next, 0),
    })),
    marks: [
      ...line.stations.flatMap(({ name, stops }) =>
        stops.flatMap((way, index) =>
          index % 2 === 0 ? { ...mark('station', name, stops[index + 1]!), toM: chainageOf(way) } : [],
        ),
      ),
      ...line.signals.map(({ name, way }) => mark('signal', name, way)),
      ...line.crossings.map(({ name, way }) => mark('crossing', name, way)),
      ...line.transponders.map(({ name, way }) => mark('transponder', name, way)),
      ...upWays.flatMap((way) => (way.diamond ? mark('diamond', way.diamond.name, way) : [])),
      ...upWays.flatMap((way) =>
        way.next?.segment.block && way.next.segment.block !== way.segment.block
          ? mark('joint', way.next.segment.block.name, way)
          : [],
      ),
    ],
    zones: line.zones.map(({ name, owner, covers }) => {
      const ends = covers.flatMap(({ track: named, fromM, toM }) => {
        const track = line.tracks.find((one) => one.name === named)!;
        return [along(track, fromM), along(track, Math.min(toM, track.lengthM))];
      });
      return { name, owner, fromM: Math.min(...ends), toM: Math.max(...ends) };
    }),
    blocks: line.blocks.map(({ name, segments }) => ({
      name,
      spans: spansOf(
        line,
        segments.map((segment) => ({ way: upWayOf.get(segment)! })),
      ),
    })),
    // An automatic signal's route is always set, and a panel does not show it.
    routes: line.routes
      .filter(({ entry }) => entry.type !== 'automatic')
      .map(({ name, ways }) => ({
        name,
        spans: spansOf(
          line,
          ways.map((way) => ({ way })),
        ),
      })),
    profile: upWays
      .filter((way) => trackOf(way) === 0)
      .reduce<LineDrawing['profile']>((parts, { segment, limitMps, slope }) => {
        const last = parts.at(-1);
        if (last?.limitMps === limitMps && last.slope === slope) last.toM = segment.toM;
        else parts.push({ fromM: segment.fromM, toM: segment.toM, limitMps, slope });
        return parts;
      }, []),
  };
}
