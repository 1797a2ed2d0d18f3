import { readFileSync } from 'node:fs';
import * as fc from 'fast-check';
import { expect, test } from 'vitest';
import { bytes } from '../../../tests/support/framing.js';
import { InputError } from '../../core/input-error.js';
import { fromCandump } from './candump.js';
import { describeLeftOut, parseDbc } from './dbc.js';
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
  const codec = compileMessage(parseDbc(NESTED, 'f').messages[0]);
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
  ['63|8@0+', '63|9@0+', /Diagnosis.Always is left out \(f:16\): Always does not fit/],
  ['8|24@1+', '8|24@2+', /f:13\): this is not a signal/],
  ['Diagnosis: 8', 'Diagnosis', /f:10\): this is not a message/],
  ['Hours Group', 'Hours Grope', /f:24\): the multiplexor Grope/],
  ['Item Group 2-3', 'Item Heat 2-3', /select each other/],
])('with "%s" changed to "%s", only that part of a DBC file is left out', ([from, to, cause]) => {
  const other = 'BO_ 7 Door: 1 A\n SG_ Open : 0|1@1+ (1,0) [0|1] "" A\n';
  const { messages, leftOut } = parseDbc(NESTED.replace(from, to).replace(/^BO_ \d/m, `${other}$&`), 'f');
  const lines = leftOut.map((part) => describeLeftOut({ ...part, line: part.line - 2 }));
  expect(lines[0]).toMatch(cause);
  expect(messages[0].signals.map(({ name }) => name)).toEqual(['Open']);
  const kept = messages.flatMap(({ signals }) => signals.map(({ name }) => name));
  expect(kept.filter((name) => leftOut.some(({ of }) => of.signal === name))).toEqual([]);
});

test('a bare "m" is the multiplexor, and signals of no message are passed over', () => {
  const signal = (name) => ` SG_ ${name} : 0|8@1+ (1,0) [0|0] "" A`;
  const text = [
    'BO_ 1073741824 VECTOR__INDEPENDENT_SIG_MSG: 0 A',
    signal('Spare'),
    'BO_ 1 Pages: 1 A',
    signal('Page m'),
    signal('Two m2'),
  ];
  const { messages, leftOut } = parseDbc(text.join('\n'), 'f');
  expect([messages.length, leftOut, messages[0].signals[1].when.selector.name]).toEqual([1, [], 'Page']);
});

test('a damaged DBC file is read or refused, and never crashes the reader', async () => {
  await fc.assert(
    fc.property(fc.nat(NESTED.length), fc.nat(12), fc.string({ maxLength: 3 }), (at, cut, added) => {
      try {
        for (const message of parseDbc(NESTED.slice(0, at) + added + NESTED.slice(at + cut), 'f').messages)
          compileMessage(message).decode(Buffer.alloc(64));
      } catch (error) {
        expect(error).toBeInstanceOf(InputError);
      }
    }),
    { numRuns: 2000 },
  );
});
