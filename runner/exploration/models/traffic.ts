// A wayside device in a line, where the safety monitors judge. No move would harm a line of sound devices.
import { onlyIf, ranged, type Lines, type Model, type Move, type Play } from '../model.js';
import type { Walk } from '../walk.js';
import { crossingStateOf } from './level-crossing.js';
import { pointStateOf } from './point-machine.js';
import { trackCircuit } from './track-circuit.js';

interface Layout {
  line: string;
  element: string;
  /** Where each train stands, and where it may be sent. */
  trains: Record<string, [place: string, heading: string, ...ends: string[]]>;
  /** Others, which fail to the safe side. */
  elements: string[];
}

const PAUSES = [1000, 30_000, 'ms'] as const;

export const failure = (walk: Walk, element: string): Lines => {
  const isPlural = element.startsWith('points');
  return walk.fault(
    element,
    () => `the ${element} ${isPlural ? 'fail' : 'fails'}`,
    () => `the ${element} ${isPlural ? 'are' : 'is'} repaired`,
  );
};

/** Faults begin before the first departure, since nothing could stop a train for a signal that falls in its face. */
function traffic(walk: Walk, layout: Layout, before: Lines, faults: Record<string, Move>): Play {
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
      'failure elsewhere': () => failure(walk, walk.pick(...layout.elements)),
      ...faults,
    }),
    invariants: {
      'Trains run with no breach': () =>
        `in the next ${sent.size > 0 ? 30 : 1} s every train runs at least 0 m`,
    },
  };
}

export const pointsInLine: Model = {
  kinds: ['point-machine'],
  needs: 'point-machine',
  setting: 'in a line',
  isSlow: true,
  pauses: PAUSES,
  stateOf: pointStateOf,
  begin: (walk) =>
    traffic(
      walk,
      {
        line: 'junction',
        element: 'points "W1"',
        trains: {
          A: ['E3', 'up', 'branch 600 m', 'eastbound.end'],
          B: ['E2', 'up', 'branch 200 m', 'eastbound.end'],
        },
        elements: ['signal "E3"', 'points "W3"', 'signal "E4"'],
      },
      'the points are detected normal',
      {
        obstruction: ranged([1, 8, 'mm'], (_, thickness) =>
          walk.fault(
            'gauge',
            () => walk.has('obstruction') && `a ${thickness} gauge is in the open switch`,
            () => 'the gauge is taken out',
          ),
        ),
      },
    ),
};

export const trackInLine: Model = {
  kinds: ['track-circuit'],
  setting: 'in a line',
  isSlow: true,
  pauses: PAUSES,
  stateOf: (seen) => trackCircuit.stateOf(seen),
  begin: (walk) =>
    traffic(
      walk,
      {
        line: 'single-line',
        element: 'block "W1T"',
        trains: { A: ['main 1600 m', 'up', 'Midway', 'main 2600 m'] },
        elements: ['signal "U2"', 'points "W2"'],
      },
      false,
      {
        rust: ranged(
          [0, 0.8 * walk.parameter('limiting-shunt', 'ohm'), 'ohm'],
          (_, film) => `the rails of the block "W1T" have a film of ${film}`,
        ),
      },
    ),
};

export const crossingInLine: Model = {
  kinds: ['level-crossing'],
  setting: 'in a line',
  isSlow: true,
  pauses: PAUSES,
  stateOf: crossingStateOf,
  begin: (walk) =>
    traffic(
      walk,
      {
        line: 'single-line',
        element: 'crossing "Mill-Lane"',
        trains: { A: ['Easton', 'down', 'Midway', 'main 2400 m'] },
        elements: ['signal "D1"', 'points "W2"'],
      },
      'the crossing is open',
      {
        'stalled car': () =>
          walk.fault(
            'car',
            () => 'a car stalls on the crossing "Mill-Lane"',
            () => 'the car has left the crossing "Mill-Lane"',
          ),
        'lost proof': () => walk.switchOn('proof-cut'),
      },
    ),
};
