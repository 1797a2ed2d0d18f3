// Seeded defects of the on-board unit that only its invariants, or the scenarios for states and times, can catch.
import { withFigures, type Defect, type Emulation, type Values } from 'safeside';
import { BrakeControl, type Demand, type Notches } from '../../supervision/brake.js';
import { Odometer } from '../../supervision/odometer.js';
import type { Message } from '../layouts.js';
import type { Refusal, Selection } from '../on-board/boards.js';
import { Locator } from '../on-board/locator.js';
import type { Supervisor } from '../on-board/supervisor.js';
import { withPart } from './defective.js';
import { OnBoardUnit } from './reference.js';

/** `change` is also given how long the emergency brake has been on. */
const showing = (change: (outputs: Values, emergencyMs: number) => Values | false): Emulation =>
  class extends OnBoardUnit {
    private offMs = 0;

    protected override outputs(control: Supervisor): Values {
      const outputs = super.outputs(control);
      if (!outputs.emergency) this.offMs = this.timers.now();
      return { ...outputs, ...change(outputs, this.timers.now() - this.offMs) };
    }
  };

export const invariantDefects: Record<string, Defect> = {
  'counts-strays': {
    requirement: 'DATC-04',
    description: 'A message that it refuses is counted in `accepted`.',
    device: class extends OnBoardUnit {
      private heard = 0;

      override start(): void {
        this.pins.onHeard((values) => void (values['message-unit'] && this.heard++));
        super.start();
      }

      protected override outputs(control: Supervisor): Values {
        return { ...super.outputs(control), accepted: this.heard % 256 };
      }
    },
  },
  'long-reach': {
    requirement: 'DATC-04',
    description: 'It takes a circuit that begins 160 m ahead.',
    device: withFigures(OnBoardUnit, { reachM: 160 }),
  },
  'wakes-unbraked': {
    requirement: 'DATC-05',
    description: 'After power-up it takes a moving train for a standing one.',
    device: withPart({
      Odometer: class extends Odometer {
        override get isStanding(): boolean {
          return this.speedMps === 0;
        }
      },
    }),
  },
  'emergency-timer-wraps': {
    requirement: 'DATC-05',
    description: 'The emergency brake comes off for 200 ms after 65.5 s.',
    device: showing(
      (_, emergencyMs) => emergencyMs > 2 ** 16 && emergencyMs < 2 ** 16 + 200 && { emergency: false },
    ),
  },
  'pulses-do-not-wrap': {
    requirement: 'DATC-06',
    description: 'It loses 5 m as the count of pulses wraps.',
    device: withPart({
      Odometer: class extends Odometer {
        private pulses = 0;
        private lostM = 0;

        override hear(pulses: number, timeMs: number, pulseM: number, nowMs: number): void {
          if (pulses < this.pulses) this.lostM += 5;
          this.pulses = pulses;
          super.hear(pulses, timeMs, pulseM, nowMs);
        }

        override runAt(nowMs: number): number {
          return super.runAt(nowMs) - this.lostM;
        }
      },
    }),
  },
  'sticks-at-second-stop': {
    requirement: 'DATC-09',
    description: 'After it has braked the train to a stand twice, the brake stays on.',
    device: withPart({
      BrakeControl: class extends BrakeControl {
        private stops = 0;
        private wasMoving = false;

        override follow(demand: Demand | undefined, train: Notches, nowMs: number): void {
          if (this.wasMoving && demand?.speedMps === 0) this.stops++;
          this.wasMoving = Boolean(demand?.speedMps);
          if (this.stops < 2) super.follow(demand, train, nowMs);
        }
      },
    }),
  },
  'high-permitted': {
    requirement: 'DATC-13',
    description: 'Under the service brake, the permitted speed is shown 5 km/h too high.',
    device: showing(({ notch, permitted }) => notch !== 0 && { permitted: Number(permitted) + 5 }),
  },
  'needless-lamp': {
    requirement: 'DATC-11',
    description: 'The approach lamp is lit under a steady limit of 90 km/h or more.',
    device: showing(({ permitted }) => Number(permitted) >= 90 && { 'approach-lamp': true }),
  },
  'phantom-part': {
    requirement: 'DATC-18',
    description: 'Under the emergency brake for want of messages, it reports a failed part.',
    device: showing(
      ({ reason }, emergencyMs) =>
        reason === 'no-message' && emergencyMs > 0 && { 'failed-part': 'control-2' },
    ),
  },
  'ignores-switches': {
    requirement: 'DSATC-08',
    description: 'It changes zone out of a circuit that has no `switches`.',
    device: withPart({
      Locator: class extends Locator {
        protected override selectionFor(message: Message, name: string): Selection | Refusal | undefined {
          return super.selectionFor(message, name, []);
        }
      },
    }),
  },
};
