import type { Check, Outcome } from './checks/check.js';
import { judgeOf, replay } from './checks/judge.js';
import { toMicrosecond, type Timers } from './clock.js';
import type { CheckRole, Journal } from './journal.js';
import type { Look, Values } from './signal.js';

/** A check that reaches further back than this finds a blind gap there, and is inconclusive. */
export const LOOKS_KEPT = 100_000;

function isSame(a: Values, b: Values): boolean {
  let count = 0;
  for (const name in a) {
    if (a[name] !== b[name]) return false;
    count++;
  }
  return count === Object.keys(b).length;
}

/** One scenario's looks: journals each, keeps the recent ones, and tells whoever is watching. */
export class Observations {
  readonly recent: Look[] = [];
  private readonly latest = new Map<string, Values>();
  private readonly watchers = new Set<(look: Look) => void>();
  private checks = 0;

  constructor(
    private readonly timers: Timers,
    private readonly journal: Journal,
  ) {}

  get isWatched(): boolean {
    return this.watchers.size > 0;
  }

  /** `values` held together at some instant from `fromMs` until `toMs`. */
  add(source: string, values: Values, fromMs: number, toMs = this.timers.now()): void {
    const previous = this.latest.get(source);
    const unchanged = previous !== undefined && isSame(previous, values);
    if (!unchanged) this.latest.set(source, values);
    const look = { fromMs: toMicrosecond(fromMs), toMs, values: unchanged ? previous : values };
    this.journal.record(
      { type: 'look', source, fromMs: look.fromMs, values: unchanged ? undefined : values },
      toMs,
    );
    if (this.recent.push(look) > 2 * LOOKS_KEPT) this.recent.splice(0, LOOKS_KEPT);
    for (const watcher of this.watchers) watcher(look);
  }

  /** Journals a check, and judges it on the looks so far and those to come, until `end` or `stop`. */
  beginCheck(
    check: Check,
    role: CheckRole,
    onOutcome: (outcome: Outcome) => void,
  ): { deadlineMs: number; end: () => void; stop: () => void } {
    const id = this.checks++;
    const judge = judgeOf(check);
    let isOpen = true;
    const settle = (outcome: Outcome | undefined): void => {
      if (!outcome || !isOpen) return;
      isOpen = false;
      stop();
      this.journal.record({ type: 'outcome', id, outcome });
      onOutcome(outcome);
    };
    this.journal.record({ type: 'check', id, role, check });
    const stop = this.watch((look) => settle(judge.look(look)));
    settle(replay(judge, this.recent));
    return { deadlineMs: judge.deadlineMs, end: () => settle(judge.end()), stop };
  }

  /** Returns the function that stops the watching. */
  watch(watcher: (look: Look) => void): () => void {
    this.watchers.add(watcher);
    return () => this.watchers.delete(watcher);
  }
}
