// The console says only what happened, in manual mode and beside a run that is resumed, waiting or killed.
import { appendFileSync, readFileSync } from 'node:fs';
import { join } from 'node:path';
import { beforeEach, expect, test } from 'vitest';
import { feature, folderWith, freePort, journalOf, launch, run, until } from '../support/bench.js';
import { viewerAt, withConsole } from '../support/console.js';
import { needs } from '../support/needs.js';
import { realRelayBench, relayBench, startPymodbus } from '../support/relay.js';

const HOLDS = 'When I set "K1.drive" to true\nThen "K1.contact" becomes true within 20 s\nAnd I wait 10 min';

beforeEach((context) => needs(context, 'python3-pymodbus'));

async function take(page, ...devices) {
  page.ask({ type: 'manual', devices });
  await until(() => page.view.manual?.isOwn && page.view.status.activity === 'Manual mode', 'manual mode');
}
async function act(page, action, ...values) {
  const [steps, refusal] = [page.view.scenario.steps.length, page.view.manual.refusal];
  page.ask({ type: 'act', action, values });
  const hasEnded = ({ manual, scenario }) =>
    !manual.isBusy &&
    (manual.refusal !== refusal || (scenario.steps[steps]?.state ?? 'running') !== 'running');
  await until(() => hasEnded(page.view), action);
}
const isWarned = ({ view }) =>
  view.status.warnings.some((text) => text.startsWith('OUTPUTS MAY NOT BE SAFE'));

test.for([true, false])(
  'a warning outlasts a demonstration, until the bench is safe: %s',
  async (isMended) => {
    const { folder, device, port } = await realRelayBench(feature(HOLDS));
    const running = await withConsole(folder, 'console');
    const page = await viewerAt(running.control);
    await take(page, 'K1');
    await act(page, 'Set a signal', 'K1.drive', 'true');
    device.child.kill('SIGKILL');
    await until(() => isWarned(page) && !page.view.status.isDriving, 'the warning');
    expect(page.view.status.activity).toMatch(/^Manual mode has ended\. The link "io" was lost/);

    page.ask({ type: 'demonstrate', index: 1 });
    await until(() => page.view.status.activity === 'Demonstration', 'the demonstration');
    page.ask({ type: 'stop' });
    await until(() => page.view.status.activity.includes('has ended'), 'its end');
    expect([isWarned(page), page.view.status.activity]).toEqual([
      true,
      expect.not.stringContaining('set safe'),
    ]);
    if (isMended) {
      await startPymodbus('tcp', port);
      await take(page, 'K1');
      await until(() => !isWarned(page), 'the end of the warning');
    }
    running.child.kill('SIGINT');
    expect((await running.done).code).toBe(isMended ? 0 : 3);
  },
);

test('one device is taken alone, a stopped write says so, and a replay drives nothing', async () => {
  const { folder, device } = await realRelayBench(feature(HOLDS));
  const others = `  K2: { link: io, signals: { drive: { direction: to-device, coil: 1, safe: true } } }
  DEAD: { link: dead, identity: { read: { serial: n } }, signals: { n: { direction: from-device, input-register: 0 } } }
  TC: { kind: track-circuit, emulated: true }\n`;
  const profile = readFileSync(join(folder, 'safeside.yaml'), 'utf8');
  const dead = `links:\n  dead: { type: modbus-tcp, host: 127.0.0.1, port: ${await freePort()} }\n`;
  const bench = folderWith({ 'safeside.yaml': profile.replace('links:\n', dead) + others });
  const page = await viewerAt((await withConsole(bench, 'console')).control);
  await take(page, 'K1');
  expect(page.view.status).toMatchObject({ real: ['K1'], emulated: [], warnings: [] });

  await act(page, 'Set a signal', 'K1.drive', 'true');
  await until(() => page.view.health.links[0].sent > 300, 'many polls');
  page.ask({ type: 'choose', filter: 'write true' });
  await until(() => page.view.frames.length === 1, 'the write');
  expect(page.view.frames[0].meaning).toContain('K1.drive true');

  await act(page, 'Cut a link', 'io');
  await act(page, 'Set a signal', 'K1.drive', 'false');
  expect(page.view.scenario.steps.at(-1).state).toBe('stopped');
  expect(page.view.traces.lanes.find(({ name }) => name === 'K1.drive').points.at(-1)[1]).toBe(null);
  await act(page, 'Restore a link', 'io');

  page.ask({ type: 'seek', timeMs: 1 });
  page.ask({ type: 'act', action: 'Set a signal', values: ['K1.drive', 'false'] });
  await until(() => page.view.refusal?.includes('shows a replay'), 'the refusal');
  expect(device.lines('coils').at(-1)).toBe('1 0');
  page.ask({ type: 'jump', mark: 'live' });
  await until(() => /restored\n +And I wait [\d.]+ s\n$/.test(page.view.manual.gherkin), 'the last wait');

  await act(page, 'Open a line', 'single-line');
  await act(page, 'Place a train', 'railcar', 'A', 'main 500 m', 'up');
  await act(page, 'Place a train', 'railcar', 'B', 'main 490 m', 'down');
  expect(page.view.manual.refusal).toBe('the train "B" cannot be placed there, since "A" is.');
  page.ask({ type: 'release' });
  await until(
    () => !page.view.status.isDriving && page.view.status.activity.includes('has ended'),
    'the end',
  );
  expect(page.view.status.activity).toBe(
    'Manual mode has ended. The bench was released. Every output was set safe',
  );
  expect(new Set(device.lines('coils'))).toEqual(new Set(['0 0', '1 0']));
});

test('a session that ends before it has written says so, and not that the outputs are safe', async () => {
  const { folder, device } = await realRelayBench(feature(HOLDS));
  appendFileSync(join(folder, 'safeside.yaml'), '    identity: { serial: 77, read: { serial: current } }\n');
  const page = await viewerAt((await withConsole(folder, 'console')).control);
  page.ask({ type: 'manual', devices: ['K1'] });
  await until(() => page.view.status.activity.includes('has ended'), 'the end');
  expect(page.view.status.activity).toMatch(/gives its serial as .* No output was written$/);
  expect(device.lines('coils').slice(1)).toEqual([]);
});

test('a resumed run is shown whole', async () => {
  const { folder } = await realRelayBench(feature('Then "K1.contact" is true', HOLDS));
  const first = launch(folder, ['run', '--no-report', '--out', 'out']);
  await until(
    () => journalOf(join(folder, 'out')).some(({ type }) => type === 'intent'),
    'the second scenario',
  );
  first.child.kill('SIGINT');
  await first.done;
  const page = await viewerAt(
    (await withConsole(folder, 'run', '--resume', 'out', '--console', '--no-report')).control,
  );
  await until(() => page.view.scenario?.steps[2]?.state === 'running', 'the second attempt');
  expect(page.view.marks.map(({ verdict }) => verdict)).toEqual(['fail', 'not-run', undefined]);
  page.ask({ type: 'stop' });
  await until(() => page.view.status.activity.startsWith('Verdict'), 'the verdict');
  expect(page.view.status.activity).toMatch(/^Verdict: fail \(1 failed, 1 not run\)/);
});

test('a run that waits at its first prompt is running, and its replay has the prompt', async () => {
  const { folder } = await realRelayBench(
    feature('When I set "K1.gauge" to 4 mm\nThen "K1.contact" is false'),
  );
  appendFileSync(join(folder, 'safeside.yaml'), '      gauge: { manual: true, safe: 0 mm }\n');
  const running = launch(folder, ['run', '--no-report', '--out', 'out', '--operator', 'Bench 2']);
  await until(() => running.stderr.includes('OPERATOR'), 'the prompt');
  const page = await viewerAt((await withConsole(folder, 'console', 'out')).watch);
  // Its journal has then stood still for longer than one that grows may.
  await until(() => page.views > 8, 'some seconds');
  expect(page.view).toMatchObject({
    status: { activity: 'Test running in another process', warnings: [], caveats: [] },
    scenario: { notes: ['The operator is asked: Make sure that K1.gauge is at its safe value, 0 mm.'] },
    health: { links: [{ state: 'idle' }] },
  });
  running.child.stdin.write('\n');
  await until(() => page.view.scenario.notes[0].includes('Done by Bench 2'), 'the answer');
  await until(() => running.stderr.includes('Set K1.gauge'), 'the second prompt');
  running.child.kill('SIGINT');
  expect((await running.done).stderr).toContain('The run was stopped, so this is still to be done');
});

test('a jump to a failure goes to its moment, its step and its train, and a route is drawn as it is released', async () => {
  const late =
    'When I set "K1.drive" to true\nAnd I wait 5 s\nThen "K1.contact" is never true while "K1.lamp" is true';
  const trains = `Given the line "single-line"
    And a "railcar" train "A" stands at "Westby" facing down
    And a "railcar" train "B" stands at "Midway" facing up
    And the route "U3-main.end" is set
    When the train "B" runs on
    And the train "B" has reached the block "EastLine"
    And I wait 10 s
    Then the speed of the train "B" is at most 10 km/h`;
  const folder = relayBench(feature(late, trains));
  const { out } = await run(folder);
  const page = await viewerAt((await withConsole(folder, 'console', out)).watch);
  await until(() => page.view.marks?.length === 2, 'the run');
  page.ask({ type: 'jump', mark: 'failure' });
  await until(() => page.view.scenario.steps[2].state === 'fail', 'the never');
  expect(page.view.transport.timeMs).toBeLessThan(1000);
  page.ask({ type: 'jump', mark: 'failure' });
  await until(() => page.view.scenario.steps[7]?.state === 'fail', 'the speed');
  expect(page.view.cab.train).toBe('B');
  const lengthOf = (spans) => spans.reduce((sum, [, fromM, toM]) => sum + Math.abs(toM - fromM), 0);
  const whole = page.view.diagram.routes.find(({ name }) => name === 'U3-main.end').spans;
  expect(lengthOf(page.view.line.held['U3-main.end'])).toBeLessThan(lengthOf(whole));
});
