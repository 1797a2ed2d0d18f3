import { expect, test } from 'vitest';
import { ComputedProfile } from './patterns.js';

test('the lowest pattern is permitted, even where a limit just above it brings the brake on first', () => {
  // At 0.5 m/s² with no delay, the pattern to a stop in 400 m and the margin is at 20 m/s.
  const profile = new ComputedProfile(
    [
      { atM: 0, kmh: 72.9, reason: 'limit' },
      { atM: 410, kmh: 0, reason: 'stopping-point' },
    ],
    { mps2: 0.5, delayS: 0 },
  );
  const { speedMps, triggerMps } = profile.at(0);
  expect(speedMps).toBeCloseTo(20, 6);
  expect(3.6 * triggerMps).toBeCloseTo(72.9 - 1.5, 6);
});
