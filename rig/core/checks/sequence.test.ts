import { expect, test } from 'vitest';
import { judge } from './judge.js';
import { checkRules } from './sequence-rules.js';

/** Each message is `type serial time`, and took 2 ms. */
function outcomeOf(texts, rules, change = {}) {
  const samples = texts.map((text, number) => {
    const [type, serial, toMs] = text.split(' ');
    const fields = { type, serial: Number(serial) };
    return { fromMs: toMs - 2, toMs: Number(toMs), values: {}, message: { stream: 's', number, fields } };
  });
  const check = {
    kind: 'sequence',
    stream: 's',
    first: 0,
    next: texts.length,
    fromMs: 0,
    toMs: 100,
    expected: 'x',
    rules,
  };
  return judge({ ...check, ...change }, samples);
}

const TALK = ['ask 1 10', 'answer 1 20', 'ask 2 40', 'answer 2 70'];
const [ASK, ANSWER] = [{ type: 'ask' }, { type: 'answer' }];
const pairs = (more) => ({ each: ASK, partner: ANSWER, same: { serial: 'serial' }, ...more });
const atMost = (limitMs) => ({ name: 't', limitsMs: [null, limitMs] });

test.for([
  ['pass', TALK, { order: [ASK, ANSWER] }],
  ['fail', TALK, { order: [ASK, ANSWER], isWhole: true }],
  ['fail', TALK, { order: [ANSWER] }],
  ['pass', TALK, { order: [{ serial: 1 }, { serial: 2 }], among: ANSWER, isWhole: true }],
  ['pass', TALK, { order: [{ serial: 1 }, { serial: 2 }], mayRepeat: true, isWhole: true }],
  ['fail', TALK, { order: [{ serial: 1 }, { serial: 2 }] }],
  ['fail', [], { order: [ASK] }],
  ['pass', TALK, { never: { type: { not: { oneOf: ['ask', 'answer'] } } } }],
  ['fail', TALK, { never: [{ serial: 3 }, { serial: { between: [2, null] } }] }],
  ['fail', TALK, { never: { absent: { not: 1 } } }],
  ['pass', TALK, { count: { serial: { from: 255, modulus: 256 } }, limits: [4, 4] }],
  ['fail', TALK, { count: { serial: { from: 2, modulus: 256 } }, limits: [3, null] }],
  ['pass', TALK, pairs({ isOneToOne: true })],
  ['fail', TALK.slice(0, 3), pairs()],
  ['pass', TALK.slice(0, 3), pairs({ beforeMs: 40 })],
  ['pass', [...TALK, 'answer 2 80'], pairs()],
  ['fail', [...TALK, 'answer 2 80'], pairs({ isOneToOne: true })],
  // A counter that has wrapped gives no earlier answer a second use.
  ['fail', [...TALK, 'ask 1 80'], pairs()],
  ['fail', ['ask 1 10', 'answer 1 20', 'answer 1 30', 'ask 1 40'], pairs({ isOneToOne: true })],
  ['fail', ['answer 1 10', 'ask 1 20'], pairs()],
  ['fail', ['answer 1 10', 'ask 1 20', 'ask 1 30'], pairs({ when: 'before' })],
  ['pass', ['answer 1 10', 'ask 1 20', 'ask 1 30'], pairs({ when: 'before', isShared: true })],
  ['fail', [...TALK, 'answer 9 80'], pairs({ isOneToOne: true })],
  ['pass', [...TALK, 'answer 9 80'], pairs({ isOnlyOne: true })],
  ['fail', [...TALK, 'answer 2 80'], pairs({ isOnlyOne: true })],
  ['fail', [], { spacing: ASK, withEnds: true, ...atMost(200) }],
  ['fail', ['ask 1 10'], { from: ASK, until: {}, ...atMost(200) }],
  ['fail', TALK, { count: { absent: { not: 1 } }, limits: [4, null] }],
  ['fail', TALK, pairs({ when: 'before' })],
  ['pass', ['answer 1 10', 'ask 1 20'], pairs({ when: 'either' })],
  ['fail', ['ask 1 10'], pairs({ partner: {}, when: 'either' })],
  ['fail', TALK, pairs({ same: { misspelt: 'misspelt' } })],
  ['inconclusive', [], pairs()],
  ['inconclusive', TALK, pairs({ beforeMs: 5 })],
  ['pass', [], pairs({ mayBeNone: true })],
  ['fail', TALK, { order: [{ absent: { not: 1 } }] }],
  ['pass', TALK, { spacing: ASK, withEnds: true, name: 't', limitsMs: [25, 70] }],
  // The slower answer took from 28 to 32 ms.
  ['pass', TALK, pairs({ timing: atMost(32) })],
  ['inconclusive', TALK, pairs({ timing: atMost(31) })],
  ['fail', TALK, pairs({ timing: atMost(27) })],
  ['fail', ['answer 1 10', 'ask 1 20'], pairs({ timing: atMost(50) })],
  ['pass', TALK, { spacing: ASK, ...atMost(32) }],
  ['fail', TALK, { spacing: ASK, withEnds: true, ...atMost(59) }],
  ['fail', TALK.slice(0, 2), { spacing: ASK, ...atMost(1000) }],
  ['fail', [], { spacing: ASK, withEnds: true, ...atMost(99) }],
  ['pass', TALK, { until: ANSWER, ...atMost(20) }],
  ['fail', TALK, { from: ASK, until: ANSWER, isLast: true, ...atMost(57) }],
  ['fail', TALK, { from: ANSWER, until: ASK, ...atMost(1000) }],
  ['fail', [], { until: ANSWER, ...atMost(1000) }],
])('%s: %j by %j', ([verdict, texts, rule]) => {
  expect(outcomeOf(texts, [rule]).verdict).toBe(verdict);
});

test('it judges only its own stretch, and doubts one that has a message missing', () => {
  expect(outcomeOf(TALK, [{ order: [{ serial: 2 }] }], { first: 2 }).verdict).toBe('pass');
  expect(outcomeOf(TALK, [{ never: { serial: 2 } }], { next: 2 }).verdict).toBe('pass');
  expect(outcomeOf(TALK, [{ never: { serial: 3 } }], { next: 5 }).verdict).toBe('inconclusive');
});

test.for([
  [{ order: [ASK], never: ASK }, 'just one of'],
  [{ count: ASK, limits: [null, null] }, 'neither limit'],
  [pairs({ when: 'either', timing: atMost(1) }), 'either direction'],
  [{ order: [ASK], whole: true }, 'Did you mean "isWhole"'],
  [{ order: [] }, 'order'],
  [{ never: { type: ['ask'] } }, 'never'],
  [{ never: { type: /ask/ } }, 'never'],
  [{ count: ASK, limits: [NaN, 1] }, 'limits'],
  [{ until: ASK, name: 't', limitsMs: [null, '200 ms'] }, 'limitsMs'],
  [{ nevr: ASK }, 'just one of'],
])('%j is refused', ([rule, cause]) => {
  expect(() => checkRules([{ never: ASK }, rule])).toThrow(new RegExp(`rule 2 .*${cause}`));
});

test('a fail names the message and the field', () => {
  expect(outcomeOf(TALK, [{ among: ANSWER, order: [{ type: 'answer', serial: 2 }] }]).message).toBe(
    'Expected x, but after 20 ms (type answer, serial 1) came in place of one with (serial 2).',
  );
});
