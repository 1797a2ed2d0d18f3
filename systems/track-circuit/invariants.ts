// What docs/interfaces/track-circuit.md says of all times.
import type { Invariant, Premise } from 'safeside';

const FED_AT_MOST_FULLY: Premise = ['feed', 'at most "feed"'];

/** The signal is surely not good. */
const SPOILT: Premise = {
  any: [
    ['power-cut', true],
    ['feed', 'below "drop-away-least"'],
    {
      all: [
        FED_AT_MOST_FULLY,
        {
          any: [
            {
              all: [
                ['shunt', true],
                ['shunt-resistance', 'at most "limiting-shunt"'],
              ],
            },
            ['broken-rail', true],
            ['carrier', '"other-carrier"'],
            ['code', '"other-code"'],
          ],
        },
      ],
    },
  ],
};

/** It is surely good, for a receiver that needs no more than this level. */
const good = (level: string): Premise => ({
  all: [
    'awake',
    ['shunt', false],
    ['broken-rail', false],
    ['carrier', '"carrier"'],
    ['code', '"code"'],
    FED_AT_MOST_FULLY,
    {
      any: [
        ['feed', '"feed"'],
        {
          all: [
            ['wet', false],
            ['feed', `above "${level}"`],
          ],
        },
      ],
    },
  ],
});

/** The clearing time cannot yet have begun. */
const unready = (output: string): Premise => ({
  since: {
    any: [
      { held: SPOILT, for: 'occupy-time' },
      { all: [{ held: SPOILT, for: 'break-time' }, [output, false]] },
    ],
  },
  while: { any: [SPOILT, ['feed', 'below "pick-up-least"']] },
});

export const invariants: Invariant[] = [
  ...Object.entries({ clear: 'The link shows occupied', relay: 'The relay is down' }).map(
    ([output, words]): Invariant => ({
      name: `${words} without a good signal, and for the clearing time after it`,
      concern: 'safety',
      when: { once: unready(output), within: 'clearing-time' },
      then: [[output, false]],
    }),
  ),
  {
    name: 'With a good signal the track clears, and stays clear',
    when: {
      since: { held: good('pick-up-most'), for: ['clearing-time', 'clearing-window'] },
      while: good('drop-away-most'),
    },
    then: [
      ['clear', true],
      ['relay', true],
    ],
  },
];
