import * as fc from 'fast-check';
import { expect, test } from 'vitest';
import { sleep } from '../../rig/core/time/clock.js';
import { VirtualClock } from '../../rig/core/time/virtual-clock.js';
import { hdlc, idleGap, slip } from '../../rig/protocols/framers.js';
import { compileTelegrams } from '../../rig/protocols/telegrams/compile.js';
import { bytes, framesOf, readSizes } from '../../tests/support/framing.js';
import { framerOf, framingKey } from './framing.js';

const binary = (size) =>
  compileTelegrams(
    {
      t: {
        direction: 'from-device',
        fields: [
          { bytes: 1, constant: 2 },
          { bytes: 1, length: true },
          { name: 'data', type: 'hex', bytes: size },
          { crc: 'CRC-32' },
        ],
      },
    },
    false,
  );
const text = compileTelegrams(
  { t: { direction: 'from-device', text: 'D {data}', fields: [{ name: 'data', type: 'text' }] } },
  false,
);

const FRAMINGS = [
  ['layout', binary('variable')],
  ['slip', binary('variable')],
  ['hdlc', binary('variable')],
  [{ length: { at: 1 }, start: 2 }, binary('variable')],
  [{ length: { at: 1 } }, binary('variable')],
  [{ size: 10 }, binary(4)],
  ['lines', text],
  [{ delimiter: '\r\n' }, text],
  [{ delimiter: 3, start: [2] }, text],
];
const make = (framing, telegrams) => framerOf(framingKey.parse(framing), telegrams, false)(telegrams);
const special = fc
  .array(fc.oneof(fc.nat(255), fc.constantFrom(0xc0, 0xdb, 0x7e, 0x7d, 2)), { minLength: 1, maxLength: 12 })
  .map((array) => Buffer.from(array));

test.for(FRAMINGS)(
  '%j does not care how bytes are split, and recovers from noise within a frame',
  async ([framing, telegrams]) => {
    await fc.assert(
      fc.property(
        fc.array(special, { minLength: 2, maxLength: 6 }),
        bytes(0, 60),
        readSizes,
        (contents, noise, sizes) => {
          const frames = contents.map((data) => telegrams[0].codec.encode({ data: data.toString('hex') }));
          const wanted = frames.map((frame) => frame.toString('hex'));
          const stream = Buffer.concat(frames.map((frame) => make(framing, telegrams).wrap(frame)));
          expect(framesOf(make(framing, telegrams), stream, sizes)).toEqual(wanted);
          expect(
            framesOf(make(framing, telegrams), Buffer.concat([noise, stream]), sizes).slice(
              1 - wanted.length,
            ),
          ).toEqual(wanted.slice(1));
        },
      ),
      { numRuns: 200 },
    );
  },
);

test.for(FRAMINGS)('%j holds little of a flood', ([framing, telegrams]) => {
  const framer = make(framing, telegrams);
  for (const byte of [2, 0x41, 0xdb]) {
    for (let count = 0; count < 3; count++) expect(framesOf(framer, Buffer.alloc(65536, byte))).toEqual([]);
    expect(framer.held).toBeLessThan(17_000);
  }
});

test('SLIP and HDLC escape as their RFCs say', () => {
  expect(slip().wrap(Buffer.from('01c0db', 'hex')).toString('hex')).toBe('c001dbdcdbddc0');
  expect(hdlc().wrap(Buffer.from('017e7d', 'hex')).toString('hex')).toBe('7e017d5e7d5d7e');
  expect(framesOf(hdlc(), Buffer.from('7e7d23017d7e027e', 'hex'))).toEqual(['02']);
});

test('an idle gap ends a frame, and a shorter pause does not', async () => {
  await fc.assert(
    fc.property(
      fc.array(fc.array(bytes(1, 9), { minLength: 1, maxLength: 4 }), { maxLength: 4 }),
      async (frames) => {
        const [clock, found] = [new VirtualClock(), []];
        const framer = idleGap(clock, 5);
        for (const parts of [[Buffer.alloc(9000), Buffer.of(1)], ...frames]) {
          for (const part of parts) {
            framer.push(part, { frame: (frame) => found.push(frame), noise: () => {} });
            await sleep(clock, 4);
          }
          await sleep(clock, 2);
        }
        expect(found).toEqual(frames.map((parts) => Buffer.concat(parts)));
      },
    ),
  );
});
