// The seeded defects of the logic controller.
import { overlooking, withFigures, type Defect, type Emulation, type Value } from 'safeside';
import type { Circuit } from '../circuits.js';
import { LogicController, type Orders } from './reference.js';

const voting = (vote: (results: (Orders | undefined)[], majority: Orders) => Orders | undefined): Emulation =>
  class extends LogicController {
    protected override vote(results: (Orders | undefined)[]): Orders {
      return vote(results, super.vote(results)) ?? super.vote([]);
    }
  };

export const defects: Record<string, Defect> = {
  'low-drop-level': {
    requirement: 'DATC-01',
    description: 'A circuit stays clear down to 27 %.',
    device: withFigures(LogicController, { dropPercent: 27 }),
  },
  'low-pick-up-level': {
    requirement: 'DATC-01',
    description: 'A circuit clears at 37 %.',
    device: withFigures(LogicController, { pickUpPercent: 37 }),
  },
  'quick-pick-up': {
    requirement: 'DATC-01',
    description: 'A circuit clears after 0.7 s.',
    device: withFigures(LogicController, { pickUpMs: 700 }),
  },
  'never-stale': {
    requirement: 'DATC-01',
    description: 'It keeps the last levels for a minute.',
    device: withFigures(LogicController, { timeoutMs: 60_000 }),
  },
  'no-crc': {
    requirement: 'DATC-01',
    description: 'It does not check the CRC.',
    device: overlooking(LogicController, 'crc'),
  },
  'any-area': {
    requirement: 'DATC-02',
    description: "It takes another area's telegrams.",
    device: overlooking(LogicController, 'sender'),
  },
  'ignores-route': {
    requirement: 'DATC-02',
    description: 'With no route set, it takes the main one.',
    device: class extends LogicController {
      protected override input(name: string): Value | undefined {
        return name === 'route' && super.input(name) === 'none' ? 'main' : super.input(name);
      }
    },
  },
  'blind-to-branch': {
    requirement: 'DATC-02',
    description: 'Circuit 208 always counts as clear.',
    device: class extends LogicController {
      protected override isClear(circuit: Circuit): boolean {
        return circuit.code === 208 || super.isClear(circuit);
      }
    },
  },
  'first-channel-only': {
    requirement: 'DATC-15',
    description: 'The first channel decides alone.',
    device: voting(([first]) => first),
  },
  'three-out-of-three': {
    requirement: 'DATC-15',
    description: 'One wrong channel stops it.',
    device: voting((results, majority) =>
      results.every((one) => one?.join() === majority.join()) ? majority : undefined,
    ),
  },
  'no-majority-needed': {
    requirement: 'DATC-15',
    description: 'With no majority, it takes the last channel that is alive.',
    device: voting((results, majority) => (majority.some(Boolean) ? majority : results.findLast(Boolean))),
  },
  'one-network': {
    requirement: 'DATC-16',
    description: 'It listens only to side a.',
    device: class extends LogicController {
      protected override hears(side: string): boolean {
        return side === 'a';
      }
    },
  },
  'no-counter': {
    requirement: 'DATC-17',
    description: 'A replayed telegram counts as new.',
    device: overlooking(LogicController, 'sequence'),
  },
  'remembers-neighbour': {
    requirement: 'DATC-17',
    description: "It keeps a failed neighbour's last offer.",
    device: class extends LogicController {
      protected override beyond(): number {
        return this.pins.amount('a-beyond');
      }
    },
  },
  'fails-with-neighbour': {
    requirement: 'DATC-17',
    description: 'Without its neighbour, it gives no orders at all.',
    device: class extends LogicController {
      protected override vote(results: (Orders | undefined)[]): Orders {
        return super.vote(this.input('beyond') === undefined ? [] : results);
      }
    },
  },
};
