import * as fc from 'fast-check';
import { expect, test } from 'vitest';
import { InputError } from '../input-error.js';
import { formatAmount, parseAmount } from './units.js';

test.for([
  ['500ms', 'ms', 500],
  ['1,5 s', 'ms', 1500],
  ['2 minutes', 's', 120],
  ['1150 mA', 'A', 1.15],
  ['−3 kV', 'V', -3000],
  ['36 km/h', 'm/s', 10],
  ['0x1F', '', 31],
  ['0', 'A', 0],
  ['250 μs', 'ms', 0.25],
])('%s', ([text, unit, amount]) => expect(parseAmount(text, unit)).toBe(amount));

test.for([
  ['1,500 ms', 'ms', /ambiguous/],
  ['5 V', 'A', /unit of voltage/],
  ['5 Ms', 'ms', /Did you mean "ms"/],
  ['5', 'ms', /needs a unit of time/],
  ['1e999 s', 's', /too large/],
])('%s is refused', ([text, unit, message]) => expect(() => parseAmount(text, unit)).toThrow(message));

test('what is formatted reads back', async () => {
  await fc.assert(
    fc.property(
      fc.integer(),
      fc.nat(6),
      (digits, places) =>
        parseAmount(formatAmount(digits / 10 ** places, 'A'), 'A') === digits / 10 ** places,
    ),
  );
});

test('any text gives a finite number or an input error', async () => {
  await fc.assert(
    fc.property(fc.string({ unit: fc.constantFrom(...'0123456789.,-+exms /') }), (text) => {
      try {
        return Number.isFinite(parseAmount(text, 'ms'));
      } catch (error) {
        return error instanceof InputError;
      }
    }),
    { numRuns: 2000 },
  );
});
