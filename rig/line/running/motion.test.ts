import * as fc from 'fast-check';
import { expect, test } from 'vitest';
import { plainLine, plainStock, railwayOn } from '../../../tests/support/railway.js';
import { fastestRun } from '../running-time.js';

const G = 9.80665;
const brakes = {
  'service-brake': { deceleration: '1 m/s2', 'build-up': '2 s', notches: 4 },
  'emergency-brake': { deceleration: '1.5 m/s2', 'build-up': '1 s' },
};

function brakeFrom(speedMps, notch, stock, track, adhesion = 0.33) {
  const railway = railwayOn(plainLine(track));
  const train = railway.put('A', 'main 200 m', 'up', speedMps, plainStock(stock));
  railway.change(train, () => Object.assign(train, { adhesion, braking: { notch } }));
  railway.runFor(600);
  return train;
}

// With a build-up time T, the distance is vT/2 + v²/2b − bT²/24.
test.for([
  ['at once', [30, 7, {}], 30 ** 2 / 2],
  ['with build-up', [30, 4, brakes], 30 + 30 ** 2 / 2 - 4 / 24],
  ['on a notch', [30, 2, brakes], 15 + 30 ** 2 - 0.5 / 24],
  ['in emergency', [320 / 3.6, 'emergency', brakes], 160 / 3.6 + (320 / 3.6) ** 2 / 3 - 1.5 / 24],
  [
    'downhill',
    [30, 7, { 'rotating-mass': 1.1 }, { gradients: { 0: '-20 ‰' } }],
    30 ** 2 / (2 * (1 - (0.02 * G) / 1.1)),
  ],
  ['in a curve', [30, 7, {}, { curves: { 0: '300 m' } }], 30 ** 2 / (2 * (1 + 0.002 * G))],
  ['against the air', [80, 7, { resistance: [0, 0, 1] }], Math.log(1 + 1.296e-4 * 80 ** 2) / (2 * 1.296e-4)],
  ['sliding', [30, 7, {}, {}, 0.05], 30 ** 2 / (2 * 0.05 * G)],
])('the stopping distance %s is that of the closed form', ([, args, distanceM]) => {
  expect(Math.abs(brakeFrom(...args).runM - distanceM)).toBeLessThan(0.05);
});

test('the fastest run has its closed form, and a limit holds until the rear has left it', () => {
  const timeOf = (track) =>
    fastestRun(plainLine(track), plainStock({ 'top-speed': '180 km/h' })).runningTimeS;
  expect(timeOf({})).toBeCloseTo(10_000 / 50 + 50, 2);
  // Slowing from 50 to 20 m/s and back costs 2 × 30²/100 s, and 1100 m at the lower speed 33 s more.
  expect(timeOf({ limits: { '4 km': '72 km/h', '5 km': '180 km/h' } })).toBeCloseTo(250 + 18 + 33, 2);
  expect(() => timeOf({ gradients: { '1 km': '150 ‰' } })).toThrow('the train stalls at main');
});

test('an event carries its exact time, whatever the speed', async () => {
  await fc.assert(
    fc.property(fc.integer({ min: 10, max: 320 }), fc.integer({ min: 201, max: 4000 }), (kmh, atM) => {
      const railway = railwayOn(plainLine({}, { transponders: { T: { at: `main ${atM} m` } } }));
      const times = [];
      railway.listeners.push({ transponder: () => times.push(railway.now() / 1000) });
      railway.put('A', 'main 200 m', 'up', kmh / 3.6, plainStock());
      railway.runFor(2000);
      expect(times).toEqual([expect.closeTo((atM - 200) / (kmh / 3.6), 6)]);
    }),
    { numRuns: 20 },
  );
});

test('the tachometer counts turns of the wheel, with wear, slip and slide', () => {
  const perMetre = 90 / (Math.PI * 0.86);
  expect(brakeFrom(30, 7, {}).pulses).toBe(Math.floor(450 * perMetre));
  const sliding = brakeFrom(30, 7, {}, {}, 0.05);
  expect(sliding.pulses / perMetre / sliding.runM).toBeCloseTo(0.7, 3);

  const railway = railwayOn(plainLine());
  const train = Object.assign(railway.put('A', 'main 200 m', 'up', 0, plainStock()), {
    wear: 0.05,
    adhesion: 0.05,
  });
  railway.dispatch(train, 'flat-out');
  railway.runFor(20);
  expect(railway.move(train).speedMps).toBeCloseTo(20 * 0.05 * G, 6);
  expect(train.indicatedMps / train.speedMps).toBeCloseTo(1.15 / 0.95, 6);
});

test('any attentive driver keeps to every limit and stops at the mark, on any profile', async () => {
  const sections = fc.array(
    fc.tuple(
      fc.integer({ min: 15, max: 160 }),
      fc.integer({ min: -25, max: 25 }),
      fc.integer({ min: 20, max: 900 }),
    ),
    { maxLength: 10 },
  );
  await fc.assert(
    fc.property(sections, fc.constantFrom('timetable', 'flat-out'), fc.nat(10), (parts, style, buildUpS) => {
      let atM = 300;
      const places = parts.map(([, , lengthM]) => `${(atM += lengthM)} m`);
      const column = (index, unit) =>
        Object.fromEntries(places.map((place, at) => [place, `${parts[at][index]} ${unit}`]));
      const railway = railwayOn(plainLine({ limits: column(0, 'km/h'), gradients: column(1, '‰') }));
      const train = railway.put(
        'A',
        'main 200 m',
        'up',
        0,
        plainStock({
          resistance: [2000, 10, 0.3],
          'service-brake': { deceleration: '0.7 m/s2', 'build-up': `${buildUpS} s` },
        }),
      );
      railway.send(train, 'main 9500 m', style);
      railway.runFor(4000);
      expect([railway.breach, train.driver.arrivedMs > 0]).toEqual([undefined, true]);
      expect(Math.abs(train.placeM - 9500)).toBeLessThan(0.6);
    }),
    { numRuns: 150 },
  );
});
