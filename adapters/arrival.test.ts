// Each medium says when bytes had surely not arrived. If it is wrong, a device that is too early can pass.
import { execFileSync } from 'node:child_process';
import { open } from 'node:fs/promises';
import { closeSync, openSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { expect, onTestFinished, test } from 'vitest';
import { z } from 'zod';
import { sleep } from '../rig/core/time/clock.js';
import { RealClock } from '../rig/core/time/real-clock.js';
import { folderWith, ptyPair, until } from '../tests/support/bench.js';
import { needs } from '../tests/support/needs.js';
import { getLinkType } from './link-types.js';

const LOOPBACK = '127.0.0.1';

const stall = (durationMs) => Atomics.wait(new Int32Array(new SharedArrayBuffer(4)), 0, 0, durationMs);

function endpointOf(type, settings) {
  const { medium } = getLinkType(type);
  return medium.configure(z.object(medium.keys).parse(settings));
}

async function dial(type, settings) {
  const clock = new RealClock();
  const link = await endpointOf(type, settings).dial(clock);
  onTestFinished(() => link.close().then(() => clock.stop()));
  const heard = { bytes: 0, sincesMs: [] };
  link.listen({
    data: (bytes, sinceMs) => void ((heard.bytes += bytes.length), heard.sincesMs.push(sinceMs)),
    lost: () => {},
  });
  return { clock, link, heard };
}

test.for(['udp', 'tcp'])('on %s, what waited through a stall is as old as the stall', async (type) => {
  const deviceClock = new RealClock();
  let device;
  const listener = await endpointOf(type, { host: LOOPBACK }).listen(deviceClock, (link) => (device = link));
  onTestFinished(() => listener.close().then(() => deviceClock.stop()));
  listener.release?.();
  const { clock, heard } = await dial(type, listener.settings);
  await until(() => device);

  // From a timer, from the clock's own turn, and with more datagrams than one turn reads.
  for (const [count, pause] of [1, 100].flatMap((count) => [
    [count, () => new Promise((resolve) => setTimeout(resolve, 20))],
    [count, () => sleep(clock, 20)],
  ])) {
    await pause();
    Object.assign(heard, { bytes: 0, sincesMs: [] });
    await Promise.all(
      Array.from({ length: count }, () => new Promise((left) => device.send(Buffer.of(1), left))),
    );
    const sentMs = clock.now();
    stall(30);
    await until(() => heard.bytes === count);
    expect(Math.max(...heard.sincesMs)).toBeLessThanOrEqual(sentMs);
  }
});

/** Keeps every worker thread from running, as a busy computer may, until the result is called. */
function holdWorkers() {
  const pipe = join(folderWith(), 'pipe');
  execFileSync('mkfifo', [pipe]);
  const opening = Array.from({ length: Number(process.env.UV_THREADPOOL_SIZE ?? 4) }, () => open(pipe));
  return async () => {
    const writer = openSync(pipe, 'r+');
    for (const reader of opening) await (await reader).close();
    closeSync(writer);
  };
}

test('serial bytes keep their age while the thread that reads them is held up', async (context) => {
  needs(context, 'socat');
  const { rig, device } = await ptyPair(folderWith());
  const { clock, heard } = await dial('serial', { path: rig });
  await sleep(clock, 100);
  const quietMs = clock.now();
  await sleep(clock, 20);
  await sleep(clock, 20);

  const release = holdWorkers();
  writeFileSync(device, 'early');
  // The bytes cross socat during the stall.
  stall(1000);
  const arrivedMs = clock.now();
  for (let turn = 0; turn < 10; turn++) await sleep(clock, 5);
  expect(heard.bytes).toBe(0);
  await release();
  await until(() => heard.bytes === 5);
  expect(Math.max(...heard.sincesMs)).toBeLessThan(arrivedMs);
  expect(Math.min(...heard.sincesMs)).toBeGreaterThan(quietMs);
});
