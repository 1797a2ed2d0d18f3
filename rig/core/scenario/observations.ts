// One scenario's samples: journals each, keeps the recent ones, and judges checks on them.
import type { Check, Outcome } from '../checks/check.js';
import { judgeOf, replay } from '../checks/judge.js';
import { toMicrosecond, type Timers } from '../time/clock.js';
import type { Condition } from '../signals/condition.js';
import type { Answerer, CheckRole, Journal } from '../journal/journal.js';
import { UNREADABLE, type Sample, type Message, type Values } from '../signals/signal.js';

/** A check that reaches further back than this finds a blind gap there, and is inconclusive. */
export const SAMPLES_KEPT = 100_000;

function keep(samples: Sample[], sample: Sample): void {
  if (samples.push(sample) > 2 * SAMPLES_KEPT) samples.splice(0, SAMPLES_KEPT);
}

function isSame(a: Values, b: Values): boolean {
  let count = 0;
  for (const name in a) {
    if (a[name] !== b[name]) return false;
    count++;
  }
  return count === Object.keys(b).length;
}

export class Observations {
  readonly recent: Sample[] = [];
  private readonly latest = new Map<string, Values>();
  private readonly watchers = new Set<(sample: Sample) => void>();
  private readonly listeners = new Set<(sample: Sample) => void>();
  /** By stream, so that a few messages of a long scenario are not crowded out by its samples. */
  private readonly messages = new Map<string, Sample[]>();
  private readonly untold: Sample[] = [];
  private checks = 0;

  constructor(
    private readonly timers: Timers,
    private readonly journal: Journal,
    private readonly judgeFor = judgeOf,
  ) {}

  get isWatched(): boolean {
    return this.watchers.size > 0;
  }

  /** `values` held together at some instant from `fromMs` until `toMs`. */
  add(source: string, values: Values, fromMs: number, toMs = this.timers.now()): void {
    const previous = this.latest.get(source);
    const unchanged = previous !== undefined && isSame(previous, values);
    if (!unchanged) this.latest.set(source, values);
    const sample = { fromMs: toMicrosecond(fromMs), toMs, values: unchanged ? previous : values };
    this.journal.record(
      { type: 'look', source, fromMs: sample.fromMs, values: unchanged ? undefined : values },
      toMs,
    );
    keep(this.recent, sample);
    // A watcher may cause a derived sample, which the others must get in the journal's order.
    if (this.untold.push(sample) > 1) return;
    try {
      for (const one of this.untold) {
        for (const watcher of this.watchers) watcher(one);
        for (const listener of this.listeners) listener(one);
      }
    } finally {
      this.untold.length = 0;
    }
  }

  /** How many messages a stream has had. */
  countOf(stream: string): number {
    return (this.messages.get(stream)?.at(-1)!.message!.number ?? -1) + 1;
  }

  /** No check waits for one, since a `sequence` is stated after its messages. */
  addMessage(message: Message, earliestMs: number, latestMs: number): void {
    const [fromMs, toMs, nowMs] = [toMicrosecond(earliestMs), toMicrosecond(latestMs), this.timers.now()];
    if (!this.messages.has(message.stream)) this.messages.set(message.stream, []);
    this.journal.record(
      { type: 'message', ...message, fromMs, toMs: toMs === nowMs ? undefined : toMs },
      nowMs,
    );
    keep(this.messages.get(message.stream)!, { fromMs, toMs, values: {}, message });
  }

  /** The latest sample that gave a value for a signal, if that ended at `sinceMs` or later. */
  latestOf(signal: string, sinceMs: number): Sample | undefined {
    const sample = this.recent.findLast(({ values, toMs }) => toMs < sinceMs || signal in values);
    return sample && sample.toMs >= sinceMs && sample.values[signal] !== UNREADABLE ? sample : undefined;
  }

  /** A judge knows of time only by samples, so a blind stretch at the end of a scenario needs one to show it. */
  noteUnseen(conditions: readonly Condition[]): void {
    const nowMs = this.timers.now();
    for (const { signal, maxGapMs } of conditions)
      if (!this.latestOf(signal, nowMs - maxGapMs + 0.01))
        this.add(`unseen/${signal}`, { [signal]: UNREADABLE }, nowMs);
  }

  /** Journals a check, and judges it on the samples so far and those to come, until `end` or `stop`. */
  beginCheck(
    check: Check,
    role: CheckRole,
    onOutcome: (outcome: Outcome) => void,
    { id = this.checks++, ...about }: { id?: number; step?: number } & Answerer = {},
  ): { deadlineMs: number; end: () => void; stop: () => void } {
    const judge = this.judgeFor(check);
    let [isOpen, isOverdue] = [true, false];
    const settle = (outcome: Outcome | undefined): void => {
      if (!isOpen) return;
      if (!outcome) {
        // A fail is journalled once it is proved, so that no interruption can lose it.
        if (isOverdue || !judge.hasFailed?.()) return;
        isOverdue = true;
        return this.journal.record({ type: 'overdue', id, outcome: judge.end() });
      }
      isOpen = false;
      stop();
      this.journal.record({ type: 'outcome', id, outcome });
      onOutcome(outcome);
    };
    this.journal.record({ type: 'check', id, role, check, ...about });
    const stop = this.watch((sample) => settle(judge.sample(sample)));
    settle(replay(judge, check.kind === 'sequence' ? (this.messages.get(check.stream) ?? []) : this.recent));
    return { deadlineMs: judge.deadlineMs, end: () => settle(judge.end()), stop };
  }

  /** The same as `watch`, for one whom no step waits on. */
  overhear(listener: (sample: Sample) => void): () => void {
    this.listeners.add(listener);
    return () => this.listeners.delete(listener);
  }

  /** Returns the function that stops the watching. */
  watch(watcher: (sample: Sample) => void): () => void {
    this.watchers.add(watcher);
    return () => this.watchers.delete(watcher);
  }
}
