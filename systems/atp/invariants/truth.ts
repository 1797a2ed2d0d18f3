// Reasons about a unit's state, of which the rig is sometimes sure and sometimes not.
import type { Interval } from 'safeside';

/** In rising order, so that `and` is the least and `or` the greatest. */
export const [NO, MAYBE, YES] = [0, 1, 2];
export type Truth = number;

/** Two inputs that come closer together than this may be taken in either order. */
export const ORDER_MS = 100;

export const truthOf = (isSure: boolean, isPossible: boolean): Truth =>
  isSure ? YES : isPossible ? MAYBE : NO;

/** What several possible states agree on. */
export const common = (truths: Truth[]): Truth => (new Set(truths).size === 1 ? truths[0]! : MAYBE);

/** The values of a boolean output, as 0 and 1. */
export const valuesOf = (truth: Truth): Interval => [Number(truth === YES), Number(truth !== NO)];

/** A state that outlasts its cause. */
export class Latch {
  state = NO;
  private causedMs = -Infinity;
  private sureSinceMs: number | undefined;

  /** For an event. */
  set(truth: Truth, nowMs: number): void {
    this.state = Math.max(this.state, truth);
    if (truth !== NO) this.causedMs = nowMs;
  }

  /** For a condition, which a unit may miss if it is very short. */
  follow(truth: Truth, nowMs: number): void {
    this.sureSinceMs = truth === YES ? (this.sureSinceMs ?? nowMs) : undefined;
    this.set(nowMs - (this.sureSinceMs ?? nowMs) >= ORDER_MS ? truth : Math.min(truth, MAYBE), nowMs);
  }

  /** A cause that came after `sinceMs` may outlast this. */
  end(truth: Truth, sinceMs = Infinity): void {
    this.state = Math.min(this.state, YES - (this.causedMs < sinceMs ? truth : Math.min(truth, MAYBE)));
  }
}
