// What a supplier needs around a long suite: its length, an early end, their own hooks and their own limits.
import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import { expect, test } from 'vitest';
import { feature, folderWith, run, safeside, shippedScenario } from '../support/bench.js';
import { PICKS_UP, relayBench, relayProfile } from '../support/relay.js';

const points = (more = '', files = {}) =>
  folderWith({
    'safeside.yaml': `version: 1\ndevices:\n  P: { kind: point-machine, emulated: true${more} }`,
    ...files,
  });

test('`--fail-fast` runs nothing after a fail, and a resume runs the rest', async () => {
  const folder = relayBench(feature(PICKS_UP, PICKS_UP.replace('500', '200'), PICKS_UP));
  const { code, summary, out } = await run(folder, '--fail-fast');
  expect([code, summary.scenarios.map(({ verdict }) => verdict)]).toEqual([1, ['pass', 'fail', 'not-run']]);
  expect((await safeside(folder, 'run', '--resume', out, '--no-report')).stdout).toContain(
    'fail (2 passed, 1 failed)',
  );
});

test('`check` says how long a real bench will take', async () => {
  const slow =
    'When I set "K1.drive" to true\nThen "K1.contact" becomes true within 20 s\nAnd "K1.contact" stays true for 30 s\nWhen I wait 5 s';
  const folder = relayBench(feature(slow, slow), {
    files: { 'safeside.yaml': `${relayProfile('type: modbus-tcp, host: 127.0.0.1, port: 1')}\nsettle: 0 s` },
  });
  expect((await safeside(folder, 'check')).stdout).toContain('at least 70 s, and about 110 s if');
});

test("`--suite` uses the bench folder's hooks", async () => {
  const hooks = `import { Before } from '@cucumber/cucumber';
    import { appendFileSync } from 'node:fs';
    Before(() => appendFileSync('hooked', 'x'));`;
  const folder = points('', { 'features/hooks.mjs': hooks });
  expect((await run(folder, '--suite', 'point-machine', '--tags', '@req:PM-02')).findings).toEqual([
    'pass',
    'pass',
  ]);
  expect(readFileSync(join(folder, 'hooked'), 'utf8')).toBe('xx');
});

test("a supplier's own limits take the place of the suite's, in scenarios and invariants", async () => {
  const scenario = shippedScenario('point-machine/obstruction', '| normal  | reverse | 4 mm');
  const verdicts = async (more) => (await run(points(more), scenario)).summary.verdict;
  expect(await verdicts(', defect: worn-lock')).toBe('fail');
  expect(await verdicts(', defect: worn-lock, parameters: { failing-gauge: 5 mm }')).toBe('pass');
});

test('tries of a device that latches are each begun by a pulse', async () => {
  const folder = points('', {
    'features/a.feature': feature(
      'Given the points are detected normal\nThen in each of 3 tries, each after a pulse of 200 ms on "P.reset", "P.normal" becomes false within 200 ms of setting "P.trail" to true',
    ),
  });
  expect((await run(folder)).findings).toEqual(['pass']);
});

test('an invariant fails a scenario that is about something else, and says what it saw', async () => {
  const folder = folderWith({
    'safeside.yaml':
      'version: 1\ndevices:\n  T: { kind: track-circuit, emulated: true, defect: flashes-clear }',
    'features/a.feature': feature('When I wait 6 s\nThen "T.relay" is false'),
  });
  const { findings, out } = await run(folder);
  expect(findings).toEqual([
    expect.stringMatching(
      /^fail: T broke the invariant "The link shows occupied.*T.clear was true, 4\.9\d* s into/,
    ),
  ]);
  expect((await safeside(folder, 'verify', out)).stdout).toContain('erified');
});
