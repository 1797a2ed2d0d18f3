import * as fc from 'fast-check';
import { expect, test } from 'vitest';
import { Counter, isFresh } from './freshness.js';

function freshOf(numbers, modulus = 256) {
  const counter = new Counter(modulus, true);
  return numbers.filter((number) => isFresh(counter.judge(number)));
}

test.for([
  ['wraps', [254, 255, 0, 1], [254, 255, 0, 1]],
  ['loses frames', [7, 9, 40], [7, 9, 40]],
  ['restarts', [40, 41, 0, 1, 2], [40, 41, 1, 2]],
  ['restarts, and loses its first frame', [40, 1, 2], [40, 2]],
  ['is stuck', [7, 7, 7], [7]],
  ['alternates', [7, 8, 7, 8, 7, 8], [7, 8]],
  ['alternates from 0', [0, 1, 0, 1, 0, 1], [0, 1]],
  ['goes round old frames', [7, 8, 9, 7, 8, 9, 7, 8, 9, 10], [7, 8, 9, 10]],
  ['goes round from 0, which only once can be a restart', [0, 1, 2, 0, 1, 2, 0, 1, 2, 0, 1], [0, 1, 2, 1, 2]],
  ['has one old frame among new ones', [10, 7, 11], [10, 11]],
])('a counter that %s', ([, numbers, fresh]) => expect(freshOf(numbers)).toEqual(fresh));

test('a counter of any size is fresh while it counts up, and never while it counts down', async () => {
  await fc.assert(
    fc.property(fc.integer({ min: 1, max: 16 }), fc.nat(), (bits, start) => {
      const modulus = 2 ** bits;
      const counting = (step) =>
        Array.from({ length: 600 }, (_, at) => (start + 600 * modulus + step * at) % modulus);
      expect(freshOf(counting(1), modulus)).toHaveLength(600);
      if (bits > 1) expect(freshOf(counting(-1), modulus)).toHaveLength(1);
    }),
  );
});
