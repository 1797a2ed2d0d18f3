import * as fc from 'fast-check';
import { expect, test } from 'vitest';
import { railwayOn } from '../../../tests/support/railway.js';
import { loadStock } from '../load.js';

const set = (railway, name) => railway.interlocking.set(railway.route(name));
const stateOf = (railway, name) => railway.interlocking.stateOf(railway.route(name));

test('a route locks its points, and refuses those that share its blocks or cross it', () => {
  const railway = railwayOn('junction');
  expect(set(railway, 'to-branch')).toBeUndefined();
  expect(railway.aspect('E3')).toBe('stop');
  railway.runFor(4);
  expect(railway.aspect('E3')).toBe('caution');
  for (const rival of ['to-main', 'from-branch', 'from-main'])
    expect(set(railway, rival)).toBe('the route to-branch is locked');
  expect(railway.interlocking.call(railway.pointsNamed('W1'), 'normal')).toBe(
    'the route to-branch is locked',
  );

  railway.interlocking.cancel(railway.route('to-branch'));
  expect([set(railway, 'to-main'), set(railway, 'from-main')]).toEqual([undefined, undefined]);
});

test('a route that a train is approaching stays locked for the release time after it is cancelled', () => {
  const railway = railwayOn('junction');
  set(railway, 'to-main');
  railway.put('A', 'Junction');
  railway.interlocking.cancel(railway.route('to-main'));
  railway.runFor(59.9);
  expect([railway.aspect('E3'), set(railway, 'to-branch')]).toEqual(['stop', 'the route to-main is locked']);
  railway.runFor(0.2);
  expect(set(railway, 'to-branch')).toBeUndefined();
});

test('a route is released behind the train, and not under it', () => {
  const railway = railwayOn('junction');
  set(railway, 'to-main');
  railway.put('A', 'eastbound 1290 m', 'up', 10);
  const call = () => railway.interlocking.call(railway.pointsNamed('W1'), 'reverse');
  railway.runFor(2);
  expect([railway.aspect('E3'), stateOf(railway, 'to-main')]).toEqual(['stop', 'entered']);
  // The rear leaves the points' block after 25.2 s, and that shows clear a second later.
  railway.runFor(24.1);
  expect(call()).toBeDefined();
  railway.runFor(0.2);
  expect([call(), stateOf(railway, 'to-main'), railway.breach]).toEqual([undefined, 'free', undefined]);
});

test('a block that fails and recovers does not release a route', () => {
  const railway = railwayOn('single-line');
  set(railway, 'U2-main');
  for (const isFailed of [true, false]) {
    Object.assign(railway.state('blocks', 'W1T'), { isFailed }).equipment();
    railway.runFor(5);
  }
  expect([railway.aspect('U2'), railway.interlocking.call(railway.pointsNamed('W1'), 'reverse')]).toEqual([
    'stop',
    'the route U2-main is locked',
  ]);
});

test('automatic block shows stop behind a train, and caution behind that', () => {
  const railway = railwayOn('yamanote');
  railway.put('A', 'S5');
  expect(['S2', 'S3', 'S4', 'S5'].map(railway.aspect)).toEqual(['clear', 'caution', 'stop', 'clear']);
});

test('opposing trains pass at the loop whenever they start, and whatever they are', async () => {
  const types = fc.constantFrom('railcar', 'commuter', 'freight');
  await fc.assert(
    fc.property(
      fc.integer({ min: -300, max: 300 }),
      types,
      types,
      fc.constantFrom('timetable', 'flat-out'),
      (leadS, first, second, style) => {
        const railway = railwayOn('single-line');
        const up = railway.put('up', 'Westby', 'up', 0, loadStock(first).stock);
        const down = railway.put('down', 'Easton', 'down', 0, loadStock(second).stock);
        railway.at(1000 * Math.max(0, leadS), () => railway.send(up, 'main.end', style));
        railway.at(1000 * Math.max(0, -leadS), () => railway.send(down, 'main.start', style));
        railway.runFor(3000);
        expect([railway.breach, up.hasLeft, down.hasLeft]).toEqual([undefined, true, true]);
      },
    ),
    { numRuns: 60 },
  );
});

test('trains from every side get through the junction', async () => {
  await fc.assert(
    fc.property(fc.array(fc.nat(200), { minLength: 4, maxLength: 4 }), (startsS) => {
      const railway = railwayOn('junction');
      const journeys = [
        ['Junction', 'up', 'eastbound.end'],
        ['eastbound 800 m', 'up', 'eastbound.end'],
        ['westbound 2700 m', 'down', 'westbound.start'],
        ['Harbour', 'down', 'westbound.start'],
      ];
      const trains = journeys.map(([from, heading, to], index) => {
        const train = railway.put(String(index), from, heading);
        railway.at(1000 * startsS[index], () => railway.send(train, to));
        return train;
      });
      railway.runFor(3000);
      expect([railway.breach, ...trains.map(({ hasLeft }) => hasLeft)]).toEqual([
        undefined,
        true,
        true,
        true,
        true,
      ]);
    }),
    { numRuns: 40 },
  );
});
