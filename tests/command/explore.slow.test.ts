import { readdirSync, readFileSync } from 'node:fs';
import { join } from 'node:path';
import { expect, test } from 'vitest';
import { folderWith, launch, readJson, run, safeside, until } from '../support/bench.js';

const bench = (...devices) => ({
  'safeside.yaml': `version: 1\ndevices:\n${devices.map((one) => `  ${one}\n`).join('')}`,
});
const POINTS = 'P1: { kind: point-machine, emulated: true }';

async function explore(folder, out, ...args) {
  const result = await safeside(folder, 'explore', '--out', out, ...args);
  return { ...result, ...readJson(folder, out, 'exploration.json') };
}

test('a breach is shrunk to a feature that fails the same way, and that the reference device passes', async () => {
  const folder = folderWith({
    ...bench('P1: { kind: point-machine, emulated: true, defect: ignores-lock }'),
    'sound.yaml': bench(POINTS)['safeside.yaml'],
  });
  const { code, stdout, devices } = await explore(
    folder,
    'found',
    '--suite',
    'point-machine',
    '--runs',
    '4',
    '--seed',
    '15',
  );
  expect(code).toBe(1);
  const [breach] = devices[0].breaches.toSorted((a, b) => a.steps - b.steps);
  const file = join('found', breach.file);
  expect(stdout).toContain(file);
  expect(breach.isMinimal).toBe(true);

  // Nothing less than the lock, a time at rest and a call under the lock can show this defect.
  const steps = readFileSync(join(folder, file), 'utf8').match(/(?<=^ {4}\w+ ).*/gm);
  expect(steps).toEqual([
    expect.stringMatching(/^the points are detected/),
    'I set "point-machine.lock" to true',
    expect.stringContaining(' keeps its invariants '),
    expect.stringMatching(/^the points are called to/),
    'I wait 150 ms',
  ]);
  expect(breach.stepsAsFound).toBeGreaterThan(steps.length);
  expect((await run(folder, file)).findings).toEqual([`fail: ${breach.message}`]);
  expect((await run(folder, file, '--profile', 'sound.yaml')).findings).toEqual(['pass']);
});

test('the findings do not depend on the number of processes', async () => {
  const folder = folderWith(bench('R1: { kind: transponder-reader, emulated: true, defect: ignores-crc }'));
  const [one, three] = [
    await explore(folder, 'a', '--runs', '20', '--jobs', '1'),
    await explore(folder, 'b', '--runs', '20', '--jobs', '3'),
  ];
  expect(one.devices[0].breaches.length).toBeGreaterThan(0);
  expect(three.devices).toEqual(one.devices);
  expect(readdirSync(join(folder, 'b'))).toEqual(readdirSync(join(folder, 'a')));
});

test('every reference device passes a walk of each of its models', async () => {
  const { code, stdout, devices } = await explore(folderWith(), 'out', '--runs', '4');
  expect(code, stdout).toBe(0);
  expect(devices).toHaveLength(36);
  for (const { name, verdicts, checks } of devices) {
    expect(verdicts, name).toEqual({ pass: 4 });
    expect(checks, name).toBeGreaterThan(4);
  }
});

test('it reports which faults met which states, and keeps to the moves that a profile allows', async () => {
  const folder = folderWith(
    bench('X1: { kind: level-crossing, emulated: true, explore: { train asks: true, obstacle: true } }'),
  );
  const { code, stdout, devices } = await explore(folder, 'out', '--runs', '12');
  expect(code).toBe(0);
  expect(Object.keys(devices[0].met)).toEqual(['obstacle']);
  expect(Object.keys(devices[0].met.obstacle)).toEqual(expect.arrayContaining(['open', 'closed']));
  expect(stdout).toMatch(/fault +closed.* open.*\n +obstacle +\d+/);
});

test('--for ends by itself, and an interruption keeps what was found but is no pass', async () => {
  const folder = folderWith({
    ...bench('T1: { kind: track-circuit, emulated: true, defect: slow-to-occupy }'),
    'sound.yaml': bench(POINTS)['safeside.yaml'],
  });
  const timed = await explore(folder, 'timed', '--profile', 'sound.yaml', '--for', '1s');
  expect([timed.code, timed.devices[0].runs > 0]).toEqual([0, true]);

  for (const [profile, sign, code] of [
    ['safeside.yaml', 'breaks the rule', 1],
    ['sound.yaml', 'rules broken', 3],
  ]) {
    const running = launch(folder, ['explore', '--profile', profile, '--for', '1h', '--out', `${code}`]);
    await until(() => running.stderr.includes(sign), sign);
    running.child.kill('SIGINT');
    expect(await running.done).toMatchObject({ code, stdout: expect.stringContaining('was interrupted') });
    expect(readdirSync(join(folder, `${code}`)).some((name) => name.endsWith('.feature'))).toBe(code === 1);
  }
});

test('a walk that the bench cannot make is no pass', async () => {
  const folder = folderWith(
    bench('R1: { kind: transponder-reader, emulated: true, signals: { field: none } }'),
  );
  const { code, devices } = await explore(folder, 'out', '--runs', '2');
  expect(code).toBe(3);
  expect(devices[0].doubts[0]).toMatchObject({
    verdict: 'not-run',
    message: 'The bench has no wire for R1.field.',
  });
});

const REAL = (keys) => `version: 1
links:
  io: { type: modbus-tcp, host: 127.0.0.1, port: 9 }
devices:
  P1: { kind: point-machine, link: io${keys} }
`;

test.for([
  [REAL(', explore: { call: true }'), [], /"P1" is not emulated.*--real-hardware/],
  [REAL(''), ['--real-hardware'], /safeside.yaml:5.*only with the moves that its "explore" allows/],
  [REAL(', explore: { cal: true }'), ['--real-hardware'], /safeside.yaml:5.*Did you mean "call"/],
  [REAL(', explore: { call: false }'), ['--real-hardware'], /allows no move/],
  [REAL(', explore: { call: at most 1 s }'), ['--real-hardware'], /has no size/],
  [REAL(', explore: { obstruction: at least 1 m }'), ['--real-hardware'], /outside the move's range/],
  [REAL(', explore: { obstruction: at most 3 A }'), ['--real-hardware'], /safeside.yaml:5.*mm/],
  [REAL(', explore: { call: true }'), ['--real-hardware', '--jobs', '2'], /real time/],
  [REAL(', explore: { call: true }'), ['--real-hardware', '--queue', 'redis://127.0.0.1:9'], /real time/],
  [bench(POINTS)['safeside.yaml'], ['--suite', 'nescs'], /no device of the suite nescs/],
  [bench(POINTS)['safeside.yaml'], ['--suite', 'point-machin'], /Did you mean "point-machine"/],
  [bench(POINTS)['safeside.yaml'], ['--for', 'ages'], /such as 90s/],
  [bench(POINTS)['safeside.yaml'], ['--runs', '0'], /at least 1/],
  [bench(POINTS)['safeside.yaml'], ['--queue', 'localhost'], /an address such as redis:/],
])('bad input is refused before anything is driven or written: %#', async ([profile, args, cause]) => {
  const folder = folderWith({ 'safeside.yaml': profile });
  const { code, stderr } = await safeside(folder, 'explore', ...args);
  expect(stderr).toMatch(cause);
  expect([code, readdirSync(folder)]).toEqual([2, ['safeside.yaml']]);
});

test('what --list prints is a valid allowance for every device', async () => {
  const { stdout } = await safeside(folderWith(), 'explore', '--list');
  const kinds = new Map([...stdout.matchAll(/^(\w+): # (.*)$/gm)].map(([, name, kind]) => [name, kind]));
  const devices = stdout.replace(
    /^(\w+):.*$/gm,
    (_, name) => `${name}:\n  kind: ${kinds.get(name)}\n  emulated: true`,
  );
  const folder = folderWith({ 'safeside.yaml': `version: 1\ndevices:\n${devices.replace(/^/gm, '  ')}` });
  expect(await safeside(folder, 'explore', '--list')).toMatchObject({ code: 0, stdout });
});
