import { once } from 'node:events';
import { readFileSync, writeFileSync } from 'node:fs';
import { createServer } from 'node:net';
import { join } from 'node:path';
import { beforeEach, expect, onTestFinished, test } from 'vitest';
import {
  evidenceOf,
  feature,
  folderWith,
  journalOf,
  launch,
  ptyPair,
  safeside,
  until,
} from '../support/bench.js';
import { needs } from '../support/needs.js';
import { realRelayBench, relayProfile, startPymodbus } from '../support/relay.js';

const DRIVES = 'When I set "K1.drive" to true\nThen "K1.contact" becomes true within 5 s';
const HOLDS = `${DRIVES}\nAnd "K1.contact" stays true for 10 min`;
const RUN = ['run', '--no-report', '--out', 'out'];
const steps = (code) => ({
  'features/steps.mjs': `import { When } from '@cucumber/cucumber';\nWhen('it goes wrong', ${code});`,
});
const reported = async (folder) =>
  evidenceOf(join(folder, 'out'), await safeside(folder, 'report', 'out', '--no-report'));

async function holding(folder, options) {
  const running = launch(folder, RUN, options);
  await until(() => journalOf(join(folder, 'out')).some(({ check }) => check?.kind === 'stays'), 'the hold');
  return running;
}

const guardianOf = ({ child: { pid } }) => Number(readFileSync(`/proc/${pid}/task/${pid}/children`, 'utf8'));

beforeEach((context) => needs(context, 'python3-pymodbus'));

test('after SIGKILL to the whole process group, the outputs go safe and `report` says so', async () => {
  const { folder, device } = await realRelayBench(feature(DRIVES, HOLDS, DRIVES));
  const running = await holding(folder, { detached: true });
  process.kill(-running.child.pid, 'SIGKILL');
  expect((await running.done).stderr).toContain('The rig died. Its guardian set the outputs safe.');
  await until(() => device.lines('coils').at(-1) === '0 0', 'the safe state');
  const summary = evidenceOf(join(folder, 'out'), await safeside(folder, 'report', 'out'));
  expect(summary).toMatchObject({ verdict: 'error', complete: false, unsafe: [] });
  expect(summary.scenarios.map(({ verdict }) => verdict)).toEqual(['pass', 'error', 'not-run']);
  expect(readFileSync(join(folder, 'out/report.html'), 'utf8')).toMatch(
    /INCOMPLETE RUN[^<]*guardian set the outputs safe/,
  );
  expect((await safeside(folder, 'verify', 'out')).code).toBe(0);
});

test('it takes over a serial port', async (context) => {
  needs(context, 'socat', 'python3-serial-asyncio');
  const folder = folderWith({ 'features/test.feature': feature(HOLDS) });
  const { rig, device: path } = await ptyPair(folder);
  const device = await startPymodbus('rtu', path);
  writeFileSync(
    join(folder, 'safeside.yaml'),
    relayProfile(`type: modbus-rtu, path: ${rig}, parity: none, max-gap: 1 s, timeout: 1 s`),
  );
  (await holding(folder)).child.kill('SIGKILL');
  await until(() => device.lines('coils').at(-1) === '0 0', 'the safe state');
});

test.for([
  ['hangs', '() => { for (;;); }', null, /hung for 3 s/],
  ['ends the process', '() => process.exit(0)', 3, /The rig died/],
])('a step that %s leaves nothing driven', async ([, code, exitCode, fate]) => {
  const { folder, device } = await realRelayBench(feature(`${DRIVES}\nAnd it goes wrong`), steps(code));
  writeFileSync(join(folder, 'safeside.yaml'), 'hung-after: 3 s\n', { flag: 'a' });
  expect(await safeside(folder, ...RUN)).toMatchObject({
    code: exitCode,
    stderr: expect.stringMatching(fate),
  });
  await until(() => device.lines('coils').slice(-2).join() === '1 0,0 0', 'the safe state');
  expect(await reported(folder)).toMatchObject({ verdict: 'error', unsafe: [] });
});

test('it holds the bench until it is done, and records what it could not set safe', async () => {
  const { folder, device } = await realRelayBench(feature(HOLDS));
  const profile = join(folder, 'safeside.yaml');
  writeFileSync(profile, readFileSync(profile, 'utf8').replace('poll:', 'lost-after: 15 s, poll:'));
  const running = await holding(folder);
  device.child.kill('SIGSTOP');
  running.child.kill('SIGKILL');
  expect(await safeside(folder, 'run', '--no-report')).toMatchObject({
    code: 2,
    stderr: expect.stringContaining('is in use by'),
  });
  // This waits for the guardian.
  expect((await reported(folder)).unsafe).toEqual([expect.stringMatching(/^Could not set K1.drive safe/)]);
  expect((await running.done).stderr).toContain('OUTPUTS MAY NOT BE SAFE');
  device.child.kill('SIGCONT');
});

test('a run ends safe if its guardian is killed, and `report` warns if both are', async () => {
  const [one, both] = [await realRelayBench(feature(HOLDS)), await realRelayBench(feature(HOLDS))];
  const first = await holding(one.folder);
  process.kill(guardianOf(first), 'SIGKILL');
  expect(evidenceOf(join(one.folder, 'out'), await first.done).problems[0].message).toContain(
    'guardian was ended',
  );
  await until(() => one.device.lines('coils').at(-1) === '0 0', 'the safe state');

  const second = await holding(both.folder);
  second.child.kill('SIGSTOP');
  process.kill(guardianOf(second), 'SIGKILL');
  second.child.kill('SIGKILL');
  await second.done;
  expect((await reported(both.folder)).unsafe).toEqual([
    'The journal ends before the outputs were set safe.',
  ]);
});

test('it goes on from the counter at which the rig stopped, and waits for a device that must ask', async () => {
  const state = { order: 0, answer: 0, counter: undefined };
  const server = createServer((socket) => {
    const asking = setInterval(() => socket.write(Buffer.of(3, 0, 0)), 200);
    socket.on('error', () => {}).on('close', () => clearInterval(asking));
    socket.on('data', (bytes) => {
      for (let at = 0; at < bytes.length; at += 3) {
        const [code, counter, value] = bytes.subarray(at);
        if (code === 2) state.answer = value;
        // It takes only the very next number.
        else if (counter === ((state.counter ?? counter - 1) + 1) % 256)
          Object.assign(state, { counter, order: value });
      }
    });
  }).listen(0, '127.0.0.1');
  onTestFinished(() => void server.close());
  await once(server, 'listening');
  const fields = (code, second, name) =>
    `fields: [{ bytes: 1, constant: ${code} }, { bytes: 1${second} }, { name: ${name}, bytes: 1 }]`;
  const folder = folderWith({
    'safeside.yaml': `version: 1
links:
  L:
    { type: tcp, host: 127.0.0.1, port: ${server.address().port}, max-gap: 5 s, telegrams: {
      order: { direction: to-device, every: 20 ms, ${fields(1, ', sequence: true', 'order')} },
      answer: { direction: to-device, ${fields(2, '', 'answer')} },
      ask: { direction: from-device, every: 200 ms, reply: answer, ${fields(3, '', 'x')} } } }
devices: { D: { link: L, signals: { order: { field: order, safe: 0 }, answer: { field: answer, safe: 0 }, x: { field: x } } } }`,
    'features/test.feature': feature(
      'When I wait 1 s\nAnd I set "D.order" to 1\nAnd I set "D.answer" to 1\nThen "D.x" stays 0 for 10 min',
    ),
  });
  const running = await holding(folder);
  await until(() => state.order === 1 && state.answer === 1, 'the orders');
  running.child.kill('SIGKILL');
  await until(() => state.order === 0 && state.answer === 0, 'the safe state');
});
