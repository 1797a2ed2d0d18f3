// Judges one look at a signal, and a wait for one that shows a condition.
import { labelOf, measurementsOf, readingOf, seenIn, shows, type Condition } from '../signals/condition.js';
import { UNREADABLE, type Look } from '../signals/signal.js';
import { formatDuration } from '../signals/units.js';
import { conclude, type IsCheck, type Judge, type Outcome, type ReachesCheck } from './check.js';
import { Knowledge } from './knowledge.js';

/** A late answer is still a true one, so `is` is more patient than the checks that need continuity. */
const PATIENCE_MS = 1000;

function outcomeOf(
  verdict: Outcome['verdict'],
  expected: string,
  condition: Condition,
  look: Look,
  sinceMs: number,
): Outcome {
  if (look.values[condition.signal] === UNREADABLE)
    return conclude(verdict, expected, 'what the device gave was no value', {
      seenMs: [look.fromMs, look.toMs],
    });
  const value = readingOf(condition, look.values[condition.signal]!);
  const measurements = measurementsOf(condition, labelOf(condition), value);
  const doubt = shows(look, condition) === 'maybe' ? ', which cannot be placed on one side of the limit' : '';
  const when = condition.label ? '' : ` when read ${formatDuration(look.toMs - sinceMs)} into the step`;
  const seen = `it was ${seenIn(look, condition)}${when}${doubt}`;
  return conclude(verdict, expected, seen, { measurements, seenMs: [look.fromMs, look.toMs] });
}

export function judgeIs({ condition, fromMs }: IsCheck): Judge {
  const expected = `${labelOf(condition)} to be ${condition.text}`;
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

export function judgeReaches({ condition, fromMs, toMs, endsOutage }: ReachesCheck): Judge {
  const expected = `${labelOf(condition)} to be ${condition.text} within ${formatDuration(toMs - fromMs)} of waiting`;
  const knowledge = new Knowledge(condition, fromMs);
  let firstMs: number | undefined;
  return {
    deadlineMs: toMs + condition.maxGapMs,
    look(look) {
      const shown = knowledge.add(look);
      if (!shown || look.fromMs < fromMs) return undefined;
      if (shown === 'yes')
        return { ...outcomeOf('pass', expected, condition, look, fromMs), measurements: [] };
      if (look.fromMs < toMs) {
        if (shown !== 'unknown') firstMs ??= look.toMs;
        return undefined;
      }
      const unseen = knowledge.hiddenIn(endsOutage ? (firstMs ?? fromMs) : fromMs, toMs);
      if (unseen) return conclude('inconclusive', expected, unseen);
      return outcomeOf(shown === 'no' ? 'fail' : 'inconclusive', expected, condition, look, fromMs);
    },
    end: () => conclude('inconclusive', expected, 'the device gave no value at the end of that time'),
  };
}
