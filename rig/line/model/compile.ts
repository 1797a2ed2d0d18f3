// Checks a line, and makes its model.
import { collectProblems, InputError, within } from '../../core/input-error.js';
import { layBlocks } from './blocks.js';
import { Graph } from './graph.js';
import { isOutside, type Line, type Signal, type Way } from './line.js';
import { waysWithin } from './paths.js';
import { layRoutes } from './routes.js';
import type { Heading, LineSpec } from './schema.js';

const HEADINGS: Heading[] = ['up', 'down'];

type Sort =
  'points' | 'diamonds' | 'blocks' | 'signals' | 'stations' | 'transponders' | 'crossings' | 'zones';

/** Maps the elements of one sort, and places any mistake at its element. */
function each<S extends Sort, R>(
  spec: LineSpec,
  sort: S,
  map: (entry: LineSpec[S][string], name: string, index: number) => R,
): R[] {
  const entries = Object.entries(spec[sort]) as [string, LineSpec[S][string]][];
  return collectProblems([...entries.entries()], ([index, [name, entry]]) =>
    within([sort, name], () => map(entry, name, index)),
  );
}

function cutTracks(spec: LineSpec, graph: Graph): void {
  const tasks = [
    ...(['points', 'signals', 'transponders'] as const).map(
      (sort) => () => each(spec, sort, ({ at }) => graph.cutAt(at)),
    ),
    ...(['blocks', 'stations'] as const).map(
      (sort) => () => each(spec, sort, (stretches) => stretches.forEach((one) => graph.cutAround(one))),
    ),
    () => each(spec, 'zones', ({ covers }) => covers.forEach((one) => graph.cutAround(one))),
    () => each(spec, 'diamonds', (spots) => spots.forEach((one) => graph.cutAt(one))),
    () => spec.joints.forEach((spot, index) => within(['joints', index], () => graph.cutAt(spot))),
    () =>
      each(spec, 'crossings', ({ at, approach }) => {
        const { lengthM } = graph.track(at.track, at.atM);
        for (const atM of [at.atM - approach, at.atM, at.atM + approach])
          if (atM >= 0 && atM <= lengthM) graph.cutAt({ ...at, atM });
      }),
  ];
  collectProblems<() => unknown, unknown>(tasks, (task) => task());
}

function put<Key extends 'signal' | 'crossing' | 'diamond'>(
  way: Way,
  key: Key,
  element: NonNullable<Way[Key]>,
): void {
  if (way[key]) throw new InputError(`"${way[key].name}" is at the same place.`);
  way[key] = element;
}

/** Checks a line and makes its graph. Each problem has the path of its element. */
export function compileLine(spec: LineSpec, name: string): Line {
  const graph = new Graph(spec);
  cutTracks(spec, graph);
  graph.build();
  const blocks = layBlocks(spec, graph);

  const line: Line = {
    name: spec.name ?? name,
    tracks: [...graph.tracks.values()],
    segments: graph.segments,
    ways: graph.ways,
    points: graph.points,
    blocks,
    routes: [],
    version: spec['geographic-version'],
    approachReleaseMs: spec['approach-locking'].release,
    signals: each(spec, 'signals', ({ at, facing, type }, name, index) => {
      const way = graph.wayTo(at, facing);
      const behind = type === 'controlled' ? waysWithin(way, spec['approach-locking'].distance) : [];
      const signal: Signal = {
        index,
        name,
        type,
        way,
        routes: [],
        approach: [...new Set(behind.flatMap(({ segment }) => segment.block ?? []))],
      };
      if (type === 'other') return signal;
      // The train that waits at it would hold it at stop.
      if (way.segment.block === way.next!.segment.block && way.segment.block!.name in spec.blocks) {
        throw new InputError(
          `it stands inside the block "${way.segment.block!.name}". A signal stands where two blocks meet.`,
        );
      }
      put(way, 'signal', signal);
      return signal;
    }),
    transponders: each(spec, 'transponders', ({ at, facing, data }, name, index) => {
      const ways = (facing ? [facing] : HEADINGS).map((heading) => graph.wayTo(at, heading));
      const transponder = { index, name, data: data ?? index + 1, way: ways[0]! };
      for (const way of ways) way.transponders.push(transponder);
      return transponder;
    }),
    crossings: each(spec, 'crossings', ({ at, approach }, name, index) => {
      const crossing = { index, name, way: graph.wayTo(at, 'up') };
      for (const way of HEADINGS.map((heading) => graph.wayTo(at, heading))) {
        put(way, 'crossing', crossing);
        for (const near of waysWithin(way, approach)) if (!isOutside(near)) near.approaches.push(crossing);
      }
      return crossing;
    }),
    diamonds: each(spec, 'diamonds', (spots, name, index) => {
      const diamond = { index, name };
      for (const spot of spots)
        for (const heading of HEADINGS) put(graph.wayTo(spot, heading), 'diamond', diamond);
      return diamond;
    }),
    stations: each(spec, 'stations', (platforms, name, index) => {
      const stops = platforms.flatMap(({ track, fromM, toM }) => [
        graph.wayTo({ track, atM: toM }, 'up'),
        graph.wayTo({ track, atM: fromM }, 'down'),
      ]);
      for (const way of stops) way.station = name;
      return { index, name, stops };
    }),
    zones: each(spec, 'zones', ({ owner, covers, 'geographic-version': version }, name, index) => {
      for (const segment of covers.flatMap((one) => graph.segmentsOf(one))) {
        if (segment.zone !== undefined) throw new InputError(`it overlaps the zone "${segment.zone}".`);
        segment.zone = name;
      }
      return { index, name, owner, covers, version: version ?? spec['geographic-version'] };
    }),
  };
  layRoutes(spec, line);
  return line;
}
