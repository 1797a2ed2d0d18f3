import * as fc from 'fast-check';
import { expect, test } from 'vitest';
import { frameMsOf, largestFrame, neededCycleMs, PAPER, RINGS } from './budget.js';
import { USUAL } from './figures.js';
import { simulatedCycleMs, worstFailure } from './trials.js';

const designs = fc
  .record({
    cars: fc.integer({ min: 2, max: 40 }),
    tries: fc.integer({ min: 1, max: 5 }),
    bitsPerSecond: fc.integer({ min: 9600, max: 1e7 }),
    cycleMs: fc.integer({ min: 50, max: 20_000 }),
  })
  .map((design) => ({ ...PAPER, ...design }));

test("the paper's figure for the ordinary ring, and its equations 1 to 3 for the other", () => {
  expect(largestFrame('ordinary', PAPER)).toEqual({ frameMs: expect.closeTo(0.126, 3), bytes: 15 });
  // 10 (t + 31 × 20 ns) + 11 ms < 31.25 ms
  expect(largestFrame('bypass', PAPER)).toEqual({
    frameMs: expect.closeTo(2.025 - 31 * 20e-6, 9),
    bytes: 253,
  });
});

test('the worst case by simulation is the formula, less the modules that no frame passes', async () => {
  await fc.assert(
    fc.property(
      designs,
      fc.constantFrom(...RINGS),
      fc.integer({ min: 1, max: 500 }),
      (design, ring, bytes) => {
        const { cars, tries, bypassMs } = design;
        // The furthest car is half-way round, by either loop.
        const unpassed = 2 * (cars - 1) - 2 * (Math.floor(cars / 2) - 1);
        const spareMs = ring === 'bypass' ? cars * (2 * tries - 1) * unpassed * bypassMs : 0;
        expect(simulatedCycleMs(ring, bytes, design) + spareMs).toBeCloseTo(
          neededCycleMs(ring, frameMsOf(bytes, design), design),
          4,
        );
      },
    ),
  );
});

test('the largest frame meets the deadline, and one byte more does not', async () => {
  await fc.assert(
    fc.property(designs, fc.constantFrom(...RINGS), (design, ring) => {
      const { bytes } = largestFrame(ring, design);
      const cycleMs = (size) => neededCycleMs(ring, frameMsOf(size, design), design);
      expect(bytes === 0 || cycleMs(bytes) < design.cycleMs).toBe(true);
      expect(cycleMs(bytes + 1)).toBeGreaterThan(design.cycleMs - 1e-6);
    }),
  );
});

test('a cut fibre costs no time: a round is 31 exchanges of 3.6 ms, each with 1 ms to make its command', () => {
  expect(worstFailure(USUAL, 'cut fibre')).toMatchObject({
    count: 4 * 64,
    timeMs: expect.closeTo(31 * 4.6, 1),
  });
});

test('the search for the worst failure finds a deadline that is missed', () => {
  const figures = { ...USUAL, cars: 6 };
  expect(worstFailure(figures, 'babbling car').timeMs).toBeLessThan(1000);
  expect(worstFailure({ ...figures, takeoverMs: 900 }, 'dead car')).toMatchObject({
    failure: 'car 1 dead',
    timeMs: expect.toSatisfy((ms) => ms > 1000),
  });
});
