import * as fc from 'fast-check';
import { expect, test } from 'vitest';
import { after, every, sleep } from '../../rig/core/time/clock.js';
import { VirtualClock } from '../../rig/core/time/virtual-clock.js';
import { codecOf } from './link/datagrams.js';
import { Conversation } from './conversation.js';

const STORM_MS = 8000;
const number = fc.integer({ min: 0, max: 0xffff });
/** For each datagram in turn, the delay of each copy that arrives. */
const fates = fc.array(
  fc.array(fc.oneof(fc.integer({ min: 1, max: 60 }), fc.integer({ min: 1, max: 3000 })), { maxLength: 4 }),
  { minLength: 1, maxLength: 30 },
);
const restarts = fc.array(fc.tuple(fc.integer({ min: 0, max: STORM_MS }), fc.constantFrom(0, 1), number), {
  maxLength: 3,
});

test('whatever the network and restarts do, no old content is used, and both ends are back within 3 s of calm', async () => {
  await fc.assert(
    fc.property(fates, restarts, number, async (fates, restarts, first) => {
      const clock = new VirtualClock();
      const [ends, ages, madeMs] = [[], [], new Map()];
      let count = 0;
      const boot = (index, firstNumber) => {
        const [name, plays] = index === 0 ? ['command', 'field'] : ['feedback', 'controller'];
        const end = (ends[index] = new Conversation({
          timers: clock,
          id: 1 + index,
          partner: { id: 2 - index, plays },
          firstNumber,
          send(datagram) {
            const decoded = codecOf(name).decode(datagram);
            madeMs.set(decoded.raws, clock.now());
            for (const delayMs of clock.now() < STORM_MS ? fates[count++ % fates.length] : [1])
              after(clock, delayMs, () => ends[1 - index].receive(decoded));
          },
          onChange: () => end.heard && ages.push(clock.now() - madeMs.get(end.heard)),
        }));
      };
      boot(0, first);
      boot(1, 65530);
      for (const [atMs, index, firstNumber] of restarts) clock.at(atMs, () => boot(index, firstNumber));
      every(clock, 200, () => {
        ends[0].closeCycle();
        ends[0].send();
      });
      // The last late copy comes 3 s after the storm.
      await sleep(clock, STORM_MS + 3000 + 3000);
      expect(Math.max(...ages)).toBeLessThanOrEqual(500);
      expect(ends.map(({ heard }) => heard !== undefined)).toEqual([true, true]);
    }),
    { numRuns: 300 },
  );
});
