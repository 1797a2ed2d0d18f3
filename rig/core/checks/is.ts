// Judges one sample of a signal, and a wait for one that shows a condition.
import { labelOf, measurementsOf, readingOf, seenIn, shows, type Condition } from '../signals/condition.js';
import { UNREADABLE, type Sample } from '../signals/signal.js';
import { formatDuration } from '../signals/units.js';
import { conclude, type IsCheck, type Judge, type Outcome, type ReachesCheck } from './check.js';
import { Knowledge } from './knowledge.js';

/** A late answer is still a true one, so `is` is more patient than the checks that need continuity. */
const PATIENCE_MS = 1000;

function outcomeOf(
  verdict: Outcome['verdict'],
  expected: string,
  condition: Condition,
  sample: Sample,
  sinceMs: number,
): Outcome {
  if (sample.values[condition.signal] === UNREADABLE)
    return conclude(verdict, expected, 'what the device gave was no value', {
      seenMs: [sample.fromMs, sample.toMs],
    });
  const value = readingOf(condition, sample.values[condition.signal]!);
  const measurements = measurementsOf(condition, labelOf(condition), value);
  const doubt =
    shows(sample, condition) === 'maybe' ? ', which cannot be placed on one side of the limit' : '';
  const when = condition.label ? '' : ` when read ${formatDuration(sample.toMs - sinceMs)} into the step`;
  const seen = `it was ${seenIn(sample, condition)}${when}${doubt}`;
  return conclude(verdict, expected, seen, { measurements, seenMs: [sample.fromMs, sample.toMs] });
}

export function judgeIs({ condition, fromMs }: IsCheck): Judge {
  const expected = `${labelOf(condition)} to be ${condition.text}`;
  const patienceMs = condition.maxGapMs + PATIENCE_MS;
  return {
    deadlineMs: fromMs + patienceMs,
    sample(sample) {
      const shown = sample.fromMs >= fromMs && shows(sample, condition);
      if (!shown) return undefined;
      const verdict = ({ yes: 'pass', no: 'fail', maybe: 'inconclusive' } as const)[shown];
      return outcomeOf(verdict, expected, condition, sample, fromMs);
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
    sample(sample) {
      const shown = knowledge.add(sample);
      if (!shown || sample.fromMs < fromMs) return undefined;
      if (shown === 'yes')
        return { ...outcomeOf('pass', expected, condition, sample, fromMs), measurements: [] };
      if (sample.fromMs < toMs) {
        if (shown !== 'unknown') firstMs ??= sample.toMs;
        return undefined;
      }
      const unseen = knowledge.hiddenIn(endsOutage ? (firstMs ?? fromMs) : fromMs, toMs);
      if (unseen) return conclude('inconclusive', expected, unseen);
      return outcomeOf(shown === 'no' ? 'fail' : 'inconclusive', expected, condition, sample, fromMs);
    },
    end: () => conclude('inconclusive', expected, 'the device gave no value at the end of that time'),
  };
}
