// Finds paths through a line.
import { TimerQueue } from '../../core/time/timer-queue.js';
import type { Way } from './line.js';

/** Of two paths much alike, the one that keeps to the normal legs is taken. */
const TURNOUT_PENALTY_M = 200;

/**
 * The shortest path from the end of `start` to each way that can be reached, nearest first. A path
 * leaves `start` out. `stepsFrom` gives the runs of ways that may follow a way.
 */
export function* pathsFrom(
  start: Way,
  stepsFrom: (way: Way) => readonly (readonly Way[])[],
): Generator<{ last: readonly Way[]; path: () => Way[] }> {
  interface Node {
    step: readonly Way[];
    before?: Node;
    costM: number;
  }
  // A queue by time serves as well by distance.
  const queue = new TimerQueue();
  const seen = new Set<Way>();
  let node: Node | undefined;
  const extend = (from: Way, before?: Node): void => {
    for (const step of stepsFrom(from)) {
      const costM = step.reduce(
        (sum, way, index) =>
          sum + way.lengthM + ((step[index - 1] ?? from).branch === way ? TURNOUT_PENALTY_M : 0),
        before?.costM ?? 0,
      );
      queue.add(costM, () => (node = { step, before, costM }));
    }
  };
  for (extend(start); queue.nextTimeMs() < Infinity;) {
    queue.runNext();
    const reached = node!;
    const path = (): Way[] => {
      const steps = [];
      for (let at: Node | undefined = reached; at; at = at.before) steps.push(at.step);
      return steps.reverse().flat();
    };
    const end = reached.step.at(-1)!;
    // Two steps may end alike and pass different ways.
    if (reached.step.length > 1 || !seen.has(end)) yield { last: reached.step, path };
    if (!seen.has(end)) extend(end, reached);
    seen.add(end);
  }
}

/** The ways from which a train can come to the end of `way` within a distance, nearest first. */
export function waysWithin(way: Way, distanceM: number): Way[] {
  const reach = new Map([[way, way.lengthM]]);
  for (const [known, farM] of reach) {
    if (farM >= distanceM - 1e-6) continue;
    for (const back of [known.opposite.next, known.opposite.branch])
      if (back && !reach.has(back.opposite)) reach.set(back.opposite, farM + back.lengthM);
  }
  return [...reach.keys()];
}
