import { expect, test } from 'vitest';
import { judge } from './judge.js';

const condition = (signal) => ({ signal, text: 'true', equals: true, maxGapMs: 150 });

/** A sample every 100 ms from 0: `1` is true, `0` false, `?` no value, and a space none at all. */
function verdictOf(limitMs, ...waves) {
  const samples = [...waves[0]].flatMap((mark, at) =>
    mark === ' '
      ? []
      : {
          fromMs: 100 * at,
          toMs: 100 * at,
          values: Object.fromEntries(
            waves.map((wave, index) => [index, { 0: false, 1: true, '?': 'NaN' }[wave[at]]]),
          ),
        },
  );
  const conditions = waves.map((_, index) => condition(String(index)));
  return judge({ kind: 'within', conditions, since: { text: '', fromMs: 0, toMs: 0 }, limitMs }, samples)
    .verdict;
}

test.for([
  ['pass', 300, '1'],
  ['pass', 300, '0001'],
  ['inconclusive', 350, '00001'],
  ['fail', 350, '000001'],
  ['fail', 350, '00000000000'],
  ['inconclusive', 350, '0   0000000'],
  ['inconclusive', 350, '00?00000000'],
  ['inconclusive', 350, '000'],
  ['inconclusive', 350, ' '],
  ['pass', 300, '0111', '0001'],
  ['fail', 350, '0100000000', '0011111111'],
])('%s within %i ms: %j', ([verdict, limitMs, ...waves]) => {
  expect(verdictOf(limitMs, ...waves)).toBe(verdict);
});

test.for([
  ['inconclusive', ['p 1 0', 'q 0 100', 'q 1 140']],
  ['inconclusive', ['p 1 0', 'q 1 100', 'p 0 140']],
  ['pass', ['p 1 0', 'q 1 100', 'p 1 140']],
])('%s for signals that are sampled apart: %j', ([verdict, texts]) => {
  const samples = texts
    .map((text) => text.split(' '))
    .map(([name, value, atMs]) => ({ fromMs: +atMs, toMs: +atMs, values: { [name]: value === '1' } }));
  const since = { text: '', fromMs: 0, toMs: 0 };
  expect(
    judge({ kind: 'within', conditions: ['p', 'q'].map(condition), since, limitMs: 500 }, samples).verdict,
  ).toBe(verdict);
});
