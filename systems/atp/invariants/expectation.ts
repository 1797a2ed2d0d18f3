// What a good unit may have decided by now, from all that it has been sent since its power returned.
import type { Interval } from 'safeside';
import type { Word } from '../layouts.js';
import type { Reason } from '../on-board/supervision.js';
import type { Allowances } from '../parameters.js';
import { isContinuous, type System } from '../protection.js';
import type { Vehicle } from '../vehicle.js';
import type { Motion } from './motion.js';
import { TRIPS, type Rules, type Situation } from './rules.js';
import { Latch, MAYBE, NO, ORDER_MS, truthOf, valuesOf, YES, type Truth } from './truth.js';

const FAULTS = ['tachometer', 'no-signal', 'equipment'] as const;
const MOST_NOTCHES = 127;

export type Envelope = Record<'emergency' | 'notch' | 'alarm' | 'permitted' | 'stopping', Interval> & {
  reason: Reason[];
  outvoted: number[];
};

/** When something last came that the unit may have had, and that it surely had. */
class Arrivals {
  lastMs = -Infinity;
  sureMs = -Infinity;

  note(heard: Truth, nowMs: number): void {
    this.lastMs = nowMs;
    if (heard === YES) this.sureMs = nowMs;
  }

  areOverdue(timeOutMs: number, { nowMs, allowed }: Situation): Truth {
    return truthOf(
      nowMs - this.lastMs > timeOutMs + allowed.responseMs,
      nowMs - this.sureMs >= timeOutMs - allowed.leadMs,
    );
  }
}

export class Expectation implements Situation {
  nowMs = 0;
  vehicle: Vehicle | undefined;
  fault = YES;
  /** Until it first speaks, a unit may or may not hear. */
  wokeMs = Infinity;
  readonly trips = { unconfirmed: new Latch(), overspeed: new Latch(), overrun: new Latch() };
  private readonly faults = { tachometer: new Latch(), 'no-signal': new Latch(), equipment: new Latch() };
  private readonly rules: Rules;
  private readonly counts = new Arrivals();
  private readonly words = new Arrivals();
  private readonly counted = { all: 0, sure: 0 };
  private pressed: { atMs: number; heard: Truth; handle: boolean; stands: Truth } | undefined;

  /** `failed` says of each channel whether the fixture has stopped or upset it. */
  constructor(
    private readonly system: System,
    readonly allowed: Allowances,
    readonly motion: Motion,
    private readonly failed: readonly Truth[],
  ) {
    this.rules = system.rules(this);
  }

  hearVehicle(vehicle: Vehicle, nowMs: number): void {
    if (vehicle.notches === 0) return;
    const heard = nowMs >= this.wokeMs ? YES : MAYBE;
    if (vehicle.button && this.vehicle?.button !== true)
      this.pressed = { atMs: nowMs, heard: this.hasVehicle, handle: vehicle.handle, stands: YES };
    if (this.motion.hear(vehicle, nowMs) || !this.vehicle) {
      this.counts.note(heard, nowMs);
      this.counted.all++;
      if (heard === YES) this.counted.sure++;
    }
    this.vehicle = vehicle;
  }

  hearWord(word: Word, nowMs: number): void {
    if (Object.values(word).every((value) => value === 0)) return;
    this.motion.update((this.nowMs = nowMs));
    if (this.rules.hear(word, this.hasVehicle)) this.words.note(this.hasVehicle, nowMs);
  }

  at(nowMs: number): Envelope {
    this.motion.update((this.nowMs = nowMs));
    const [slowest, fastest] = this.motion.kmh;
    const isMeasured = nowMs - this.wokeMs >= this.allowed.measuringMs;
    const stands = truthOf(fastest === 0 && isMeasured, slowest === 0);
    this.followFaults(stands);
    this.followButton(stands);
    const { permitted = [0, 0], notch = [0, 0], alarm = [0, 0] } = this.rules.due();

    const { trips, faults, fault, vehicle, failed } = this;
    const brakes = Math.max(fault, ...TRIPS.map((name) => trips[name].state));
    const reason: Reason[] = FAULTS.filter((name) => faults[name].state !== NO);
    if (fault !== YES) reason.push(...TRIPS.filter((name) => trips[name].state !== NO));
    if (brakes !== YES) reason.push('none');
    const isBlind = faults.tachometer.state === YES || faults['no-signal'].state === YES;
    const outvoted = [1, 2, 3].filter((channel) => failed[channel - 1] !== NO);
    if (!failed.includes(YES)) outvoted.push(0);
    const calls = vehicle?.calls ? this.hasVehicle : NO;
    const isFree = brakes !== NO && !this.system.onlyWarns;
    return {
      reason,
      emergency: isFree ? valuesOf(brakes) : [0, 0],
      permitted: [fault === NO ? permitted[0] : 0, isBlind ? 0 : permitted[1]],
      notch: isFree ? [0, vehicle?.notches ?? MOST_NOTCHES] : notch,
      alarm: isFree ? [0, 1] : valuesOf(Math.max(brakes, alarm[0] + alarm[1])),
      stopping: valuesOf(calls),
      outvoted: faults.equipment.state === NO ? outvoted : [0, 1, 2, 3],
    };
  }

  /** A unit may ignore all else until it has had two counts. */
  private get hasVehicle(): Truth {
    return this.counted.sure < 2 ? MAYBE : YES;
  }

  private followFaults(stands: Truth): void {
    const { faults, allowed, counted, nowMs, failed } = this;
    const follow = (latch: Latch, cause: Truth): void => {
      latch.end(Math.min(stands, YES - cause));
      latch.set(cause, nowMs);
    };
    const isUncounted = truthOf(counted.all < 2, counted.sure < 2);
    follow(faults.tachometer, Math.max(isUncounted, this.counts.areOverdue(allowed.tachometerMs, this)));
    if (isContinuous(this.system)) follow(faults['no-signal'], this.words.areOverdue(allowed.lossMs, this));
    // Two of the three have failed if the middle one has.
    if (this.system.votes) faults.equipment.follow(failed.toSorted()[1]!, nowMs);
    this.fault = Math.max(...FAULTS.map((name) => faults[name].state));
  }

  /** A press is sure only once nothing has come so near it that the unit may have taken that first. */
  private followButton(stands: Truth): void {
    const { pressed, nowMs, allowed } = this;
    if (!pressed) return;
    const nearMs = ORDER_MS + allowed.latencyMs;
    pressed.stands = nowMs === pressed.atMs || pressed.stands === stands ? stands : MAYBE;
    const isOver = nowMs - pressed.atMs >= nearMs;
    const heard = Math.min(pressed.heard, isOver ? YES : MAYBE);
    for (const name of TRIPS) this.trips[name].end(Math.min(heard, pressed.stands), pressed.atMs - nearMs);
    const any = Math.min(heard, pressed.atMs - this.words.lastMs > nearMs ? YES : MAYBE);
    this.rules.press({ any, confirms: pressed.handle ? any : NO, resets: Math.min(any, pressed.stands) });
    if (isOver) this.pressed = undefined;
  }
}
