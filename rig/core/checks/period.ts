import { shows } from '../condition.js';
import {
  decide,
  describeInterval,
  timeInterval,
  type Interval,
  type Limits,
  type Measurement,
} from '../measurement.js';
import type { Look } from '../signal.js';
import { formatDuration, tidy } from '../units.js';
import { conclude, type Judge, type Outcome, type PeriodCheck } from './check.js';

const FEWEST_PERIODS = 2;

export function judgePeriod({ event, condition, periodMs, jitterMs, fromMs, toMs }: PeriodCheck): Judge {
  const { signal } = condition;
  const what = event === 'becomes' ? `become ${condition.text}` : 'change';
  const expected = `${signal} to ${what} every ${formatDuration(periodMs)} ± ${formatDuration(jitterMs)}`;
  const limits: Limits = [tidy(periodMs - jitterMs), tidy(periodMs + jitterMs)];
  let previous: Look | undefined;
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
  const when = (look: Look): string => `${formatDuration(look.toMs - fromMs)} into the step`;

  const addEvent = (eventMs: Interval, look: Look): Outcome | undefined => {
    const lastMs = lastEventMs;
    [lastEventMs, quietMs] = [eventMs, eventMs[1]];
    if (!lastMs) return undefined;
    const period = timeInterval(eventMs[0] - lastMs[1], eventMs[1] - lastMs[0]);
    count++;
    periods = [Math.min(periods[0], period[0]), Math.max(periods[1], period[1])];
    leastJitterMs = Math.max(leastJitterMs, period[0] - periodMs, periodMs - period[1]);
    const seen = `one period was ${describeInterval(period, 'ms')}, ${when(look)}`;
    const verdict = decide(period, limits);
    if (verdict === 'inconclusive') doubt ??= `${seen}, which lies across a limit`;
    return verdict === 'fail' ? finish('fail', seen, eventMs) : undefined;
  };

  const follow = (before: Look, look: Look): Outcome | undefined => {
    // Looks half a period apart could miss a whole pulse, and so double a period or hide a short one.
    if (!condition.isCount && look.toMs - before.fromMs > Math.min(condition.maxGapMs, periodMs / 2)) {
      doubt ??= `it went unobserved for ${formatDuration(look.toMs - before.fromMs)}, ${when(look)}`;
      [lastEventMs, quietMs] = [undefined, look.toMs];
      return undefined;
    }
    const happened =
      event === 'changes'
        ? look.values[signal] !== before.values[signal]
        : shows(look, condition) === 'yes' && shows(before, condition) === 'no';
    if (happened) return addEvent([before.fromMs, look.toMs], look);
    const silenceMs = look.fromMs - (quietMs ??= before.toMs);
    if (silenceMs <= limits[1]!) return undefined;
    return finish('fail', `it had not done so for ${formatDuration(silenceMs)}, ${when(look)}`, [
      quietMs,
      look.fromMs,
    ]);
  };

  return {
    deadlineMs: toMs + condition.maxGapMs,
    look(look) {
      if (look.toMs <= fromMs || look.values[signal] === undefined) return undefined;
      if (shows(look, condition) === 'maybe') return undefined;
      if (!previous && !condition.isCount && look.toMs - fromMs > condition.maxGapMs)
        doubt = `it was first seen only ${when(look)}`;
      const failure = previous && follow(previous, look);
      previous = look;
      if (failure || look.fromMs < toMs) return failure;
      if (count < FEWEST_PERIODS) doubt ??= `only ${count} whole periods were seen`;
      return doubt
        ? finish('inconclusive', doubt)
        : finish('pass', `all ${count} periods were ${describeInterval(periods, 'ms')}`);
    },
    end: () => finish('inconclusive', doubt ?? 'the device stopped giving values before the end'),
  };
}
