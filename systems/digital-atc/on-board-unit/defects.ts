// The seeded defects of the on-board unit.
import { overlooking, withFigures, type Defect, type Emulation, type Values } from 'safeside';
import type { Fix } from '../layouts.js';
import { BrakeControl, type Demand } from '../../supervision/brake.js';
import { Locator } from '../on-board/locator.js';
import { Odometer } from '../../supervision/odometer.js';
import { patternMps } from '../../supervision/patterns.js';
import { SpeedProfile } from '../on-board/profile.js';
import type { Supervisor } from '../on-board/supervisor.js';
import type { CircuitRecord, Database } from '../patterns/database.js';
import { withPart } from './defective.js';
import { Recorder } from './recorder.js';
import { OnBoardUnit } from './reference.js';

const showing = (change: (outputs: Values) => Values): Emulation =>
  class extends OnBoardUnit {
    protected override outputs(control: Supervisor): Values {
      const outputs = super.outputs(control);
      return { ...outputs, ...change(outputs) };
    }
  };

const blindTo = (reason: string): Emulation =>
  withPart({
    SpeedProfile: class extends SpeedProfile {
      constructor(path: readonly CircuitRecord[]) {
        super(path);
        this.targets = this.targets.filter((target, index) => index === 0 || target.reason !== reason);
      }
    },
  });

const wanting = (change: (wanted: number, demand: Demand) => number): Emulation =>
  withPart({
    BrakeControl: class extends BrakeControl {
      protected override wanted(demand: Demand, train: Database['train']): number {
        return change(super.wanted(demand, train), demand);
      }
    },
  });

const needing = (part: string): Emulation =>
  class extends OnBoardUnit {
    protected override hasOne(pair: string): boolean {
      return super.hasOne(pair) && !(part.startsWith(pair) && this.hasFailed(part));
    }
  };

/** The commuter train's curve on the level, whatever the database says. */
const computing = withPart({
  SpeedProfile: class extends SpeedProfile {
    protected override speedFor({ kmh }: { kmh: number }, toGoM: number): number {
      return patternMps({ mps2: 0.78, delayS: 2 }, toGoM, kmh / 3.6);
    }
  },
});

export const defects: Record<string, Defect> = {
  'ignores-crc': {
    requirement: 'DATC-04',
    description: 'The frame check is not checked.',
    device: overlooking(OnBoardUnit, 'crc'),
  },
  'ignores-serial': {
    requirement: 'DATC-04',
    description: 'The serial number is not checked.',
    device: overlooking(OnBoardUnit, 'sequence'),
  },
  'ignores-content': {
    requirement: 'DATC-04',
    description: 'A message for a circuit that the train cannot be in counts as valid.',
    device: withPart({
      Locator: class extends Locator {
        protected override hearStray(): boolean {
          return true;
        }
      },
    }),
  },
  'slow-loss': {
    requirement: 'DATC-05',
    description: 'It waits 2.4 s for a message.',
    device: withFigures(OnBoardUnit, { lossMs: 2400 }),
  },
  'quick-loss': {
    requirement: 'DATC-05',
    description: 'It waits only 1.7 s.',
    device: withFigures(OnBoardUnit, { lossMs: 1700 }),
  },
  'first-transponder-only': {
    requirement: 'DATC-06',
    description: 'Later transponders do not correct the position.',
    device: withPart({
      Locator: class extends Locator {
        override hearFix(fix: Fix, runM: number): void {
          if (!this.isLocated) super.hearFix(fix, runM);
        }
      },
    }),
  },
  'short-pulse': {
    requirement: 'DATC-06',
    description: 'Each pulse counts 2 % short.',
    device: withPart({
      Odometer: class extends Odometer {
        override hear(pulses: number, timeMs: number, pulseM: number, nowMs: number): void {
          super.hear(pulses, timeMs, 0.98 * pulseM, nowMs);
        }
      },
    }),
  },
  'trusts-sliding-wheel': {
    requirement: 'DATC-07',
    description: 'A slide is not noticed.',
    device: withPart({
      Odometer: class extends Odometer {
        protected override slides(): boolean {
          return false;
        }
      },
    }),
  },
  'computes-patterns': {
    requirement: 'DATC-08',
    description: 'It works out its own curve.',
    device: computing,
  },
  'no-feedback': {
    requirement: 'DATC-09',
    description: 'It always brakes in notch 6, and so must release and brake again.',
    device: wanting((wanted, { speedMps }) => (speedMps < 2 ? wanted : 6)),
  },
  'lags-pattern': {
    requirement: 'DATC-09',
    description: 'It settles 9 km/h above the pattern.',
    device: wanting((wanted) => wanted - 8),
  },
  'no-steps': {
    requirement: 'DATC-10',
    description: 'It goes straight to the notch that it wants.',
    device: withPart({
      BrakeControl: class extends BrakeControl {
        protected override towards(wanted: number): number {
          return Math.round(wanted);
        }
      },
    }),
  },
  'hurried-steps': {
    requirement: 'DATC-10',
    description: 'Its steps are 100 ms apart.',
    device: withPart({
      BrakeControl: class extends BrakeControl {
        protected override readonly stepMs = 100;
      },
    }),
  },
  'no-full-service': {
    requirement: 'DATC-10',
    description: 'It never uses notch 7.',
    device: wanting((wanted) => Math.min(6, wanted)),
  },
  'no-easing': {
    requirement: 'DATC-10',
    description: 'It stops in notch 5.',
    device: wanting((wanted, { speedMps }) => (speedMps < 3 ? 5 : wanted)),
  },
  'late-lamp': {
    requirement: 'DATC-11',
    description: 'The lamp gives 2.5 s.',
    device: withFigures(OnBoardUnit, { warningS: 2.5 }),
  },
  'early-lamp': {
    requirement: 'DATC-11',
    description: 'The lamp gives 5.5 s.',
    device: withFigures(OnBoardUnit, { warningS: 5.5 }),
  },
  'cab-rounds-up': {
    requirement: 'DATC-12',
    description: 'The lamp above the permitted speed is lit.',
    device: class extends OnBoardUnit {
      protected override toStep(kmh: number): number {
        return 5 * Math.ceil(kmh / 5 - 1e-6);
      }
    },
  },
  'cab-beyond-dial': {
    requirement: 'DATC-12',
    description: 'It asks for a lamp at 120 km/h.',
    device: withFigures(OnBoardUnit, { dialKmh: 120 }),
  },
  'no-red-zero': {
    requirement: 'DATC-12',
    description: 'The red zero never lights.',
    device: showing(() => ({ 'red-zero': false })),
  },
  'distance-to-block-end': {
    requirement: 'DATC-13',
    description: "The monitor shows the distance to the end of the train's own circuit.",
    device: showing((outputs) => ({ distance: outputs['to-go']! })),
  },
  'one-reason': {
    requirement: 'DATC-13',
    description: 'A curve is shown as a stopping point.',
    device: showing(({ reason }): Values => (reason === 'curve' ? { reason: 'stopping-point' } : {})),
  },
  'ignores-curves': {
    requirement: 'DATC-14',
    description: 'It does not brake for a curve.',
    device: blindTo('curve'),
  },
  'ignores-turnouts': {
    requirement: 'DATC-14',
    description: 'It does not brake for a turnout.',
    device: blindTo('turnout'),
  },
  'cold-standby': {
    requirement: 'DATC-16',
    description: 'The second control unit hears nothing until it takes over.',
    device: class extends OnBoardUnit {
      protected override listening(): Supervisor[] {
        return [this.active];
      }
    },
  },
  'one-transponder-unit': {
    requirement: 'DATC-16',
    description: 'Only the first transponder unit works.',
    device: needing('transponder-1'),
  },
  'one-database': {
    requirement: 'DATC-16',
    description: 'Only the second copy of the database works.',
    device: needing('database-2'),
  },
  'slow-recorder': {
    requirement: 'DATC-18',
    description: 'It records every 340 ms.',
    device: withFigures(OnBoardUnit, { recordMs: 340 }),
  },
  'volatile-recorder': {
    requirement: 'DATC-18',
    description: 'A power cut loses the records.',
    device: class extends OnBoardUnit {
      protected override powerDown(): void {
        this.recorder = new Recorder();
      }
    },
  },
  'skips-standby': {
    requirement: 'DATC-18',
    description: 'The self-inspection leaves out the second control unit.',
    device: class extends OnBoardUnit {
      protected override inspect(): string[] {
        return super.inspect().filter((part) => part !== 'control-2');
      }
    },
  },
  'brakes-early': {
    requirement: 'DATC-19',
    description: 'It keeps 100 m more from the train ahead than its patterns ask.',
    device: withPart({
      SpeedProfile: class extends SpeedProfile {
        constructor(path: readonly CircuitRecord[]) {
          super(path);
          this.targets.at(-1)!.atM -= 100;
        }
      },
    }),
  },
  'fixed-braking-rate': {
    requirement: 'DATC-20',
    description: "It keeps to the old train's curve with the new database.",
    device: computing,
  },
};
