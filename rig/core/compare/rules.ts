// Reads the rules of a comparison.
import { z } from 'zod';
import { InputError } from '../input-error.js';
import { duration, parsed, period, strict } from '../files/keys.js';
import { formatDuration, parseAmount, parseQuantity } from '../signals/units.js';
import { YamlFile } from '../files/yaml-file.js';
import { parseOffsetMs } from './log-time.js';
import { SIDES } from './trace.js';

/** Twice what a poor crystal does. A greater rate is the equipment's behaviour, and not its clock's. */
export const MOST_DRIFT_PPM = 200;

const text = z.string().trim().min(1);
const value = z.union([z.boolean(), z.number(), z.string()]);
const oneOrMore = <T>(item: z.ZodType<T>): z.ZodType<T[]> =>
  z.preprocess(
    (given) => (given === undefined || Array.isArray(given) ? given : [given]),
    z.array(item).min(1),
  );
const stars = (pattern: string): number => pattern.split('*').length - 1;

const side = strict({
  names: z
    .record(z.string(), text)
    .refine(
      (names) => Object.entries(names).every(([from, to]) => stars(to) === stars(from)),
      'a new name must have as many * as the old one.',
    )
    .default({}),
  values: z.record(z.string(), z.record(z.string(), value)).default({}),
  columns: strict({ time: text, signal: text, value: text }).partial().default({}),
  sheet: text.optional(),
  'time-unit': z.enum(['us', 'ms', 's', 'min']).optional(),
  'max-gap': period.optional(),
}).prefault({});

const align = strict({
  offset: parsed(parseOffsetMs).optional(),
  signal: text.optional(),
  drift: parsed((written) =>
    written === 'auto' ? ('auto' as const) : parseAmount(written, 'ppm'),
  ).optional(),
}).superRefine(({ offset, signal, drift }, context) => {
  if ((offset === undefined) === (signal === undefined))
    context.addIssue('give either "offset" or "signal".');
  else if (drift !== undefined && (drift === 'auto') !== (offset === undefined))
    context.addIssue('"drift" is a rate such as 20 ppm with "offset", and "auto" with "signal".');
  else if (typeof drift === 'number' && Math.abs(drift) > MOST_DRIFT_PPM)
    context.addIssue(`"drift" must be within ${MOST_DRIFT_PPM} ppm.`);
});

const tolerance = strict({
  time: duration.optional(),
  value: parsed(parseQuantity)
    .refine((quantity) => quantity.amount >= 0, 'it cannot be negative.')
    .optional(),
});

const rule = strict({
  name: text,
  reason: text,
  signals: oneOrMore(text).default(['*']),
  late: z.enum(SIDES).optional(),
  'up-to': duration.optional(),
  'ends-at': oneOrMore(value).optional(),
  a: oneOrMore(value).optional(),
  b: oneOrMore(value).optional(),
  while: strict({
    signal: text,
    is: oneOrMore(value),
    side: z.enum(SIDES).optional(),
    'and-for': duration.default(0),
  }).optional(),
}).superRefine((given, context) => {
  const has = (key: keyof typeof given): boolean => given[key] !== undefined;
  const isDelay = has('late') || has('up-to') || has('ends-at');
  if (isDelay && (has('a') || has('b') || has('while')))
    context.addIssue('a rule is about a delay or about a pair of values. Write two rules.');
  else if (isDelay ? !has('late') || !has('up-to') : !has('a') || !has('b'))
    context.addIssue('a rule needs "late" with "up-to", or "a" with "b", or it would explain too much.');
});

const schema = strict({
  version: z.literal(1),
  a: side,
  b: side,
  align: z.preprocess((given) => (given === 'auto' ? { signal: '*' } : given), align).optional(),
  span: z.enum(['whole', 'overlap']).default('whole'),
  'shared-gaps': z.enum(['doubt', 'expected']).default('doubt'),
  tolerance: duration.optional(),
  tolerances: z.record(z.string(), tolerance).default({}),
  ignore: z.array(strict({ signals: oneOrMore(text), reason: text })).default([]),
  rules: z
    .array(rule)
    .refine(
      (rules) => new Set(rules.map(({ name }) => name)).size === rules.length,
      'two have the same name.',
    )
    .default([]),
});

export type Rules = z.output<typeof schema>;
export type Rule = Rules['rules'][number];
export type SideRules = Rules['a'];

export function rulesOf(yaml: YamlFile): Rules {
  return yaml.parse(schema, yaml.data);
}

export const loadRules = (file: string): Rules => rulesOf(new YamlFile(file));

/** From an object with the keys of a rules file. */
export function parseRules(data: unknown): Rules {
  const result = schema.safeParse(data);
  if (result.success) return result.data;
  throw new InputError(
    result.error.issues.map(({ path, message }) => ({ message: `${path.join('.')}: ${message}` })),
  );
}

/** What a rule allows, in words. */
export function termsOf({
  signals,
  late,
  'up-to': upToMs,
  'ends-at': endsAt,
  a,
  b,
  while: guard,
}: Rule): string {
  const terms = late
    ? [
        `${late.toUpperCase()} is late by up to ${formatDuration(upToMs!)}`,
        endsAt && `ending at ${endsAt.join(' or ')}`,
      ]
    : [
        `A is ${a!.join(' or ')} and B is ${b!.join(' or ')}`,
        guard && `while ${guard.signal} is ${guard.is.join(' or ')}`,
        guard?.side && `in ${guard.side.toUpperCase()}`,
        guard?.['and-for'] && `and for ${formatDuration(guard['and-for'])} after`,
      ];
  return `${signals.join(', ')}: ${terms.filter(Boolean).join(' ')}`;
}
