// The area of a logic controller.
import type { Network } from '../plan/network.js';

/** A block signal, and where the controller learns of the signal beyond it. */
export interface Post {
  name: string;
  /** From 1. */
  track: number;
  /** `name` is the partner that tells of it. */
  ahead: { sort: 'signal' | 'interface' | 'neighbour'; name: string; signal: string };
  /** The signal in rear, if there is one. */
  behind?: string;
  /** The controller of the signal in rear, if that is another. */
  rear?: string;
}

/** One controller's signals. Each comes after the one beyond it. */
export function areaOf({ tracks }: Network, controller: string): Post[] {
  return tracks.flatMap(({ units }, index) =>
    units
      .flatMap(({ name, sort, controller: own }, at): Post[] => {
        if (own !== controller || sort !== 'signal') return [];
        const [next, before] = [units[at + 1]!, units[at - 1]];
        const ahead: Post['ahead'] =
          next.controller === own
            ? { sort: next.sort, name: next.name, signal: next.name }
            : { sort: 'neighbour', name: next.controller, signal: next.name };
        return [
          {
            name,
            track: index + 1,
            ahead,
            behind: before?.sort === 'signal' ? before.name : undefined,
            rear: before?.controller === own ? undefined : before?.controller,
          },
        ];
      })
      .reverse(),
  );
}
