import { expect, test } from 'vitest';
import { sleep } from '../../rig/core/clock.js';
import { VirtualClock } from '../../rig/core/virtual-clock.js';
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
