// The parts from which the schemas of users' files are made.
import { z } from 'zod';
import { messageOf, unknown } from '../input-error.js';
import { parseAmount, parseDurationMs } from '../signals/units.js';

/** The values that a set of profile keys gives once checked. */
export type SettingsOf<Keys extends z.ZodRawShape> = z.output<z.ZodObject<Keys>>;

/** An object whose unknown keys are errors, each of which names the nearest known key. */
export function strict<Keys extends z.ZodRawShape>(keys: Keys): z.ZodObject<Keys, z.core.$strict> {
  return z.strictObject(keys, {
    error: (issue) =>
      issue.code === 'unrecognized_keys'
        ? issue.keys.map((key) => unknown('key', key, Object.keys(keys))).join('\n')
        : undefined,
  });
}

/** A key whose text is read by one of our own parsers, with that parser's message when it is wrong. */
export function parsed<T>(parse: (text: string) => T): z.ZodType<T, string | number> {
  return z.union([z.string(), z.number()]).transform((written, context) => {
    try {
      return parse(String(written));
    } catch (error) {
      context.addIssue({ code: 'custom', message: messageOf(error) });
      return z.NEVER;
    }
  });
}

/** Milliseconds, from text such as `10 ms`. */
export const duration = parsed(parseDurationMs);

export const period = duration.refine((durationMs) => durationMs >= 0.1, 'it must be 0.1 ms or more.');

export const sheetKey = z.coerce
  .string()
  .optional()
  .describe('In a workbook, the sheet, if more than one would fit.');

export const unitId = z.int().min(0).max(255);

/** A number in this unit, from text such as `1.2 km`. */
export function amount(unit: string): z.ZodType<number, string | number> {
  return parsed((text) => parseAmount(text, unit));
}

export function positive(unit: string): z.ZodType<number, string | number> {
  return amount(unit).refine((value) => value > 0, 'it must be above 0.');
}
