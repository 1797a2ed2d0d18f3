// Lays out a line's blocks.
import { collectProblems, InputError, within } from '../../core/input-error.js';
import type { Graph } from './graph.js';
import { describePlace, waysAfter, type Block, type Segment, type Way } from './line.js';
import type { LineSpec } from './schema.js';

const isOnTrack = ({ fromM, toM, track }: Segment): boolean => fromM >= 0 && toM <= track.lengthM;

/** The blocks that the file names, and then one for each uncovered part between joints and signals. */
export function layBlocks(spec: LineSpec, graph: Graph): Block[] {
  const blocks: Block[] = [];
  const add = (name: string): Block =>
    blocks[blocks.push({ index: blocks.length, name, segments: [], lengthM: 0 }) - 1]!;
  const cover = (block: Block, segment: Segment): void => {
    segment.block = block;
    block.segments.push(segment);
    block.lengthM += segment.toM - segment.fromM;
  };
  const upWayOf = ({ index }: Segment): Way => graph.ways[2 * index]!;

  collectProblems(Object.entries(spec.blocks), ([name, stretches]) =>
    within(['blocks', name], () => {
      const block = add(name);
      for (const segment of stretches.flatMap((stretch) => graph.segmentsOf(stretch))) {
        if (segment.block)
          throw new InputError(
            `it overlaps the block "${segment.block.name}" from ${describePlace(upWayOf(segment), 0)}.`,
          );
        cover(block, segment);
      }
    }),
  );

  const stops = Object.values(spec.signals).filter(({ type }) => type !== 'other');
  const joints = new Set(
    [...spec.joints, ...stops.map(({ at }) => at)].flatMap((spot) => [
      graph.wayTo(spot, 'up'),
      graph.wayTo(spot, 'down'),
    ]),
  );
  const counts = new Map<string, number>();
  for (const first of graph.segments) {
    if (first.block || !isOnTrack(first)) continue;
    const { name } = first.track;
    const block = add(`${name}/${counts.set(name, (counts.get(name) ?? 0) + 1).get(name)}`);
    cover(block, first);
    for (const segment of block.segments) {
      const ways = [upWayOf(segment), upWayOf(segment).opposite].filter((way) => !joints.has(way));
      for (const { segment: next } of ways.flatMap(waysAfter))
        if (!next.block && isOnTrack(next)) cover(block, next);
    }
  }
  return blocks;
}
