// A wayside device in a line, where the safety monitors judge. No move would harm a line of sound devices.
import { onlyIf, type Move, type Play } from './model.js';
import { type Lines } from './lines.js';
import type { Walk } from './walk.js';

export interface TrafficLayout {
  line: string;
  element: string;
  /** Where each train stands, and where it may be sent. */
  trains: Record<string, [place: string, heading: string, ...ends: string[]]>;
  /** Others, which fail to the safe side. */
  elements: string[];
}

export const TRAFFIC_PAUSES = [1000, 30_000, 'ms'] as const;

export const elementFailure = (walk: Walk, element: string): Lines => {
  const isPlural = element.startsWith('points');
  return walk.fault(
    element,
    () => `the ${element} ${isPlural ? 'fail' : 'fails'}`,
    () => `the ${element} ${isPlural ? 'are' : 'is'} repaired`,
  );
};

/** Faults begin before the first departure, since nothing could stop a train for a signal that falls in its face. */
export function traffic(
  walk: Walk,
  layout: TrafficLayout,
  before: Lines,
  faults: Record<string, Move>,
): Play {
  const sent = new Set<string>();
  return {
    opening: [
      before,
      `the line "${layout.line}", whatever the profile says of it`,
      `"${walk.name}" works the ${layout.element}`,
      Object.entries(layout.trains).map(
        ([name, [place, heading]]) => `a "railcar" train "${name}" stands at "${place}" facing ${heading}`,
      ),
    ],
    stimuli: {
      departure() {
        const name = walk.pick(...Object.keys(layout.trains));
        if (sent.has(name)) return false;
        sent.add(name);
        return `the train "${name}" runs ${walk.pick('to', 'flat out to')} "${walk.pick(...layout.trains[name]!.slice(2))}"`;
      },
    },
    faults: onlyIf(() => sent.size === 0, {
      'failure elsewhere': () => elementFailure(walk, walk.pick(...layout.elements)),
      ...faults,
    }),
    invariants: {
      'Trains run with no breach': () =>
        `in the next ${sent.size > 0 ? 30 : 1} s every train runs at least 0 m`,
    },
  };
}
