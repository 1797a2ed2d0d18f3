// What docs/interfaces/level-crossing.md says of all times.
import type { Invariant, Premise, State } from 'safeside';

const ASKED: Premise = {
  all: [
    'awake',
    {
      any: [
        ['close-a', true],
        ['close-b', true],
      ],
    },
  ],
};
const UNASKED: Premise = { all: ['awake', ['close-a', false], ['close-b', false]] };
const SOUND: Premise = { all: [ASKED, ['jam', false], ['obstacle', false], ['proof-cut', false]] };
const UP: State = ['barrier', 'at least "moving-angle"'];
const DOWN: State = ['barrier', 'at most "down-angle"'];
const OPEN: Premise = { all: ['awake', ['warning', false], UP] };
const CLOSING = ['response-time', 'warning-time', 'warning-window', 'barrier-time'];

const permission = (isGiven: boolean): State[] => [
  ['passing-allowed', isGiven],
  ['proceed', isGiven],
];
const lately = (held: Premise): Premise => ({ held, for: 'response-time' });

const lost = (held: Premise): Premise => ({ held, for: ['link-time-out', 'time-out-window'] });

const HINDRANCES: Record<string, Premise> = {
  'with an obstacle': ['obstacle', true],
  'without proof of the barriers': ['proof-cut', true],
  'with the barriers up': ['barrier', 'above "down-angle"'],
  'without power': ['power-cut', true],
  'with the link lost': ['link-lost', true],
  unasked: UNASKED,
};

export const invariants: Invariant[] = [
  ...Object.entries(HINDRANCES).map(([words, hindrance]): Invariant => ({
    name: `Passing is not allowed ${words}`,
    concern: 'safety',
    when: lately(hindrance),
    then: permission(false),
  })),
  {
    name: 'Passing is not allowed without the link, even as it wakes',
    concern: 'safety',
    when: lost('cut off'),
    then: permission(false),
  },
  {
    name: 'A lost link is reported, and the road is warned',
    concern: 'safety',
    when: lost({ all: ['awake', 'cut off'] }),
    then: [
      ['link-lost', true],
      ['warning', true],
    ],
  },
  {
    name: 'Passing is allowed only in the state closed',
    concern: 'safety',
    never: [
      ['passing-allowed', true],
      ['state', 'not closed'],
    ],
  },
  {
    name: 'The road is warned while a train asks, the link is lost or the barriers are not up',
    concern: 'safety',
    when: lately({
      all: ['awake', { any: [ASKED, ['link-lost', true], ['barrier', 'below "moving-angle"']] }],
    }),
    then: [
      ['warning', true],
      ['state', 'not open'],
    ],
  },
  {
    name: 'The barriers stay up for the warning time',
    concern: 'safety',
    when: {
      all: [
        { once: OPEN, within: 'warning-time' },
        { since: OPEN, while: 'awake' },
      ],
    },
    then: [UP],
  },
  {
    name: 'The barriers come down for a train, and stay down',
    concern: 'safety',
    when: {
      since: {
        any: [
          { held: { all: [ASKED, ['jam', false]] }, for: CLOSING },
          lately({ all: [ASKED, ['state', 'closed']] }),
        ],
      },
      while: ASKED,
    },
    then: [DOWN],
  },
  {
    name: 'A sound crossing allows a train that asks, and goes on doing so',
    when: {
      since: {
        any: [
          { held: SOUND, for: [...CLOSING, 'proving-time', 'permit-time'] },
          { held: { all: [SOUND, ['state', 'closed']] }, for: 'permit-time' },
        ],
      },
      while: SOUND,
    },
    then: permission(true),
  },
  {
    name: 'It opens behind the last train, and stays open',
    when: {
      since: {
        any: [
          {
            held: { all: [UNASKED, ['jam', false]] },
            for: ['response-time', 'barrier-time', 'response-time'],
          },
          lately({ all: [UNASKED, ['state', 'open']] }),
        ],
      },
      while: UNASKED,
    },
    then: [['state', 'open'], ['warning', false], UP],
  },
  {
    name: 'A working link is not reported lost',
    when: lately({ any: [ASKED, UNASKED] }),
    then: [['link-lost', false]],
  },
  { name: 'It keeps sending its status', concern: 'protocol', sent: ['state', 'status-gap'] },
];
