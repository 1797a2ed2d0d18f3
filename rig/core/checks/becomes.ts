import { shows } from '../condition.js';
import { decide, describeInterval } from '../measurement.js';
import { formatDuration } from '../units.js';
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

  /** "Not too early" also needs the time before the edge to have been watched, from a sure start. */
  const earlyDoubt = (seenMs: number): string | undefined => {
    if (!minMs) return undefined;
    if (origin.confirmedMs !== undefined && seenMs - origin.confirmedMs < minMs) {
      return `the stimulus was confirmed only after ${formatDuration(origin.confirmedMs - origin.fromMs)}, so the device may have been early`;
    }
    return edge.gaps.doubt;
  };

  /** A write that changed nothing must not give a late response to an earlier stimulus a fresh start. */
  let hasResponded = false;
  const lateDoubt = (seenMs: number): string | undefined => {
    if (origin.changedMs === undefined || hasResponded || seenMs - origin.changedMs <= maxMs)
      return undefined;
    return `that write changed nothing, so this may be a response to the stimulus ${formatDuration(seenMs - origin.changedMs)} before it came`;
  };

  const end = (): Outcome => {
    if (edge.already) return conclude('fail', expected, edge.describeAbsence('it'));
    if (!edge.without) return conclude('inconclusive', expected, edge.describeAbsence('it'));
    const { delayMs, seenMs } = edge;
    const rest = { measurements: [{ name, unit: 'ms', value: delayMs, limits: limitsMs }], seenMs };
    const verdict = decide(delayMs, limitsMs);
    if (!seenMs) return conclude(verdict, expected, edge.describeAbsence('it'), rest);

    const seen = `it did so after ${describeInterval(delayMs, 'ms')}`;
    if (verdict === 'inconclusive')
      return conclude(verdict, expected, `${seen}, which lies across a limit`, rest);
    const doubt = verdict === 'pass' && (lateDoubt(seenMs[1]) ?? earlyDoubt(seenMs[0]));
    return doubt ? conclude('inconclusive', expected, doubt, rest) : conclude(verdict, expected, seen, rest);
  };

  return {
    deadlineMs: origin.toMs + maxMs + Math.max(OVERTIME_MS, condition.maxGapMs),
    look(look) {
      const isBetween = look.fromMs >= (origin.changedMs ?? Infinity) && look.toMs <= origin.fromMs;
      hasResponded ||= isBetween && shows(look, condition) === 'yes';
      edge.add(look);
      return edge.with && end();
    },
    end,
  };
}
