import * as fc from 'fast-check';
import { expect, test } from 'vitest';
import { Channel } from '../../rig/core/links/channel.js';
import { sleep } from '../../rig/core/time/clock.js';
import { wireTimeAt } from '../../rig/core/links/link.js';
import { memoryLinkPair } from '../../rig/core/links/memory-link.js';
import { VirtualClock } from '../../rig/core/time/virtual-clock.js';
import { RTU, TCP } from '../../rig/protocols/modbus/frames.js';
import { Master } from './master.js';

/** A device that answers in order, after these delays, with the address that it was asked for. */
async function benchWith(envelope, delaysMs) {
  const clock = new VirtualClock();
  const wireTime = wireTimeAt(19200, 11);
  const [rigEnd, deviceEnd] = memoryLinkPair(clock, wireTime);
  let freeMs = 0;
  const data = (frame) => {
    const { message, transaction } = envelope.unwrap(frame);
    const delayMs = delaysMs.shift() ?? 1;
    if (delayMs === Infinity) return;
    freeMs = Math.max(freeMs, clock.now()) + delayMs;
    clock.at(freeMs, () =>
      deviceEnd.send(envelope.wrap(Buffer.of(1, 3, 2, message[2], message[3]), transaction)),
    );
  };
  deviceEnd.listen({ data, lost: () => {} });
  const lost = [];
  const channel = new Channel({
    name: 'bus',
    timers: clock,
    journal: { record: () => {} },
    dial: async () => rigEnd,
    framer: () => envelope.framer('replies'),
    lostAfterMs: 2000,
    onLost: (message) => lost.push(message),
  });
  await channel.open();
  const master = new Master(channel, clock, { envelope, timeoutMs: 100, gapMs: 2, wireTime });
  const read = async (address) => {
    const { answer } = await clock.wait((resolve) =>
      master.transact({ span: { unit: 1, table: 'holding-register', address, count: 1 } }, resolve),
    );
    return answer?.block.readUInt16BE(0);
  };
  return { clock, read, lost };
}

test.for(Object.entries({ RTU, TCP }))(
  'over %s, a late reply is never taken for the next answer',
  async ([, envelope]) => {
    const delay = fc.oneof(
      { weight: 3, arbitrary: fc.nat(20) },
      fc.integer({ min: 90, max: 350 }),
      fc.constant(Infinity),
    );
    await fc.assert(
      fc.property(fc.array(delay, { maxLength: 4 }), async (delaysMs) => {
        const { read } = await benchWith(envelope, delaysMs);
        const answers = [];
        for (let address = 0; address < 30; address++) answers.push(await read(address));
        expect(answers.filter((answer, address) => answer !== undefined && answer !== address)).toEqual([]);
        expect(answers.at(-1)).toBe(29);
      }),
      { numRuns: 300 },
    );
  },
);

test('a silent device times out, and then its link is lost', async () => {
  const { clock, read, lost } = await benchWith(RTU, Array(100).fill(Infinity));
  while (lost.length === 0) expect(await read(0)).toBeUndefined();
  await sleep(clock, 1);
  expect(lost).toEqual([expect.stringMatching(/"bus" was lost: nothing answered for 2/)]);
});
