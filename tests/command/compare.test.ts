import { readFileSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { expect, test } from 'vitest';
import { writeReports } from '../../reports/write.js';
import { compare } from '../../rig/core/compare/compare.js';
import { parseRules } from '../../rig/core/compare/rules.js';
import { allureOf, feature, folderWith, journalOf, ROOT, run, safeside } from '../support/bench.js';
import { PICKS_UP, relayBench } from '../support/relay.js';

const CYCLE = `${PICKS_UP}\nWhen I set "K1.drive" to false\nThen "K1.contact" becomes false within 500 ms`;
const runOf = async (...scenarios) => (await run(relayBench(feature(...scenarios)))).out;
const rewrite = (out, events) =>
  writeFileSync(join(out, 'journal.jsonl'), events.map((event) => `${JSON.stringify(event)}\n`).join(''));

test('two runs agree only if both are whole, and have the same scenarios and edges', async () => {
  const [a, b, fewer] = [await runOf(CYCLE, PICKS_UP), await runOf(CYCLE, PICKS_UP), await runOf(CYCLE)];
  expect(await safeside(a, 'compare', a, b)).toMatchObject({
    code: 0,
    stdout: expect.stringContaining('3 matched edges'),
  });
  expect(await safeside(a, 'compare', a, fewer)).toMatchObject({
    code: 3,
    stdout: expect.stringContaining('only in A, and not compared: "Test: 2"'),
  });
  const events = journalOf(b);
  rewrite(b, events.slice(0, -1));
  expect(await safeside(a, 'compare', a, b)).toMatchObject({
    code: 3,
    stdout: expect.stringContaining('B: The run is incomplete'),
  });
  const stuck = (event) =>
    event.type === 'look' && event.values
      ? { ...event, values: { ...event.values, 'K1.contact': true } }
      : event;
  rewrite(b, events.map(stuck));
  expect((await safeside(a, 'compare', a, b)).code).toBe(1);
});

test('a run is aligned with a log that has its own names and clock', async () => {
  const out = await runOf(CYCLE);
  const [up, down] = journalOf(out).filter(({ type }) => type === 'outcome');
  const log = (lateMs) =>
    `time (ms),signal,value\n60000,TR,off\n${60_000 + up.t},TR,on\n${60_000 + down.t + lateMs},TR,off`;
  const folder = folderWith({
    'good.csv': log(0),
    'late.csv': log(300),
    'rules.yaml': 'version: 1\nb: { names: { TR: K1.contact } }\ntolerance: 50 ms\nspan: overlap',
  });
  const good = await safeside(folder, 'compare', out, 'good.csv', '--rules', 'rules.yaml', '--json');
  expect([good.code, JSON.parse(good.stdout).parts[0].alignment.offsetMs]).toEqual([0, -60_000]);
  expect((await safeside(folder, 'compare', out, 'late.csv', '--rules', 'rules.yaml')).code).toBe(1);
  expect(await safeside(folder, 'compare', out, 'good.csv')).toMatchObject({
    code: 1,
    stdout: expect.stringContaining('no signal in common'),
  });
});

test("the manual's rules explain what they say, and the page keeps users' text as text", async () => {
  const [, rules] = /```yaml\n([^]*?)```/.exec(readFileSync(join(ROOT, 'docs/compare.md'), 'utf8'));
  const folder = folderWith({
    'rules.yaml': rules,
    'a.csv': 'time,O1.aspect,O1.approach,O1.current (A),<script>\n0,stop,true,0,1\n2,reduced,,,<img>\n9,,,,1',
    'b.csv': 'time,SIG_O1,O1.current (mA),<script>\n2,R,0,1\n3,Y,,1\n11,,,1',
  });
  const { code, stdout } = await safeside(
    folder,
    'compare',
    'a.csv',
    'b.csv',
    '--rules',
    'rules.yaml',
    '--out',
    'page.html',
  );
  expect([code, stdout]).toEqual([1, expect.stringContaining('1 unexplained difference, 1 explained')]);
  const page = readFileSync(join(folder, 'page.html'), 'utf8');
  expect(page).toContain('&lt;script&gt;');
  expect(page).not.toMatch(/<script|<img/);
});

test.for([
  ['tolerance: 5', /rules.yaml:2:1: tolerance: 5 needs a unit of time/],
  ['tolerances: { lamb: { time: 1 s } }', /rules.yaml:2:15: .*Did you mean "lamp"/],
  ['rules: [{ name: all, reason: none }]', /rules.yaml:2:9: .*would explain too much/],
])('the rules "%s" are refused', async ([text, message]) => {
  const folder = folderWith({ 'log.csv': 'time,lamp\n0,0\n1,1', 'rules.yaml': `version: 1\n${text}` });
  const { code, stderr } = await safeside(folder, 'compare', 'log.csv', 'log.csv', '--rules', 'rules.yaml');
  expect([code, stderr]).toEqual([2, expect.stringMatching(message)]);
});

test("of a day's comparisons, Allure gets the first, and three that differ", async () => {
  const out = await runOf(PICKS_UP);
  const side = (atMs) => ({
    name: 'side',
    traces: {
      x: {
        fromMs: 0,
        toMs: 100,
        changes: [
          { atMs: 0, value: 0 },
          { atMs, value: 1 },
        ],
      },
    },
  });
  const day = Array.from({ length: 48 }, (_, index) =>
    compare(side(10), side(index < 9 ? 10 : 20), parseRules({ version: 1 })),
  );
  const withDay = (event) =>
    event.type === 'teardown'
      ? [...day.map((compared) => ({ t: event.t, type: 'comparison', ...compared })), event]
      : event;
  rewrite(out, journalOf(out).flatMap(withDay));
  writeReports(out, { html: false });
  const names = allureOf(out)[0].attachments.map(({ name }) => name);
  expect(names.filter((name) => name.startsWith('Comparison'))).toEqual([
    'Comparison 1',
    ...[10, 11, 12].flatMap((number) => [`Comparison ${number}`, `Comparison ${number}, close-up 1`]),
  ]);
});
