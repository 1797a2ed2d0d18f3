import { expect, test } from 'vitest';
import { InvariantWatch } from './watch.js';

const is = (signal, equals) => ({ signal, text: String(equals), equals, maxGapMs: 200 });
const [SHUNT, CLEAR, RELAY] = [is('T.shunt', true), is('T.clear', true), is('T.relay', true)];
const OCCUPIED = { premise: { held: SHUNT, for: 500 }, demands: [{ never: [CLEAR] }] };
const OWN = { links: ['own'], powerCuts: ['T.power-cut'] };
const FIXTURE = { links: ['io'], powerCuts: [] };

/** The write takes 10 ms. */
const set = (t, name, value, more = {}) => [
  { t, type: 'writing', values: { [name]: value } },
  { t: t + 10, type: 'stimulus', values: { [name]: value }, fromMs: t, toMs: t + 10, ...more },
];
const fault = (link, fromMs, toMs) => [
  { t: fromMs, type: 'fault', link, state: 'on' },
  { t: toMs, type: 'fault', link, state: 'off' },
];
const within = (fromMs, toMs) => (t) => t >= fromMs && t < toMs;
const silent = (fromMs, toMs) => (t) => (within(fromMs, toMs)(t) ? undefined : false);

/** Each input is sampled every 20 ms, but not where it gives undefined. */
function problemsOf(rule, events, inputs, { endMs = 10_000, shunt = FIXTURE } = {}) {
  const looks = Array.from({ length: endMs / 20 }, (_, index) => 20 * index + 5).flatMap((t) =>
    Object.entries(inputs).flatMap(([name, valueAt]) =>
      valueAt(t) === undefined
        ? []
        : { t, type: 'look', source: name, fromMs: t - 5, values: { [`T.${name}`]: valueAt(t) } },
    ),
  );
  const rules = {
    device: 'T',
    link: 'own',
    rules: [{ name: 'R', ...rule }],
    outputs: { 'T.shunt': false },
    outages: { 'T.shunt': shunt, 'T.clear': OWN, 'T.relay': FIXTURE },
    startMs: 2000,
  };
  const watch = new InvariantWatch();
  return [{ t: 0, type: 'invariants', ...rules }, ...events.flat(), ...looks, { t: endMs, type: 'teardown' }]
    .sort((a, b) => a.t - b.t)
    .flatMap((event) => watch.add(event));
}
const verdictOf = (...given) =>
  problemsOf(...given)
    .map(({ verdict }) => verdict)
    .join() || 'none';

const ON = set(1000, 'T.shunt', true);

test.for([
  ['none', 'a response in time', [ON], within(0, 1500)],
  ['fail', 'a late response', [ON], within(0, 1600)],
  ['fail', 'one wrong sample, long after', [ON], within(7000, 7020)],
  ['fail', 'a wrong last sample', [ON], within(9980, 10_000)],
  ['none', 'a cause that ends too soon', [ON, set(1400, 'T.shunt', false)], () => true],
  ['none', 'a write that a fault stopped', [set(1000, 'T.shunt', true, { stopped: true })], () => true],
  [
    'none',
    'a response to a write that is still unconfirmed',
    [ON, set(3000, 'T.shunt', false)[0]],
    within(3001, 10_000),
  ],
  ['none', 'samples from a faulted link', [ON, fault('own', 3000, 4000)], within(3000, 4500)],
  ['fail', 'a wrong sample after the fault', [ON, fault('own', 3000, 4000)], within(5100, 5120)],
  ['none', 'an output that a fault may have changed', [ON, fault('io', 3000, 4000)], within(3000, 10_000)],
  [
    'fail',
    'the same, once it is set again',
    [ON, fault('io', 3000, 4000), set(6000, 'T.shunt', true)],
    within(7000, 7020),
  ],
  [
    'fail',
    'a wrong sample as the device wakes',
    [ON, set(2000, 'T.power-cut', true), set(3000, 'T.power-cut', false)],
    within(3100, 3120),
  ],
  ['inconclusive', 'a blind stretch', [ON], silent(3000, 3300)],
  ['inconclusive', 'a blind end', [ON], silent(9700, 10_000)],
  ['inconclusive', 'a device that never speaks', [ON], () => undefined],
  ['inconclusive', 'no value', [ON], (t) => within(3000, 3300)(t) && 'NaN'],
  ['none', 'a blind stretch from a fault', [ON, fault('own', 3000, 4000)], silent(3000, 5000)],
  ['inconclusive', 'one from a fault on another link', [ON, fault('io', 3000, 4000)], silent(3000, 4000)],
  [
    'none',
    'one from a power cut',
    [set(2000, 'T.power-cut', true), set(3000, 'T.power-cut', false)],
    silent(2000, 5000),
  ],
  [
    'inconclusive',
    'a slow start',
    [set(2000, 'T.power-cut', true), set(3000, 'T.power-cut', false)],
    silent(2000, 6500),
  ],
])('%s for %s', ([verdict, , events, clear]) => {
  expect(verdictOf(OCCUPIED, events, { clear })).toBe(verdict);
});

test('a cut is a premise, and leaves the samples that still come to be judged', () => {
  const [on, off] = fault('own', 3000, 6000);
  const rule = { ...OCCUPIED, premise: { held: 'cut off', for: 500 } };
  const verdicts = [3400, 3600, 6000].map((t) =>
    verdictOf(rule, [{ ...on, cuts: ['to-device'] }, off], { clear: within(t, t + 20) }),
  );
  expect(verdicts).toEqual(['none', 'fail', 'none']);
});

test('a command is not known to stand after its device has lost power', () => {
  const events = [ON, set(2000, 'T.power-cut', true), set(3000, 'T.power-cut', false)];
  expect(verdictOf(OCCUPIED, events, { clear: within(3000, 10_000) }, { shunt: OWN })).toBe('none');
});

test('`once` goes on after its cause, and `since` outlasts what is kept of a long scenario', () => {
  const events = [ON, set(2000, 'T.shunt', false)];
  const slow = { ...OCCUPIED, premise: { once: OCCUPIED.premise, within: 1000 } };
  expect([2900, 3000].map((t) => verdictOf(slow, events, { clear: within(t, 10_000) }))).toEqual([
    'fail',
    'none',
  ]);
  const latched = { ...OCCUPIED, premise: { since: SHUNT, while: is('T.relay', false) } };
  const verdicts = [() => false, within(200_000, 200_020)].map((relay) =>
    verdictOf(latched, events, { clear: within(400_000, 400_020), relay }, { endMs: 401_000 }),
  );
  expect(verdicts).toEqual(['fail', 'none']);
});

test('two inputs of different samples break `never` only where they surely overlap', () => {
  const rule = { premise: { all: [] }, demands: [{ never: [CLEAR, RELAY] }] };
  const verdicts = [2970, 2800].map((t) =>
    verdictOf(rule, [], { clear: within(0, 3000), relay: within(t, 10_000) }),
  );
  expect(verdicts).toEqual(['none', 'fail']);
});

test('a change with no cause, and a broken period, are fails', () => {
  const steady = { premise: { held: is('T.shunt', false), for: 500 }, demands: [{ steady: CLEAR }] };
  expect([900, 1100].map((t) => verdictOf(steady, [ON], { clear: within(t, 10_000) }))).toEqual([
    'fail',
    'none',
  ]);
  const period = { premise: { all: [] }, demands: [{ sent: CLEAR, everyMs: 100 }] };
  expect(problemsOf(period, [], { clear: silent(3000, 3100) })[0].message).toBe(
    'T broke the invariant "R": T.clear was not sent for 115 ms, 3.105 s into the scenario.',
  );
  expect(verdictOf(period, [], { clear: silent(3000, 3080) })).toBe('none');
  expect(
    verdictOf(period, [{ t: 3104, type: 'stall', durationMs: 100 }], { clear: silent(3000, 3100) }),
  ).toBe('none');
});
