// The rules of the systems that know no speed: warnings, and pairs of coils.
import type { Word } from '../layouts.js';
import type { Due, Press, Rules, Situation } from './rules.js';
import { Latch, MAYBE, NO, valuesOf, YES, type Truth } from './truth.js';

export class WarningRules implements Rules {
  protected readonly warning = new Latch();

  constructor(
    protected readonly situation: Situation,
    protected readonly isClear: (word: Word) => boolean,
  ) {}

  hear(word: Word, heard: Truth): boolean {
    if (!this.isClear(word)) this.warning.set(heard, this.situation.nowMs);
    return true;
  }

  press({ any }: Press): void {
    this.warning.end(any);
  }

  due(): Due {
    return { alarm: valuesOf(this.warning.state) };
  }
}

export class VigilanceRules extends WarningRules {
  /** The time to confirm may have begun at any of these coils, and has surely run since `sureMs`. */
  private coilsMs: number[] = [];
  private sureMs: number | undefined;

  override hear(word: Word, heard: Truth): boolean {
    const { nowMs, trips } = this.situation;
    if (this.isClear(word)) return true;
    this.coilsMs.push(nowMs);
    if (heard === YES && trips.unconfirmed.state === NO) this.sureMs ??= nowMs;
    return super.hear(word, heard);
  }

  override press({ confirms, resets }: Press): void {
    const isTripped = this.situation.trips.unconfirmed.state !== NO;
    const ends = Math.max(confirms, isTripped ? Math.min(resets, this.coilsMs.length > 0 ? MAYBE : YES) : NO);
    this.warning.end(ends);
    if (ends !== NO) this.sureMs = undefined;
    if (ends === YES) this.coilsMs = [];
  }

  override due(): Due {
    const { nowMs, trips, allowed, fault } = this.situation;
    const [earliestMs, latestMs] = [
      allowed.confirmMs - allowed.leadMs,
      allowed.confirmMs + allowed.responseMs,
    ];
    if (nowMs - (this.coilsMs[0] ?? nowMs) >= earliestMs) {
      trips.unconfirmed.set(MAYBE, nowMs);
      this.warning.end(MAYBE);
    }
    if (nowMs - (this.sureMs ?? nowMs) > latestMs) {
      if (fault === NO) trips.unconfirmed.set(YES, nowMs);
      this.sureMs = undefined;
    }
    if (nowMs - (this.coilsMs[0] ?? nowMs) > latestMs) this.coilsMs.shift();
    return super.due();
  }
}

const PAIR_MS = 500;

export class PairRules implements Rules {
  /** The time of the first coil that waits for its second, and whether the unit holds it. */
  private first = { timeMs: 0, isHeld: NO };

  constructor(private readonly situation: Situation) {}

  hear({ coil, time = 0 }: Word, heard: Truth): boolean {
    const { nowMs, trips, fault } = this.situation;
    const { timeMs, isHeld } = this.first;
    const isSlow = coil === 2 && ((time - timeMs) & 0xffff) >= PAIR_MS ? isHeld : NO;
    if (coil !== 1) trips.overspeed.set(Math.min(heard, YES - isSlow, fault === NO ? YES : MAYBE), nowMs);
    if (coil === 1) this.first = { timeMs: time, isHeld: heard };
    else this.first.isHeld = coil === 2 && heard === YES ? NO : Math.min(isHeld, MAYBE);
    return true;
  }

  press({ resets }: Press): void {
    if (resets !== NO) this.first.isHeld = Math.min(this.first.isHeld, MAYBE);
  }

  due(): Due {
    return {};
  }
}
