import * as fc from 'fast-check';
import { expect, test } from 'vitest';
import { SciCodec } from './telegrams.js';

const NAMES = `49584c${'5f'.repeat(17)}503031${'5f'.repeat(17)}`;
const hexOf = (dialect, protocol, name, fields = {}) =>
  new SciCodec({ typeOrder: 'little', ...dialect })
    .encode({ protocol, name, sender: 'IXL', receiver: 'P01', fields })
    .toString('hex')
    .replace(NAMES, ' ');
const OCCUPANCY = {
  state: 'occupied',
  'can-force': 'yes',
  filling: 258,
  power: 'good',
  disturbance: 'n/a',
  cause: 'passing',
};
const ASPECT = { aspect: 'caution', speed: 6, darkness: 'lit' };

test.for([
  [{}, 'SCI-P', 'move', { position: 'right' }, '400100 01'],
  [{ typeOrder: 'big' }, 'SCI-P', 'move', { position: 'left' }, '400001 02'],
  [{}, 'SCI-LS', 'initialise', {}, '302100 '],
  [{}, 'SCI-TDS', 'version-answer', { result: 'matches', version: 1, checksum: 'ABCD' }, '202500 020102abcd'],
  [{}, 'SCI-P', 'position', { position: 'trailed' }, '400b00 04ff'],
  [{ variant: 'older' }, 'SCI-P', 'position', { position: 'none' }, '400b00 03'],
  [{}, 'SCI-TDS', 'occupancy', OCCUPANCY, '200700 0202020101ff01'],
  [{ variant: 'rasta-rs' }, 'SCI-TDS', 'occupancy', OCCUPANCY, '200700 0201010201ff01'],
  [{ variant: 'rasta-rs' }, 'SCI-TDS', 'wheel', { speed: 120, diameter: 920 }, '201200 01200920'],
  [{}, 'SCI-LS', 'show', ASPECT, `300100 07ff06ffffffffff01${'00'.repeat(9)}`],
  [{ variant: 'older' }, 'SCI-LS', 'show', ASPECT, '300100 07ff06ffffffffff01'],
  [{ variant: 'older' }, 'SCI-LS', 'shown', ASPECT, '300300 07ff06ffffff01'],
  [{ variant: 'librasta' }, 'SCI-LS', 'show', { ...ASPECT, aspect: 'hp-2' }, '300100 a2ff06ffffffffff01'],
  [{ variant: 'librasta' }, 'SCI-LS', 'shown', ASPECT, `300300 07ff06ffffffffff01${'00'.repeat(9)}`],
  [{}, 'SCI-LS', 'luminosity', { luminosity: 'not-set' }, '300400 fe'],
])('%j: %s %s has its bytes', ([dialect, protocol, name, fields, hex]) => {
  expect(hexOf(dialect, protocol, name, fields)).toBe(hex);
  const read = new SciCodec({ typeOrder: 'little', ...dialect }).decode(
    Buffer.from(hex.replace(' ', NAMES), 'hex'),
  );
  expect(read).toMatchObject({ protocol, name, sender: 'IXL', receiver: 'P01', fields, flaw: undefined });
});

test('whatever decodes without a flaw encodes to the same bytes', async () => {
  const sci = new SciCodec({ typeOrder: 'little' });
  const payload = fc.array(fc.constantFrom(0, 1, 2, 3, 0x80, 0xff), { maxLength: 3 });
  const flaws = new Set();
  await fc.assert(
    fc.property(
      fc.constantFrom(0x20, 0x30, 0x40),
      fc.constantFrom(1, 2, 4, 0x0b, 0x21, 0x25, 0x77),
      payload,
      (protocol, type, rest) => {
        const bytes = Buffer.concat([
          Buffer.from([protocol, type, 0]),
          Buffer.from(NAMES, 'hex'),
          Buffer.from(rest),
        ]);
        const telegram = sci.decode(bytes);
        flaws.add(telegram.flaw);
        if (!telegram.flaw) expect(sci.encode(telegram)).toEqual(bytes);
      },
    ),
    { numRuns: 1000 },
  );
  expect(flaws).toEqual(new Set([undefined, 'formal', 'content']));
});
