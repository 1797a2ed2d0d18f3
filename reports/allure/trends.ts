// Writes the history that Allure draws its trends from.
import { createHash } from 'node:crypto';
import { digest, STATUSES } from './case.js';
import type { Put } from '../files.js';
import type { PastRun } from './history.js';

/** Allure 3 reads this one, and Allure 2 the others in its folder. */
export const HISTORY_LINES = 'history/history.jsonl';

const md5 = (text: string): string => createHash('md5').update(text).digest('hex');

function statisticOf(statuses: string[]): Record<string, number> {
  const count = (name: string): [string, number] => [
    name,
    statuses.filter((status) => status === name).length,
  ];
  return {
    ...Object.fromEntries(['failed', 'broken', 'skipped', 'passed', 'unknown'].map(count)),
    total: statuses.length,
  };
}

export function writeAllureHistory(put: Put, history: readonly PastRun[]): void {
  if (history.length === 0) return;
  const runs = history.map(({ started, durationMs, verdicts }) => {
    const start = Date.parse(started);
    const tests = Object.entries(verdicts).map(([id, verdict]) => ({
      id,
      uid: digest(id, start),
      status: STATUSES[verdict],
      start,
    }));
    return { started, start, durationMs, tests };
  });
  const byTest = new Map<string, (typeof runs)[number]['tests']>();
  for (const test of runs.flatMap(({ tests }) => tests))
    byTest.set(test.id, [...(byTest.get(test.id) ?? []), test]);

  const files = {
    'history.json': Object.fromEntries(
      [...byTest].map(([id, tests]) => [
        id,
        {
          statistic: statisticOf(tests.map(({ status }) => status)),
          items: tests.map(({ uid, status, start }) => ({
            uid,
            status,
            time: { start, stop: start, duration: 0 },
          })),
        },
      ]),
    ),
    'history-trend.json': runs.map(({ tests }) => ({ data: statisticOf(tests.map(({ status }) => status)) })),
    'duration-trend.json': runs.map(({ durationMs }) => ({ data: { duration: Math.round(durationMs) } })),
  };
  for (const [name, content] of Object.entries(files)) put(`history/${name}`, JSON.stringify(content));

  const points = runs.toReversed().map(({ started, start, tests }) => ({
    uuid: digest(start),
    name: started,
    timestamp: start,
    knownTestCaseIds: [],
    testResults: Object.fromEntries(
      tests.map(({ id, uid, status }) => {
        // Allure 3 makes its own id from the test case's and its parameters, of which we give none.
        const historyId = `${md5(id)}.${md5('')}`;
        return [historyId, { id: uid, name: '', status, start, stop: start, url: '', historyId }];
      }),
    ),
    metrics: {},
    url: '',
  }));
  put(HISTORY_LINES, points.map((point) => `${JSON.stringify(point)}\n`).join(''));
}
