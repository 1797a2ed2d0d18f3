// What docs/interfaces/utcs.md says of all times. The monitors give each rule a signal, which says how it was broken.
import type { Invariant } from 'safeside';

export const KEPT = 'kept';

const RULES = {
  form: ['protocol', 'Every datagram is sound, and is for a correspondent that the centre has'],
  stamps: [
    'protocol',
    'Each stamp is higher than the last, and each echo is the highest stamp that has come',
  ],
  repeats: ['timing', 'Each datagram is sent on both networks, at least once a second'],
  start: ['safety', 'Nothing is given or called after a start, until every train is located'],
  extension: ['safety', 'A path is extended only with a fresh roster, and with every train located'],
  'longest-path': ['safety', 'A path ends short of whatever is not reported right for it'],
  'shortest-path': ['timing', 'A path reaches as far as its train needs, and is cut back only for a cause'],
  commands: ['protocol', "A command has the rear of its train, and the line's restrictions and fall"],
  'points-calls': ['safety', 'Points are called only as a route needs them, and keep their last call'],
  'crossing-calls': [
    'safety',
    'A crossing is called only for trains that need it, and until they have passed',
  ],
} as const;

export type Rule = keyof typeof RULES;

/** Says that the centre has broken a rule. */
export type Breach = (rule: Rule, seen: string) => void;

export const rules = Object.keys(RULES) as Rule[];

export const invariants: Invariant[] = Object.entries(RULES).map(([rule, [concern, name]]) => ({
  name,
  concern,
  then: [[rule, `"${KEPT}"`]],
}));
