/** Each m/s above the pattern asks for this much more deceleration. */
const GAIN_PER_S = 0.5;
/** A lasting error, as from a gradient, is taken up at this rate, and this far. */
const TRIM = { perS2: 0.1, mostMps2: 0.4 };
const STEP_BACK_MS = 1500;
const EASE_BELOW_MPS = 8 / 3.6;
const EASED_SHARE = 0.3;

/** A train's service brake. */
export interface Notches {
  notches: number;
  notchMps2: number;
}

/** What the brake is wanted for. */
export interface Demand {
  speedMps: number;
  /** The speed to keep to, and the deceleration of the pattern there. */
  triggerMps: number;
  patternMps2: number;
  /** To the stopping point, when braking for that. */
  toStopM: number | undefined;
}

/** Works the service brake, one notch at a time. */
export class BrakeControl {
  notch = 0;
  protected readonly stepMs: number = 300;
  private steppedMs = -Infinity;
  private followedMs = 0;
  private trimMps2 = 0;
  private isRising = true;
  private lastStep = 0;

  /** Without a demand, the brake comes off. */
  follow(demand: Demand | undefined, train: Notches, nowMs: number): void {
    // While the brake is still stepping up, an error is to be expected.
    const errorMps = demand && !this.isRising ? demand.speedMps - demand.triggerMps : 0;
    const changeMps2 = demand ? (TRIM.perS2 * errorMps * (nowMs - this.followedMs)) / 1000 : -Infinity;
    this.trimMps2 = Math.max(0, Math.min(TRIM.mostMps2, this.trimMps2 + changeMps2));
    this.followedMs = nowMs;
    if (nowMs - this.steppedMs < this.stepMs - 1 && this.notch > 0) return;
    const wanted = demand ? Math.max(1, Math.min(train.notches, this.wanted(demand, train))) : 0;
    const notch = this.towards(wanted);
    // A small step back waits, or the brake would hunt with the tachometer's resolution.
    const isHunting =
      (notch - this.notch) * this.lastStep < 0 &&
      Math.abs(wanted - this.notch) < 1.5 &&
      nowMs - this.steppedMs < STEP_BACK_MS;
    if (isHunting && demand && this.notch > 0) return;
    this.isRising = notch > this.notch || notch === 0;
    if (notch !== this.notch)
      [this.lastStep, this.notch, this.steppedMs] = [notch - this.notch, notch, nowMs];
  }

  /** In notches, and not yet whole. */
  protected wanted(demand: Demand, { notches, notchMps2 }: Notches): number {
    const { speedMps, triggerMps, patternMps2 } = demand;
    const eased = Math.max(1, Math.round(EASED_SHARE * notches + this.trimMps2 / notchMps2));
    if (this.eases(demand, eased * notchMps2 - this.trimMps2)) return eased;
    return (patternMps2 + this.trimMps2 + GAIN_PER_S * (speedMps - triggerMps)) / notchMps2;
  }

  protected eases({ speedMps, toStopM }: Demand, easedMps2: number): boolean {
    return toStopM !== undefined && speedMps < EASE_BELOW_MPS && speedMps ** 2 < easedMps2 * toStopM * 1.6;
  }

  protected towards(wanted: number): number {
    return this.notch + Number(wanted > this.notch + 0.6) - Number(wanted < this.notch - 0.8);
  }
}
