import { expect, test } from 'vitest';
import { judge } from '../../../index.js';
import { rulesOfPassing, rulesOfResponses } from './responses.js';
import { rulesOfRound } from './rounds.js';

function verdictOf(messages, rules) {
  const samples = messages.map((fields, number) => ({
    fromMs: number,
    toMs: number,
    values: {},
    message: { stream: 's', number, fields },
  }));
  return judge(
    {
      kind: 'sequence',
      stream: 's',
      first: 0,
      next: messages.length,
      fromMs: 0,
      toMs: 99,
      expected: '',
      rules,
    },
    samples,
  ).verdict;
}
const onBoth = (fields) =>
  ['a', 'b'].map((loop) => ({ ...fields, digest: JSON.stringify(fields), loop, isCopy: loop === 'b' }));
const changed = (messages, index, change) => messages.with(index, { ...messages[index], ...change });

const TRAIN = { car: 1, cars: [{ number: 2 }, { number: 3 }], partner: { number: 3 }, figures: { cars: 3 } };
const ROUND = [
  ...[2, 3].flatMap((car) => [
    ...onBoth({ way: 'own', type: 'command', from: 1, to: car }),
    { way: 'fed', type: 'response', from: car, status: `s${car}` },
  ]),
  ...[1, 2, 3].flatMap((car) =>
    onBoth({ way: 'own', type: 'share', from: 1, to: 3, car, isFailed: false, status: `s${car}` }),
  ),
];

test.for([
  ['pass', 'a sound round', ROUND],
  ['fail', 'a car left out', ROUND.slice(3)],
  ['fail', 'a command on one loop only', ROUND.toSpliced(1, 1)],
  ['fail', 'an old status shared', changed(ROUND, 8, { status: 'old' })],
  ['fail', "another car's status shared", changed(ROUND, 8, { status: 's3' })],
  ['fail', 'a healthy car called failed', changed(ROUND, 10, { isFailed: true })],
  ['fail', 'a frame passed on', [...ROUND, { way: 'passed' }]],
  ['fail', 'bytes that are no frame', [...ROUND, { way: 'own', type: 'unsound' }]],
  ['fail', 'silence', []],
])('%s for a master: %s', ([verdict, , messages]) => {
  expect(verdictOf(messages, rulesOfRound(TRAIN, []))).toBe(verdict);
});

const COMMAND = onBoth({ way: 'fed', type: 'command', from: 1, to: 2, serial: 7 });
const ANSWERED = [
  ...COMMAND,
  ...onBoth({ way: 'own', type: 'response', from: 2, to: 1, serial: 7, car: 2, isFailed: false }),
  ...COMMAND.map((one) => ({ ...one, way: 'passed' })),
];

test.for([
  ['pass', 'a sound answer', ANSWERED],
  ['fail', 'an answer on one loop only', ANSWERED.toSpliced(3, 1)],
  ['fail', 'two answers', [...ANSWERED, ANSWERED[2]]],
  ['fail', 'another serial number', changed(ANSWERED, 2, { serial: 8 })],
  ['fail', "another car's status", changed(ANSWERED, 2, { car: 3 })],
  ['fail', 'a frame that is not passed on', ANSWERED.slice(0, -1)],
  ['fail', 'a frame that is passed on twice', [...ANSWERED, ANSWERED.at(-1)]],
  ['inconclusive', 'no traffic', []],
])('%s for a slave: %s', ([verdict, , messages]) => {
  expect(verdictOf(messages, [...rulesOfResponses(2, 5, 99), ...rulesOfPassing(99)])).toBe(verdict);
});
