// Checks a train's speed against its patterns all the time, and keeps it to them with the service brake.
import { BrakeControl, type Notches } from './brake.js';
import type { Permission, Profile } from './profile.js';

/** This far above the stopping pattern, the service brake is not trusted to be enough. */
const OVERRUN_MPS = 20 / 3.6;
const RELEASE_MPS = 2 / 3.6;
/** A train that has stopped this near its stopping point is held there. */
const HOLD_BELOW_MPS = 10 / 3.6;

export class PatternFollower {
  permission: Permission = { speedMps: 0, triggerMps: 0, reason: 'no-position', toKmh: undefined };
  /** What the service brake is on for. */
  brakingFor: Permission | undefined;
  isApproaching = false;
  toStopM = 0;
  protected overrunMps = OVERRUN_MPS;

  /** `warningS` is how long before the brake it warns. */
  constructor(
    private readonly warningS: number,
    readonly brake = new BrakeControl(),
  ) {}

  /** Gives whether the train is beyond the help of the service brake. */
  follow(
    profile: Pick<Profile, 'at' | 'stopM'>,
    atM: number,
    speedMps: number,
    train: Notches,
    nowMs: number,
  ): boolean {
    const now = (this.permission = profile.at(atM));
    const soon = profile.at(atM + speedMps * this.warningS);
    const isStopping = now.toKmh === 0;
    this.toStopM = profile.stopM - atM;
    this.isApproaching = soon.toKmh !== undefined && speedMps > soon.triggerMps;

    const isHeld =
      isStopping && now.speedMps < HOLD_BELOW_MPS && (this.brakingFor !== undefined || speedMps === 0);
    const isOn =
      isHeld ||
      speedMps > (this.brakingFor ? Math.min(now.triggerMps, soon.triggerMps) - RELEASE_MPS : now.triggerMps);
    this.brakingFor = isOn ? now : undefined;
    if (!isOn && this.brake.notch === 0) return false;

    const stepM = Math.max(1, speedMps);
    const patternMps2 =
      Math.max(0, now.triggerMps ** 2 - profile.at(atM + stepM).triggerMps ** 2) / (2 * stepM);
    const demand = {
      speedMps,
      triggerMps: now.triggerMps,
      patternMps2,
      toStopM: isStopping ? this.toStopM : undefined,
    };
    this.brake.follow(isOn ? demand : undefined, train, nowMs);
    return isStopping && (speedMps > now.speedMps + this.overrunMps || (this.toStopM < 0 && speedMps > 0));
  }
}
