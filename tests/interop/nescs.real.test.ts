import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import { expect, test } from 'vitest';
import {
  feature,
  folderWith,
  launch,
  ROOT,
  run,
  safeside,
  shippedScenario,
  start,
  until,
  journalOf,
  evidenceOf,
} from '../support/bench.js';
import { needs, PYTHON } from '../support/needs.js';

const EXAMPLE = join(ROOT, 'docs/examples/nescs-fc');
const PATIENT = { timeout: 400_000 };

async function pythonFc(...args) {
  // Below the ports that the system hands out, so that none is taken.
  const port = 20_000 + 5 * (process.pid % 2000);
  const profile = readFileSync(join(EXAMPLE, 'safeside.yaml'), 'utf8').replace(
    /port: (\d+)/g,
    (_, usual) => `port: ${port + Number(usual) - 50_011}`,
  );
  await start(PYTHON, [join(EXAMPLE, 'fc.py'), '--port', String(port), ...args]).says('ready');
  // A busy computer holds up Python, which the rig cannot see.
  const patient = profile
    .replace('poll: 10 ms', 'poll: 10 ms, max-gap: 300 ms')
    .replace('fixture: io', 'fixture: io\n    parameters: { timing-margin: 150 ms }');
  return folderWith({ 'safeside.yaml': patient });
}

/** A stall of the rig is a doubt, which a bench would try again too. A fail stands. */
const verdictsOf = (folder, scenarios) => run(folder, ...scenarios, '--retry-inconclusive', '3');

test("the suppliers' example passes a sample of the transmission scenarios", PATIENT, async (context) => {
  needs(context, 'python3');
  const scenarios = [
    shippedScenario('nescs/field-end', 'It obeys no command that has the time-out flag'),
    shippedScenario('nescs/threats', '| a wrong CRC'),
    shippedScenario('nescs/threats', 'Datagrams that all come late'),
    shippedScenario('nescs/redundancy', '| 2 3 '),
  ];
  expect((await verdictsOf(await pythonFc(), scenarios)).findings).toEqual(scenarios.map(() => 'pass'));
});

test(
  'with a watchdog of 400 ms it fails NESCS-09, and the rig measures that time',
  PATIENT,
  async (context) => {
    needs(context, 'python3');
    const scenarios = [shippedScenario('nescs/field-end', 'Its watchdog is 250 ms')];
    const { summary, findings } = await verdictsOf(await pythonFc('--watchdog', '400'), scenarios);
    expect(findings).toEqual([expect.stringMatching(/^fail: Expected silence/)]);
    expect(summary.requirements.filter(({ verdict }) => verdict === 'fail').map(({ id }) => id)).toEqual([
      'NESCS-09',
    ]);
    for (const end of summary.scenarios[0].measurements.at(-1).value)
      expect(Math.abs(end - 400)).toBeLessThan(80);
  },
);

test('a sample of the controller suite passes on loopback, from a planned profile', PATIENT, async () => {
  const folder = folderWith();
  await safeside(folder, 'nescs', 'plan', 'field-trial', '--unit', 'LC1', '--emulated', '--out', '.');
  const scenarios = [
    shippedScenario('nescs/logic-controller', '| far  | I2'),
    shippedScenario('nescs/commanding-end', 'Without feedback it sets the flag'),
    shippedScenario('nescs/service', 'Each may give only its own orders'),
  ];
  const { findings, summary } = await verdictsOf(folder, scenarios);
  expect(findings.filter((finding) => !finding.startsWith('not-applicable'))).toEqual(
    scenarios.map(() => 'pass'),
  );
  expect(summary.time).toBe('real');
});

test('a stall of the rig that trips the FC is inconclusive, and no failure of the FC', async (context) => {
  needs(context, 'python3');
  const folder = await pythonFc();
  const steps =
    'When I set "FC.aspect" to clear\nAnd I wait until "FC.green" is true\nThen "FC.green" stays true for 1 min';
  const own = folderWith({ 'a.feature': feature(steps) });
  const rig = launch(folder, ['run', join(own, 'a.feature'), '--no-report', '--out', 'out']);
  const out = join(folder, 'out');
  await until(() => journalOf(out).some(({ check, type }) => check?.kind === 'stays' || type === 'run-end'));
  rig.child.kill('SIGSTOP');
  await new Promise((resolve) => setTimeout(resolve, 280));
  rig.child.kill('SIGCONT');
  const [{ verdict, message }] = evidenceOf(out, await rig.done).scenarios;
  expect([verdict, message]).toEqual(['inconclusive', expect.stringMatching(/The rig stalled/)]);
});
