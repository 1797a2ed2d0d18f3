import { expect, test } from 'vitest';
import { judgeDelay } from './known-delays.js';
import { verdictOfQualification } from './qualification.js';

const attempt = (measuredMs, tookMs, origin = { toMs: 10 }) => {
  const measuring = (check, value) => ({ check, outcome: { measurements: [{ value }] } });
  const checks = [
    measuring({ kind: 'becomes', origin }, measuredMs),
    measuring({ kind: 'is' }, [tookMs, tookMs]),
  ];
  return { checks: new Map(checks.entries()) };
};

test('a known delay holds only inside the measured interval', () => {
  const holds = (tookMs) => judgeDelay(attempt([48, 52], tookMs)).holds;
  expect([47.9, 48, 52, 52.1].map(holds)).toEqual([false, true, true, false]);
  expect(judgeDelay(attempt([48, null], 50)).holds).toBe(false);
  expect(judgeDelay(undefined).holds).toBe(false);
});

test.for([
  [505, 10, 'pass'],
  [505, 22, 'inconclusive'],
  [500, 10, 'inconclusive'],
  [517, 22, 'fail'],
])(
  'a known %i ms, confirmed %i ms late, against a measured 503 to 516 ms: %s',
  ([tookMs, lateMs, verdict]) => {
    const delay = judgeDelay(attempt([503, 516], tookMs, { toMs: 10, confirmedMs: 10 + lateMs }));
    expect(delay.knownMs).toEqual([tookMs, tookMs + lateMs]);
    expect(verdictOfQualification({ defects: [], delays: [delay] })).toBe(verdict);
  },
);
