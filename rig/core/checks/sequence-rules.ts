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
      /** By default the partner comes after it, and serves no other. */
      when?: 'after' | 'before' | 'either';
      /** No partner of theirs may be left over. */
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

const value = z.union([z.string(), z.number(), z.boolean()]);
const limits = z.tuple([z.number().nullable(), z.number().nullable()]);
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
    const [, schema] = schemas.find(([key]) => key in Object(rule)) ?? [];
    const [issue] = schema?.safeParse(rule).error?.issues ?? [];
    const cause = issue
      ? [...issue.path, issue.message].join(': ')
      : `it needs one of ${Object.keys(SHAPES).join(', ')}`;
    if (issue || !schema)
      throw new InputError(`rule ${index + 1} of the sequence is wrong: ${cause.replace(/\.?$/, '.')}`);
  }
}
