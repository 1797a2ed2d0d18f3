// Says, as plain data, which decoded messages a rule is about.
import { isValue, type Fields, type Value } from '../signals/signal.js';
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

/** The same for a message that is wanted, which cannot get by a test of `not` by lacking the field. */
export function shows(fields: Fields, pattern: MessagePattern): boolean {
  if (isList(pattern)) return pattern.some((one) => shows(fields, one));
  return Object.entries(pattern).every(([name, test]) => isShown(fields[name], test));
}

const isShown = (value: Value | undefined, test: FieldTest | undefined): boolean =>
  test === undefined || (isValue(value) && passes(value, test));

const LEADING_FIELDS = 4;
const MOST_CHARACTERS = 60;
const shortened = (value: Value): string =>
  String(value).replace(new RegExp(`(?<=^.{${MOST_CHARACTERS}}).{4,}`), '…');

function describeTest(test: FieldTest): string {
  if (typeof test !== 'object') return shortened(test);
  if ('not' in test) return `not ${describeTest(test.not)}`;
  if ('oneOf' in test) return test.oneOf.join(' or ');
  return 'between' in test ? describeLimits(test.between, '') : `${test.from} or later`;
}

/** `(type Heartbeat, cs 12)` */
export function describePattern(pattern: MessagePattern): string {
  if (isList(pattern)) return pattern.map(describePattern).join(' or ');
  const tests = Object.entries(pattern).flatMap(([name, test]) =>
    test === undefined ? [] : `${name} ${describeTest(test)}`,
  );
  return `(${tests.join(', ') || 'any'})`;
}

const namesIn = (pattern: MessagePattern): string[] =>
  isList(pattern) ? pattern.flatMap(namesIn) : Object.keys(pattern);

/** By its first fields, and those that some patterns ask about. The journal has the rest. */
export function describeMessage(fields: Fields, ...patterns: MessagePattern[]): string {
  const asked = namesIn(patterns);
  const given = Object.entries(fields).filter(([, value]) => value !== undefined);
  return describePattern(
    Object.fromEntries(given.filter(([name], index) => index < LEADING_FIELDS || asked.includes(name))),
  );
}

export function describeMismatch(fields: Fields, pattern: MessagePattern): string {
  const wrong = isList(pattern)
    ? pattern
    : Object.fromEntries(Object.entries(pattern).filter(([name, test]) => !isShown(fields[name], test)));
  return `${describeMessage(fields, wrong)} came in place of one with ${describePattern(wrong)}`;
}
