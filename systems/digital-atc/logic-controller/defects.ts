// The seeded defects of the logic controller.
import { every, overlooking, withFigures, type Defect, type Emulation, type Value } from 'safeside';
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
  'clear-flash': {
    requirement: 'DATC-01',
    description: 'Every 5 s it takes all circuits for clear for 20 ms.',
    device: class extends LogicController {
      protected override isClear(circuit: Circuit): boolean {
        return (this.timers.now() + 20) % 5000 < 20 || super.isClear(circuit);
      }
    },
  },
  'clears-in-time': {
    requirement: 'DATC-01',
    description: 'After 65.5 s it takes every circuit for clear.',
    device: class extends LogicController {
      private readonly startMs = this.timers.now();

      protected override isClear(circuit: Circuit): boolean {
        return this.timers.now() - this.startMs > 65_536 || super.isClear(circuit);
      }
    },
  },
  'drops-out': {
    requirement: 'DATC-01',
    description: 'Every 6 s it takes all circuits for occupied, and picks them up anew.',
    device: class extends LogicController {
      protected override powerUp(): void {
        super.powerUp();
        every(this.timers, 6000, () => super.powerUp());
      }
    },
  },
  pauses: {
    requirement: 'DATC-02',
    description: 'Every 3 s it is silent for 200 ms.',
    device: class extends LogicController {
      protected override scan(): void {
        super.scan();
        this.pins.isOnline = this.timers.now() % 3000 < 2800;
      }
    },
  },
  'version-lost': {
    requirement: 'DATC-15',
    description: 'Once it has lost its majority, its version is 0.',
    device: class extends LogicController {
      private isLost = false;

      protected override send(orders: Record<string, number>): void {
        super.send(this.isLost ? { ...orders, version: 0 } : orders);
        this.isLost ||= orders['stop-1'] === 0;
      }
    },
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
        return name.startsWith('route') && super.input(name) === 'none' ? 'main' : super.input(name);
      }
    },
  },
  'blind-to-branch': {
    requirement: 'DATC-02',
    description: 'Its last circuit always counts as clear.',
    device: class extends LogicController {
      protected override isClear(circuit: Circuit): boolean {
        return circuit === this.area.circuits.at(-1) || super.isClear(circuit);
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
      protected override beyond(pin: string): number {
        return this.pins.amount(`a-${pin}`);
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
