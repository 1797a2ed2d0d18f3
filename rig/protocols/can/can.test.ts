import { readFileSync } from 'node:fs';
import * as fc from 'fast-check';
import { expect, test } from 'vitest';
import { bytes } from '../../../tests/support/framing.js';
import { InputError } from '../../core/input-error.js';
import { fromCandump } from './candump.js';
import { parseDbc } from './dbc.js';
import { compileMessage } from './dbc-codec.js';
import { CAN_LENGTHS, packCan, unpackCan } from './frame.js';
import { fromSlcan, toSlcan } from './slcan.js';

const NESTED = readFileSync('tests/interop/nested.dbc', 'utf8');
const frames = fc
  .tuple(fc.boolean(), fc.boolean(), fc.nat(0x1fffffff), fc.nat(15), bytes(64, 64))
  .map(([isExtended, isFd, id, code, data]) => ({
    id: isExtended ? id : id & 0x7ff,
    isExtended,
    isFd,
    data: data.subarray(0, CAN_LENGTHS[isFd ? code : code % 9]),
  }));

test('a frame survives packing, slcan and candump', async () => {
  await fc.assert(
    fc.property(frames, (frame) => {
      const line = `(1.5) can0 ${frame.id.toString(16).padStart(frame.isExtended ? 8 : 3, '0')}#${frame.isFd ? '#0' : ''}${frame.data.toString('hex')}`;
      for (const back of [
        unpackCan(packCan(frame)),
        fromSlcan(toSlcan(frame)),
        fromSlcan(`${toSlcan(frame)}EA5F`),
        fromCandump(line),
      ])
        expect(back).toMatchObject(frame);
      expect(fromSlcan(toSlcan(frame).slice(0, -1))).toBeUndefined();
    }),
  );
  expect(
    toSlcan({ id: 0x1a, isExtended: true, isFd: true, isFast: true, data: Buffer.alloc(12, 0xab) }),
  ).toBe(`B0000001A9${'AB'.repeat(12)}`);
  expect(fromSlcan('sb256256')).toMatchObject({ isError: true, id: 0x40 });
});

test('a multiplexed message is sent in the pages that its signals need', async () => {
  const codec = compileMessage(parseDbc(NESTED, 'f')[0]);
  expect(codec.pages(['Hours', 'Heat', 'Always'])).toEqual([{ Group: 1 }, { Group: 2, Item: 0 }]);
  await fc.assert(
    fc.property(
      fc.nat(2 ** 24 - 1),
      fc.integer({ min: -4096, max: 4095 }),
      fc.nat(255),
      (Hours, Heat, Always) => {
        const sent = codec
          .pages(['Hours', 'Heat'])
          .map((page) => codec.decode(codec.encode({ Hours, Heat, Always, ...page })).raws);
        expect(sent).toEqual([
          { Group: 1, Hours, Always },
          { Group: 2, Item: 0, Heat, Always },
        ]);
      },
    ),
  );
});

test.for([
  ['63|8@0+', '63|9@0+', /f:16: Always does not fit/],
  ['8|24@1+', '8|24@2+', /f:13: this is not a signal/],
  ['Diagnosis: 8', 'Diagnosis', /f:10: this is not a message/],
  ['Hours Group', 'Hours Grope', /f:24: the multiplexor Grope/],
  ['Item Group 2-3', 'Item Heat 2-3', /select each other/],
])('a DBC file with "%s" changed to "%s" is refused', ([from, to, message]) =>
  expect(() => parseDbc(NESTED.replace(from, to), 'f')).toThrow(message),
);

test('a damaged DBC file is read or refused, and never crashes the reader', async () => {
  await fc.assert(
    fc.property(fc.nat(NESTED.length), fc.nat(12), fc.string({ maxLength: 3 }), (at, cut, added) => {
      try {
        for (const message of parseDbc(NESTED.slice(0, at) + added + NESTED.slice(at + cut), 'f'))
          compileMessage(message).decode(Buffer.alloc(64));
      } catch (error) {
        expect(error).toBeInstanceOf(InputError);
      }
    }),
    { numRuns: 2000 },
  );
});
