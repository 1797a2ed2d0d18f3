// What docs/interfaces/atp.md says of all times, for any row of the table of systems.
import type { Invariant } from 'safeside';
import type { System } from '../protection.js';
import type { Envelope } from './expectation.js';

/** The stream in which the rig says how each output stands to what the specification allows. */
export const EXPECTED = 'expected';

export const outputsOf = ({ announces, votes }: System): (keyof Envelope)[] => [
  ...(['emergency', 'reason', 'permitted', 'notch', 'alarm'] as const),
  ...(announces ? (['stopping'] as const) : []),
  ...(votes ? (['outvoted'] as const) : []),
];

/** Those that the unit's own telegrams decide. */
export function invariantsOf({ onlyWarns, announces }: System): Invariant[] {
  const hasReason: Invariant = {
    name: `With a reason, ${onlyWarns ? 'the alarm sounds' : 'the emergency brake is on'}`,
    concern: 'safety',
    never: [
      ['reason', 'not none'],
      [onlyWarns ? 'alarm' : 'emergency', false],
    ],
  };
  const invariants: Invariant[] = [
    hasReason,
    {
      name: 'The emergency brake has a reason',
      never: [
        ['reason', 'none'],
        ['emergency', true],
      ],
    },
    { name: 'It keeps sending its status', concern: 'protocol', sent: ['emergency', 'status-gap'] },
  ];
  if (announces)
    invariants.push({
      name: 'It keeps telling the ground',
      concern: 'protocol',
      sent: ['stopping', 'train-gap'],
    });
  return invariants;
}

const [LOW, HIGH] = [-1, 1];

const EXPECTATIONS: [output: keyof Envelope, excess: number, name: string, concern?: 'safety'][] = [
  ['emergency', LOW, 'The emergency brake is on for as long as a fault or a trip lasts', 'safety'],
  ['emergency', HIGH, 'The emergency brake is off without a fault or a trip'],
  ['reason', HIGH, 'Its reason is a fault that it has, or else a trip'],
  ['permitted', HIGH, 'It permits no more than its limits and patterns, and nothing in a fault', 'safety'],
  ['permitted', LOW, 'It permits as much as its limits and patterns'],
  ['notch', LOW, 'The service brake is on while the train is too fast', 'safety'],
  ['notch', HIGH, 'The service brake is off unless it is needed, and within the notches of the train'],
  ['alarm', LOW, 'The alarm sounds when it is due', 'safety'],
  ['alarm', HIGH, 'The alarm is silent without a cause'],
  ['stopping', HIGH, 'It does not say that a passing train will call', 'safety'],
  ['stopping', LOW, 'It says that a calling train will call'],
  ['outvoted', HIGH, 'It names the channel that has failed, and no other'],
];

/** Those that depend on what it has been sent. */
export const expectedOf = (system: System): Invariant[] =>
  EXPECTATIONS.filter(([output]) => outputsOf(system).includes(output)).map(
    ([output, excess, name, concern]) => ({
      name,
      concern,
      messages: [EXPECTED, [{ never: { output, excess } }]],
    }),
  );
