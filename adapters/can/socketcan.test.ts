import { expect, onTestFinished, test, vi } from 'vitest';
import { sleep } from '../../rig/core/time/clock.js';
import { VirtualClock } from '../../rig/core/time/virtual-clock.js';
import { packCan } from '../../rig/protocols/can/frame.js';
import { SocketCanLink } from './socketcan.js';

// A virtual bus never fills, so the kernel's refusals are played here.
test.for([
  [5, 'left'],
  [Infinity, expect.stringContaining('the bus takes no frames')],
])('a frame that the kernel refuses %d times', async ([refusals, outcome]) => {
  const [clock, events] = [new VirtualClock(), []];
  const link = new SocketCanLink(
    { addListener() {}, start() {}, stop() {}, send: () => (refusals-- > 0 ? -1 : 16) },
    clock,
  );
  link.listen({ data: () => {}, lost: (cause) => events.push(cause) });
  link.send(packCan({ id: 1, isExtended: false, data: Buffer.of(1) }), () => events.push('left'));
  expect(events).toEqual([]);
  await sleep(clock, 1000);
  expect(events).toEqual([outcome]);
});

test('a stall while a frame is being dated does not make it younger', () => {
  let [nowMs, receive, sinceMs] = [1005, undefined, undefined];
  const wallTime = vi.spyOn(Date, 'now').mockImplementation(() => (nowMs += 50) - 50);
  onTestFinished(() => wallTime.mockRestore());
  const channel = {
    addListener: (event, listener) => event === 'onMessage' && (receive = listener),
    start() {},
  };
  new SocketCanLink(channel, { now: () => nowMs }).listen({ data: (_, givenMs) => (sinceMs = givenMs) });
  receive({ id: 1, data: Buffer.of(1), ts_sec: 1, ts_usec: 0 });
  expect(sinceMs).toBeLessThanOrEqual(1000);
});
