import { expect, test } from 'vitest';
import { judgeDelay } from './known-delays.js';

const scenario = (measuredMs, tookMs, origin = { toMs: 10 }) => {
  const measuring = (check, value) => ({ check, outcome: { measurements: [{ value }] } });
  const checks = [
    measuring({ kind: 'becomes', origin }, measuredMs),
    measuring({ kind: 'is' }, [tookMs, tookMs]),
  ];
  return { plan: { name: 'a' }, attempts: [{ checks: new Map(checks.entries()) }] };
};

test('a known delay holds only inside the measured interval', () => {
  expect([47.9, 48, 52, 52.1].map((tookMs) => judgeDelay(scenario([48, 52], tookMs)).holds)).toEqual([
    false,
    true,
    true,
    false,
  ]);
  expect(judgeDelay(scenario([48, 52], 45, { toMs: 10, confirmedMs: 14 }))).toMatchObject({
    knownMs: [45, 49],
    holds: true,
  });
  expect(judgeDelay(scenario([48, null], 50)).holds).toBe(false);
  expect(judgeDelay({ plan: { name: 'a' }, attempts: [] }).holds).toBe(false);
});
