import * as fc from 'fast-check';
import { expect, test } from 'vitest';
import { randomOf } from '../core/random.js';
import { demodulate, likeness, modulate, withNoise } from './msk.js';

const modem = { carrierHz: 1600, bitRate: 400, sampleRate: 8000 };
const randomBits = (count, random) => Array.from({ length: count }, () => Number(random() < 0.5));

test.for([
  [1, 1700],
  [0, 1500],
])('a run of %i is a pure tone of %i Hz', ([bit, hertz]) => {
  modulate(Array(10).fill(bit), modem).forEach((sample, at) =>
    expect(sample).toBeCloseTo(Math.sin((2 * Math.PI * hertz * at) / 8000), 9),
  );
});

test('bits come back at any phase, level and delay', async () => {
  const size = (min, max) => fc.double({ min, max, noNaN: true });
  await fc.assert(
    fc.property(
      fc.array(fc.nat(1), { minLength: 20, maxLength: 80 }),
      size(0, 6.3),
      size(0.01, 100),
      fc.nat(60),
      (bits, phase, level, delay) => {
        const samples = [
          ...Array(delay).fill(0),
          ...modulate([1, 0, 1, 0, ...bits, 1, 0, 1, 0], modem, phase),
        ].map((sample) => level * sample);
        expect(demodulate(samples, modem).join('')).toContain(bits.join(''));
      },
    ),
  );
});

test('noise has the power that its Eb/N0 says', () => {
  // Eb is 1/2 for 2.5 ms, and the noise lies in 4000 Hz.
  const noise = withNoise(new Float64Array(100_000), 10, modem, randomOf(1));
  expect(noise.reduce((sum, sample) => sum + sample ** 2, 0) / noise.length).toBeCloseTo(
    ((0.5 * 0.0025) / 10) * 4000,
    1.7,
  );
});

test.for([6, 9])(
  'at %i dB, the error rate lies between that of ideal DPSK and that of the same 4 dB down',
  (db) => {
    const random = randomOf(db);
    const bits = randomBits(20_000, random);
    const heard = demodulate(withNoise(modulate(bits, modem), db, modem, random), modem);
    const errors = Math.min(
      ...[0, 1, 2].map((shift) => bits.filter((bit, at) => bit !== heard[at + shift]).length),
    );
    const dpsk = (level) => Math.exp(-(10 ** (level / 10))) / 2;
    expect(errors / bits.length).toBeGreaterThan(dpsk(db));
    expect(errors / bits.length).toBeLessThan(dpsk(db - 4));
  },
);

test('likeness is 1 for the same bits at any phase, and falls as a sinc with a carrier that is off', () => {
  const bits = randomBits(100, randomOf(1));
  expect(likeness([0, 0, 0, ...modulate(bits, modem, 2)], bits, modem)).toBeGreaterThan(0.999);
  // 2 Hz for 250 ms is half a turn.
  expect(likeness(modulate(bits, { ...modem, carrierHz: 1602 }), bits, modem)).toBeCloseTo(2 / Math.PI, 1);
  expect(likeness([], bits, modem)).toBe(0);
});
