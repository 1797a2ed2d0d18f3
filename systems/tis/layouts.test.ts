import * as fc from 'fast-check';
import { expect, test } from 'vitest';
import { packBits, unpackBits } from '../../rig/protocols/bits.js';
import { decodeFrame, decodeStatus, encodeFrame, encodeStatus, INVALID } from './layouts.js';

const byte = fc.integer({ min: 0, max: 255 });
const bytes = (size) =>
  fc.uint8Array({ minLength: size, maxLength: size }).map((array) => Buffer.from(array));
const frames = fc.record(
  {
    type: fc.constantFrom('beat', 'command', 'response', 'share'),
    to: byte,
    from: byte,
    serial: byte,
    body: bytes(92),
  },
  { noNullPrototype: true },
);

test("the specification's example, with its CRC from Python's zlib", () => {
  const body = encodeStatus({
    car: 17,
    kind: 'motor',
    hasFault: true,
    boards: [true],
    inputs: Buffer.of(0x81),
    subsystems: [{ state: 'valid', code: 7, data: 0x01020304 }, INVALID],
  });
  expect(
    encodeFrame({ type: 'response', to: 1, from: 17, serial: 200, body }).toString('hex').toUpperCase(),
  ).toBe(`${'520111C81102010181'.padEnd(40, '0')}01070102030402`.padEnd(192, '0') + '4F958236');
});

test('a frame comes back as it was sent, and never as sound with a wrong bit', async () => {
  await fc.assert(
    fc.property(frames, fc.integer({ min: 0, max: 799 }), (frame, bit) => {
      const sent = encodeFrame(frame);
      expect(decodeFrame(sent)).toEqual({ ...frame, isCorrupt: false });
      sent[bit >> 3] ^= 1 << (bit & 7);
      expect(decodeFrame(sent)?.isCorrupt).not.toBe(false);
    }),
  );
});

test('any body is a status, and a number without a meaning is the restrictive one', async () => {
  await fc.assert(
    fc.property(bytes(92), (body) => {
      const { kind, subsystems, inputs } = decodeStatus(body);
      expect(kind === 'failed').toBe(body[1] === 0 || body[1] > 3);
      expect(subsystems[0].state === 'invalid').toBe(body[16] > 1);
      expect(packBits(unpackBits(inputs))).toEqual(body.subarray(4, 16));
    }),
  );
});
