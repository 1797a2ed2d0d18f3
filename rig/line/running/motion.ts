// A train's speed along its own path. The acceleration is constant between two orders, so the time of any event
// in between has a closed form. Each order gives the seconds for which it holds.
import { GRAVITY, type Brake, type Stock } from '../model/stock.js';

/** While a force changes, it is taken as constant for this long, or for this change of speed. */
const BUILD_UP_STEP_S = 0.25;
const SPEED_STEP_MPS = 1;
const LONGEST_STEP_S = 5;
/** How fast a wheel turns for the train's speed, when it has lost its grip. */
const CREEP = { slip: 1.15, slide: 0.7 };

/** The first time after now at which something that starts at `speed` has gone `distance`. */
export function timeToCover(distance: number, speed: number, acceleration: number): number {
  if (distance <= 0) return 0;
  const square = speed * speed + 2 * acceleration * distance;
  const sum = square < 0 ? 0 : speed + Math.sqrt(square);
  return sum > 0 ? (2 * distance) / sum : Infinity;
}

export class Motion {
  /** How far the front has come. */
  runM = 0;
  speedMps = 0;
  mps2 = 0;
  /** The rise and the curve resistance under the front. */
  slope = 0;
  adhesion = 0.33;
  /** The share of its diameter that the tachometer's wheel has lost. */
  wear = 0;
  private wheelM = 0;
  private creep = 1;
  private brakeMps2 = 0;
  private brakeRate = 0;

  constructor(readonly stock: Stock) {}

  get pulses(): number {
    const { diameter, pulses } = this.stock.tachometer;
    return Math.floor((this.wheelM * pulses) / (Math.PI * diameter * (1 - this.wear)));
  }

  /** What the tachometer shows to equipment that takes the wheel for new. */
  get indicatedMps(): number {
    return (this.speedMps * this.creep) / (1 - this.wear);
  }

  advance(seconds: number): void {
    const distanceM = seconds * (this.speedMps + (this.mps2 * seconds) / 2);
    const speedMps = this.speedMps + this.mps2 * seconds;
    this.runM += distanceM;
    this.wheelM += distanceM * this.creep;
    this.speedMps = speedMps < 1e-7 && this.mps2 <= 0 ? 0 : speedMps;
    this.brakeMps2 += this.brakeRate * seconds;
  }

  /** The brakes hold a train at a stand on any gradient. */
  stand(): number {
    this.release(0);
    return Infinity;
  }

  /** Full power, up to a speed. A train too weak for a gradient slows down, and does not roll back. */
  power(ceilingMps: number): number {
    const { speedMps } = this;
    const now = this.netEffort(speedMps);
    if (speedMps >= ceilingMps - 1e-7 && now >= 0) return this.hold();
    if (speedMps === 0 && now <= 0) return this.stand();
    const changeMps = Math.min(
      Math.abs(now) * LONGEST_STEP_S,
      SPEED_STEP_MPS,
      now > 0 ? ceilingMps - speedMps : speedMps,
    );
    const mean = this.netEffort(speedMps + (Math.sign(now) * changeMps) / 2);
    this.release(mean * now > 0 ? mean : now);
    if (this.stock.effortMps2(speedMps) > this.adhesion * this.stock.gripMps2) this.creep = CREEP.slip;
    return now === 0 ? Infinity : changeMps / Math.abs(this.mps2);
  }

  /** Downhill, that takes some brake. */
  hold(): number {
    this.release(0);
    if (!this.stock.isRegulated) this.brakeMps2 = Math.max(0, -this.dragAt(this.speedMps));
    return Infinity;
  }

  /** Puts this much brake on, as fast as it builds up. */
  applyBrake(demandMps2: number, brake: Brake): number {
    if (this.speedMps === 0) return this.stand();
    const dragMps2 = this.stock.isRegulated ? 0 : this.dragAt(this.speedMps);
    const rate = brake.mps2 / brake.buildUpS;
    const isBuilding = demandMps2 - this.brakeMps2 > 1e-6 && rate < Infinity;
    const seconds = isBuilding ? Math.min(BUILD_UP_STEP_S, (demandMps2 - this.brakeMps2) / rate) : Infinity;
    if (!isBuilding) this.brakeMps2 = demandMps2;
    this.brakeRate = isBuilding ? rate : 0;

    const forceMps2 = this.brakeMps2 + (isBuilding ? (rate * seconds) / 2 : 0);
    const gripMps2 = this.adhesion * GRAVITY;
    this.creep = forceMps2 > gripMps2 ? CREEP.slide : 1;
    const decelerationMps2 = Math.min(forceMps2, gripMps2) + dragMps2;
    const changeMps = Math.min(SPEED_STEP_MPS, this.speedMps);
    // The resistance is that of the middle of the step.
    const easingMps2 =
      isBuilding || this.stock.isRegulated
        ? 0
        : dragMps2 - this.dragAt(this.speedMps - (Math.sign(decelerationMps2) * changeMps) / 2);
    this.mps2 = easingMps2 - decelerationMps2;
    return Math.min(seconds, (this.mps2 < 0 ? changeMps : SPEED_STEP_MPS) / Math.abs(this.mps2));
  }

  /** Follows an order, unless this much brake would slow the train more. */
  withBrake(demandMps2: number, brake: Brake, order: () => number): number {
    const { brakeMps2 } = this;
    const seconds = order();
    if (this.brakeMps2 >= demandMps2) return seconds;
    this.brakeMps2 = brakeMps2;
    return Math.min(seconds, this.applyBrake(demandMps2, brake));
  }

  /** Works the brake so as to slow at this rate until `toMps`, or as near to it as the brake allows. */
  decelerate(mps2: number, toMps: number, brake: Brake): number {
    const demandMps2 = mps2 - (this.stock.isRegulated ? 0 : this.dragAt(this.speedMps));
    // A driver foresees a change of gradient, so keeping up the same deceleration takes no build-up.
    const isBuiltUp = brake.buildUpS === 0 || demandMps2 <= this.brakeMps2 + 0.02 || mps2 <= 0.02 - this.mps2;
    const isThere = demandMps2 <= Math.min(brake.mps2 + 1e-6, this.adhesion * GRAVITY) && isBuiltUp;
    let seconds = Infinity;
    if (isThere) {
      this.release(-mps2);
      this.brakeMps2 = Math.max(0, demandMps2);
    } else {
      seconds = this.applyBrake(Math.min(demandMps2, brake.mps2), brake);
    }
    return this.mps2 < 0 ? Math.min(seconds, (this.speedMps - toMps) / -this.mps2) : seconds;
  }

  /** What the gradient and the resistance take off the speed. */
  dragAt(speedMps: number): number {
    return this.stock.resistanceMps2(speedMps) + this.stock.gravityMps2 * this.slope;
  }

  private netEffort(speedMps: number): number {
    return (
      Math.min(this.stock.effortMps2(speedMps), this.adhesion * this.stock.gripMps2) - this.dragAt(speedMps)
    );
  }

  private release(mps2: number): void {
    this.mps2 = mps2;
    this.creep = 1;
    this.brakeMps2 = this.brakeRate = 0;
  }
}
