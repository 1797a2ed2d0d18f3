import { readingOf, shows, type Condition } from '../condition.js';
import type { Interval } from '../measurement.js';
import type { Look } from '../signal.js';
import { formatDuration } from '../units.js';
import { BlindGaps } from './blind-gaps.js';
import { conclude, type Judge, type NeverCheck, type Outcome } from './check.js';

const SHORTEST_WATCH_MS = 100;

/** The latest time during which one condition held. */
class Spell {
  /** From the last look without it to the first look without it again. */
  possibly: Interval | undefined;
  /** From the first look with it to the last. */
  surely: Interval | undefined;
  readonly gaps: BlindGaps;
  private withoutMs: number;
  private isSure = false;

  constructor(
    private readonly condition: Condition,
    fromMs: number,
  ) {
    this.gaps = new BlindGaps(condition, fromMs);
    this.withoutMs = fromMs;
  }

  get isOpen(): boolean {
    return this.possibly?.[1] === Infinity;
  }

  add(look: Look): void {
    const { signal, range } = this.condition;
    const value = look.values[signal];
    if (value === undefined) return;
    // A sensor's fault code does not show that its quantity kept out of a range.
    const shown =
      range && range[0] !== range[1] && !readingOf(this.condition, value)
        ? 'maybe'
        : shows(look, this.condition);
    this.gaps.add(look);
    if (shown === 'no') {
      if (this.isOpen) this.possibly![1] = look.toMs;
      this.withoutMs = look.fromMs;
    } else if (!this.isOpen) {
      this.possibly = [this.withoutMs, Infinity];
    }
    if (shown === 'yes') this.surely = [this.isSure ? this.surely![0] : look.toMs, look.fromMs];
    this.isSure = shown === 'yes';
  }
}

function overlap(a: Interval | undefined, b: Interval | undefined): Interval | undefined {
  if (!a || !b) return undefined;
  const shared: Interval = [Math.max(a[0], b[0]), Math.min(a[1], b[1])];
  return shared[0] < shared[1] ? shared : undefined;
}

/** Watches until the scenario ends, so it has no deadline of its own. */
export function judgeNever({ conditions, fromMs }: NeverCheck): Judge {
  const [a, b] = [new Spell(conditions[0], fromMs), new Spell(conditions[1], fromMs)];
  const expected = `never to see ${conditions.map(({ signal, text }) => `${signal} ${text}`).join(' together with ')}`;
  const when = (timeMs: number): string => `${formatDuration(timeMs - fromMs)} into the scenario`;
  const finish = (verdict: Outcome['verdict'], seen: string, seenMs?: Interval): Outcome =>
    conclude(verdict, expected, seen, { measurements: [a.gaps.measurement, b.gaps.measurement], seenMs });
  let doubtMs: number | undefined;
  let latestMs = fromMs;
  const unseen = new Set(conditions);

  return {
    deadlineMs: Infinity,
    look(look) {
      if (look.toMs <= fromMs) return undefined;
      latestMs = look.toMs;
      a.add(look);
      b.add(look);
      for (const condition of unseen) if (shows(look, condition)) unseen.delete(condition);
      const both = conditions.every((condition) => shows(look, condition) === 'yes')
        ? ([look.fromMs, look.toMs] as Interval)
        : overlap(a.surely, b.surely);
      if (both) return finish('fail', `both held ${when(both[0])}`, both);
      doubtMs ??= overlap(a.possibly, b.possibly)?.[0];
      return undefined;
    },
    end() {
      for (const { gaps } of [a, b]) gaps.add({ fromMs: latestMs, toMs: latestMs });
      const doubt =
        (unseen.size > 0 ? `the device gave no value for ${[...unseen][0]!.signal}` : undefined) ??
        a.gaps.doubt ??
        b.gaps.doubt ??
        (latestMs - fromMs < SHORTEST_WATCH_MS
          ? `the scenario lasted only ${formatDuration(latestMs - fromMs)}`
          : undefined) ??
        ((a.possibly ?? b.possibly) ? undefined : 'neither ever held, so a dead device would do as well') ??
        (doubtMs === undefined ? undefined : `they may have overlapped between two looks, ${when(doubtMs)}`);
      return doubt
        ? finish('inconclusive', doubt)
        : finish('pass', `they were apart for all ${formatDuration(latestMs - fromMs)}`);
    },
  };
}
