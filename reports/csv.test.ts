import { parse } from 'csv-parse/sync';
import * as fc from 'fast-check';
import { expect, test } from 'vitest';
import { csvRow } from './csv.js';

test('negative numbers stay numbers, and text that looks like a formula stays text', () => {
  expect(csvRow([-1.5, '-1.5', '=A1', ' +1', '@x', '\ta', '\ra', undefined, 'a"b', 'a;=b', -Infinity])).toBe(
    `-1.5,'-1.5,'=A1,' +1,'@x,"'\ta","'\ra",,"a""b","a;=b",'-Infinity\r\n`,
  );
});

test('any text comes back as one cell, which does not begin a formula', async () => {
  const text = fc.string({ unit: fc.constantFrom(...'=+-@\t\r\n",; a1é') });
  await fc.assert(
    fc.property(fc.array(text, { minLength: 2 }), (cells) => {
      const [row, ...more] = parse(csvRow(cells), { record_delimiter: '\r\n' });
      expect(more).toEqual([]);
      expect(row.map((cell) => cell.replace(/^'/, ''))).toEqual(cells);
      for (const cell of row) expect(cell).not.toMatch(/^[=+\-@\t\r]/);
    }),
  );
});
