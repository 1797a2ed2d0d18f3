import * as fc from 'fast-check';
import { expect, test } from 'vitest';
import { after, every, sleep, TimerScope } from './clock.js';
import { wireTimeAt } from '../links/link.js';
import { memoryLinkPair } from '../links/memory-link.js';
import { RealClock } from './real-clock.js';
import { VirtualClock } from './virtual-clock.js';

test('virtual timers run in order of time, then of setting, and cancelled ones never', async () => {
  const timers = fc.array(fc.record({ atMs: fc.nat(20), isCancelled: fc.boolean() }), { maxLength: 60 });
  await fc.assert(
    fc.property(timers, async (plans) => {
      const clock = new VirtualClock();
      const ran = [];
      plans.forEach(({ atMs, isCancelled }, index) => {
        const timer = clock.at(atMs, () => ran.push([index, clock.now()]));
        if (isCancelled) timer.cancel();
      });
      await sleep(clock, 21);
      expect(ran).toEqual(
        plans
          .flatMap(({ atMs, isCancelled }, index) => (isCancelled ? [] : [[index, atMs]]))
          .sort((a, b) => a[1] - b[1]),
      );
    }),
  );
});

test('an hour of beats has no drift, and an ended scope is silent', async () => {
  const clock = new VirtualClock();
  const scope = new TimerScope(clock);
  let beats = 0;
  every(scope, 100 / 3, () => beats++);
  await sleep(clock, 3_600_001);
  scope.end();
  await sleep(clock, 1000);
  expect(beats).toBe(108_000);
});

test('waiting in virtual time for nothing is an error, not a hang', async () => {
  await expect(new VirtualClock().wait(() => {})).rejects.toThrow('cannot happen');
});

test('a link in memory takes wire time from the bit rate, and queues what is sent meanwhile', async () => {
  const clock = new VirtualClock();
  const [a, b] = memoryLinkPair(clock, wireTimeAt(9600, 10));
  const arrivals = [];
  b.listen({ data: () => arrivals.push(clock.now()), lost: () => {} });
  a.send(Buffer.alloc(96));
  a.send(Buffer.alloc(48));
  await sleep(clock, 1000);
  expect(arrivals).toEqual([100, 150]);
});

test('the real clock is never early, and notices its own stall', async () => {
  const stalls = [];
  const clock = new RealClock({ onStall: (durationMs) => stalls.push(durationMs) });
  for (let count = 0; count < 20; count++) {
    const dueMs = clock.now() + 3.3;
    expect(await clock.wait((resolve) => clock.at(dueMs, () => resolve(clock.now())))).toBeGreaterThanOrEqual(
      dueMs,
    );
  }
  after(clock, 1, () => Atomics.wait(new Int32Array(new SharedArrayBuffer(4)), 0, 0, 80));
  await sleep(clock, 20);
  await sleep(clock, 1);
  clock.stop();
  expect(Math.max(...stalls)).toBeGreaterThan(75);
});
