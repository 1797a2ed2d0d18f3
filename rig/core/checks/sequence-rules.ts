// What a `sequence` check can ask of a stream's decoded messages, as plain data.
import { z } from 'zod';
import { InputError } from '../input-error.js';
import { strict } from '../files/keys.js';
import type { Limits } from './measurement.js';
import type { MessagePattern } from './patterns.js';

/** A place in a stream: the number of its next message, and the time. */
export interface MessageMark {
  stream: string;
  first: number;
  fromMs: number;
  /** For a mark that stands for a stimulus: how much later that may have come. */
  slackMs?: number;
}

/** A time that a rule measures. The worst of all those with one name is reported. */
export interface Timing {
  name: string;
  limitsMs: Limits;
}

export type SequenceRule =
  /** Those `among` some begin with these, in this order. `isWhole` allows no more, and `mayRepeat` lets each come again at once. */
  | { order: MessagePattern[]; among?: MessagePattern; isWhole?: true; mayRepeat?: true }
  | { never: MessagePattern }
  | { count: MessagePattern; limits: Limits; name?: string }
  /** From each of these to the next. With `withEnds`, the times from the start and until the end are held to the upper limit too. */
  | ({ spacing: MessagePattern; withEnds?: true } & Timing)
  /** From the first that matches `from`, or else from the mark, until the first or the last of these. */
  | ({ until: MessagePattern; from?: MessagePattern; isLast?: true } & Timing)
  /** Each of these has a partner. The keys of `same` are its own fields, and the values those of the partner that equal them. */
  | {
      each: MessagePattern;
      partner: MessagePattern;
      same: Record<string, string>;
      /** By default the partner comes after it. */
      when?: 'after' | 'before' | 'either';
      /** One partner may serve several, as a cause may have several effects. */
      isShared?: true;
      /** None of them may have a second partner. */
      isOnlyOne?: true;
      /** No partner at all may be left over. */
      isOneToOne?: true;
      /** Otherwise a stretch with none of them is inconclusive. */
      mayBeNone?: true;
      /** In run time. One that came later may still be waiting for its partner. */
      beforeMs?: number;
      timing?: Timing;
    };

export interface SequenceCheck extends MessageMark {
  kind: 'sequence';
  /** As a sentence goes on after "Expected". */
  expected: string;
  /** The number of the first message after the stretch, and its end. */
  next: number;
  toMs: number;
  rules: SequenceRule[];
}

const PATTERNS = 'the test of a field is a value, { not }, { oneOf }, { between } or { from, modulus }';

const value = z.union([z.string(), z.number(), z.boolean()]);
const limits = z
  .tuple([z.number().nullable(), z.number().nullable()])
  .refine(([low, high]) => low !== null || high !== null, 'with neither limit it would show nothing');
const test: z.ZodType = z.lazy(() =>
  z.union([
    value,
    strict({ not: test }),
    strict({ oneOf: z.array(value) }),
    strict({ between: limits }),
    strict({ from: z.number(), modulus: z.number().positive() }),
  ]),
);
const pattern: z.ZodType = z.lazy(() => z.union([z.array(pattern), z.record(z.string(), test.optional())]));
const flag = z.boolean().optional();
const timing = { name: z.string(), limitsMs: limits };

const SHAPES = {
  order: { order: z.array(pattern).min(1), among: pattern.optional(), isWhole: flag, mayRepeat: flag },
  never: { never: pattern },
  count: { count: pattern, limits, name: z.string().optional() },
  spacing: { spacing: pattern, withEnds: flag, ...timing },
  until: { until: pattern, from: pattern.optional(), isLast: flag, ...timing },
  each: {
    each: pattern,
    partner: pattern,
    same: z.record(z.string(), z.string()),
    when: z.enum(['after', 'before', 'either']).optional(),
    isShared: flag,
    isOnlyOne: flag,
    isOneToOne: flag,
    mayBeNone: flag,
    beforeMs: z.number().optional(),
    timing: strict(timing).optional(),
  },
};
const schemas = Object.entries(SHAPES).map(([key, shape]) => [key, strict(shape)] as const);

/** Steps in JavaScript have no type check, and a misspelt key would weaken a rule in silence. */
export function checkRules(rules: readonly SequenceRule[]): void {
  if (rules.length === 0) throw new InputError('a sequence with no rule would show nothing.');
  for (const [index, rule] of rules.entries()) {
    const [only, other] = schemas.filter(([key]) => key in Object(rule));
    const [issue] = only?.[1].safeParse(rule).error?.issues ?? [];
    const cause =
      !only || other
        ? `it needs just one of ${Object.keys(SHAPES).join(', ')}`
        : issue
          ? [...issue.path, issue.code === 'invalid_union' ? PATTERNS : issue.message].join(': ')
          : 'each' in rule &&
            rule.when === 'either' &&
            rule.timing &&
            'a time in either direction cannot be judged';
    if (cause)
      throw new InputError(`rule ${index + 1} of the sequence is wrong: ${cause.replace(/(?<![.?])$/, '.')}`);
  }
}
