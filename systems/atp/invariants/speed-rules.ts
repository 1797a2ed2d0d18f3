// The rules of the systems that permit a speed: by a code, by a coil's pattern, or by a pattern of their own.
import type { Interval } from 'safeside';
import type { Word } from '../layouts.js';
import { patternKmh, steady, type Authority, type Reading } from './authorities.js';
import { metresOf } from './motion.js';
import type { Due, Press, Rules, Situation } from './rules.js';
import { common, Latch, MAYBE, NO, truthOf, valuesOf, YES, type Truth } from './truth.js';

/** The service brake goes on this far below any pattern but that to a stop. */
const BELOW_KMH = 1.5;
/** It may stay on until the train is this far below where it would go on. */
const RELEASE_KMH = 5;
/** It may hold a train whose pattern to a stop allows less than this. */
const HOLD_KMH = 15;
const ALARM_MS: Interval = [3000, 5000];
const STEPPED_RELEASE_KMH = 2;

const above = ([slowest, fastest]: Interval, [least, most]: Interval): Truth =>
  truthOf(slowest > most, fastest > least);

/** Trips a train that is too fast. */
export class SpeedRules implements Rules {
  /** All that the unit may be holding. */
  protected authorities: Authority[];

  /** A unit with an `initial` authority wakes with it, and goes back to it at a reset. */
  constructor(
    protected readonly situation: Situation,
    private readonly read: Reading,
    private readonly initial?: Authority,
  ) {
    this.authorities = [initial ?? steady(0)];
  }

  hear(word: Word, heard: Truth): boolean {
    const given = this.read(word, heard);
    if (given.length > 0) this.take(given, heard);
    return given.length > 0;
  }

  press({ resets }: Press): void {
    if (this.initial && resets !== NO) this.take([this.initial], resets);
  }

  due(): Due {
    const { motion, trips, nowMs, fault } = this.situation;
    const most = fault === NO ? YES : MAYBE;
    const permitted: Interval = [Infinity, 0];
    const overspeed = this.ofAll((authority) => {
      const [low, high] = this.kmhOf(authority);
      permitted[0] = Math.min(permitted[0], Math.floor(low));
      permitted[1] = Math.max(permitted[1], Math.floor(high));
      return above(motion.kmh, [Math.floor(low) + authority.tripKmh, high + authority.tripKmh]);
    });
    const overrun = this.ofAll((authority) =>
      authority.stopM
        ? Math.min(above(this.runOf(authority), authority.stopM), above(motion.kmh, [0, 0]))
        : NO,
    );
    trips.overspeed.follow(Math.min(overspeed, most), nowMs);
    trips.overrun.follow(Math.min(overrun, most), nowMs);
    return { permitted };
  }

  protected ofAll(ask: (authority: Authority) => Truth): Truth {
    const { authorities } = this;
    return authorities.length === 1 ? ask(authorities[0]!) : common(authorities.map(ask));
  }

  /** The lowest of its patterns and limits, `aheadMs` from now. All but a stop's are taken `belowKmh` lower. */
  protected kmhOf(authority: Authority, belowKmh = 0, aheadMs = 0): Interval {
    const { motion, allowed } = this.situation;
    const { limits, mps2 = 0, delayS = 0, isOnSight } = authority;
    const [leftM, runM] = this.runOf(authority);
    const [nearM, farM] = [leftM + metresOf(motion.kmh[0], aheadMs), runM + metresOf(motion.kmh[1], aheadMs)];
    let [low, high] = [Infinity, Infinity];
    for (const { kmh, startM = -Infinity, endM = Infinity } of limits) {
      const at = (atM: number, errorKmh: number): number => {
        const exact = atM >= startM ? kmh : patternKmh(startM - atM, mps2, delayS, kmh);
        return exact > kmh + 1e-6 ? Math.max(kmh, exact + errorKmh) : kmh;
      };
      const offKmh = kmh > 0 ? belowKmh : 0;
      if (leftM < endM) low = Math.min(low, at(farM, -allowed.patternKmh) - offKmh);
      if (farM < endM) high = Math.min(high, at(nearM, allowed.patternKmh) - (isOnSight ? 0 : offKmh));
    }
    return [low, high];
  }

  private runOf({ from }: Authority): Interval {
    return from ? this.situation.motion.runSince(from) : [0, 0];
  }

  private take(given: Authority[], truth: Truth): void {
    this.authorities = truth === YES ? given : [...new Set([...this.authorities, ...given])];
  }
}

/** Applies the full service brake above the speed of a code. */
export class SteppedRules extends SpeedRules {
  private readonly brake = new Latch();

  override due(): Due {
    const { motion, nowMs, vehicle } = this.situation;
    const isAbove = (lessKmh: number): Truth =>
      this.ofAll(({ limits }) => {
        const { kmh } = limits[0]!;
        return kmh === 0 ? YES : above(motion.kmh, [kmh - lessKmh, kmh - lessKmh]);
      });
    this.brake.end(YES - isAbove(STEPPED_RELEASE_KMH));
    this.brake.follow(isAbove(0), nowMs);
    const [low, high] = valuesOf(this.brake.state);
    const notches = vehicle?.notches ?? 0;
    return { ...super.due(), notch: [low * notches, high * notches] };
  }
}

/** Keeps a train to its pattern with the service brake, and warns of that. */
export class PatternRules extends SpeedRules {
  /** When the brake may last have been needed, since it may have gone on. */
  private neededMs = -Infinity;
  private faultMs = -Infinity;

  override due(): Due {
    const { motion, nowMs, vehicle, allowed, fault } = this.situation;
    const [{ kmh }, due] = [motion, super.due()];
    const isAbove = (belowKmh: number, aheadMs = 0): Truth =>
      this.ofAll((authority) => above(kmh, this.kmhOf(authority, belowKmh, aheadMs)));
    const brakes = isAbove(BELOW_KMH);
    const mayHold = this.authorities.some(
      (one) => one.stopM && this.kmhOf({ ...one, limits: one.limits.slice(-1) })[0] < HOLD_KMH,
    );
    const isReleasing = (sinceMs: number): boolean => nowMs - sinceMs <= allowed.releaseMs;
    const isNear = (): boolean =>
      this.authorities.some((one) => kmh[1] + RELEASE_KMH > this.kmhOf(one, BELOW_KMH, ALARM_MS[1])[0]);
    if (brakes !== NO || mayHold || (isReleasing(this.neededMs) && isNear())) this.neededMs = nowMs;
    if (fault !== NO) this.faultMs = nowMs;
    const mayBrake = isReleasing(this.neededMs);
    const mayWarn = mayBrake || isAbove(BELOW_KMH, ALARM_MS[1]) !== NO;
    const warns = mayWarn && brakes === NO && motion.isSteady && isAbove(0, ALARM_MS[0]) === YES;
    return {
      ...due,
      notch: [Number(brakes === YES), mayBrake || isReleasing(this.faultMs) ? (vehicle?.notches ?? 0) : 0],
      alarm: valuesOf(truthOf(warns, mayWarn)),
    };
  }
}
