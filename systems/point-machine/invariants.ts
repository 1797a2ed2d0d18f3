// What docs/interfaces/point-machine.md says of all times.
import type { Invariant, Premise, State, Time } from 'safeside';
import { opposite, POSITIONS, type Position } from './mechanism.js';

export const AT_REST: State = ['current', 'at most "rest-current"'];
const UNDETECTED = POSITIONS.map((position): State => [position, false]);
const DETECTED: Premise = { any: POSITIONS.map((position): State => [position, true]) };
/** From one sample to the next, or through one write. */
const A_MOMENT = '300 ms';

/** Nothing can take the points away from this position. */
const undisturbed = (position: Position): Premise => ({
  all: [
    'awake',
    ['trail', false],
    {
      any: [
        [`call-${opposite(position)}`, false],
        ['lock', true],
      ],
    },
  ],
});

const lying = (position: Position): Premise => ({
  since: { held: { all: [[position, true], undisturbed(position)] }, for: ['release-time', 'run-down-time'] },
  while: undisturbed(position),
});

/** No call has risen for that long, or none could be accepted. */
function uncalled(time: Time): Premise {
  const levels = [true, false].flatMap((normal) =>
    [true, false].map((reverse): Premise => ({
      all: [
        ['call-normal', normal],
        ['call-reverse', reverse],
      ],
    })),
  );
  return { any: [...levels, ['lock', true] as Premise].map((held) => ({ held, for: time })) };
}

const STANDING: Premise = { all: ['awake', uncalled('release-time')] };

/** A call rose while the points were detected and free, and it still stands. */
function called(position: Position, ...also: Premise[]): Premise {
  const free: Premise = {
    all: ['awake', ['lock', false], ['trail', false], [`call-${opposite(position)}`, false], ...also],
  };
  const standing: Premise = { all: [[`call-${position}`, true], free] };
  const before: Premise = { once: { all: [[`call-${position}`, false], DETECTED] }, within: A_MOMENT };
  return { since: { all: [standing, before, { held: free, for: [A_MOMENT, '100 ms'] }] }, while: standing };
}

const TRAILED: Premise = {
  since: {
    all: [
      { held: ['trail', true], for: 'trail-time' },
      { once: DETECTED, within: ['trail-time', A_MOMENT] },
    ],
  },
  while: ['reset', false],
};

const inEachPosition = (position: Position): Invariant[] => [
  {
    name: `An open ${position} blade is not detected`,
    concern: 'safety',
    when: { held: [`${position}-gap`, 'at least "failing-gauge"'], for: 'trail-time' },
    then: [[position, false]],
  },
  {
    name: `Without a cause the points stay detected ${position}, with the motor off`,
    concern: 'safety',
    when: lying(position),
    then: [[position, true], AT_REST, ['bolted', true]],
  },
  {
    name: `Points that lie ${position} report no new failure`,
    when: { since: { all: [lying(position), ['failed', false]] }, while: lying(position) },
    then: [['failed', false]],
  },
  {
    name: `A call to ${position} ends the other detection within the release time`,
    concern: 'safety',
    when: { held: called(position), for: 'release-time' },
    then: [[opposite(position), false]],
  },
  {
    name: `An unobstructed throw to ${position} ends within the throw time`,
    concern: 'timing',
    when: { held: called(position, ['obstruction', 'at most "locking-gauge"']), for: 'throw-time' },
    then: [
      [position, true],
      ['failed', false],
    ],
  },
];

/** For any machine, however it is called. */
export const ofMotor = (idle: (time: Time) => Premise): Invariant[] => [
  {
    name: 'After the inrush the motor keeps to its running current',
    when: idle('inrush-time'),
    then: [['current', 'at most "running-current"']],
  },
  {
    name: 'The motor is off once every call has had its cut-off time',
    concern: 'safety',
    when: idle(['cut-off-time', 'cut-off-window', 'run-down-time']),
    then: [AT_REST],
  },
];

export const invariants: Invariant[] = [
  {
    name: 'Both positions are never detected',
    concern: 'safety',
    never: [
      ['normal', true],
      ['reverse', true],
    ],
  },
  {
    name: 'Unbolted points are not detected',
    concern: 'safety',
    when: { held: ['bolted', false], for: 'release-time' },
    then: UNDETECTED,
  },
  ...POSITIONS.flatMap(inEachPosition),
  {
    name: 'Trailed points are not detected until a reset',
    concern: 'safety',
    when: TRAILED,
    then: UNDETECTED,
  },
  {
    name: 'Trailed points do not run their motor',
    concern: 'safety',
    when: { held: TRAILED, for: 'run-down-time' },
    then: [AT_REST],
  },
  {
    name: 'A failure stays reported until a call is accepted',
    when: { since: { held: { all: [['failed', true], STANDING] }, for: 'release-time' }, while: STANDING },
    then: [['failed', true]],
  },
  ...ofMotor(uncalled),
  { name: 'On CAN it keeps sending its status', concern: 'protocol', sent: ['normal', 'status-gap'] },
];
