import { existsSync, readFileSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { beforeEach, expect, test } from 'vitest';
import {
  evidenceOf,
  feature,
  folderWith,
  freePort,
  journalOf,
  launch,
  MAIN,
  ptyPair,
  run,
  safeside,
  start,
  until,
} from '../support/bench.js';
import { needs } from '../support/needs.js';
import { realRelayBench, relayProfile, startPymodbus } from '../support/relay.js';

const DRIVES = 'When I set "K1.drive" to true\nThen "K1.contact" becomes true within 5 s';
const HOLDS = `${DRIVES}\nAnd "K1.contact" stays true for 10 min`;
const RUN = ['run', '--no-report', '--out', 'out'];
const steps = (code) => ({ 'features/steps.mjs': `import { When } from '@cucumber/cucumber';\n${code}` });

async function holding(folder, count = 1) {
  const running = launch(folder, RUN);
  await until(
    () => journalOf(join(folder, 'out')).filter(({ check }) => check?.kind === 'stays').length >= count,
    'the hold',
  );
  return running;
}

beforeEach((context) => needs(context, 'python3-pymodbus'));

test.for(['SIGINT', 'SIGTERM', 'SIGHUP', 'SIGQUIT'])(
  '%s sets the outputs safe, and the rest is not run',
  async (signal) => {
    const { folder, device } = await realRelayBench(feature(HOLDS, DRIVES));
    const running = await holding(folder);
    expect(device.lines('coils').at(-1)).toBe('1 0');
    running.child.kill(signal);
    const summary = evidenceOf(join(folder, 'out'), await running.done);
    expect(summary.scenarios.map(({ verdict }) => verdict)).toEqual(['not-run', 'not-run']);
    expect(summary.problems[0].message).toContain(signal);
    expect(device.lines('coils').at(-1)).toBe('0 0');
  },
);

test.for([
  `setTimeout(() => { throw new Error('boom'); }, 100);`,
  `setTimeout(() => Promise.reject(new Error('boom')), 100);`,
])('an uncaught error sets the outputs safe: %s', async (code) => {
  const { folder, device } = await realRelayBench(
    feature(`${DRIVES}\nAnd it blows up\nAnd I wait 1 min`),
    steps(`When('it blows up', () => { ${code} });`),
  );
  const { findings } = await run(folder);
  expect(findings[0]).toMatch(/^error: .*boom/);
  expect(device.lines('coils').slice(-2)).toEqual(['1 0', '0 0']);
});

test('a step that timed out can drive nothing more', async () => {
  const late = `When('it dawdles', { timeout: 100 }, async function () {
    await new Promise((resolve) => setTimeout(resolve, 700));
    await this.rig.set('K1.drive', true).catch(() => console.log('refused'));
  });`;
  const { folder, device } = await realRelayBench(
    feature('When it dawdles', 'Then "K1.contact" stays false for 2 s'),
    steps(late),
  );
  const { findings, stdout } = await run(folder);
  expect(findings).toEqual([
    expect.stringMatching(/^error: .*test.feature:3 timed out after 100 ms/),
    'pass',
  ]);
  expect(stdout).toContain('refused');
  expect(device.lines('coils')).not.toContain('1 0');
});

test('a lost link ends its scenario, says loudly that the output is not safe, and is reopened', async () => {
  const { folder, device, port } = await realRelayBench(feature(HOLDS, DRIVES));
  writeFileSync(
    join(folder, 'safeside.yaml'),
    readFileSync(join(folder, 'safeside.yaml'), 'utf8').replace('poll:', 'lost-after: 8 s, poll:'),
  );
  const running = await holding(folder);
  device.child.kill('SIGKILL');
  await running.says('error');
  await startPymodbus('tcp', port);
  const result = await running.done;
  const summary = evidenceOf(join(folder, 'out'), result);
  expect(summary.scenarios[0]).toMatchObject({
    verdict: 'error',
    message: expect.stringContaining('The link "io" was lost'),
  });
  expect(summary.scenarios[1].verdict).toBe('pass');
  expect(summary.unsafe[0]).toContain('K1.drive');
  expect(result.stderr).toContain('OUTPUTS MAY NOT BE SAFE');
});

test('an unplugged serial adapter ends its scenario', async (context) => {
  needs(context, 'socat', 'python3-serial-asyncio');
  const folder = folderWith({ 'features/test.feature': feature(HOLDS) });
  const { rig, device, socat } = await ptyPair(folder);
  await startPymodbus('rtu', device);
  writeFileSync(
    join(folder, 'safeside.yaml'),
    relayProfile(`type: modbus-rtu, path: ${rig}, parity: none, max-gap: 1 s, timeout: 1 s`),
  );
  const running = await holding(folder);
  socat.child.kill();
  expect(evidenceOf(join(folder, 'out'), await running.done).scenarios[0].message).toContain(
    'The link "io" was lost',
  );
});

test('a device that is not there is an error that names the cause', async () => {
  const profile = relayProfile(
    `type: modbus-tcp, host: 127.0.0.1, port: ${await freePort()}, lost-after: 200 ms`,
  );
  const { findings } = await run(
    folderWith({ 'safeside.yaml': profile, 'features/test.feature': feature(DRIVES) }),
  );
  expect(findings[0]).toMatch(/^error: .*nothing is listening there/);
});

test('a journal that cannot be written ends the run as an error, with the outputs safe', async () => {
  const { folder, device } = await realRelayBench(feature(HOLDS));
  // A limit on file size fails writes as a full disk does.
  const { code, stdout } = await start(
    'sh',
    ['-c', 'trap "" XFSZ; ulimit -f 100; exec "$@"', 'sh', process.execPath, MAIN, ...RUN],
    { cwd: folder },
  ).done;
  expect([code, stdout]).toEqual([3, expect.stringMatching(/journal.* cannot be written[^]*Verdict: error/)]);
  expect(device.lines('coils').slice(-2)).toEqual(['1 0', '0 0']);
});

test('bad input anywhere drives nothing', async () => {
  const { folder, device } = await realRelayBench(feature(DRIVES, 'Then "K1.current" is 5 V'));
  expect((await safeside(folder, ...RUN)).code).toBe(2);
  expect((await safeside(folder, 'check', 'features/test.feature:2')).code).toBe(0);
  expect(device.lines('coils')).toEqual([]);
  expect(existsSync(join(folder, 'out'))).toBe(false);
});

test('a stall of the rig is journalled, and makes `stays` inconclusive', async () => {
  const { folder } = await realRelayBench(feature(`${DRIVES}\nAnd "K1.contact" stays true for 4 s`));
  const running = await holding(folder);
  running.child.kill('SIGSTOP');
  await new Promise((resolve) => setTimeout(resolve, 1500));
  running.child.kill('SIGCONT');
  const summary = evidenceOf(join(folder, 'out'), await running.done);
  expect(summary.verdict).toBe('inconclusive');
  expect(summary.stalls.longestMs).toBeGreaterThan(1000);
});

test('a device is identified before anything is driven, and the wrong one stops the run', async () => {
  const { folder, device } = await realRelayBench(feature(DRIVES));
  const profile = readFileSync(join(folder, 'safeside.yaml'), 'utf8');
  const expecting = (serial) =>
    writeFileSync(
      join(folder, 'safeside.yaml'),
      `${profile}    identity: { serial: "${serial}", read: { serial: current, firmware: contact } }\n`,
    );
  expecting('7');
  const wrong = await run(folder);
  expect([wrong.code, wrong.summary.problems[0].message]).toEqual([
    3,
    'K1 gives its serial as "0", and not "7".',
  ]);
  expect(device.lines('coils')).toEqual([]);

  expecting('000');
  const { code, summary } = await run(folder);
  expect([code, summary.devices[0]]).toMatchObject([
    0,
    { identity: { serial: '000', firmware: 'false' }, identityRead: ['serial', 'firmware'] },
  ]);
  expect(summary.timing.lateness.actions).toBeGreaterThan(10);
  expect((await safeside(folder, 'verify', wrong.out)).code).toBe(0);
});
