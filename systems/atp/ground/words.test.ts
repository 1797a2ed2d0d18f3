import { expect, test } from 'vitest';
import { codesOf } from '../codes.js';
import { authorityWord, blockWord, loopWord, stepWord, trackDataWord } from './words.js';

/** Blocks of 400 m up to a stop. From v the train needs 10 m + v² / 1 m/s². */
const outlookOf = (count, more = {}) => ({
  number: 3,
  stopM: 400 * count,
  signals: [],
  blocks: Array.from({ length: count }, (_, index) => ({
    index,
    fromM: 400 * index,
    lengthM: 400,
    kmh: 110,
  })),
  limits: [],
  fall: 0,
  braking: { mps2: 0.5, delayS: 0 },
  ...more,
});

test('a block carries the highest step from which the blocks after it are enough', () => {
  const table = codesOf('tone', 0, [
    [1, 0],
    [2, 36],
    [3, 72],
    [4, 108],
  ]);
  // 72 to 0 km/h takes 410 m, 72 to 36 takes 310 m, and 108 to 72 takes 510 m.
  expect([1, 2, 3, 4, 5].map((count) => stepWord(table)(outlookOf(count)).tone)).toEqual([1, 2, 3, 3, 4]);
});

test("the speeds at a block's ends lie on the pattern, rounded down", () => {
  // √790 m/s is 101.2 km/h, and √390 m/s is 71.1 km/h.
  expect(blockWord(outlookOf(2))).toMatchObject({ entry: 100, exit: 70, length: 400 });
  expect(blockWord(outlookOf(1))).toMatchObject({ entry: 70, exit: 0 });
});

test('an authority is rounded to the safe side, and ends at a restriction that it has no room for', () => {
  const limits = [
    { fromM: 103, lengthM: 50, kmh: 47 },
    { fromM: 703, lengthM: 50, kmh: 30 },
  ];
  expect(authorityWord(outlookOf(5, { limits }), { restrictions: 1, stepM: 4 })).toEqual({
    limit: 110,
    distance: 700,
    'slow-start': 100,
    'slow-length': 56,
    'slow-speed': 45,
  });
  expect(authorityWord(outlookOf(5, { limits }), { restrictions: 2 })).toMatchObject({
    distance: 2000,
    'second-start': 703,
  });
});

test('a fall is rounded up, and a deceleration down', () => {
  expect(trackDataWord({ restrictions: 1 }, 3)(outlookOf(1, { fall: 0.01 })).fall).toBe(12);
  expect(loopWord(outlookOf(1, { braking: { mps2: 0.779, delayS: 0 } })).deceleration).toBeCloseTo(0.77);
});
