import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import { beforeEach, expect, test } from 'vitest';
import { folderWith, freePort, launch, readJson, safeside, start, until } from '../support/bench.js';
import { needs } from '../support/needs.js';

const PROFILE =
  'version: 1\ndevices:\n  R1: { kind: transponder-reader, emulated: true, defect: ignores-crc }\n';

beforeEach((context) => needs(context, 'redis-server'));

async function startRedis(port) {
  const redis = start('redis-server', ['--bind', '127.0.0.1', '--port', `${port}`, '--save', ''], {
    cwd: folderWith(),
  });
  await redis.says('Ready to accept connections');
  return redis;
}

/** In a folder of its own, as on another machine. */
const worker = (url, ...args) => launch(folderWith(), ['worker', '--queue', url, '--jobs', '1', ...args]);
const jobsDone = ({ stdout }) => stdout.match(/seed \d+/g)?.length ?? 0;

test('through a killed worker and a restart of Redis, the findings are those of a local run', async () => {
  const [folder, port] = [folderWith({ 'safeside.yaml': PROFILE }), await freePort()];
  const url = `redis://127.0.0.1:${port}`;
  const redis = await startRedis(port);
  const exploring = launch(folder, ['explore', '--runs', '20', '--queue', url, '--out', 'queued']);

  const first = worker(url);
  await until(() => jobsDone(first) >= 3, 'the first jobs');
  first.child.kill('SIGKILL');
  const active = await start('redis-cli', [
    '-p',
    `${port}`,
    'lrange',
    'bull:safeside-explore:active',
    '0',
    '-1',
  ]).done;
  expect(active.stdout.trim(), 'it died with a job in hand').not.toBe('');
  const second = worker(url);
  expect((await exploring.done).code).toBe(1);

  const again = launch(folder, ['explore', '--runs', '20', '--queue', url, '--out', 'restarted']);
  const before = jobsDone(second);
  await until(() => jobsDone(second) >= before + 3, 'more jobs');
  redis.child.kill('SIGKILL');
  await redis.done;
  await startRedis(port);
  expect((await again.done).code).toBe(1);

  await safeside(folder, 'explore', '--runs', '20', '--out', 'local');
  const local = readJson(folder, 'local', 'exploration.json');
  expect(local.devices[0].runs).toBe(20);
  for (const out of ['queued', 'restarted']) {
    expect(readJson(folder, out, 'exploration.json')).toEqual(local);
    for (const { file } of local.devices[0].breaches)
      expect(readFileSync(join(folder, out, file), 'utf8')).toBe(
        readFileSync(join(folder, 'local', file), 'utf8'),
      );
  }
  second.child.kill('SIGTERM');
  expect((await second.done).code).toBe(0);
});

test('a worker runs no extension on the word of the queue, but takes the profile from its own command', async () => {
  const folder = folderWith({ 'safeside.yaml': `${PROFILE}extensions: [own.mjs]\n`, 'own.mjs': '' });
  const port = await freePort();
  const url = `redis://127.0.0.1:${port}`;
  await startRedis(port);
  const bare = worker(url);
  const refused = await safeside(folder, 'explore', '--runs', '1', '--queue', url);
  expect(refused).toMatchObject({
    code: 3,
    stdout: expect.stringContaining('Start each worker with --profile'),
  });
  bare.child.kill();
  await bare.done;

  const idle = await safeside(folder, 'explore', '--for', '1s', '--queue', url);
  expect(idle).toMatchObject({ code: 3, stdout: expect.stringContaining('in 0 runs') });

  worker(url, '--profile', join(folder, 'safeside.yaml'));
  expect((await safeside(folder, 'explore', '--runs', '1', '--queue', url)).stdout).toContain('in 1 run)');
});

test('a queue that cannot be reached is named, without its password', async () => {
  const port = await freePort();
  const { code, stderr } = await safeside(
    folderWith(),
    'worker',
    '--queue',
    `redis://:secret@127.0.0.1:${port}`,
  );
  expect(stderr).toMatch(new RegExp(`^redis://127.0.0.1:${port}: Redis cannot be reached: .*ECONNREFUSED`));
  expect([code, stderr.includes('secret')]).toEqual([2, false]);
});
