import * as fc from 'fast-check';
import { expect, test } from 'vitest';
import { bytes } from '../../../tests/support/framing.js';
import { numberCodec } from '../bits.js';
import { CRC_NAMES, crcOf } from '../crc-catalogue.js';
import { compileTelegrams } from './compile.js';
import { compileLayout } from './layout.js';

const orders = fc.constantFrom('big', 'little');

// The CRC of "123456789", as the catalogue gives it.
const CHECKS = {
  'CRC-8/SMBUS CRC-8': 0xf4,
  'CRC-8/SAE-J1850': 0x4b,
  'CRC-8/AUTOSAR': 0xdf,
  'CRC-8/MAXIM-DOW CRC-8/MAXIM': 0xa1,
  'CRC-15/CAN': 0x059e,
  'CRC-16/ARC': 0xbb3d,
  'CRC-16/MODBUS': 0x4b37,
  'CRC-16/USB': 0xb4c8,
  'CRC-16/UMTS CRC-16/BUYPASS': 0xfee8,
  'CRC-16/IBM-3740 CRC-16/CCITT-FALSE': 0x29b1,
  'CRC-16/IBM-SDLC CRC-16/X-25 CRC-16/ISO-HDLC': 0x906e,
  'CRC-16/KERMIT': 0x2189,
  'CRC-16/XMODEM': 0x31c3,
  'CRC-16/MCRF4XX': 0x6f91,
  'CRC-16/GENIBUS': 0xd64e,
  'CRC-16/DNP': 0xea82,
  'CRC-16/EN-13757': 0xc2b7,
  'CRC-24/OPENPGP': 0x21cf02,
  'CRC-32/ISO-HDLC CRC-32': 0xcbf43926,
  'CRC-32/BZIP2': 0xfc891918,
  'CRC-32/MPEG-2': 0x0376e6e7,
  'CRC-32/ISCSI CRC-32C': 0xe3069283,
  'CRC-32/AUTOSAR': 0x1697d06a,
  'XOR-8': 0x31,
  'SUM-8': 0xdd,
};

test('every named CRC gives its check value', () => {
  const expected = Object.entries(CHECKS).flatMap(([names, check]) =>
    names.split(' ').map((name) => [name, check]),
  );
  expect(CRC_NAMES.map((name) => [name, crcOf(name).compute(Buffer.from('123456789'))])).toEqual(expected);
});

test('a field at any bit is that slice of the frame read as one long number', async () => {
  await fc.assert(
    fc.property(
      bytes(12, 12),
      fc.nat(31),
      fc.integer({ min: 1, max: 64 }),
      orders,
      fc.boolean(),
      fc.bigInt(),
      (frame, bit, count, order, signed, seed) => {
        const whole = () =>
          BigInt(`0x${(order === 'big' ? frame : Buffer.from(frame).reverse()).toString('hex')}`);
        const shift = BigInt(order === 'big' ? 96 - bit - count : bit);
        const cut = signed ? BigInt.asIntN : BigInt.asUintN;
        const codec = numberCodec(signed ? 'signed' : 'unsigned', count, order);
        const before = whole();
        expect(BigInt(codec.read(frame, bit))).toBe(cut(count, before >> shift));
        codec.write(frame, bit, count > 53 ? cut(count, seed) : Number(cut(count, seed)));
        const mask = ((1n << BigInt(count)) - 1n) << shift;
        expect(whole()).toBe((before & ~mask) | ((seed << shift) & mask));
      },
    ),
    { numRuns: 1000 },
  );
});

const RICH = [
  { bytes: 1, constant: 0xa5 },
  { name: 'length', bytes: 1, length: true, from: 'mode', to: 'note' },
  { name: 'mode', bits: 3 },
  { name: 'tilt', bits: 13, type: 'signed' },
  { name: 'train', bytes: 2, type: 'bcd' },
  { name: 'speed', bytes: 4, type: 'float', order: 'little' },
  { name: 'count', bytes: 1 },
  { name: 'cars', repeat: 'count', max: 3, fields: [{ name: 'load', bytes: 2, order: 'little' }] },
  { name: 'note', bytes: 'variable', type: 'text' },
  { crc: 'SUM-8', from: 'length' },
];

test('a layout of every sort of field matches bytes worked out by hand', () => {
  const raws = {
    mode: 5,
    tilt: -2,
    train: 1234,
    speed: 1.5,
    count: 2,
    'cars[0].load': 0x102,
    'cars[1].load': 3,
    note: 'OK',
  };
  const hex = 'a5 0f bffe 1234 0000c03f 02 0201 0300 4f4b b3'.replaceAll(' ', '');
  const layout = compileLayout(RICH);
  expect(layout.encode(raws).toString('hex')).toBe(hex);
  expect(layout.decode(Buffer.from(hex, 'hex'))).toEqual({ raws: { ...raws, length: 15 } });
  expect(layout.decode(Buffer.from(hex.replace('1234', '123a'), 'hex'))).toBeUndefined();
  expect(
    compileLayout(
      [
        { name: 'a', bits: 4 },
        { name: 'b', bits: 12 },
      ],
      'little',
    )
      .encode({ a: 1, b: 0x432 })
      .toString('hex'),
  ).toBe('2143');
});

test('what is encoded decodes, is measured in a stream, and is refused with any bit wrong', async () => {
  const layout = compileLayout(RICH.with(-1, { crc: 'CRC-16/X-25', order: 'little' }));
  const contents = fc.record({
    mode: fc.nat(7),
    tilt: fc.integer({ min: -4096, max: 4095 }),
    train: fc.nat(9999),
    speed: fc.float({ noNaN: true }),
    note: fc.string({ maxLength: 20 }),
  });
  await fc.assert(
    fc.property(
      contents,
      fc.array(fc.nat(65535), { maxLength: 3 }),
      bytes(0, 5),
      fc.nat(),
      (fields, loads, around, bit) => {
        const raws = {
          ...fields,
          count: loads.length,
          ...Object.fromEntries(loads.map((load, index) => [`cars[${index}].load`, load])),
        };
        const frame = layout.encode(raws);
        expect(layout.decode(frame)).toEqual({ raws: { ...raws, length: frame.length - 4 } });
        expect(layout.measure(Buffer.concat([around, frame, around]), around.length)).toBe(frame.length);
        expect(layout.measure(frame.subarray(0, bit % frame.length), 0)).toBe('incomplete');
        frame[(bit >> 3) % frame.length] ^= 1 << (bit & 7);
        expect(layout.decode(frame)?.flaw ?? layout.decode(frame)).toBeOneOf(['crc', undefined]);
      },
    ),
    { numRuns: 500 },
  );
});

test('no bytes make a decoder throw', async () => {
  const layouts = [compileLayout(RICH), compileLayout(RICH.toSpliced(1, 1).with(-1, { crc: 'XOR-8' }))];
  await fc.assert(
    fc.property(bytes(0, 30), (rest) =>
      layouts.forEach((layout) => layout.decode(Buffer.concat([Buffer.of(0xa5), rest]))),
    ),
    { numRuns: 2000 },
  );
});

const compile = (spec) =>
  compileTelegrams({ t: { direction: 'from-device', fields: [], ...spec } }, false)[0].codec;

test.for([
  [[{ name: 'a', bits: 7 }], /7 bits.*Add \{ bits: 1 \}/],
  [[{ name: 'a' }], /needs "bits" or "bytes"/],
  [[{ bits: 8, constant: 256 }], /fits in 8 bits/],
  [[{ bits: 4 }, { name: 'a', bits: 12, order: 'little' }], /whole bytes can have an order/],
  [[{ bytes: 1 }, { crc: 'CRC-16/CCITT' }], /ambiguous/],
  [[{ bytes: 1 }, { crc: 'CRC-16/MODBSU' }], /Did you mean "CRC-16\/MODBUS"/],
  [
    [
      { name: 'a', bytes: 1 },
      { crc: 'CRC-8', from: 'b' },
    ],
    /unknown field "b"/,
  ],
  [
    [
      { name: 'a', bytes: 1 },
      { name: 'a', bytes: 1 },
    ],
    /already a field/,
  ],
  [
    [{ name: 'g', repeat: 256, fields: [{ name: 'h', repeat: 256, fields: [{ name: 'x', bytes: 1 }] }] }],
    /at most 4096 fields/,
  ],
  [[{ bytes: 8192, type: 'hex' }, { bytes: 1 }], /the limit is 8192/],
])('a wrong layout is refused (%#)', ([fields, message]) =>
  expect(() => compile({ fields })).toThrow(message),
);

test('text, patterns and JSON read what a device writes, and nothing else', async () => {
  const fields = [
    { name: 'state', type: 'boolean', words: ['OFF', 'ON'] },
    { name: 'volts', decimals: 1 },
  ];
  const read = (codec, text) => {
    const decoded = codec.decode(Buffer.from(text));
    return decoded?.flaw ?? decoded?.raws;
  };
  const line = compile({ text: 'K1 (a) {state} V={volts}', fields });
  expect(line.encode({ state: 1, volts: 24 }).toString()).toBe('K1 (a) ON V=24.0');
  expect(['K1 (a)  OFF V= -1.5e1', 'K1 (a) ON V=', 'K1 (a) ON V=1x'].map((text) => read(line, text))).toEqual(
    [{ state: 0, volts: -15 }, 'value', 'value'],
  );
  expect(
    read(compile({ pattern: String.raw`(?<volts>\S+)V .*(?<state>ON|OFF)`, fields }), '> 5V is ON'),
  ).toEqual({ volts: 5, state: 1 });

  const json = compile({
    json: { type: 'status' },
    fields: [{ name: 'relay.up', type: 'boolean' }, { name: 'volts' }],
  });
  expect(JSON.parse(json.encode({ 'relay.up': 1, volts: 2 }))).toEqual({
    type: 'status',
    relay: { up: true },
    volts: 2,
  });
  expect(
    ['{"type":"status","volts":3}', '{"type":"other","volts":3}', '{"type":"status","volts":null}', '{'].map(
      (text) => read(json, text),
    ),
  ).toEqual([{ volts: 3 }, undefined, 'value', undefined]);
  const plain = compile({ text: '{a},{b}' });
  const number = fc.double({ noNaN: true, noDefaultInfinity: true }).map((value) => value + 0);
  await fc.assert(
    fc.property(
      number,
      number,
      (a, b) => void expect(plain.decode(plain.encode({ a, b })).raws).toEqual({ a, b }),
    ),
  );
});
