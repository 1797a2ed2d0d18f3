import { readFileSync, rmSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { expect, test } from 'vitest';
import { seal } from '../../reports/seal/seal.js';
import { verifyFolder } from '../../reports/verify/verify.js';
import { evidenceOf, feature, launch, run, safeside } from '../support/bench.js';
import { PICKS_UP, relayBench } from '../support/relay.js';

// The step does what the environment says, so that runs of the same files can end differently.
const FILES = {
  'features/steps/fate.mjs': `import { When } from '@cucumber/cucumber';
When('fate strikes', async function () {
  const fate = process.env.FATE;
  if (fate === 'error') throw new Error('ill fate');
  if (fate?.startsWith('SIG')) await new Promise((resolve) => (process.kill(process.pid, fate), setTimeout(resolve, 5000)));
  await this.rig.measured('ill fate', Number(fate === 'fail'), 'mm', 'at most 0 mm');
});`,
};
const FATED = `${PICKS_UP}\nAnd fate strikes`;
const withFate = (folder, FATE, ...args) =>
  launch(folder, ['run', '--no-report', ...args], { env: { FATE } }).done;
const verdicts = ({ scenarios }) =>
  scenarios.map(({ attempts }) => attempts.map(({ verdict }) => verdict).join(' '));
const merge = async (folder, out, ...runs) =>
  evidenceOf(join(folder, out), await safeside(folder, 'merge', ...runs, '--out', out, '--no-report'));

test('a run that is killed and then interrupted is resumed until it is whole', async () => {
  const folder = relayBench(`@mine\n${feature(PICKS_UP, FATED, PICKS_UP)}`, { files: FILES });
  const out = join(folder, 'out');
  await withFate(folder, 'SIGKILL', '--out', 'out', '--seed', '7', '--tags', '@mine');
  expect(evidenceOf(out, await withFate(folder, 'SIGINT', '--resume', 'out')).verdict).toBe('not-run');
  await withFate(folder, 'SIGKILL', '--resume', 'out');
  expect(evidenceOf(out, await safeside(folder, 'report', 'out', '--no-report')).complete).toBe(false);

  const summary = evidenceOf(out, await withFate(folder, '', '--out', 'out', '--resume'));
  expect([summary.verdict, verdicts(summary)]).toEqual([
    'pass',
    ['pass', 'error not-run error pass', 'pass'],
  ]);
  expect(summary.record.parts.map(({ request }) => request.seed)).toEqual([7, 7, 7, 7]);
  expect(summary.deviations).toContain('Part 2 ended early. The run was interrupted by SIGINT.');
  expect(verifyFolder(out).flaws).toEqual([]);
  expect(await withFate(folder, '', '--resume', 'out')).toMatchObject({
    code: 0,
    stdout: expect.stringContaining('Nothing is left'),
  });
  expect(await withFate(folder, '', '--resume', 'out', '--require-coverage')).toMatchObject({ code: 2 });
});

test('resuming keeps an earlier fail, and refuses changed features', async () => {
  const text = feature(PICKS_UP.replace('500', '100'), FATED);
  const folder = relayBench(text, { files: FILES });
  await withFate(folder, 'SIGINT', '--out', 'out');
  writeFileSync(join(folder, 'features/test.feature'), text.replace('100', '900'));
  expect(await withFate(folder, '', '--resume', 'out')).toMatchObject({
    code: 2,
    stderr: expect.stringContaining('features/test.feature is not the same file'),
  });
  expect(verifyFolder(join(folder, 'out')).flaws).toEqual([]);
  writeFileSync(join(folder, 'features/test.feature'), text);
  const summary = evidenceOf(join(folder, 'out'), await withFate(folder, '', '--resume', 'out'));
  expect([summary.verdict, verdicts(summary)]).toEqual(['fail', ['fail', 'not-run pass']]);
});

test('shards merge to what one run gives, and a missing one shows', async () => {
  const files = { 'features/requirements.csv': 'id,text\nR,All' };
  const folder = relayBench(`@req:R\n${feature(PICKS_UP, PICKS_UP, PICKS_UP, PICKS_UP)}`, { files });
  const [whole, ...shards] = await Promise.all(
    [[], ...[1, 2, 3].map((index) => ['--shard', `${index}/3`])].map((args) =>
      run(folder, '--require-coverage', ...args),
    ),
  );
  expect(shards.map(({ code, summary }) => [code, summary.requirements.at(-1).coverage])).toEqual(
    Array(3).fill([0, 'partial']),
  );
  const some = await merge(folder, 'some', shards[0].out, shards[2].out);
  expect([some.verdict, verdicts(some)]).toEqual(['not-run', ['pass', '', 'pass', 'pass']]);
  const all = await merge(folder, 'all', 'some', shards[1].out);
  expect(all).toMatchObject({
    verdict: 'pass',
    scenarios: whole.summary.scenarios,
    requirements: whole.summary.requirements,
  });
  expect(verifyFolder(join(folder, 'all')).flaws).toEqual([]);
  expect((await safeside(folder, 'merge', 'some', shards[0].out)).stderr).toContain('named twice');

  const again = await run(folder, '--require-coverage', '--shard', '1/3');
  expect((await safeside(folder, 'merge', shards[0].out, again.out)).stderr).toContain('all shard 1 of 3');
  rmSync(join(folder, 'all/parts/2'), { recursive: true });
  expect((await safeside(folder, 'merge', 'all', again.out)).stderr).toContain('its seal is broken');
});

test.for(['fail', 'error'])('a later pass does not hide an earlier %s', async (fate) => {
  const folder = relayBench(feature(FATED), { files: FILES });
  await withFate(folder, fate, '--out', 'a');
  await withFate(folder, '', '--out', 'b');
  const summary = await merge(folder, 'both', 'b', 'a');
  expect([summary.verdict, verdicts(summary)]).toEqual([fate, [`${fate} pass`]]);

  const both = join(folder, 'both');
  const lines = readFileSync(join(both, 'journal.jsonl'), 'utf8').split('\n');
  const second = lines.findLastIndex((line) => line.includes('"type":"part"'));
  writeFileSync(join(both, 'journal.jsonl'), [lines[0], ...lines.slice(second)].join('\n'));
  seal(both);
  expect(verifyFolder(both).flaws).toContainEqual(
    expect.objectContaining({ line: 2, message: expect.stringContaining('journals of its parts') }),
  );
});

test('runs of other devices or features, or with a broken seal, are not merged', async () => {
  const other = (serial) => `  K2: { kind: relay, emulated: true, identity: { serial: ${serial} } }\n`;
  const files = { 'features/more.feature': feature(PICKS_UP) };
  const [a, b] = [1, 2].map((serial) => relayBench(feature(PICKS_UP), { devices: other(serial), files }));
  const [first, second, third] = await Promise.all([
    run(a, 'features/test.feature'),
    run(b, 'features/test.feature'),
    run(a, 'features/more.feature'),
  ]);
  const refusal = (run) => safeside(a, 'merge', first.out, run.out);
  expect(await refusal(second)).toMatchObject({
    code: 2,
    stderr: expect.stringMatching(/K2's serial is "\d" in one and "\d" in the other/),
  });
  expect(await refusal(third)).toMatchObject({
    code: 2,
    stderr: expect.stringContaining('differ in their features'),
  });
  rmSync(join(third.out, 'junit.xml'));
  expect(await refusal(third)).toMatchObject({
    code: 2,
    stderr: expect.stringContaining('its seal is broken'),
  });
});
