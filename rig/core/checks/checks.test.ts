import * as fc from 'fast-check';
import { expect, test } from 'vitest';
import { decide } from './measurement.js';
import { judge } from './judge.js';

const on = (signal) => ({ signal, text: 'true', equals: true, maxGapMs: 60 });
const origin = { text: 'the stimulus', fromMs: 100, toMs: 102 };

/** Samples at uneven times, each of which saw the truth at some instant of its own span. */
const schedules = fc.array(fc.tuple(fc.integer({ min: 1, max: 15 }), fc.nat(8), fc.nat(10)), {
  minLength: 1,
  maxLength: 20,
});
function samplesAt(truth, schedule, untilMs = 3000) {
  const samples = [];
  for (let index = 0, toMs = 0; toMs < untilMs; index++) {
    const [waitMs, spanMs, tenths] = schedule[index % schedule.length];
    const fromMs = toMs + waitMs;
    toMs = fromMs + spanMs;
    samples.push({ fromMs, toMs, values: truth(fromMs + (spanMs * tenths) / 10) });
  }
  return samples;
}
const steady = [[8, 2, 5]];
const ms = (max) => fc.integer({ min: 1, max });

test('the decision rule includes its ends, and doubts what lies across them', () => {
  const verdicts = [
    [2, 4],
    [1, 3],
    [3, 5],
    [5, 6],
    [0, 1],
    [3, null],
    [5, null],
  ].map((value) => decide(value, [2, 4]));
  expect(verdicts).toEqual(['pass', 'inconclusive', 'inconclusive', 'fail', 'fail', 'inconclusive', 'fail']);
});

test('becomes: the interval holds the true delay, and the verdict is never wrong', async () => {
  await fc.assert(
    fc.property(
      schedules,
      ms(600),
      ms(300),
      ms(300),
      fc.nat(2),
      (schedule, delayMs, minMs, widthMs, arrivalMs) => {
        const samples = samplesAt((timeMs) => ({ a: timeMs >= 100 + arrivalMs + delayMs }), schedule);
        const { verdict, measurements } = judge(
          { kind: 'becomes', condition: on('a'), origin, limitsMs: [minMs, minMs + widthMs] },
          samples,
        );
        const [low, high] = measurements[0].value;
        expect(low <= delayMs && delayMs <= high).toBe(true);
        const marginMs = Math.min(delayMs - minMs, minMs + widthMs - delayMs);
        expect(verdict).not.toBe(marginMs >= 0 ? 'fail' : 'pass');
        if (Math.abs(marginMs) > 35) expect(verdict).not.toBe('inconclusive');
      },
    ),
    { numRuns: 1000 },
  );
});

test('becomes: a welded, a dead and an absent signal do not pass', () => {
  const verdictOf = (samples) =>
    judge({ kind: 'becomes', condition: on('a'), origin, limitsMs: [null, 500] }, samples).verdict;
  const welded = samplesAt(() => ({ a: true }), steady);
  expect(
    [welded, samplesAt(() => ({ a: false }), steady), [], welded.filter(({ fromMs }) => fromMs > 100)].map(
      verdictOf,
    ),
  ).toEqual(['fail', 'fail', 'inconclusive', 'inconclusive']);
});

test('stays: a drop longer than the allowed gap never passes, whether it is seen or not', async () => {
  const check = { kind: 'stays', condition: on('a'), fromMs: 100, toMs: 1100 };
  await fc.assert(
    fc.property(schedules, ms(930), fc.boolean(), (schedule, startMs, isSilent) => {
      const all = samplesAt((timeMs) => ({ a: timeMs < 100 + startMs || timeMs > 161 + startMs }), schedule);
      expect(
        judge(
          check,
          all.filter(({ values }) => values.a || !isSilent),
        ).verdict,
      ).toBe(isSilent ? 'inconclusive' : 'fail');
      expect(
        judge(
          check,
          samplesAt(() => ({ a: true }), schedule),
        ).verdict,
      ).toBe('pass');
    }),
  );
  expect(
    judge(
      check,
      samplesAt(() => ({ a: true }), steady, 1080),
    ).verdict,
  ).toBe('inconclusive');
});

test('is: only a sample taken after the step began counts, and accuracy widens the reading', () => {
  const sample = (fromMs, a) => ({ fromMs, toMs: fromMs + 5, values: { a } });
  expect(judge({ kind: 'is', condition: on('a'), fromMs: 100 }, [sample(98, true)]).verdict).toBe(
    'inconclusive',
  );
  const condition = { signal: 'a', text: '', range: [1, 2], accuracy: 0.1, maxGapMs: 60 };
  const verdicts = [1.9, 1.95, 2.11, 'NaN'].map(
    (a) => judge({ kind: 'is', condition, fromMs: 0 }, [sample(0, a)]).verdict,
  );
  expect(verdicts).toEqual(['pass', 'inconclusive', 'fail', 'inconclusive']);
});

test('never and before: signals seen on separate links are never put in the wrong order', async () => {
  await fc.assert(
    fc.property(schedules, schedules, fc.integer({ min: -100, max: 100 }), (first, second, leadMs) => {
      const merged = (a) =>
        [...samplesAt(a, first), ...samplesAt((timeMs) => ({ b: timeMs >= 500 + leadMs }), second)].sort(
          (x, y) => x.toMs - y.toMs,
        );
      const conditions = [on('a'), on('b')];
      const verdicts = [
        judge(
          { kind: 'never', conditions, fromMs: 0 },
          merged((timeMs) => ({ a: timeMs < 500 })),
        ).verdict,
        judge(
          { kind: 'before', conditions, origin, withinMs: 2000, leadMs: [0, null] },
          merged((timeMs) => ({ a: timeMs >= 500 })),
        ).verdict,
      ];
      expect(verdicts).not.toContain(leadMs >= 0 ? 'fail' : 'pass');
      if (Math.abs(leadMs) > 65) expect(verdicts).not.toContain('inconclusive');
    }),
    { numRuns: 500 },
  );
});

test('period: one odd period among good ones is found', async () => {
  const check = {
    kind: 'period',
    event: 'changes',
    condition: on('a'),
    periodMs: 300,
    jitterMs: 70,
    fromMs: 0,
    toMs: 2500,
  };
  await fc.assert(
    fc.property(schedules, fc.integer({ min: -150, max: 150 }), (schedule, shiftMs) => {
      const changesMs = Array.from(
        { length: 12 },
        (_, index) => 150 + 300 * index + (index > 3 ? shiftMs : 0),
      );
      const { verdict } = judge(
        check,
        samplesAt((timeMs) => ({ a: changesMs.filter((atMs) => atMs <= timeMs).length % 2 === 1 }), schedule),
      );
      expect(verdict).not.toBe(Math.abs(shiftMs) <= 70 ? 'fail' : 'pass');
      if (Math.abs(shiftMs) < 8) expect(verdict).toBe('pass');
      if (Math.abs(shiftMs) > 135) expect(verdict).toBe('fail');
    }),
    { numRuns: 500 },
  );
});

test("never: a sensor's fault code proves nothing", () => {
  const high = { signal: 'b', text: '', range: [5, null], maxGapMs: 60 };
  const verdicts = [1, 'broken'].map(
    (b) =>
      judge(
        { kind: 'never', conditions: [on('a'), high], fromMs: 0 },
        samplesAt(() => ({ a: true, b }), steady),
      ).verdict,
  );
  expect(verdicts).toEqual(['pass', 'inconclusive']);
});

test('no check passes across a sample that is no value', () => {
  const truth = (timeMs) => ({ a: timeMs > 400 && timeMs < 1500, b: timeMs > 1600, c: timeMs % 400 < 200 });
  const checks = {
    a: [
      { kind: 'becomes', condition: on('a'), origin, limitsMs: [200, 500] },
      { kind: 'never', conditions: [on('a'), on('b')], fromMs: 0 },
      { kind: 'before', conditions: [on('a'), on('b')], origin, withinMs: 2000, leadMs: [0, null] },
      { kind: 'stays', condition: { ...on('a'), not: true }, fromMs: 100, toMs: 350 },
    ],
    c: [
      {
        kind: 'period',
        event: 'changes',
        condition: on('c'),
        periodMs: 200,
        jitterMs: 50,
        fromMs: 0,
        toMs: 2000,
      },
    ],
  };
  for (const [signal, own] of Object.entries(checks)) {
    const spoilt = (timeMs) => ({
      ...truth(timeMs),
      ...(timeMs > 250 && timeMs < 262 && { [signal]: 'NaN' }),
    });
    const verdictsOn = (device) => own.map((check) => judge(check, samplesAt(device, steady)).verdict);
    expect(verdictsOn(truth)).toEqual(own.map(() => 'pass'));
    expect(verdictsOn(spoilt)).toEqual(own.map(() => 'inconclusive'));
  }
});

test('a device that wakes late after a power cut fails, though the rig was blind until it spoke', () => {
  const samples = samplesAt(() => ({ a: false }), steady).filter(({ fromMs }) => fromMs > 400);
  const verdictAfter = (endsOutage) =>
    judge(
      { kind: 'becomes', condition: on('a'), origin: { ...origin, endsOutage }, limitsMs: [null, 500] },
      samples,
    ).verdict;
  expect([verdictAfter(true), verdictAfter(undefined)]).toEqual(['fail', 'inconclusive']);
});
