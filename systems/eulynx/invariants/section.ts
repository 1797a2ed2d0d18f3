// What docs/interfaces/eulynx.md says of an SCI section at all times.
import type { Invariant, Premise } from 'safeside';
import { held, reportsOnly, uncommanded } from './premises.js';

const STATES = ['vacant', 'occupied', 'disturbed'];
const A_MOMENT = '300 ms';
/** A command that came before may not have been obeyed yet. */
const UNFORCED = uncommanded('reaction-time');
const SOUND: Premise = { all: ['awake', ['failure', false]] };

const changed = (to: boolean): Premise => ({
  all: [['shunt', to], { once: ['shunt', !to], within: A_MOMENT }],
});

/** From a cause until the next command to force it clear, or the end of `also`. */
const after = (cause: Premise, ...also: Premise[]): Premise =>
  held(
    { since: { all: [cause, UNFORCED] }, while: { all: [['commanded', false], ...also] } },
    'reaction-time',
  );

const EMPTY: Premise = {
  all: [['reported', 'vacant'], held({ all: [['shunt', false], SOUND] }, 'reaction-time')],
};

export const sectionInvariants: Invariant[] = [
  {
    name: 'With axles in it, it is not vacant until it is forced clear',
    concern: 'safety',
    when: {
      any: [
        after(changed(true), ['shunt', true]),
        after({ all: [changed(false), held(['miscount', true], A_MOMENT)] }),
      ],
    },
    then: [['reported', 'not vacant']],
  },
  {
    name: 'It is disturbed while a failure lasts',
    concern: 'safety',
    when: held(['failure', true], 'reaction-time'),
    then: reportsOnly('disturbed', STATES),
  },
  {
    name: 'After a disturbance or a loss of power it is disturbed until it is forced clear',
    concern: 'safety',
    when: after({
      any: [['reported', 'disturbed'], held(['failure', true], 'reaction-time'), ['ordered', 'nothing']],
    }),
    then: reportsOnly('disturbed', STATES),
  },
  {
    name: 'It is vacant whenever all that came in has been counted out',
    when: held({ all: [['shunt', false], after(EMPTY, SOUND, ['miscount', false])] }, 'reaction-time'),
    then: reportsOnly('vacant', STATES),
  },
  {
    name: 'It is not disturbed without a cause',
    when: after(EMPTY, SOUND),
    then: [['reported', 'not disturbed']],
  },
];
