import { expect, test } from 'vitest';
import { transfer } from './rails.js';

test('at no frequency the ladder agrees with the closed form of a leaky line', () => {
  const [gammaL, z0] = [Math.sqrt(1.5 / 2) * 0.4, Math.sqrt(1.5 * 2)];
  const expected = 1 / (2 * Math.cosh(gammaL) + (z0 / 2 + 2 / z0) * Math.sinh(gammaL));
  expect(transfer({ lengthM: 400, carrierHz: 0, ballastOhmKm: 2 })).toBeCloseTo(expected, 5);
});

test('without ballast, a shunt at the receiver is a divider', () => {
  const parallel = 1 / (1 / 2 + 1 / 0.5);
  const expected = parallel / Math.hypot(parallel + 2 + 0.6, 2 * Math.PI * 1700 * 1.3e-3 * 0.4);
  expect(
    transfer({ lengthM: 400, carrierHz: 1700, ballastOhmKm: Infinity, shunt: { ohm: 0.5, position: 0 } }),
  ).toBeCloseTo(expected, 9);
});
