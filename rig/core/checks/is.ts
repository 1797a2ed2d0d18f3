import { limitsOf, readingOf, seenIn, shows, type Condition } from '../condition.js';
import type { Measurement } from '../measurement.js';
import type { Look } from '../signal.js';
import { formatDuration } from '../units.js';
import { conclude, type IsCheck, type Judge, type Outcome, type ReachesCheck } from './check.js';

/** A late answer is still a true one, so `is` is more patient than the checks that need continuity. */
const PATIENCE_MS = 1000;

function outcomeOf(
  verdict: Outcome['verdict'],
  expected: string,
  condition: Condition,
  look: Look,
  sinceMs: number,
): Outcome {
  const value = readingOf(condition, look.values[condition.signal]!);
  const limits = limitsOf(condition);
  const measurements: Measurement[] =
    value && limits ? [{ name: condition.signal, unit: condition.unit ?? '', value, limits }] : [];
  const doubt = shows(look, condition) === 'maybe' ? ', which cannot be placed on one side of the limit' : '';
  const seen = `it was ${seenIn(look, condition)} when read ${formatDuration(look.toMs - sinceMs)} into the step${doubt}`;
  return conclude(verdict, expected, seen, { measurements, seenMs: [look.fromMs, look.toMs] });
}

export function judgeIs({ condition, fromMs }: IsCheck): Judge {
  const expected = `${condition.signal} to be ${condition.text}`;
  const patienceMs = condition.maxGapMs + PATIENCE_MS;
  return {
    deadlineMs: fromMs + patienceMs,
    look(look) {
      const shown = look.fromMs >= fromMs && shows(look, condition);
      if (!shown) return undefined;
      const verdict = ({ yes: 'pass', no: 'fail', maybe: 'inconclusive' } as const)[shown];
      return outcomeOf(verdict, expected, condition, look, fromMs);
    },
    end: () =>
      conclude('inconclusive', expected, `the device gave no value for ${formatDuration(patienceMs)}`),
  };
}

export function judgeReaches({ condition, fromMs, toMs }: ReachesCheck): Judge {
  const expected = `${condition.signal} to be ${condition.text} within ${formatDuration(toMs - fromMs)} of waiting`;
  return {
    deadlineMs: toMs + condition.maxGapMs,
    look(look) {
      const shown = look.fromMs >= fromMs && shows(look, condition);
      if (shown === 'yes')
        return { ...outcomeOf('pass', expected, condition, look, fromMs), measurements: [] };
      if (!shown || look.fromMs < toMs) return undefined;
      return outcomeOf(shown === 'no' ? 'fail' : 'inconclusive', expected, condition, look, fromMs);
    },
    end: () => conclude('inconclusive', expected, 'the device gave no value at the end of that time'),
  };
}
