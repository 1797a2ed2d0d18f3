// Judges the delay from a stimulus to a change of one signal.
import { decide, describeInterval } from './measurement.js';
import { formatDuration } from '../signals/units.js';
import { conclude, type BecomesCheck, type Judge, type Outcome } from './check.js';
import { Edge } from './edge.js';

/** A late device is watched a little longer, so that the report can say how late it was. */
const OVERTIME_MS = 1000;

export function judgeBecomes({ condition, origin, limitsMs }: BecomesCheck): Judge {
  const [minMs, maxMs] = limitsMs;
  const window =
    minMs === null
      ? `within ${formatDuration(maxMs)} of`
      : `between ${formatDuration(minMs)} and ${formatDuration(maxMs)} after`;
  const expected = `${condition.signal} to become ${condition.text} ${window} ${origin.text}`;
  const name = `${condition.signal} becomes ${condition.text}`;
  const edge = new Edge(condition, origin);

  const earlyDoubt = (seenMs: number): string | undefined => {
    if (!minMs) return undefined;
    if (origin.confirmedMs !== undefined && seenMs - origin.confirmedMs < minMs) {
      return `the stimulus was confirmed only after ${formatDuration(origin.confirmedMs - origin.fromMs)}, so the device may have been early`;
    }
    return edge.earlyDoubt();
  };

  const end = (): Outcome => {
    const { delayMs, seenMs } = edge;
    const isMissed = edge.hasMissed(maxMs);
    const seen = seenMs ? `it did so after ${describeInterval(delayMs, 'ms')}` : edge.describeAbsence('it');
    if (!edge.without) return conclude(isMissed ? 'fail' : 'inconclusive', expected, seen);

    const rest = { measurements: [{ name, unit: 'ms', value: delayMs, limits: limitsMs }], seenMs };
    const verdict = decide(delayMs, limitsMs);
    if (isMissed || (verdict === 'fail' && delayMs[0] <= maxMs))
      return conclude('fail', expected, seen, rest);
    const doubt =
      verdict === 'pass'
        ? (edge.responseDoubt(maxMs) ?? earlyDoubt(seenMs![0]))
        : verdict === 'fail'
          ? `${edge.missedDoubt(origin.toMs + maxMs)}, so it may have been in time`
          : `${seen}${seenMs ? ', which lies across a limit' : ''}`;
    return conclude(doubt ? 'inconclusive' : 'pass', expected, doubt ?? seen, rest);
  };

  return {
    deadlineMs: origin.toMs + maxMs + Math.max(OVERTIME_MS, condition.maxGapMs),
    sample(sample) {
      edge.add(sample);
      return edge.isSettled ? end() : undefined;
    },
    hasFailed: () => edge.hasMissed(maxMs),
    end,
  };
}
