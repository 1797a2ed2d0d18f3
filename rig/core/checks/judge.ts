// Gives each kind of check its judge.
import type { Sample } from '../signals/signal.js';
import { decide, describeInterval, describeLimits, type Measurement } from './measurement.js';
import { judgeBecomes } from './becomes.js';
import { judgeBefore } from './before.js';
import { conclude, type Check, type Judge, type Outcome } from './check.js';
import { judgeIs, judgeReaches } from './is.js';
import { judgeNever } from './never.js';
import { judgePeriod } from './period.js';
import { judgeRepeated } from './repeated.js';
import { judgeStays } from './stays.js';
import { judgeSequence } from './sequence.js';
import { measurementOf } from './threshold.js';
import { judgeWithin } from './within.js';

function judgeMeasured(measurement: Measurement): Outcome {
  const { name, unit, value, limits } = measurement;
  const verdict = decide(value, limits);
  const seen = `it was ${describeInterval(value, unit)}${verdict === 'inconclusive' ? ', which lies across a limit' : ''}`;
  return conclude(verdict, `${name} to be ${describeLimits(limits, unit)}`, seen, {
    measurements: [measurement],
  });
}

/** For a check that needs no sample. */
function settled(outcome: Outcome): Judge {
  return { deadlineMs: 0, sample: () => outcome, end: () => outcome };
}

export function judgeOf(check: Check): Judge {
  switch (check.kind) {
    case 'is':
      return judgeIs(check);
    case 'reaches':
      return judgeReaches(check);
    case 'becomes':
      return judgeBecomes(check);
    case 'stays':
      return judgeStays(check);
    case 'never':
      return judgeNever(check);
    case 'before':
      return judgeBefore(check);
    case 'period':
      return judgePeriod(check);
    case 'measured':
      return settled(judgeMeasured(check.measurement));
    case 'threshold':
      return settled(judgeMeasured(measurementOf(check)));
    case 'within':
      return judgeWithin(check);
    case 'sequence':
      return check.first === check.next ? settled(judgeSequence(check).end()) : judgeSequence(check);
    case 'fact':
      return settled(conclude(check.holds ? 'pass' : 'fail', check.expected, check.seen));
    case 'repeated':
      return settled(judgeRepeated(check));
  }
}

/** Shows a judge samples until it is certain. */
export function replay(judge: Judge, samples: Iterable<Sample>): Outcome | undefined {
  for (const sample of samples) {
    const outcome = judge.sample(sample);
    if (outcome) return outcome;
  }
  return undefined;
}

/** Judges a check from the samples that its scenario had recorded when the check ended. */
export function judge(check: Check, samples: Iterable<Sample>): Outcome {
  const fold = judgeOf(check);
  return replay(fold, samples) ?? fold.end();
}
