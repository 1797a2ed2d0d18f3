// The names of the on-board unit's signals.
import type { Values } from 'safeside';

/** In the order of their bits in a record. */
export const PART_NAMES = [
  'control-1',
  'control-2',
  'transponder-1',
  'transponder-2',
  'database-1',
  'database-2',
];

export const SLOTS = ['1-old', '1-new', '2-old', '2-new'];

export const MESSAGE_FIELDS = [
  'unit',
  'circuit',
  'stop-unit',
  'stop-circuit',
  'version',
  'company',
  'stop-company',
] as const;

export const FIX_FIELDS = ['unit', 'circuit', 'to-go', 'company'] as const;

/** The signals of a telegram are its fields with a prefix. */
export function fieldsOf<Field extends string>(
  prefix: string,
  fields: readonly Field[],
  values: Values,
): Record<Field, number> {
  return Object.fromEntries(fields.map((field) => [field, Number(values[`${prefix}-${field}`])])) as Record<
    Field,
    number
  >;
}
