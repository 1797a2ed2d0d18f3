// What docs/interfaces/eulynx.md says of an SCI point at all times.
import type { Invariant, Premise, State, Time } from 'safeside';
import { AT_REST, ofMotor } from '../../point-machine/invariants.js';
import { opposite, POSITIONS, type Position } from '../../point-machine/mechanism.js';
import { SIDES } from '../point.js';
import { held, reportsOnly, uncommanded } from './premises.js';

const POSITION = ['right', 'left', 'none', 'trailed'];
const DETECTED: Premise = { any: POSITIONS.map((position): State => ['reported', SIDES[position]]) };
const SETTLING: Time = ['release-time', 'run-down-time'];
const A_MOMENT = '300 ms';

const closed = (position: Position): State[] => [
  [`${position}-gap`, 'below "failing-gauge"'],
  ['bolted', true],
];

/** It was there, and nothing since can have taken it away. `also` must have lasted too. */
function lying(position: Position, there: Premise, ...also: Premise[]): Premise {
  const unmoved: Premise = {
    any: [
      ['ordered', SIDES[position]],
      ['commanded', false],
    ],
  };
  const left: Premise = { all: [['trail', false], unmoved, ...also] };
  return { since: held({ all: [there, left] }, SETTLING), while: left };
}

/** The order came while it was detected on the other side, and still stands. */
function throwing(position: Position): Premise {
  const free: Premise = { all: ['awake', ['trail', false], ['obstruction', 'at most "locking-gauge"']] };
  const ordered: Premise = { all: [['ordered', SIDES[position]], free] };
  const other = SIDES[opposite(position)];
  const before: Premise = {
    once: {
      all: [
        ['ordered', `not ${SIDES[position]}`],
        ['reported', other],
      ],
    },
    within: A_MOMENT,
  };
  return { since: { all: [ordered, before] }, while: ordered };
}

const TRAILED: Premise = {
  since: {
    all: [
      held({ all: [['trail', true], 'awake'] }, 'reaction-time'),
      { once: DETECTED, within: ['reaction-time', 'lateness', A_MOMENT] },
      uncommanded(['reaction-time', 'release-time', A_MOMENT]),
    ],
  },
  while: ['commanded', false],
};

function onEachSide(position: Position): Invariant[] {
  const [side, other] = [SIDES[position], SIDES[opposite(position)]];
  const atRest: Premise = { all: [...closed(position), AT_REST] };
  return [
    {
      name: `With its ${position} blade open it does not report ${side}`,
      concern: 'safety',
      when: held([`${position}-gap`, 'at least "failing-gauge"'], 'trail-time'),
      then: [['reported', `not ${side}`]],
    },
    {
      name: `Without a command or a wheel it stays bolted ${side}, with the motor off`,
      concern: 'safety',
      when: { any: [lying(position, atRest), lying(position, ['reported', side])] },
      then: [...closed(position), AT_REST],
    },
    {
      name: `Without those, or a loss of power, it goes on reporting ${side}`,
      when: lying(position, ['reported', side], 'awake'),
      then: reportsOnly(side, POSITION),
    },
    {
      name: `A command to the ${side} ends the report of ${other} within the release time`,
      concern: 'safety',
      when: held(['ordered', side], 'release-time'),
      then: [['reported', `not ${other}`]],
    },
    {
      name: `It reports its arrival on the ${side} within the reaction time`,
      concern: 'timing',
      when: held({ all: [throwing(position), atRest] }, 'reaction-time'),
      then: reportsOnly(side, POSITION),
    },
    {
      name: `An unobstructed movement to the ${side} ends within the throw time`,
      concern: 'timing',
      when: held(throwing(position), 'throw-time'),
      then: [...closed(position), ...reportsOnly(side, POSITION)],
    },
  ];
}

export const pointInvariants: Invariant[] = [
  {
    name: 'Unbolted, it reports no end position',
    concern: 'safety',
    // A command may withdraw the bolt before any sample has shown it home.
    when: held(
      {
        all: [
          ['bolted', false],
          ['commanded', false],
        ],
      },
      'release-time',
    ),
    then: POSITIONS.map((position) => ['reported', `not ${SIDES[position]}`]),
  },
  ...POSITIONS.flatMap(onEachSide),
  {
    name: 'It reports trailing until the next command',
    concern: 'safety',
    when: TRAILED,
    then: reportsOnly('trailed', POSITION),
  },
  {
    name: 'It reports trailing only after a wheel',
    when: { since: { all: [DETECTED, held(['trail', false], 'reaction-time')] }, while: ['trail', false] },
    then: [['reported', 'not trailed']],
  },
  {
    name: 'After trailing or a loss of power the motor is off until the next command',
    concern: 'safety',
    when: held({ any: [TRAILED, ['ordered', 'nothing']] }, 'run-down-time'),
    then: [AT_REST],
  },
  ...ofMotor(uncommanded),
];
