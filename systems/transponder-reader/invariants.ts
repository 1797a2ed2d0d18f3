// What docs/interfaces/transponder-reader.md says of all times.
import type { Invariant, Premise } from 'safeside';

/** A passage at 3 km/h, and the time in which it must then be counted. */
const LONGEST = ['720 ms', 'count-time'];

const standing = (level: boolean): Premise => ({ held: { all: ['awake', ['pass', level]] }, for: LONGEST });

const antenna = (isCut: boolean): Premise => ({
  held: { all: ['awake', ['antenna-cut', isCut]] },
  for: 'antenna-time',
});

export const invariants: Invariant[] = [
  {
    name: 'Nothing is reported or counted without a passage',
    concern: 'safety',
    when: { any: [standing(true), standing(false)] },
    steady: ['reports', 'rejected'],
  },
  {
    name: 'A damaged telegram is not reported',
    concern: 'safety',
    when: { held: { all: ['awake', ['damage', 'not intact']] }, for: LONGEST },
    steady: ['reports'],
  },
  {
    name: 'A failed antenna is reported',
    concern: 'safety',
    when: antenna(true),
    then: [['antenna-failed', true]],
  },
  { name: 'A sound antenna is not reported', when: antenna(false), then: [['antenna-failed', false]] },
  { name: 'It keeps sending its status', concern: 'protocol', sent: ['antenna-failed', 'status-gap'] },
];
