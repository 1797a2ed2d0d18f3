import { readFileSync } from 'node:fs';
import { expect, test } from 'vitest';
import { parse } from 'yaml';
import { codeFor, meaningOf } from './codes.js';
import { layoutFile } from './layouts.js';
import { systems } from './systems.js';

const named = (name) => systems.find((system) => system.name === name);

/** Without the counter, check and padding, which belong to our link. */
const dataFields = ({ layout }) =>
  parse(readFileSync(layoutFile(layout), 'utf8')).telegrams.word.fields.filter(
    ({ name, sequence, crc }) => name && !sequence && !crc,
  );

test.for([
  ['tvm-430', 27],
  ['lzb-80', 83],
  ['cat', 70],
])('the word of %s has the published %i bits', ([name, bits]) => {
  expect(dataFields(named(name)).reduce((sum, field) => sum + field.bits, 0)).toBe(bits);
});

test.for([
  ['tvm-300', 18, 300],
  ['bacc', 9, 255],
  ['stepped-atc', 5, 90],
])('%s has the published %i codes, up to %i km/h', ([name, count, topKmh]) => {
  const speeds = named(name).codes.codes.map(([, kmh]) => kmh);
  expect([new Set(speeds).size, Math.max(...speeds)]).toEqual([count, topKmh]);
});

test.for(systems)('every field of the word of $name is a signal', (system) => {
  expect(Object.keys(system.fields).sort()).toEqual(
    dataFields(system)
      .map(({ name }) => name)
      .sort(),
  );
});

test.for(systems.filter(({ codes }) => codes))(
  'no word is within the tolerance of two codes of $name',
  ({ codes }) => {
    for (const [index, [one]] of codes.codes.entries()) {
      for (const [other] of codes.codes.slice(index + 1)) {
        const apart = Object.keys(one).map((field) => Math.abs(one[field] - other[field]));
        expect(Math.max(...apart)).toBeGreaterThan(2 * codes.tolerance);
      }
    }
  },
);

test('a speed between two codes gets the lower', () => {
  const { codes } = named('stepped-atc');
  expect([24, 25, 64.9, 200].map((kmh) => meaningOf(codes, codeFor(codes, kmh)))).toEqual([0, 25, 45, 90]);
});
