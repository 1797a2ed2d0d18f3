import { join } from 'node:path';
import * as fc from 'fast-check';
import { expect, test } from 'vitest';
import { folderWith } from '../../../tests/support/bench.js';
import { LogTimes } from './log-time.js';
import { readLog } from './recorded-log.js';
import { parseRules } from './rules.js';

const read = (text, a = {}) =>
  readLog(join(folderWith({ 'log.csv': text }), 'log.csv'), parseRules({ version: 1, a }).a);
const changesOf = (text, rules) => read(text, rules).traces.x.changes.map(({ atMs, value }) => [atMs, value]);

test.for([
  ['long, in seconds', 'time,signal,value\n0,x,0\n1.5,x,1', 0],
  ['wide, in milliseconds', 'Time (ms),x,y\n0,0,1\n700,,0\n1500,1,', 0],
  ['with a title and decimal commas', 'Logger 7\n\ntime_s;x\n0,0;0\n1,500;1', 0],
  ['typed in full width', '時刻（ms）,x（A）\n０,０\n１５００,１', 0],
  ['across midnight', 'time,x\n23:59:59,0\n00:00:00.5,1', 86_399_000],
  [
    'ISO 8601, across zones',
    'timestamp,x\n2024-02-29T09:00:00+09:00,0\n2024-02-29T00:00:01.5Z,1',
    32_400_000,
  ],
  ['with a date column', 'date,time,x\n2025/12/31,23:59:59,0\n2026/01/01,00:00:00.500,1', 86_399_000],
])('a log %s', ([, text, startMs]) => {
  expect(changesOf(text)).toEqual([
    [startMs, 0],
    [startMs + 1500, 1],
  ]);
});

test('dated times lie as far apart as the calendar says', async () => {
  const date = fc.date({ min: new Date('1990-01-01'), max: new Date('2110-01-01'), noInvalidDate: true });
  await fc.assert(
    fc.property(date, date, (first, second) => {
      const times = new LogTimes('s', {}, String);
      expect(times.read(first.toISOString()) - times.read(second.toISOString())).toBe(first - second);
    }),
  );
});

test('a sampled log is blind where rows are missing, and unreadable where cells are', () => {
  const rows = [0, 1, 2, 3, 4, 5, 20, 21, 22, 23, 24, 25].map((time) => `${time},${time === 23 ? '' : 1}`);
  expect(changesOf(`time,x\n${rows.join('\n')}`)).toEqual([
    [0, 1],
    [5000, null],
    [20_000, 1],
    [23_000, 'NaN'],
    [24_000, 1],
  ]);
});

test('columns and the unit of time can be stated', () => {
  const rules = { columns: { time: 'When', signal: 'Item', value: 'Is' }, 'time-unit': 'ms' };
  expect(changesOf('When,Item,Is\n5,x,R', rules)).toEqual([[5, 'R']]);
});

test.for([
  ['when,x\n0,1', /log.csv:1: no column is called "time"/],
  ['time,x,x\n0,1,1', /log.csv:1: two columns/],
  ['time,x\n2,1\n1,0', /log.csv:3: the time of x goes backwards/],
  ['time,x\n01/02/2026 09:00:00,1', /log.csv:2: .* is not a time/],
  ['time,x\n2026-02-29T09:00:00,1', /log.csv:2: there is no day 29/],
  ['time,x\n1,1\n09:00:00,0', /log.csv:3: .* began with a number/],
  ['time;x\n1,500;1', /log.csv:2: .* is ambiguous/],
  ['time,signal,value\n0,,1', /log.csv:2: .* no named signal/],
])('%j is refused', ([text, message]) => {
  expect(() => read(text)).toThrow(message);
});
