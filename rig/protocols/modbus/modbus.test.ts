import * as fc from 'fast-check';
import { expect, test } from 'vitest';
import { bytes, framesOf, readSizes } from '../../../tests/support/framing.js';
import { RTU, TCP } from './frames.js';
import { compileRegisters } from './registers.js';

const replies = fc.array(
  bytes(1, 20).map((data) => Buffer.concat([Buffer.of(1, 3, data.length), data])),
  { minLength: 1, maxLength: 5 },
);

test('an RTU frame has the CRC of the serial line specification', () => {
  expect(RTU.wrap(Buffer.of(2, 7), 0).toString('hex')).toBe('02074112');
});

test.for(Object.entries({ RTU, TCP }))(
  '%s frames come out however the bytes are split',
  async ([, envelope]) => {
    await fc.assert(
      fc.property(replies, readSizes, (messages, sizes) => {
        const frames = messages.map((message, index) => envelope.wrap(message, index));
        expect(framesOf(envelope.framer('replies'), Buffer.concat(frames), sizes)).toEqual(
          frames.map((frame) => frame.toString('hex')),
        );
      }),
    );
  },
);

test('RTU recovers from noise, and drops a frame with any bit wrong', async () => {
  await fc.assert(
    fc.property(replies, bytes(0, 30), readSizes, fc.nat(), ([message], noise, sizes, bit) => {
      const [good, bad] = [RTU.wrap(message, 0), RTU.wrap(message, 0)];
      bad[(bit >> 3) % bad.length] ^= 1 << (bit & 7);
      expect(framesOf(RTU.framer('replies'), Buffer.concat([noise, bad, good]), sizes)).toEqual([
        good.toString('hex'),
      ]);
    }),
  );
});

test.for([
  ['big', 'big', '12345678'],
  ['little', 'big', '56781234'],
  ['big', 'little', '34127856'],
  ['little', 'little', '78563412'],
])('%s words of %s bytes', ([wordOrder, byteOrder, hex]) => {
  expect(compileRegisters({ type: 'uint32', wordOrder, byteOrder }).read(Buffer.from(hex, 'hex'), 0)).toBe(
    0x12345678,
  );
});

test('a write to some bits reads back, and leaves the others', async () => {
  const order = fc.constantFrom('big', 'little');
  await fc.assert(
    fc.property(
      bytes(8, 8),
      order,
      order,
      fc.nat(31),
      fc.nat(31),
      fc.nat(),
      (block, wordOrder, byteOrder, first, more, seed) => {
        const whole = compileRegisters({ type: 'uint64', wordOrder, byteOrder });
        const part = compileRegisters({
          type: 'uint64',
          wordOrder,
          byteOrder,
          bits: { first, count: more + 1 },
        });
        const [before, old, value] = [whole.read(block, 0), part.read(block, 0), seed % 2 ** (more + 1)];
        part.write(block, 0, value);
        expect(part.read(block, 0)).toBe(value);
        expect(whole.read(block, 0) - before).toBe(BigInt(value - old) << BigInt(first));
      },
    ),
  );
});
