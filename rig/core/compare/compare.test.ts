import * as fc from 'fast-check';
import { describe, expect, test } from 'vitest';
import { compare } from './compare.js';
import { parseRules } from './rules.js';

/** From text such as `0=stop 1000=clear`, where `_` is blind. */
function trace(text, toMs = 10_000) {
  const words = { _: null, true: true, false: false, NaN: 'NaN' };
  const changes = text.split(' ').map((part) => {
    const [times, word] = part.split('=');
    const [atMs, earliestMs] = times.split('..').map(Number).reverse();
    return { atMs, earliestMs, value: word in words ? words[word] : isNaN(word) ? word : Number(word) };
  });
  return { fromMs: changes[0].atMs, toMs, changes };
}

function side(given) {
  const signals = typeof given === 'string' || given.changes ? { 'O1.aspect': given } : given;
  const entries = Object.entries(signals).map(([name, one]) => [name, one.changes ? one : trace(one)]);
  return { name: 'side', traces: Object.fromEntries(entries) };
}

const resultOf = (a, b, rules = {}, window) =>
  compare(side(a), side(b), parseRules({ version: 1, ...rules }), window).result;
const verdictOf = (...args) => resultOf(...args).verdict;
const TOLERANT = { tolerance: '100 ms' };

describe('edges', () => {
  test.for([
    ['at the tolerance', '0=0 1100=1', '0=0 1000=1', 'agree'],
    ['beyond it', '0=0 1101=1', '0=0 1000=1', 'differ'],
    ['a glitch', '0=0 500=1 501=0 1000=1', '0=0 1000=1', 'differ'],
    ['a glitch of no length', '0=0 500=1 500=0 1000=1', '0=0 1000=1', 'differ'],
    ['a value between', '0=0 1010=1 1020=2', '0=0 1000=2', 'differ'],
    ['sampled, surely within', '0=0 1040..1050=1', '0=0 990..1000=1', 'agree'],
    ['sampled, across the limit', '0=0 1085..1095=1', '0=0 990..1000=1', 'inconclusive'],
    ['sampled, surely beyond', '0=0 1101..1111=1', '0=0 990..1000=1', 'differ'],
    ['seen together by slow polls', '0=0 800..1000=1', '0=0 800..1000=1', 'inconclusive'],
    ['a blind gap', '0=0 500=_ 600=0 1000=1', '0=0 1000=1', 'inconclusive'],
    ['unreadable on both sides', '0=0 500=NaN 600=0 1000=1', '0=0 500=NaN 600=0 1000=1', 'inconclusive'],
    ['no edge', '0=0', '0=0', 'nothing-to-compare'],
    ['no edge, but different', '0=0', '0=1', 'differ'],
    ['no time in common', trace('0=0 10=1', 20), '5000=0 5010=1', 'nothing-to-compare'],
    ['a side cut short', trace('0=0 1000=1', 5000), '0=0 1000=1', 'inconclusive'],
    ['each ending on its edge', trace('0=0 1000=1', 1000), trace('0=0 1050=1', 1050), 'agree'],
    ['the same, far apart', trace('0=0 1000=1', 1000), trace('0=0 1500=1', 1500), 'differ'],
    ['an edge just past the end', trace('0=0 9=1', 1000), trace('0=0 9=1 1010=0', 1020), 'inconclusive'],
  ])('%s', ([, a, b, verdict]) => {
    expect([verdictOf(a, b, TOLERANT), verdictOf(b, a, TOLERANT)]).toEqual([verdict, verdict]);
  });

  test('a signal on one side is a doubt until it is ignored for a reason', () => {
    const [a, b] = [{ x: '0=0 5=1', constructor: '0=0' }, { x: '0=0 5=1' }];
    expect(resultOf(a, b)).toMatchObject({
      verdict: 'inconclusive',
      leftOut: [{ name: 'constructor', why: 'only-a' }],
    });
    expect(verdictOf(a, b, { ignore: [{ signals: 'con*', reason: 'Not logged' }] })).toBe('agree');
    expect(verdictOf(a, b, { ignore: [{ signals: '*', reason: 'All' }] })).toBe('nothing-to-compare');
  });

  test('the overlap alone can be asked for, and the rest is still reported', () => {
    expect(resultOf(trace('0=0 1000=1', 5000), '0=0 1000=1', { span: 'overlap' })).toMatchObject({
      verdict: 'agree',
      gaps: [{ side: 'a', kind: 'not-covered', fromMs: 5000, toMs: 10_000 }],
      signals: [{ comparedMs: 5000 }],
    });
  });

  test('a blind gap can be expected only where both sides have it', () => {
    const [blind, rules] = ['0=0 500=_ 900=0 1000=1', { ...TOLERANT, 'shared-gaps': 'expected' }];
    expect(verdictOf(blind, blind, TOLERANT)).toBe('inconclusive');
    expect(resultOf(blind, blind, rules)).toMatchObject({
      verdict: 'agree',
      signals: [{ comparedMs: 9600 }],
    });
    expect(verdictOf(blind, '0=0 850=_ 900=0 1000=1', rules)).toBe('inconclusive');
  });

  test('the most exact name gives the tolerance', () => {
    const tolerances = { '*': { time: '1 s' }, 'O1.*': { time: '10 ms' } };
    expect(verdictOf('0=0 1050=1', '0=0 1000=1', { tolerances })).toBe('differ');
  });

  test('analogue values are compared in one unit, through their noise', () => {
    const a = { ...trace('0=0 1020=0.01 1050=1.2 2000=1.22'), unit: 'A' };
    const b = { ...trace('0=10 1000=1180 1030=1190'), unit: 'mA' };
    const within = (value) => verdictOf(a, b, { ...TOLERANT, tolerances: { '*': { value } } });
    expect([within('30 mA'), within('29 mA')]).toEqual(['agree', 'differ']);
  });

  test('names and values are mapped', () => {
    const b = { names: { 'S_*': '*.aspect' }, values: { '*.aspect': { R: 'stop', G: 'clear' } } };
    const sides = [
      { 'O1.aspect': '0=stop 5=clear', up: '0=false 7=true' },
      { S_O1: '0=R 5=G', up: '0=0 7=1' },
    ];
    expect(verdictOf(...sides, { b })).toBe('agree');
    expect(() => resultOf('0=0', { S_O1: '0=0', 'O1.aspect': '0=0' }, { b })).toThrow('two signals');
  });
});

describe('rules', () => {
  const late = { name: 'late', reason: 'Radio', late: 'a', 'up-to': '1.5 s' };
  const guard = { signal: '*.approach', is: true };
  const reduced = {
    name: 'reduced',
    reason: 'Design',
    signals: '*.aspect',
    a: 'reduced',
    b: 'caution',
    while: guard,
  };
  const judge = (a, b, rules, approach = '0=true') =>
    resultOf({ 'O1.aspect': a, 'O1.approach': approach }, b, { ...TOLERANT, rules });

  test.for([
    ['A late', '0=stop 2500=clear', '0=stop 1000=clear', 'agree'],
    ['A too late', '0=stop 2501=clear', '0=stop 1000=clear', 'differ'],
    ['A early', '0=stop 1000=clear', '0=stop 2000=clear', 'differ'],
    ['A late by steps', '0=stop 1500=caution 2000=clear', '0=stop 1000=clear', 'agree'],
    ['a pulse that A misses', '0=clear', '0=clear 1000=stop 1200=clear', 'differ'],
    ['reduced, then late', '0=reduced 2000=stop', '0=caution 1000=stop', 'agree'],
    ['late, then reduced', '0=stop 2000=reduced', '0=stop 1000=caution', 'agree'],
    ['reduced, then too late', '0=reduced 3000=stop', '0=caution 1000=stop', 'differ'],
    ['a glitch while reduced', '0=reduced 1000=clear 1010=reduced', '0=caution', 'differ'],
  ])('%s', ([, a, b, verdict]) => {
    expect(judge(a, b, [late, reduced]).verdict).toBe(verdict);
  });

  test('one interval with several parts uses each rule once', () => {
    expect(
      judge('0=stop 2000=reduced 6000=stop', '0=stop 1000=caution 5000=stop', [late, reduced]),
    ).toMatchObject({
      differences: [{ status: 'explained', fromMs: 1000, toMs: 6000, rules: ['late', 'reduced'] }],
      rules: [{ uses: 1 }, { uses: 1 }],
      leftOut: [{ name: 'O1.approach', why: 'guard' }],
    });
  });

  test('a delay can be allowed towards some values only', () => {
    const { differences } = judge('0=stop 2000=clear 6000=stop', '0=stop 1000=clear 5000=stop', [
      { ...late, 'ends-at': 'clear' },
    ]);
    expect(differences.map(({ status }) => status)).toEqual(['explained', 'unexplained']);
  });

  test("the guard must hold throughout, and be the element's own", () => {
    const [a, b] = ['0=stop 1000=reduced 5000=stop', '0=stop 1000=caution 5000=stop'];
    expect(judge(a, b, [late, reduced], '0=true 4000=false').differences).toMatchObject([
      { status: 'unexplained', part: { fromMs: 4000, toMs: 5000, begunBy: 'guard' } },
    ]);
    expect(
      judge(a, b, [{ ...reduced, while: { ...guard, 'and-for': '1 s' } }], '0=true 4000=false').verdict,
    ).toBe('agree');
    expect(judge(a, b, [reduced], '0=true 2000=_ 3000=true').verdict).toBe('differ');
    expect(verdictOf({ 'O1.aspect': a, 'O2.approach': '0=true' }, b, { rules: [reduced] })).toBe('differ');
  });

  test('a window sees how a difference at its end finishes', () => {
    const [a, b] = ['0=0 5500=1 9000=0', '0=0 4500=1'];
    expect(verdictOf(a, b, { rules: [late] }, { fromMs: 0, toMs: 5000 })).toBe('agree');
    expect(verdictOf(a, b, { rules: [late] }, { fromMs: 5000, toMs: 10_000 })).toBe('differ');
    expect(verdictOf(b, b, {}, { fromMs: 0, toMs: 20_000 })).toBe('inconclusive');
  });

  test.for([{}, { late: 'a' }, { a: 'x' }, { while: guard }, { ...late, a: 1, b: 2 }])(
    '%j is no rule',
    (terms) => {
      expect(() => parseRules({ version: 1, rules: [{ name: 'n', reason: 'r', ...terms }] })).toThrow(
        'a rule',
      );
    },
  );
});

describe('clocks', () => {
  const toggling = (timesMs, fromMs, toMs) => ({
    fromMs,
    toMs,
    changes: [fromMs, ...timesMs].map((atMs, index) => ({ atMs, value: index % 2 })),
  });
  const edgeTimes = (minLength) =>
    fc.array(fc.integer({ min: 300, max: 60_000 }), { minLength, maxLength: 40 }).map((stepsMs) => {
      let atMs = 0;
      return stepsMs.map((stepMs) => (atMs += stepMs));
    });
  const END_MS = 3_000_000;

  test('any offset is found', async () =>
    await fc.assert(
      fc.property(edgeTimes(2), fc.integer({ min: -1e8, max: 1e8 }), (timesMs, offsetMs) => {
        const b = toggling(
          timesMs.map((atMs) => atMs - offsetMs),
          -offsetMs,
          END_MS - offsetMs,
        );
        const result = resultOf(toggling(timesMs, 0, END_MS), b, { align: 'auto' });
        expect(result).toMatchObject({ verdict: 'agree', alignment: { offsetMs } });
      }),
    ));

  test('50 ppm over a day is 4.3 s, which must be stated or asked for', () => {
    const timesMs = Array.from(
      { length: 700 },
      (_, index) => 1000 + index * 120_000 + ((index * index) % 37) * 900,
    );
    const slow = (atMs) => 5000 + atMs / (1 + 50e-6);
    const sides = [toggling(timesMs, 0, 86_400_000), toggling(timesMs.map(slow), slow(0), slow(86_400_000))];
    const aligned = (align) => resultOf(...sides, { tolerance: '5 ms', align });
    expect(aligned('auto').verdict).toBe('differ');
    expect(aligned({ offset: '-5 s', drift: '50 ppm' }).verdict).toBe('agree');
    const { verdict, alignment } = aligned({ signal: 'O1.*', drift: 'auto' });
    expect([verdict, alignment.driftPpm, alignment.offsetMs]).toEqual([
      'agree',
      expect.closeTo(50, 2),
      expect.closeTo(-5000, 1),
    ]);
  });

  test('one edge cannot both align the clocks and show agreement', () => {
    expect(verdictOf('0=0 1000=1', '0=0 4000=1', { align: 'auto', span: 'overlap' })).toBe('inconclusive');
  });

  test('jitter within the tolerance agrees, and a glitch added anywhere does not', async () =>
    await fc.assert(
      fc.property(
        edgeTimes(1),
        fc.iterator(fc.integer({ min: -100, max: 100 }), { minLength: Infinity }),
        fc.nat(),
        (timesMs, jitter, pick) => {
          const a = toggling(timesMs, 0, END_MS);
          const moved = timesMs.map((atMs) => atMs + jitter.next().value);
          expect(resultOf(a, toggling(moved, 0, END_MS), TOLERANT)).toMatchObject({
            verdict: 'agree',
            signals: [{ matchedEdges: timesMs.length }],
          });
          const atMs = (pick % timesMs.at(-1)) + 0.25;
          const glitched = [...moved, atMs, atMs + 0.5].sort((x, y) => x - y);
          expect(verdictOf(a, toggling(glitched, 0, END_MS), TOLERANT)).toBe('differ');
        },
      ),
    ));
});

test('with no tolerance, the differences are exactly the times at which the sides differ', async () => {
  const samples = fc.array(fc.constantFrom(0, 1, 2), { minLength: 30, maxLength: 30 });
  const sampled = (values) => ({
    fromMs: 0,
    toMs: 30,
    changes: values.map((value, atMs) => ({ atMs, value })),
  });
  await fc.assert(
    fc.property(samples, samples, (a, b) => {
      const result = resultOf(sampled(a), sampled(b));
      const isInside = (atMs) => result.differences.some(({ fromMs, toMs }) => atMs >= fromMs && atMs < toMs);
      expect(a.map((_, atMs) => isInside(atMs))).toEqual(a.map((value, atMs) => value !== b[atMs]));
      expect(JSON.parse(JSON.stringify(result))).toEqual(result);
    }),
  );
});

test.for([
  ['each within the limit', '0=2 2000=3 2700=0', 'agree'],
  ['the second beyond it', '0=2 2000=3 2701=0', 'differ'],
  ['the first beyond it', '0=2 2001=3 2700=0', 'differ'],
  ['another value between', '0=2 2000=1 2700=0', 'differ'],
])('overlapping lags are judged edge by edge: %s', ([, a, verdict]) => {
  const rules = [{ name: 'slow', reason: 'It is slow.', signals: '*', late: 'a', 'up-to': '1 s' }];
  expect(verdictOf(a, '0=2 1000=3 1700=0', { ...TOLERANT, rules })).toBe(verdict);
});

test('a difference is stated only as far as both sides were recorded', () => {
  const { verdict, differences, gaps } = resultOf(trace('0=0 1000=1', 1200), '0=0', TOLERANT);
  expect({ verdict, differences, gaps }).toMatchObject({
    verdict: 'differ',
    differences: [{ fromMs: 1000, toMs: 1200, part: { toMs: 1200 }, afterEnd: { side: 'a', forMs: 8800 } }],
    gaps: [{ side: 'a', kind: 'not-covered', fromMs: 1200, toMs: 10_000 }],
  });
});
