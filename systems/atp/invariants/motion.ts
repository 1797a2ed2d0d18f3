// The speeds and distances that a good unit may make of the counts that it has been sent.
import type { Interval } from 'safeside';
import { VEHICLE_MS } from '../layouts.js';
import type { Allowances } from '../parameters.js';
import type { Vehicle } from '../vehicle.js';
import { ORDER_MS } from './truth.js';

/** Counts that are closer together say too little of the speed. */
const SHORTEST_STEP_MS = 80;
/** A unit that has had no count for so long may take the train to stand. */
const STALE_MS = 250;
const ROUNDING_M = 0.5;
/** No train loses so much speed between two counts, so a unit may take that for a slide. */
const JUMP_KMH = 5;
/** It may then count on for so long at the speed that it lost. */
const SLIDE_MS = 300;

const kmhOf = (metres: number, ms: number): number => (3600 * metres) / ms;
export const metresOf = (kmh: number, ms: number): number => (kmh * ms) / 3600;

/** Where a unit may think that it was when a word came. */
export interface Mark {
  atMs: number;
  atM: Interval;
  slidM: number;
}

interface Step {
  endMs: number;
  metres: number;
  ms: number;
  slidM: number;
}

export class Motion {
  /** Its upper end is 0 only if the train surely stands. */
  kmh: Interval = [0, 0];
  isSteady = false;
  private last: Vehicle | undefined;
  private countedMs = -Infinity;
  private runM = 0;
  private furthestM = 0;
  private slidM = 0;
  private steps: Step[] = [];
  private rest = { metres: 0, ms: 0 };
  private marks: Mark[] = [];

  constructor(private readonly allowed: Allowances) {}

  /** Gives whether the count is a new one. */
  hear(vehicle: Vehicle, nowMs: number): boolean {
    const { last, rest } = this;
    if (last?.['pulse-time'] === vehicle['pulse-time']) return false;
    [this.last, this.countedMs] = [vehicle, nowMs];
    if (!last) return true;
    const metres = (((vehicle.pulses - last.pulses) >>> 0) * vehicle['pulse-length']) / 1000;
    this.runM += metres;
    rest.metres += metres;
    rest.ms += (vehicle['pulse-time'] - last['pulse-time']) & 0xffff;
    if (rest.ms < SHORTEST_STEP_MS) return true;
    const before = this.steps.at(-1) ?? rest;
    const lostKmh = kmhOf(before.metres, before.ms) - kmhOf(rest.metres, rest.ms);
    this.steps.push({ endMs: nowMs, ...rest, slidM: this.slidM });
    if (lostKmh > JUMP_KMH) this.slidM += metresOf(lostKmh, SLIDE_MS);
    this.rest = { metres: 0, ms: 0 };
    return true;
  }

  update(nowMs: number): void {
    const { steps, allowed } = this;
    while (steps.length > 1 && steps[1]!.endMs <= nowMs - allowed.measuringMs + VEHICLE_MS) steps.shift();
    if (steps.length === 0) return;
    const ageMs = nowMs - this.countedMs;
    const [least, most] = this.speeds();
    const { speedKmh } = allowed;
    this.kmh = [ageMs > STALE_MS ? 0 : Math.max(0, least - speedKmh), most > 0 ? most + speedKmh : 0];
    this.furthestM = this.runM + metresOf(this.kmh[1], Math.max(ageMs, VEHICLE_MS));
    for (const { atM } of this.marks) atM[1] = Math.max(atM[1], this.furthestM);
    if (this.marks.length > 0) this.marks = this.marks.filter(({ atMs }) => nowMs - atMs < ORDER_MS);
  }

  mark(nowMs: number): Mark {
    this.marks.push({ atMs: nowMs, atM: [this.runM, this.furthestM], slidM: this.steps[0]?.slidM ?? 0 });
    return this.marks.at(-1)!;
  }

  runSince({ atM, slidM }: Mark): Interval {
    const share = this.allowed.distanceShare;
    return [
      (this.runM - atM[1]) * (1 - share) - ROUNDING_M,
      (this.furthestM - atM[0] + this.slidM - slidM) * (1 + share) + ROUNDING_M,
    ];
  }

  /** The least and the greatest within the measuring time. */
  private speeds(): Interval {
    const { rest } = this;
    const pulseM = this.last!['pulse-length'] / 1000;
    let [least, most, metres, ms] = [Infinity, 0, 0, 0];
    for (const step of this.steps) {
      least = Math.min(least, kmhOf(step.metres, step.ms));
      most = Math.max(most, kmhOf(step.metres, step.ms));
      metres += step.metres;
      ms += step.ms;
    }
    // Steps that differ by only a pulse are of one speed, which their sum gives more exactly.
    this.isSteady = this.steps.length > 3 && most - least <= 1.01 * kmhOf(pulseM, VEHICLE_MS);
    if (this.isSteady && metres > 0) [least, most] = [kmhOf(metres - pulseM, ms), kmhOf(metres + pulseM, ms)];
    if (rest.ms > 1) least = Math.min(least, kmhOf(rest.metres + pulseM, rest.ms - 1));
    if (rest.metres > 0) most = Math.max(most, Number.MIN_VALUE, kmhOf(rest.metres - pulseM, rest.ms + 1));
    return [least, most];
  }
}
