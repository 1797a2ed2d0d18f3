// The invariants of the field controllers that need only their wires. They judge a user's own scenarios too,
// and have every output sampled throughout, for the watch that knows what is due of it.
import type { Invariant, State } from 'safeside';

const withoutPower = (name: string, then: State[]): Invariant => ({
  name,
  concern: 'safety',
  when: { held: ['power-cut', true], for: '500 ms' },
  then,
});

const off = (...pins: string[]): State[] => pins.map((pin) => [pin, false]);
const RELAYS = ['output-1', 'output-2'];

export const invariants: Record<string, Invariant[]> = {
  'nescs-fc': [
    withoutPower('Without power every output is off', [
      ...off(...RELAYS, 'red', 'yellow', 'green', 's-transponder', 'feed', 'own-indicator', 'rear-indicator'),
      ['p-transponder', 0],
    ]),
  ],
  'nescs-interface-fc': [withoutPower('Without power both relays are down', off(...RELAYS))],
  'nescs-boundary-fc': [
    ...['serial', 'ethernet'].flatMap((medium) => RELAYS.map((relay) => `${medium}-${relay}`)),
    'encoder-ats-p',
  ].map((pin) => ({
    name: `It sends ${pin} every 100 ms`,
    concern: 'timing',
    when: 'undisturbed',
    sent: [pin, ['125 ms', 'timing-margin']],
  })),
};
