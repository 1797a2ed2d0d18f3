import { readFileSync } from 'node:fs';
import * as fc from 'fast-check';
import { expect, test } from 'vitest';
import { packageFile } from '../../../rig/core/files/package-files.js';
import { codecOf } from './datagrams.js';

// Their CRCs are from Python's crcmod.
const vectors = [
  ...readFileSync(packageFile('docs/interfaces/nescs.md'), 'utf8').matchAll(
    /^\| `(\w+)` +\| (\d+), (\d+) +\| (\d+), (\w+) +\| (.*?) +\| `([\dA-F ]+)`/gm,
  ),
];

test("the specification's test vectors are encoded and decoded as it says", () => {
  expect(vectors).toHaveLength(6);
  for (const [, name, source, destination, sequence, echo, content, bytes] of vectors) {
    const header = { source, destination, sequence, ...(echo !== 'none' && { echo, echoing: 1 }) };
    const fields = [...Object.entries(header), ...content.split(', ').map((pair) => pair.split(' '))];
    const raws = Object.fromEntries(fields.map(([field, value]) => [field, Number(value)]));
    const datagram = Buffer.from(bytes.replaceAll(' ', ''), 'hex');
    expect(codecOf(name).encode(raws)).toEqual(datagram);
    expect(codecOf(name).decode(datagram)).toEqual({ raws: expect.objectContaining(raws) });
  }
});

test('no datagram with up to five wrong bits is intact', async () => {
  const number = fc.integer({ min: 0, max: 0xffff });
  const bits = fc.uniqueArray(fc.integer({ min: 0, max: 15 * 8 - 1 }), { minLength: 1, maxLength: 5 });
  await fc.assert(
    fc.property(number, number, bits, (sequence, echo, wrong) => {
      const datagram = codecOf('command').encode({ source: 1, destination: 257, sequence, echo, aspect: 3 });
      for (const bit of wrong) datagram[bit >> 3] ^= 1 << (bit & 7);
      expect(codecOf('command').decode(datagram)?.flaw ?? 'another type').toMatch(
        wrong.some((bit) => bit < 8) ? 'another type' : 'crc',
      );
    }),
  );
});
