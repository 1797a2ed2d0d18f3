import { chmodSync, readFileSync, symlinkSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { beforeEach, expect, test } from 'vitest';
import {
  allureOf,
  evidenceOf,
  feature,
  folderWith,
  freePort,
  journalOf,
  launch,
  ROOT,
  run,
  safeside,
  start,
  until,
} from '../support/bench.js';
import { needs, PYTHON } from '../support/needs.js';
import { realRelayBench, relayProfile } from '../support/relay.js';

const RUN = ['run', '--no-report', '--out', 'out'];
const GAUGED = 'When I set "K1.gauge" to 4 mm\nThen "K1.contact" is false';

async function manualBench(...scenarios) {
  const { folder } = await realRelayBench(feature(...scenarios));
  writeFileSync(
    join(folder, 'safeside.yaml'),
    "      gauge: { manual: 'Put in the {value} gauge.', safe: 0 mm }\n",
    { flag: 'a' },
  );
  return folder;
}

beforeEach((context) => needs(context, 'python3-pymodbus'));

test('an operator is prompted, on record, and asked to undo it', async () => {
  const folder = await manualBench(GAUGED, GAUGED);
  const result = await launch(folder, [...RUN, '--operator', 'Bench 2'], { input: '\nwhat\n\ndone\nno\n' })
    .done;
  const [first, second] = evidenceOf(join(folder, 'out'), result).scenarios;
  const safe = 'Make sure that K1.gauge is at its safe value, 0 mm.';
  expect(first).toMatchObject({
    verdict: 'pass',
    prompts: [safe, 'Put in the 4 mm gauge.', safe].map((prompt) => ({
      prompt,
      by: 'Bench 2',
      isDone: true,
    })),
  });
  expect(Math.abs(Date.parse(first.prompts[1].at) - Date.now())).toBeLessThan(120_000);
  expect(second).toMatchObject({ verdict: 'not-run', prompts: [{ isDone: false }] });
  expect(allureOf(join(folder, 'out'))[0].steps[0].steps[0].name).toContain('Done by Bench 2 at 20');
});

test('unattended, a scenario with a manual stimulus is not run, and the others are', async () => {
  const { findings, code } = await run(await manualBench(GAUGED, 'Then "K1.contact" is false'));
  expect([code, ...findings]).toEqual([3, expect.stringMatching(/^not-run: .*unattended/), 'pass']);
});

test('an interrupted run does not wait for the operator, and says what may be left in', async () => {
  const folder = await manualBench(GAUGED);
  const running = launch(folder, [...RUN, '--operator', 'Bench 2']);
  running.child.stdin.write('\n');
  await until(() => running.stderr.includes('Put in'));
  running.child.kill('SIGINT');
  expect(await running.done).toMatchObject({
    code: 3,
    stderr: expect.stringMatching(/OUTPUTS MAY NOT BE SAFE[^]*K1.gauge/),
  });
});

test('the bench lock keeps a second run off, names the holder, and goes when that dies', async () => {
  const { folder, device } = await realRelayBench(feature('Then "K1.contact" stays false for 10 min'));
  const holder = launch(folder, RUN);
  await until(() => journalOf(join(folder, 'out')).some(({ type }) => type === 'check'));
  const profile = readFileSync(join(folder, 'safeside.yaml'), 'utf8').replace('127.0.0.1', 'localhost');
  const other = folderWith({
    'safeside.yaml': profile,
    'features/test.feature': feature('Then "K1.contact" is false'),
  });
  const writes = device.lines('coils').length;
  expect(await safeside(other, ...RUN)).toMatchObject({
    code: 2,
    stderr: expect.stringContaining(`process ${holder.child.pid} (a run in `),
  });
  expect((await safeside(other, 'doctor')).stdout).toContain(`process ${holder.child.pid}`);
  expect(device.lines('coils')).toHaveLength(writes);
  holder.child.kill('SIGKILL');
  await holder.done;
  expect((await run(other)).findings).toEqual(['pass']);
});

test.for([
  ['baud: 19200, unit: 5', /"baud: 9600"/],
  ['baud: 9600, unit: 1', /the unit id 5/],
])('doctor finds what is wrong with %s, by reading only', async ([settings, cause]) => {
  const device = start(PYTHON, [join(ROOT, 'tests/interop/fussy-device.py')]);
  await device.says('ready');
  const folder = folderWith({
    'safeside.yaml': relayProfile(
      `type: modbus-rtu, path: ${device.stdout.split(' ')[0]}, parity: none, ${settings}`,
    ),
  });
  expect(await safeside(folder, 'doctor')).toMatchObject({ code: 3, stdout: expect.stringMatching(cause) });
  expect([...new Set(device.stdout.match(/function \d+/g))].sort()).toEqual(['function 2', 'function 4']);
});

test('doctor names a missing port, a closed socket and a missing package', async () => {
  const signals = 'signals: { x: { direction: from-device, coil: 0 } }';
  const profile = `version: 1
links:
  a: { type: modbus-rtu, path: /dev/no-such-port }
  b: { type: modbus-tcp, host: 127.0.0.1, port: ${await freePort()} }
  c: { type: socketcan, interface: nocan0 }
devices:
  A: { link: a, ${signals} }
  B: { link: b, ${signals} }
  C: { link: c, signals: { x: { count: error-frame } } }`;
  const { stdout } = await safeside(folderWith({ 'safeside.yaml': profile }), 'doctor');
  expect(stdout).toMatch(/Timer: 100 ticks[^]*plugged in[^]*nothing is listening[^]*npm install socketcan/);
});

test('doctor names a port that it may not open', async (context) => {
  const asRoot = process.getuid() === 0;
  if (asRoot) needs(context, 'setpriv');
  const folder = folderWith({ locked: '' });
  chmodSync(join(folder, 'locked'), 0);
  symlinkSync(join(folder, 'locked'), join(folder, 'tty'));
  writeFileSync(
    join(folder, 'safeside.yaml'),
    relayProfile(`type: modbus-rtu, path: ${join(folder, 'tty')}`),
  );
  // Root gives up its right to ignore permissions.
  const [command, ...args] = [
    ...(asRoot ? ['setpriv', '--bounding-set=-dac_override', '--inh-caps=-dac_override'] : []),
    process.execPath,
    join(ROOT, 'dist/cli/main.js'),
    'doctor',
  ];
  expect((await start(command, args, { cwd: folder }).done).stdout).toMatch(
    /permission to open .* was denied.*dialout/,
  );
});
