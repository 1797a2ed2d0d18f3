import { readdirSync, readFileSync } from 'node:fs';
import { join } from 'node:path';
import * as fc from 'fast-check';
import { expect, test } from 'vitest';
import { outsideData } from '../../../tests/support/needs.js';
import { CHANGED_WORDS, codesOfTrace, readTrace } from '../../../tests/support/rasta.js';
import { identify } from './identify.js';
import { md4, USUAL_WORDS } from './md4.js';
import { CHECK_CODES, dataBody, decodePdu, encodePdu, messagesIn, unwrap, wrap } from './pdu.js';

test('MD4 gives the digests of RFC 1320', () => {
  expect(['', 'abc', '1234567890'.repeat(8)].map((text) => md4(Buffer.from(text)).toString('hex'))).toEqual([
    '31d6cfe0d16ae931b73c59d7e0c089c0',
    'a448017aaf21d8525fc10ae87aa6729d',
    'e33b4ddc9c38f2199c3e7b164fcc0536',
  ]);
});

test('the check codes give their check values', () => {
  expect([...'BCDE'].map((name) => CHECK_CODES[name].crc(Buffer.from('123456789')))).toEqual([
    0x0e7c650a, 0xe3069283, 0x2189, 0xbb3d,
  ]);
});

test('every recorded datagram decodes, verifies and encodes to the same bytes', (context) => {
  const [traces, captures] = ['sbb-traces', 'captures'].map((name) =>
    outsideData(context, `data/rasta/${name}`),
  );
  const recorded = [
    ...readdirSync(traces).flatMap((name) =>
      readTrace(join(traces, name)).flatMap(({ datagram }) =>
        datagram ? { datagram, known: codesOfTrace(name) } : [],
      ),
    ),
    ...readdirSync(captures)
      .filter((name) => name.endsWith('.tsv'))
      .flatMap((name) => readFileSync(join(captures, name), 'utf8').trim().split('\n'))
      .map((line) => ({ datagram: Buffer.from(line.split('\t')[3], 'hex') })),
  ];
  expect(recorded.length).toBeGreaterThan(650);
  for (const { datagram, known } of recorded) {
    const { codes, number, pdu } = [USUAL_WORDS, CHANGED_WORDS]
      .map((words) => identify(datagram, words))
      .find((one) => one.isVerified);
    if (known) expect(codes).toEqual(known);
    expect(wrap(number, encodePdu(pdu, codes), codes).toString('hex')).toBe(datagram.toString('hex'));
  }
});

const word = fc.nat({ max: 2 ** 32 - 1 });
const codes = fc.record({
  safetyCode: fc.constantFrom('none', 'half', 'full'),
  checkCode: fc.constantFrom(...'ABCDE'),
  words: fc.array(word, { minLength: 4, maxLength: 4 }),
});

test('a PDU survives both layers, and one wrong bit under a code does not', async () => {
  const numbers = fc.record({ receiver: word, sender: word, sn: word, cs: word, ts: word, cts: word });
  await fc.assert(
    fc.property(
      codes,
      numbers,
      word,
      fc.uint8Array({ minLength: 1, maxLength: 200 }),
      fc.nat(),
      (codes, numbers, number, message, bit) => {
        const pdu = { ...numbers, type: 'Data', body: dataBody(Buffer.from(message)) };
        const read = (datagram) => {
          const outer = unwrap(datagram, codes);
          return outer?.isIntact && outer.number === number && decodePdu(outer.safetyPdu, codes);
        };
        const datagram = wrap(number, encodePdu(pdu, codes), codes);
        expect(read(datagram)).toEqual({ ...pdu, isIntact: true });
        datagram[8 + ((bit >> 3) % (datagram.length - 8))] ^= 1 << (bit & 7);
        expect(Boolean(read(datagram)?.isIntact)).toBe(
          codes.safetyCode === 'none' && codes.checkCode === 'A' && Boolean(read(datagram)),
        );
      },
    ),
  );
});

test('a body may hold several messages, and no bytes break the decoder', async () => {
  expect(messagesIn(Buffer.from('0100aa0200bbcc', 'hex')).map((one) => one.toString('hex'))).toEqual([
    'aa',
    'bbcc',
  ]);
  expect(messagesIn(Buffer.from('0100aa03', 'hex'))).toBeUndefined();
  await fc.assert(
    fc.property(fc.uint8Array({ minLength: 10, maxLength: 90, size: 'max' }), (random) => {
      const datagram = Buffer.from(random);
      datagram.writeUInt16LE(datagram.length);
      datagram.writeUInt16LE(datagram.length - 8, 8);
      expect(identify(datagram, USUAL_WORDS)).toBeUndefined();
    }),
  );
});
