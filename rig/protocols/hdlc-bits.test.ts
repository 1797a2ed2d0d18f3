import * as fc from 'fast-check';
import { expect, test } from 'vitest';
import { frameBits, framesIn } from './hdlc-bits.js';

const bitsOf = (text) => [...text.replaceAll(' ', '')].map(Number);
const frame = fc
  .array(fc.oneof(fc.constantFrom(0xff, 0x7e, 0x3e, 0xf8), fc.nat(255)), { minLength: 1 })
  .map((bytes) => Buffer.from(bytes));

test('a byte goes low bit first, with a 0 after five 1s, also across bytes and at the end', () => {
  expect(frameBits(Buffer.from([0x7e, 0x01]))).toEqual(bitsOf('01111110 0111110 10 10000000 01111110'));
  expect(frameBits(Buffer.from([0xe0, 0x03]))).toEqual(bitsOf('01111110 00000111 110 000000 01111110'));
  expect(frameBits(Buffer.from([0xf8]))).toEqual(bitsOf('01111110 00011111 0 01111110'));
});

test('no flag appears inside a frame, and frames come back after any noise', async () => {
  await fc.assert(
    fc.property(fc.array(fc.nat(1)), fc.array(frame, { minLength: 1, maxLength: 4 }), (noise, frames) => {
      for (const one of frames) expect(frameBits(one).slice(8, -8).join('')).not.toContain('111111');
      expect(framesIn([...noise, ...frames.flatMap(frameBits)]).slice(-frames.length)).toEqual(frames);
    }),
  );
});

test('frames may share a flag', () => {
  expect(framesIn(bitsOf('01111110 10000000 01111110 01000000 01111110'))).toEqual([
    Buffer.from([1]),
    Buffer.from([2]),
  ]);
});

test.for([
  '01111110 10000000 01111111 01111110',
  '01111110 10000000 0 01111110',
  '10000000 01111110',
  '01111110 01111110',
])('an abort, a part of a byte, or no frame gives nothing: %s', (text) =>
  expect(framesIn(bitsOf(text))).toEqual([]),
);
