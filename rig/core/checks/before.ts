// Judges the order of two changes after a stimulus, and the time between them.
import { decide, describeInterval, describeLimits, timeInterval } from './measurement.js';
import { formatDuration } from '../signals/units.js';
import { conclude, type BeforeCheck, type Judge, type Outcome } from './check.js';
import { Edge } from './edge.js';

export function judgeBefore({ conditions, origin, withinMs, leadMs }: BeforeCheck): Judge {
  const first = new Edge(conditions[0], origin);
  // A pulse ends where it began, so the second state of one signal may hold at the stimulus.
  const second = new Edge(conditions[1], origin, conditions[0].signal === conditions[1].signal);
  const edges = [first, second];
  const names = conditions.map(({ signal, text }) => `${signal} becomes ${text}`) as [string, string];
  const lead = leadMs[0] || leadMs[1] !== null ? ` ${describeLimits(leadMs, 'ms')}` : '';
  const expected = `that ${names[0]}${lead} before ${names[1]}, within ${formatDuration(withinMs)} of ${origin.text}`;

  /** The second change has come, and the first surely had not. */
  const isReversed = (): boolean =>
    second.seenMs !== undefined &&
    (first.without?.fromMs ?? -Infinity) >= second.seenMs[1] &&
    !first.missedDoubt(second.seenMs[1]);
  const hasFailed = (): boolean => edges.some((edge) => edge.hasMissed(withinMs)) || isReversed();

  const end = (): Outcome => {
    const [early, late] = [first.seenMs, second.seenMs];
    if (!early || !late) {
      const missing = edges.filter(({ seenMs }) => !seenMs);
      const edge = missing.find((one) => one.hasMissed(withinMs)) ?? missing[0]!;
      const absence = edge.describeAbsence(edge.condition.signal);
      const unseen = edge.missedDoubt(origin.toMs + withinMs);
      return hasFailed()
        ? conclude('fail', expected, absence)
        : conclude('inconclusive', expected, unseen ? `${absence}, and ${unseen}` : absence);
    }

    const value = timeInterval(late[0] - early[1], late[1] - early[0]);
    const measurements: Outcome['measurements'] = [
      { name: names.join(' before '), unit: 'ms', value, limits: leadMs },
      { name: names[1], unit: 'ms', value: second.delayMs, limits: [null, withinMs] },
    ];
    const verdicts = measurements.map((measurement) => decide(measurement.value, measurement.limits));
    const seen = `they came after ${describeInterval(first.delayMs, 'ms')} and ${describeInterval(second.delayMs, 'ms')}`;
    const rest = { measurements, seenMs: late };
    const unseen = first.missedDoubt(early[0]) ?? second.missedDoubt(late[0]);
    if (hasFailed() || (verdicts.includes('fail') && !unseen)) return conclude('fail', expected, seen, rest);
    const doubt =
      unseen ??
      (verdicts.includes('inconclusive') ? `${seen}, which is too close to tell` : undefined) ??
      first.responseDoubt(withinMs) ??
      second.responseDoubt(withinMs) ??
      second.earlyDoubt();
    return conclude(doubt ? 'inconclusive' : 'pass', expected, doubt ?? seen, rest);
  };

  return {
    deadlineMs: origin.toMs + withinMs + Math.max(...conditions.map(({ maxGapMs }) => maxGapMs)),
    sample(sample) {
      for (const edge of edges) edge.add(sample);
      return edges.every((edge) => edge.isSettled) ? end() : undefined;
    },
    hasFailed,
    end,
  };
}
