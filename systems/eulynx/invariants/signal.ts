// What docs/interfaces/eulynx.md says of an SCI signal at all times.
import type { Invariant, Premise, State } from 'safeside';
import { ASPECTS } from '../signal.js';
import { EITHER } from './orders.js';
import { held, reportsOnly, uncommanded } from './premises.js';

const LUMINOSITIES = ['day', 'night'];
const SOUND: Premise = { all: ['awake', ['lamp-failure', false]] };

const showing = (aspect: string): State[] => [['lamp', aspect], ...reportsOnly(aspect, ASPECTS)];

function ofAspect(aspect: string): Invariant[] {
  const ordered: Premise = { all: [['ordered', aspect], SOUND] };
  return [
    {
      name: `It shows and reports ${aspect} only on that order`,
      concern: 'safety',
      when: held(
        {
          all: [
            ['ordered', `not ${aspect}`],
            ['ordered', `not ${EITHER}`],
          ],
        },
        'reaction-time',
      ),
      then: [
        ['lamp', `not ${aspect}`],
        ['reported', `not ${aspect}`],
      ],
    },
    {
      name: `Ordered to ${aspect} with sound lamps, it keeps to that`,
      when: held(
        { since: { all: [ordered, ['commanded', true], held(SOUND, 'reaction-time')] }, while: ordered },
        'reaction-time',
      ),
      then: showing(aspect),
    },
  ];
}

const FAILED: Premise = {
  since: { all: [held(['lamp-failure', true], 'reaction-time'), uncommanded('reaction-time')] },
  while: ['commanded', false],
};

export const signalInvariants: Invariant[] = [
  ...ASPECTS.filter((aspect) => aspect !== 'stop').flatMap(ofAspect),
  {
    name: 'It is at stop on that order, without a handshake, and from a lamp failure until the next command',
    concern: 'safety',
    when: { all: ['awake', { any: [held(['ordered', 'stop'], 'reaction-time'), FAILED] }] },
    then: showing('stop'),
  },
  ...LUMINOSITIES.map((luminosity): Invariant => ({
    name: `Set to ${luminosity}, it has and reports that luminosity`,
    when: { all: ['awake', held(['ordered-luminosity', luminosity], 'reaction-time')] },
    then: [
      ['dimmed', luminosity === 'night'],
      ...reportsOnly(luminosity, LUMINOSITIES, 'reported-luminosity'),
    ],
  })),
];
