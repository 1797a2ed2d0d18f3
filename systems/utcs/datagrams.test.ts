import * as fc from 'fast-check';
import { expect, test } from 'vitest';
import { Correspondent } from './correspondent.js';
import { decode, encode } from './datagrams.js';

const uint = (bytes) => fc.integer({ min: 0, max: Math.min(2 ** 31 - 1, 256 ** bytes - 1) });
const record = (fields) => fc.record(fields, { noNullPrototype: true });
const commands = record({
  name: fc.constant('command'),
  id: uint(2),
  sent: uint(6),
  echo: uint(6),
  way: uint(2),
  limit: uint(4),
  fall: uint(1),
  restrictions: fc.array(record({ from: uint(4), limit: uint(2) }), { maxLength: 64 }),
});

test("a command's bytes, as Python's struct and zlib make them", () => {
  const command = {
    name: 'command',
    id: 3,
    sent: 70_000,
    echo: 69_500,
    way: 12,
    limit: 450_000,
    fall: 8,
    restrictions: [{ from: 0, limit: 80 }],
  };
  expect(encode(command).toString('hex')).toBe(
    '920003000000011170000000010f7c000c0006ddd0080100000000005080ffbc2a',
  );
});

test('a command comes back as it was sent, and not at all with a wrong bit', async () => {
  await fc.assert(
    fc.property(commands, fc.nat(), (command, bit) => {
      const bytes = encode(command);
      expect(decode(bytes)).toEqual(command);
      bytes[(bit >> 3) % bytes.length] ^= 1 << (bit & 7);
      expect(decode(bytes)).toBeUndefined();
    }),
  );
});

test('however datagrams are delayed and repeated, those that are used are in order and at most 5 s old', async () => {
  const copies = fc.array(fc.array(fc.integer({ min: 0, max: 12_000 }), { maxLength: 3 }), {
    minLength: 30,
    maxLength: 30,
  });
  await fc.assert(
    fc.property(copies, (delaysMs) => {
      let [nowMs, count] = [0, 0];
      const [timers, flying, used] = [{ now: () => nowMs }, [], []];
      const terminal = new Correspondent(timers, (bytes) => centre.takes(decode(bytes)));
      const centre = new Correspondent(timers, (bytes) =>
        flying.push(
          ...(delaysMs[count++] ?? [0]).map((delayMs) => ({ bytes, madeMs: nowMs, dueMs: nowMs + delayMs })),
        ),
      );
      for (nowMs = 100; nowMs <= 45_000; nowMs += 100) {
        terminal.say('points-status', 1, { called: 0, detected: 0 });
        centre.say('points-call', 1, { lie: 1 });
        for (const one of flying.filter(({ dueMs }) => dueMs <= nowMs && dueMs > nowMs - 100))
          if (terminal.takes(decode(one.bytes))) used.push({ madeMs: one.madeMs, ageMs: nowMs - one.madeMs });
      }
      expect(
        used.filter(({ ageMs, madeMs }, index) => ageMs > 5000 || madeMs <= used[index - 1]?.madeMs),
      ).toEqual([]);
      // Once the network is sound again, so is the conversation.
      expect(used.at(-1).madeMs).toBeGreaterThan(43_000);
    }),
  );
});
