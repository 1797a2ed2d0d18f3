import * as fc from 'fast-check';
import { expect, test } from 'vitest';
import { plainLine, plainStock, railwayOn } from '../../../tests/support/railway.js';

const stock = () => plainStock();
const signalled = () => plainLine({}, { signals: { S: { at: 'main 3 km', facing: 'up' } } });
const force = (railway, name, lie) => railway.state('points', name).equipment(lie);

// Each case gives its line, what is done, and the monitor, time and text of the breach.
test.for([
  [
    'a train catches another up',
    () => plainLine(),
    (r) => [r.put('A', 'main 1 km', 'up', 30, stock()), r.put('B', 'main 2 km', 'up', 10, stock())],
    'collision',
    45,
    'A ran into B at 108 km/h, at main 2350 m',
  ],
  [
    'two meet head on',
    () => plainLine(),
    (r) => [r.put('A', 'main 1 km', 'up', 30, stock()), r.put('B', 'main 2 km', 'down', 10, stock())],
    'collision',
    25,
    'at main 1750 m',
  ],
  [
    'the one ahead brakes',
    () => plainLine(),
    (r) => {
      const [, ahead] = [
        r.put('A', 'main 1 km', 'up', 30, stock()),
        r.put('B', 'main 1150 m', 'up', 30, stock()),
      ];
      r.runFor(5);
      r.change(ahead, () => (ahead.braking = { notch: 'emergency' }));
    },
    'collision',
    15,
    'A ran into B',
  ],
  [
    'two meet on a diamond',
    () => 'junction',
    (r) => [r.put('A', 'branch 170 m', 'up', 0), r.put('B', 'westbound 1650 m', 'down', 10)],
    'collision',
    10,
    'on the diamond X1',
  ],
  [
    'a sleeping driver passes a signal',
    signalled,
    (r) => r.dispatch(r.put('A', 'main 1 km', 'up', 40, stock()), 'asleep'),
    'authority overrun',
    50,
    'passed the signal S at stop, at 144 km/h, at main 3000 m',
  ],
  [
    'a late one does too',
    signalled,
    (r) =>
      r.dispatch(r.put('A', 'main 1 km', 'up', 40, plainStock({ 'top-speed': '144 km/h' })), 'late-braking'),
    'authority overrun',
    32.875 + 40 - Math.sqrt(230),
    'signal S',
  ],
  [
    'a train hits the buffers',
    () => plainLine({ end: 'buffer' }),
    (r) => r.put('A', 'main 9 km', 'up', 20, stock()),
    'authority overrun',
    50,
    'buffer stop',
  ],
  [
    'a train enters a limit too fast',
    () => plainLine({ limits: { '2 km': '70 km/h' } }),
    (r) => r.put('A', 'main 1 km', 'up', 20, stock()),
    'overspeed',
    50,
    '72 km/h, where its limit is 70',
  ],
  [
    'one runs away downhill',
    () => plainLine({ limits: { 0: '71 km/h' }, gradients: { 0: '-150 ‰' } }),
    (r) =>
      ((train) => r.change(train, () => (train.braking = { notch: 7 })))(
        r.put('A', 'main 1 km', 'up', 10, stock()),
      ),
    'overspeed',
    10 / (0.15 * 9.80665 - 1),
    '72 km/h',
  ],
  [
    'points move under a train',
    () => 'single-line',
    (r) => [r.put('A', 'main 1760 m'), r.runFor(3), force(r, 'W1', 'reverse')],
    'points',
    3,
    'W1 moved under the train A, at main 1750 m (zone western)',
  ],
  [
    'a train meets moving points',
    () => 'single-line',
    (r) => [r.put('A', 'main 1730 m', 'up', 10), force(r, 'W1', 'reverse')],
    'points',
    2,
    'blades open',
  ],
  [
    'points are run through',
    () => 'single-line',
    (r) => r.put('A', 'loop 450 m', 'up', 10),
    'points',
    5,
    'ran through the points W2, which lay normal',
  ],
  [
    'a train reaches a crossing too soon',
    () => 'single-line',
    (r) => r.put('A', 'main 2900 m', 'up', 20),
    'open crossing',
    5,
    'Mill-Lane',
  ],
  [
    'it meets a car there',
    () => 'single-line',
    (r) => [r.put('A', 'main 2800 m', 'up', 20), (r.state('crossings', 'Mill-Lane').isObstructed = true)],
    'collision',
    10,
    'obstacle',
  ],
  [
    'rust hides a train',
    () => 'single-line',
    (r) => [(r.state('blocks', 'Main').filmOhm = 3), r.put('A', 'main 1820 m', 'up', 10)],
    'train detection',
    1.5,
    'the block Main showed clear',
  ],
])('a monitor trips when %s', ([, lineOf, act, monitor, atS, text]) => {
  const railway = railwayOn(lineOf());
  act(railway);
  railway.runFor(300);
  expect(railway.breach).toMatchObject({
    monitor,
    atMs: expect.closeTo(1000 * atS, 1),
    text: expect.stringContaining(text),
  });
});

test('none trips for trains that come close', () => {
  const railway = railwayOn(plainLine({ limits: { 0: '72 km/h' } }));
  railway.put('A', 'main 1 km', 'up', 20.2, stock());
  railway.put('B', 'main 1100.1 m', 'up', 20.2, stock());
  railway.put('C', 'main 799 m', 'down', 20, stock());
  railway.runFor(1000);
  expect([railway.breach, ...[...railway.trains.values()].map(({ hasLeft }) => hasLeft)]).toEqual([
    undefined,
    true,
    true,
    true,
  ]);
});

test('any two trains that share a track collide when and only when their paths meet', async () => {
  const speed = fc.integer({ min: 0, max: 60 });
  await fc.assert(
    fc.property(
      speed,
      speed,
      fc.boolean(),
      fc.boolean(),
      fc.array(fc.integer({ min: 1, max: 9999 }), { maxLength: 30 }),
      (behind, ahead, isOpposed, isAheadFirst, cuts) => {
        const railway = railwayOn(plainLine({}, { joints: cuts.map((atM) => `main ${atM} m`) }));
        const puts = [
          () => railway.put('A', 'main 1 km', 'up', behind, stock()),
          () => railway.put('B', 'main 2 km', isOpposed ? 'down' : 'up', ahead, stock()),
        ];
        for (const put of isAheadFirst ? puts.reverse() : puts) put();
        railway.runFor(5000);
        const meetS = isOpposed ? 1000 / (behind + ahead) : 900 / (behind - ahead);
        const meets = meetS > 0 && meetS < Infinity && 1000 + behind * meetS < 10_000;
        fc.pre(1000 + behind * meetS !== 10_000);
        expect(railway.breach?.atMs).toEqual(meets ? expect.closeTo(1000 * meetS, 1) : undefined);
      },
    ),
    { numRuns: 300 },
  );
});
