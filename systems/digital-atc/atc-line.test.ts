import * as fc from 'fast-check';
import { expect, test } from 'vitest';
import { fileWith, plainStock, railwayOn } from '../../tests/support/railway.js';
import { loadLine, loadStock } from '../../rig/line/load.js';
import { AtcLine } from './atc-line.js';
import { equip } from './fleet.js';
import { minimumHeadway } from './headway.js';

const lineOf = (document) => loadLine(fileWith(JSON.stringify({ version: 1, ...document }))).line;
const byPlace = (values, unit) =>
  Object.fromEntries(values.map((value, at) => [`${1000 + 450 * at} m`, `${value} ${unit}`]));

test('on any line, Digital ATC keeps a reckless driver within the limits and short of the train ahead', async () => {
  const lines = fc.record({
    block: fc.integer({ min: 100, max: 700 }),
    limits: fc.array(fc.constantFrom(25, 45, 60, 90, 120), { maxLength: 6 }),
    gradients: fc.array(fc.integer({ min: -25, max: 20 }), { maxLength: 6 }),
    type: fc.constantFrom('commuter', 'commuter-2', 'railcar', 'high-speed'),
    wear: fc.constantFrom(0, 0.03),
  });
  await fc.assert(
    fc.property(lines, ({ block, limits, gradients, type, wear }) => {
      const railway = railwayOn(
        lineOf({
          limit: '100 km/h',
          layout: { block: `${block} m`, transponders: ['50 m'], stations: { A: '0 km', B: '5 km' } },
          tracks: {
            main: { length: '5 km', limits: byPlace(limits, 'km/h'), gradients: byPlace(gradients, '‰') },
          },
        }),
      );
      const { stock } = loadStock(type);
      railway.put('ahead', 'main 4500 m', 'up', 0, stock);
      const train = Object.assign(railway.put('A', 'main 400 m', 'up', 0, stock), { wear });
      equip(new AtcLine(railway), train, 'digital');
      railway.dispatch(train, 'reckless');
      railway.runFor(900);
      expect(railway.breach?.text).toBeUndefined();
      expect(train.placeM).toBeGreaterThan(4500 - stock.lengthM - block - 50);
    }),
    { numRuns: 40 },
  );
});

test.for([100, 400])('with blocks of %i m, stepped ATC stops a reckless driver short too', (block) => {
  const railway = railwayOn(
    lineOf({ limit: '100 km/h', layout: { block: `${block} m`, stations: { A: '0 km', B: '5 km' } } }),
  );
  const { stock } = loadStock('commuter');
  railway.put('ahead', 'main 4500 m', 'up', 0, stock);
  const train = railway.put('A', 'main 400 m', 'up', 0, stock);
  equip(new AtcLine(railway), train, 'stepped');
  railway.dispatch(train, 'reckless');
  railway.runFor(600);
  expect(railway.breach).toBeUndefined();
  expect(train.placeM).toBeGreaterThan(3400);
  expect(train.speedMps).toBe(0);
});

test('two trains pass at a loop under Digital ATC, across a boundary and over points', () => {
  const railway = railwayOn('single-line');
  const atc = new AtcLine(railway);
  const trains = [railway.put('A', 'Westby', 'up'), railway.put('B', 'Easton', 'down')];
  for (const train of trains) equip(atc, train, 'digital');
  railway.send(trains[0], 'Easton');
  railway.send(trains[1], 'Westby');
  railway.runFor(900);
  expect(railway.breach).toBeUndefined();
  expect(trains.map(({ driver }) => driver.arrivedMs !== undefined)).toEqual([true, true]);
});

test('the minimum headway is its closed form', () => {
  const line = lineOf({
    limit: '90 km/h',
    layout: { block: '300 m', stations: { A: '0 km', B: '3 km', C: '6 km' } },
  });
  const speed = 87 / 3.6;
  // The pattern for the platform's end at 3010 m comes before the driver's own braking. So as the follower
  // meets it, the leader's rear must have been 1 s beyond the next block, which ends at 3309 m.
  const meetsM = 3010 - (10 + 1.25 * speed + speed ** 2 / 1.4);
  const headwayS =
    (3000 - speed ** 2 / 1.6 - meetsM) / speed + speed / 0.8 + 50 + speed / 2 + 409 / speed + 1;
  const { seconds } = minimumHeadway(
    { line, stock: plainStock(), from: 'A', to: 'main 5 km', dwellMs: 50_000 },
    'digital',
  );
  // A message may come up to 320 ms later.
  expect(seconds[1]).toBeGreaterThan(headwayS - 0.1);
  expect(seconds[0]).toBeLessThan(headwayS + 0.42);
});
