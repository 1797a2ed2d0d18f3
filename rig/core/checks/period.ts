// Judges each period of something that recurs.
import { shows } from '../signals/condition.js';
import {
  decide,
  describeInterval,
  timeInterval,
  type Interval,
  type Limits,
  type Measurement,
} from './measurement.js';
import type { Sample } from '../signals/signal.js';
import { formatDuration, tidy } from '../signals/units.js';
import { conclude, type Judge, type Outcome, type PeriodCheck } from './check.js';
import { Knowledge } from './knowledge.js';

const FEWEST_PERIODS = 2;

export function judgePeriod({ event, condition, periodMs, jitterMs, fromMs, toMs }: PeriodCheck): Judge {
  const { signal } = condition;
  const what = event === 'becomes' ? `become ${condition.text}` : 'change';
  const expected = `${signal} to ${what} every ${formatDuration(periodMs)} ± ${formatDuration(jitterMs)}`;
  const limits: Limits = [tidy(periodMs - jitterMs), tidy(periodMs + jitterMs)];
  const knowledge = new Knowledge(condition, fromMs);
  const unknownIn = (sinceMs: number, untilMs: number): string | undefined =>
    condition.isCount ? knowledge.hiddenIn(sinceMs, untilMs) : knowledge.unknownIn(sinceMs, untilMs);
  let previous: Sample | undefined;
  let lastEventMs: Interval | undefined;
  /** Since when the rig is sure that the event has not happened. */
  let quietMs: number | undefined;
  let count = 0;
  let periods: Interval = [Infinity, -Infinity];
  let leastJitterMs = 0;
  let doubt: string | undefined;

  const finish = (verdict: Outcome['verdict'], seen: string, seenMs?: Interval): Outcome => {
    const jitter = timeInterval(leastJitterMs, Math.max(periodMs - periods[0], periods[1] - periodMs));
    const measurements: Measurement[] = [
      { name: `${signal} shortest to longest period`, unit: 'ms', value: periods, limits },
      { name: `${signal} jitter`, unit: 'ms', value: jitter, limits: [null, jitterMs] },
    ];
    return conclude(verdict, expected, seen, { measurements: count > 0 ? measurements : [], seenMs });
  };
  const when = (sample: Sample): string => `${formatDuration(sample.toMs - fromMs)} into the step`;

  /** The time before the first event and that after the last are parts of periods too. */
  const noteSilence = (longestMs: number, where: string): void => {
    if (longestMs > limits[1]!)
      doubt ??= `it may not have done so for ${formatDuration(longestMs)} at ${where}`;
  };

  const addEvent = (eventMs: Interval, sample: Sample): Outcome | undefined => {
    const lastMs = lastEventMs;
    [lastEventMs, quietMs] = [eventMs, eventMs[1]];
    if (!lastMs) return void noteSilence(eventMs[1] - fromMs, 'the start');
    const period = timeInterval(eventMs[0] - lastMs[1], eventMs[1] - lastMs[0]);
    count++;
    periods = [Math.min(periods[0], period[0]), Math.max(periods[1], period[1])];
    leastJitterMs = Math.max(leastJitterMs, period[0] - periodMs, periodMs - period[1]);
    const seen = `one period was ${describeInterval(period, 'ms')}, ${when(sample)}`;
    const verdict = decide(period, limits);
    if (verdict === 'inconclusive') doubt ??= `${seen}, which lies across a limit`;
    return verdict === 'fail' ? finish('fail', seen, eventMs) : undefined;
  };

  const follow = (before: Sample, sample: Sample): Outcome | undefined => {
    // Samples half a period apart could miss a whole pulse, and so double a period or hide a short one.
    const gapMs = sample.toMs - before.fromMs;
    const blindness =
      unknownIn(before.toMs, sample.toMs) ??
      (!condition.isCount && gapMs > periodMs / 2
        ? `it went unobserved for ${formatDuration(gapMs)}, ${when(sample)}`
        : undefined);
    if (blindness) {
      doubt ??= blindness;
      [lastEventMs, quietMs] = [undefined, sample.toMs];
      return undefined;
    }
    const happened =
      event === 'changes'
        ? sample.values[signal] !== before.values[signal]
        : shows(sample, condition) === 'yes' && shows(before, condition) === 'no';
    if (happened) return addEvent([before.fromMs, sample.toMs], sample);
    const silenceMs = sample.fromMs - (quietMs ??= before.toMs);
    if (silenceMs <= limits[1]!) return undefined;
    return finish('fail', `it had not done so for ${formatDuration(silenceMs)}, ${when(sample)}`, [
      quietMs,
      sample.fromMs,
    ]);
  };

  return {
    deadlineMs: toMs + condition.maxGapMs,
    sample(sample) {
      const shown = knowledge.add(sample);
      if (sample.toMs <= fromMs || (shown !== 'yes' && shown !== 'no')) return undefined;
      const failure = previous && follow(previous, sample);
      previous = sample;
      if (failure || sample.fromMs < toMs) return failure;
      doubt ??= unknownIn(fromMs, toMs);
      if (count < FEWEST_PERIODS) doubt ??= `only ${count} whole periods were seen`;
      noteSilence(toMs - (lastEventMs?.[0] ?? fromMs), 'the end');
      return doubt
        ? finish('inconclusive', doubt)
        : finish('pass', `all ${count} periods were ${describeInterval(periods, 'ms')}`);
    },
    end: () => finish('inconclusive', doubt ?? 'the device stopped giving values before the end'),
  };
}
