// The seeded defects of a protection unit.
import { overlooking, withFigures, type Defect } from 'safeside';
import { AuthorityPattern } from '../on-board/authority-pattern.js';
import { CoilPattern } from '../on-board/coil-pattern.js';
import { CoilTimer } from '../on-board/coil-timer.js';
import { SpeedCheck } from '../on-board/speed-steps.js';
import type { Moment, Reason } from '../on-board/supervision.js';
import { Supervisor } from '../on-board/supervisor.js';
import { isContinuous, type System } from '../protection.js';
import { replacing, supervisedBy, through, withChannel, withVoter, type Seed } from './defective.js';
import { LASTING } from './lasting-defects.js';
import { unitOf } from './reference.js';

const readsSlow = (requirement: string): Seed => [
  requirement,
  'It takes the speed for 4 km/h less than it is.',
  through({ moment: ({ speedMps }) => ({ speedMps: Math.max(0, speedMps - 4 / 3.6) }) }),
];

const noCrc = (requirement: string): Seed => [
  requirement,
  'It takes a word with a wrong frame check.',
  (system) => overlooking(unitOf(system), 'crc'),
];

const noCounter = (requirement: string): Seed => [
  requirement,
  'It takes a word that is out of turn.',
  (system) => overlooking(unitOf(system), 'sequence'),
];

const noTachometerWatch = (requirement: string): Seed => [
  requirement,
  'It does not notice that the tachometer has stopped.',
  withChannel(
    class extends Supervisor {
      protected override readonly tachometerMs = 1e12;
    },
  ),
];

const wideTolerance = (requirement: string): Seed => [
  requirement,
  'It takes a code at twice its tolerance.',
  supervisedBy((system) =>
    Object.assign(system.supervision(), {
      table: { ...system.codes, tolerance: 2 * system.codes!.tolerance },
    }),
  ),
];

const releasesOnTheMove = (requirement: string): Seed => [
  requirement,
  'Its emergency brake can come off before the train stands.',
  withChannel(
    class extends Supervisor {
      protected override isStanding(): boolean {
        return true;
      }
    },
  ),
];

const weakBrake = (requirement: string): Seed => [
  requirement,
  'It never goes beyond the first notch.',
  through({ ruling: ({ notch = 0 }) => ({ notch: Math.min(1, notch) }) }),
];

const TRACK_DATA: Record<string, Seed> = {
  'weak-brake': weakBrake('ATP-15'),
  'ignores-gradient': ['ATP-15', 'It takes the line for level.', through({ word: () => ({ fall: 0 }) })],
  'one-restriction': [
    'ATP-15',
    'It reads only the first restriction.',
    through({ word: () => ({ 'second-speed': 0 }) }),
  ],
};

const VOTER: Record<string, Seed> = {
  'trusts-channel-1': [
    'ATP-13',
    'It obeys channel 1 for as long as that gives a result.',
    withVoter(([first]) => first),
  ],
  'runs-on-one-channel': [
    'ATP-13',
    'With no majority, it obeys whichever channel is left.',
    withVoter((results, { reason }) => (reason === 'equipment' ? results.find(Boolean) : undefined)),
  ],
  'forgets-its-failure': [
    'ATP-13',
    'Its brake comes off as soon as two channels agree again.',
    (system) =>
      class extends unitOf(system) {
        protected override scan(): void {
          this.hasLostMajority = false;
          super.scan();
        }
      },
  ],
};

const OWN_DECELERATION: Seed = [
  'ATP-13',
  'It brakes on 0.8 m/s², whatever the ground says.',
  through({ word: () => ({ deceleration: 0.8 }) }),
];

const NO_TOP_SPEED: Seed = ['ATP-13', 'It allows 300 km/h.', supervisedBy(() => new AuthorityPattern(300))];

const OWN: Record<string, Record<string, Seed>> = {
  aws: {
    'silent-on-unknown': [
      'ATP-01',
      'It takes an unknown aspect for clear.',
      through({ word: ({ aspect }) => ({ aspect: aspect === 2 ? 2 : 1 }) }),
    ],
    'button-tied-down': [
      'ATP-01',
      'A button that is held down silences it.',
      through({ moment: ({ vehicle }) => ({ isPressed: vehicle.button }) }),
    ],
  },
  'ats-s': {
    'slow-timer': ['ATP-02', 'It waits 5.5 s.', replacing({ confirmMs: 5500 })],
    'quick-timer': ['ATP-02', 'It waits only 4.5 s.', replacing({ confirmMs: 4500 })],
    'button-alone': [
      'ATP-02',
      'The button confirms without the brake handle.',
      replacing({ confirms: ({ isPressed }: Moment) => isPressed }),
    ],
    'handle-alone': [
      'ATP-02',
      'The handle confirms without the button.',
      replacing({ confirms: ({ vehicle }: Moment) => vehicle.handle }),
    ],
    'clear-coil-cancels': [
      'ATP-02',
      'A clear coil ends the alarm.',
      supervisedBy((system) => {
        let supervision = system.supervision();
        return {
          hear(word, moment) {
            if (word.frequency === 103) supervision = system.supervision();
            return supervision.hear(word, moment);
          },
          supervise: (moment) => supervision.supervise(moment),
        };
      }),
    ],
    'releases-on-the-move': releasesOnTheMove('ATP-02'),
    'ignores-confirmation': [
      'ATP-03',
      'It brakes after a confirmation too.',
      replacing({ confirms: () => false }),
    ],
  },
  'ats-two-coil': {
    'short-timer': ['ATP-04', 'Its timer runs for 450 ms.', replacing({ pairMs: 450 })],
    'long-timer': ['ATP-04', 'Its timer runs for 550 ms.', replacing({ pairMs: 550 })],
    'no-wrap': [
      'ATP-04',
      'A pair across the wrap of the clock seems slow to it.',
      supervisedBy(
        () =>
          new (class extends CoilTimer {
            protected override elapsedMs(firstMs: number, secondMs: number): number {
              return Math.abs(secondMs - firstMs);
            }
          })(),
      ),
    ],
  },
  'ats-coil-pattern': {
    'steep-pattern': [
      'ATP-05',
      'Its patterns count on 0.85 m/s².',
      replacing({ braking: { mps2: 0.85, delayS: 2 } }),
    ],
    'ends-at-15': [
      'ATP-05',
      'Its patterns end at 15 km/h.',
      supervisedBy(
        ({ codes }) =>
          new (class extends CoilPattern {
            protected override speedFor(toGoM: number): number {
              return Math.max(15 / 3.6, super.speedFor(toGoM));
            }
          })(codes!),
      ),
    ],
    'no-tachometer-watch': noTachometerWatch('ATP-05'),
  },
  'ats-modulation': { 'reads-slow': readsSlow('ATP-06'), 'wide-tolerance': wideTolerance('ATP-16') },
  'ats-interruption': { 'reads-slow': readsSlow('ATP-07'), 'wide-tolerance': wideTolerance('ATP-16') },
  'ats-p': {
    'yields-on-the-move': [
      'ATP-03',
      'The driver can confirm its brake away, as under ATS-S.',
      supervisedBy((system) => {
        const sound = system.supervision();
        let isConfirmed = false;
        return {
          hear: (word, moment) => sound.hear(word, moment),
          supervise(moment) {
            isConfirmed ||= moment.isPressed;
            return isConfirmed ? {} : sound.supervise(moment);
          },
        };
      }),
    ],
    'express-brakes': [
      'ATP-08',
      'It takes every train for an express.',
      through({
        moment: ({ vehicle }) => ({ vehicle: { ...vehicle, 'service-brake': 1.111, 'build-up': 1500 } }),
      }),
    ],
    'freight-brakes': [
      'ATP-08',
      'It takes every train for a goods train.',
      through({
        moment: ({ vehicle }) => ({ vehicle: { ...vehicle, 'service-brake': 0.4, 'build-up': 10_000 } }),
      }),
    ],
    'no-crc': noCrc('ATP-08'),
    'no-counter': noCounter('ATP-08'),
    'deaf-after-misses': [
      'ATP-08',
      'After three missed transponders, it refuses the next for its counter.',
      (system) =>
        class extends unitOf(system) {
          override start(): void {
            this.pins.sequenceWindows.clear();
            super.start();
          }
        },
    ],
    'no-restriction': ['ATP-09', 'It reads no restriction.', through({ word: () => ({ 'slow-speed': 0 }) })],
    'forgets-the-rear': [
      'ATP-09',
      'It lifts a restriction when the front has left it.',
      through({ moment: ({ vehicle }) => ({ vehicle: { ...vehicle, 'train-length': 0 } }) }),
    ],
    'always-stopping': [
      'ATP-09',
      'It says that every train will call.',
      (system) =>
        class extends unitOf(system) {
          protected override announcement(): boolean {
            return true;
          }
        },
    ],
  },
  'stepped-atc': {
    'reads-slow': readsSlow('ATP-10'),
    'late-release': ['ATP-10', 'It releases 10 km/h below the speed.', replacing({ releaseMps: 10 / 3.6 })],
    'half-brake': [
      'ATP-10',
      'It applies half of the service brake.',
      through({ ruling: ({ notch = 0 }) => ({ notch: Math.ceil(notch / 2) }) }),
    ],
  },
  'tvm-300': {
    'wide-margin': [
      'ATP-11',
      'It brakes 10 km/h above the speed.',
      supervisedBy(({ codes }) => new SpeedCheck(codes!, 10)),
    ],
    'one-wrong-code': [
      'ATP-11',
      'It takes the code of 230 km/h for that of 240.',
      through({ word: ({ tone }) => ({ tone: tone === 15.8 ? 14.7 : tone! }) }),
    ],
  },
  'tvm-430': {
    'weak-brake': weakBrake('ATP-12'),
    stepped: [
      'ATP-12',
      'It allows the entry speed all through a block.',
      through({ word: ({ entry }) => ({ exit: entry! }) }),
    ],
    'wakes-at-the-start': [
      'ATP-12',
      'It takes the place where it woke for the start of its block.',
      replacing({ startM: 0 }),
    ],
    'no-emergency': [
      'ATP-12',
      'Far above the pattern, it still uses only the service brake.',
      replacing({ tripMps: Infinity }),
    ],
  },
  'lzb-80': { ...VOTER, 'no-top-speed': NO_TOP_SPEED },
  cat: {
    'weak-brake': weakBrake('ATP-13'),
    'own-deceleration': OWN_DECELERATION,
    'no-top-speed': NO_TOP_SPEED,
    'trusts-channel-1': VOTER['trusts-channel-1']!,
  },
  bacc: {
    'reads-slow': readsSlow('ATP-14'),
    'one-carrier': [
      'ATP-14',
      'It does not hear the 178 Hz carrier.',
      through({ word: () => ({ 'rate-178': 0 }) }),
    ],
  },
  'etcs-1': TRACK_DATA,
  'etcs-2': TRACK_DATA,
};

const CONTINUOUS: Record<string, Seed> = {
  'slow-to-fall': [
    'ATP-16',
    'It keeps its last word for 3 s.',
    (system) => withFigures(unitOf(system), { lossMs: 3000 }),
  ],
  'keeps-on-unknown': [
    'ATP-16',
    'A word that it does not know keeps the last one alive.',
    through({ isKnown: true }),
  ],
};

/** The systems share these parts, so each is seeded in one of them. */
const SHARED: Record<string, Record<string, Seed>> = {
  'stepped-atc': {
    'no-counter': noCounter('ATP-16'),
    'quick-to-fall': [
      'ATP-16',
      'It brakes after 1 s without a word.',
      (system) => withFigures(unitOf(system), { lossMs: 1000 }),
    ],
  },
  'tvm-300': { 'no-tachometer-watch': noTachometerWatch('ATP-16') },
  'lzb-80': { 'no-crc': noCrc('ATP-16') },
  bacc: { 'releases-on-the-move': releasesOnTheMove('ATP-16') },
  'etcs-2': {
    'wakes-released': [
      'ATP-16',
      'It misses its signal only once it has had one.',
      withChannel(
        class extends Supervisor {
          private hasHeard = false;

          protected override faultAt(nowMs: number): Reason | undefined {
            const fault = super.faultAt(nowMs);
            this.hasHeard ||= fault === undefined;
            return fault === 'no-signal' && !this.hasHeard ? undefined : fault;
          }
        },
      ),
    ],
  },
};

export function defectsOf(system: System): Record<string, Defect> {
  const seeds = {
    ...OWN[system.name],
    ...(isContinuous(system) && CONTINUOUS),
    ...SHARED[system.name],
    ...LASTING[system.name],
  };
  return Object.fromEntries(
    Object.entries(seeds).map(([name, [requirement, description, make]]) => [
      name,
      { requirement, description, device: make(system) },
    ]),
  );
}
