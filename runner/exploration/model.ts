// What a system must say of a device for it to be explored.
import type { Value } from '../../rig/core/signals/signal.js';
import type { Lines, Range } from './lines.js';
import type { Walk } from './walk.js';

/** It may pass over the amount for another within the range. */
type Make = (amount: number, text: string, range: Range) => Lines;

/** It changes nothing unless it gives steps. Any wait in it comes after its stimulus. */
export type Move = (() => Lines) | { range: Range; make: Make; edges: readonly number[] };

/** What may happen around one device in one walk, and what must hold whatever happens. */
export interface Play {
  opening: Lines;
  /** Checks that watch the whole walk. Half of the walks have them. */
  monitors?: Record<string, string | false>;
  stimuli: Record<string, Move>;
  faults: Record<string, Move>;
  /** How long the device may be left to its declared invariants after a move. The longest should outlast its deadlines. */
  dwellsMs?: readonly number[];
  /** For what cannot be declared. Each gives the checks that follow from the moves so far, if any do. */
  invariants?: Record<string, () => Lines>;
}

export interface Model {
  /** Kinds, or families of them. */
  kinds: readonly string[];
  /** The family by whose name its steps call the device. Otherwise they use its kind. */
  needs?: string;
  /** Such as `at the bench`. */
  setting: string;
  /** Its walks are long and meet few faults, so it gets a third of the seeds that another model gets. */
  isSlow?: boolean;
  /** What a pause between two moves may last. */
  pauses?: Range;
  begin(walk: Walk): Play;
  /** Names the device's state from what it last gave. */
  stateOf(seen: (pin: string) => Value | undefined): string | undefined;
}

/** A move whose size is drawn from a range, which a profile may narrow. `edges` lie just beside the device's limits. */
export const ranged = (range: Range, make: Make, edges: readonly number[] = []): Move => ({
  range,
  make,
  edges,
});

/** The same moves, which are made only while something holds. */
export function onlyIf(isPossible: () => boolean, moves: Record<string, Move>): Record<string, Move> {
  const guarded = (move: Move): Move =>
    typeof move === 'function'
      ? () => isPossible() && move()
      : ranged(move.range, (...drawn) => isPossible() && move.make(...drawn), move.edges);
  return Object.fromEntries(Object.entries(moves).map(([name, move]) => [name, guarded(move)]));
}
