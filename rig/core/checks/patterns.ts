// Says, as plain data, which decoded messages a rule is about.
import type { Fields, Value } from '../signals/signal.js';
import { decide, describeLimits, type Limits } from './measurement.js';

export type FieldTest =
  | Value
  | { not: FieldTest }
  | { oneOf: Value[] }
  | { between: Limits }
  /** For a counter that wraps: this number, or less than half the modulus ahead of it. */
  | { from: number; modulus: number };

/** A message matches if every field here passes its test. Of a list, one must match. */
export type MessagePattern = Readonly<Record<string, FieldTest | undefined>> | readonly MessagePattern[];

const isList = (pattern: MessagePattern): pattern is readonly MessagePattern[] => Array.isArray(pattern);

function passes(value: Value | undefined, test: FieldTest | undefined): boolean {
  if (typeof test !== 'object') return test === undefined || value === test;
  if ('not' in test) return !passes(value, test.not);
  if ('oneOf' in test) return test.oneOf.includes(value!);
  if (typeof value !== 'number') return false;
  if ('between' in test) return decide([value, value], test.between) === 'pass';
  return (((value - test.from) % test.modulus) + test.modulus) % test.modulus < test.modulus / 2;
}

export function matches(fields: Fields, pattern: MessagePattern): boolean {
  if (isList(pattern)) return pattern.some((one) => matches(fields, one));
  for (const name in pattern) if (!passes(fields[name], pattern[name])) return false;
  return true;
}

const MOST_CHARACTERS = 60;
const shortened = (value: Value): string =>
  String(value).replace(new RegExp(`(?<=^.{${MOST_CHARACTERS}}).{4,}`), '…');

function describeTest(test: FieldTest): string {
  if (typeof test !== 'object') return shortened(test);
  if ('not' in test) return `not ${describeTest(test.not)}`;
  if ('oneOf' in test) return test.oneOf.join(' or ');
  return 'between' in test ? describeLimits(test.between, '') : `${test.from} or later`;
}

/** `(type Heartbeat, cs 12)`. A message's fields are a pattern too. */
export function describePattern(pattern: MessagePattern): string {
  if (isList(pattern)) return pattern.map(describePattern).join(' or ');
  const tests = Object.entries(pattern).flatMap(([name, test]) =>
    test === undefined ? [] : `${name} ${describeTest(test)}`,
  );
  return `(${tests.join(', ') || 'any'})`;
}

/** A message that does not match, with the fields that do not in front. */
export function describeMismatch(fields: Fields, pattern: MessagePattern): string {
  if (isList(pattern)) return `${describePattern(fields)} came in place of ${describePattern(pattern)}`;
  const wrong = Object.keys(pattern).filter((name) => !passes(fields[name], pattern[name]));
  const only = <T>(all: Readonly<Record<string, T>>, isWrong: boolean): Record<string, T> =>
    Object.fromEntries(Object.entries(all).filter(([name]) => wrong.includes(name) === isWrong));
  return `${describePattern({ ...only(fields, true), ...only(fields, false) })} came in place of one with ${describePattern(only(pattern, true))}`;
}
