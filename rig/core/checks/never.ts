// Judges whether two conditions ever held together.
import { readingOf, shows, type Condition } from '../signals/condition.js';
import type { Interval } from './measurement.js';
import type { Sample } from '../signals/signal.js';
import { formatDuration } from '../signals/units.js';
import { conclude, type Judge, type NeverCheck, type Outcome } from './check.js';
import { Knowledge } from './knowledge.js';

const SHORTEST_WATCH_MS = 100;

/** The latest time during which one condition held. */
class Spell {
  /** From the last sample without it to the first sample without it again. */
  possibly: Interval | undefined;
  /** From the first sample with it to the last. */
  surely: Interval | undefined;
  readonly knowledge: Knowledge;
  isSeen = false;
  private withoutMs: number;
  /** Whether the latest sample showed it, and when that sample ended. */
  private isSure = false;
  private sureMs = 0;

  constructor(
    private readonly condition: Condition,
    fromMs: number,
  ) {
    this.knowledge = new Knowledge(condition, fromMs);
    this.withoutMs = fromMs;
  }

  get isOpen(): boolean {
    return this.possibly?.[1] === Infinity;
  }

  add(sample: Sample): void {
    const { signal, range } = this.condition;
    let shown = this.knowledge.add(sample);
    if (!shown || shown === 'unknown') return;
    this.isSeen = true;
    // A sensor's fault code does not show that its quantity kept out of a range.
    if (range && range[0] !== range[1] && !readingOf(this.condition, sample.values[signal]!)) shown = 'maybe';
    if (this.isSure && this.knowledge.hiddenIn(this.sureMs, sample.toMs)) this.isSure = false;
    if (shown === 'no') {
      if (this.isOpen) this.possibly![1] = sample.toMs;
      this.withoutMs = sample.fromMs;
    } else if (!this.isOpen) {
      this.possibly = [this.withoutMs, Infinity];
    }
    if (shown === 'yes') this.surely = [this.isSure ? this.surely![0] : sample.toMs, sample.fromMs];
    [this.isSure, this.sureMs] = [shown === 'yes', sample.toMs];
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
    conclude(verdict, expected, seen, {
      measurements: [a, b].map(({ knowledge }) => knowledge.measurement(latestMs)),
      seenMs,
    });
  let doubtMs: number | undefined;
  let latestMs = fromMs;

  return {
    deadlineMs: Infinity,
    sample(sample) {
      if (sample.toMs <= fromMs) {
        for (const { knowledge } of [a, b]) knowledge.add(sample);
        return undefined;
      }
      latestMs = sample.toMs;
      a.add(sample);
      b.add(sample);
      const both = conditions.every((condition) => shows(sample, condition) === 'yes')
        ? ([sample.fromMs, sample.toMs] as Interval)
        : overlap(a.surely, b.surely);
      if (both) return finish('fail', `both held ${when(both[0])}`, both);
      doubtMs ??= overlap(a.possibly, b.possibly)?.[0];
      return undefined;
    },
    end() {
      const unseen = conditions[[a, b].findIndex(({ isSeen }) => !isSeen)];
      const doubt =
        (unseen && `the device gave no value for ${unseen.signal}`) ??
        a.knowledge.unknownIn(fromMs, latestMs) ??
        b.knowledge.unknownIn(fromMs, latestMs) ??
        (latestMs - fromMs < SHORTEST_WATCH_MS
          ? `the scenario lasted only ${formatDuration(latestMs - fromMs)}`
          : undefined) ??
        ((a.surely ?? b.surely) ? undefined : 'neither ever held, so a dead device would do as well') ??
        (doubtMs === undefined
          ? undefined
          : `they may have overlapped between two samples, ${when(doubtMs)}`);
      return doubt
        ? finish('inconclusive', doubt)
        : finish('pass', `they were apart for all ${formatDuration(latestMs - fromMs)}`);
    },
  };
}
