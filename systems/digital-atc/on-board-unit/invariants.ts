// What docs/interfaces/atc-on-board.md says of the unit's wires at all times. What depends on its line is in expected/.
import type { Invariant, Premise } from 'safeside';
import { PART_NAMES } from './pins.js';

const failed = (part: string): Premise => [`fail-${part}`, true];

const lasting = (...all: Premise[]): Premise => ({ held: { all: ['awake', ...all] }, for: 'reaction-time' });

const sending = (telegram: string, signal: string, period: string): Invariant => ({
  name: `It sends ${telegram} every ${period}`,
  concern: 'protocol',
  sent: [signal, [period, 'frame-jitter']],
});

export const invariants: Invariant[] = [
  {
    name: 'Without a control unit or a database, the emergency brake is on',
    concern: 'safety',
    when: { any: ['control', 'database'].map((pair) => lasting(failed(`${pair}-1`), failed(`${pair}-2`))) },
    then: [['emergency', true]],
  },
  {
    name: 'A failed part is reported',
    concern: 'safety',
    when: { any: PART_NAMES.map((part) => lasting(failed(part))) },
    never: [['failed-part', 'none']],
  },
  sending('brake', 'emergency', '100 ms'),
  sending('monitor', 'permitted', '200 ms'),
  sending('position', 'located', '200 ms'),
  sending('recalled', 'recalled-number', '500 ms'),
];
