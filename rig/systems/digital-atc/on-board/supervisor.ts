import type { Fix, Message } from '../layouts.js';
import { Boards, type Refusal, type Sides } from './boards.js';
import { BrakeControl } from './brake.js';
import { Locator } from './locator.js';
import { Odometer } from './odometer.js';
import { SpeedProfile, type Permission, type Restriction } from './profile.js';

export const PARTS = { Boards, BrakeControl, Locator, Odometer, SpeedProfile };

export type Parts = typeof PARTS;

export const USUAL = { lossMs: 2000, warningS: 4 };
const TACHOMETER_LOSS_MS = 1000;
const UNLOCATED_MPS = 15 / 3.6;
/** This far above the stopping pattern, the service brake is not trusted to be enough. */
const OVERRUN_MPS = 20 / 3.6;
const RELEASE_MPS = 2 / 3.6;
/** A train that has stopped this near its stopping point is held there. */
const HOLD_BELOW_MPS = 10 / 3.6;

export type Emergency = Refusal | 'no-message' | 'tachometer' | 'overrun' | 'equipment';

/** The reception and control logic of an on-board unit, whatever carries its inputs and outputs. */
export class Supervisor {
  readonly odometer: Odometer;
  readonly locator: Locator;
  readonly brake: BrakeControl;
  /** It holds until the train stands and its cause has gone. */
  emergency: Emergency | undefined = 'no-message';
  permission: Permission = { speedMps: 0, triggerMps: 0, reason: 'no-position', toKmh: undefined };
  /** What the service brake is on for. */
  brakingFor: Permission | undefined;
  isApproaching = false;
  toStopM = 0;
  accepted = 0;
  private profile: SpeedProfile | undefined;
  private messageMs = -Infinity;

  constructor(
    sides: Sides,
    private readonly figures = USUAL,
    private readonly parts: Parts = PARTS,
  ) {
    this.odometer = new parts.Odometer();
    this.locator = new parts.Locator(new parts.Boards(sides));
    this.brake = new parts.BrakeControl();
  }

  get reason(): Emergency | Restriction | 'none' {
    return this.emergency ?? this.brakingFor?.reason ?? 'none';
  }

  hearTachometer(pulses: number, timeMs: number, nowMs: number): void {
    this.odometer.hear(pulses, timeMs, this.locator.selection?.database.train.pulseM ?? 0, nowMs);
  }

  /** For a message whose frame check and serial number are right. */
  hearMessage(message: Message, nowMs: number): void {
    if (!this.locator.hearMessage(message, this.odometer.runAt(nowMs))) return;
    this.messageMs = nowMs;
    this.accepted++;
  }

  hearFix(fix: Fix, nowMs: number): void {
    this.locator.hearFix(fix, this.odometer.runAt(nowMs));
  }

  supervise(nowMs: number, hasFailed = false): void {
    const { locator, odometer } = this;
    const isOverrun = locator.selection !== undefined && this.followPattern(nowMs);
    let cause: Emergency | undefined;
    if (hasFailed) cause = 'equipment';
    else if (locator.refusal) cause = locator.refusal;
    else if (nowMs - this.messageMs >= this.figures.lossMs) cause = 'no-message';
    else if (nowMs - odometer.heardMs >= TACHOMETER_LOSS_MS) cause = 'tachometer';
    else if (isOverrun) cause = 'overrun';
    if (!this.emergency || odometer.speedMps === 0) this.emergency = cause;
  }

  /** Gives whether the train is beyond the help of the service brake. */
  private followPattern(nowMs: number): boolean {
    const { locator, odometer, brake } = this;
    const { speedMps } = odometer;
    if (this.profile?.path !== locator.path) this.profile = new this.parts.SpeedProfile(locator.path);
    const atM = -locator.toGoM(odometer.runAt(nowMs));
    const now = (this.permission = this.permissionAt(atM));
    const soon = this.permissionAt(atM + speedMps * this.figures.warningS);
    const isStopping = now.toKmh === 0;
    this.toStopM = this.profile.stopM - atM;
    this.isApproaching = soon.toKmh !== undefined && speedMps > soon.triggerMps;

    const isHeld =
      isStopping && now.speedMps < HOLD_BELOW_MPS && (this.brakingFor !== undefined || speedMps === 0);
    const isOn =
      isHeld ||
      speedMps > (this.brakingFor ? Math.min(now.triggerMps, soon.triggerMps) - RELEASE_MPS : now.triggerMps);
    this.brakingFor = isOn ? now : undefined;
    if (!isOn && brake.notch === 0) return false;

    const stepM = Math.max(1, speedMps);
    const patternMps2 =
      Math.max(0, now.triggerMps ** 2 - this.permissionAt(atM + stepM).triggerMps ** 2) / (2 * stepM);
    const demand = {
      speedMps,
      triggerMps: now.triggerMps,
      patternMps2,
      toStopM: isStopping ? this.toStopM : undefined,
    };
    brake.follow(isOn ? demand : undefined, locator.selection!.database.train, nowMs);
    return isStopping && (speedMps > now.speedMps + OVERRUN_MPS || (this.toStopM < 0 && speedMps > 0));
  }

  private permissionAt(atM: number): Permission {
    const permission = this.profile!.at(atM);
    if (this.locator.isLocated || permission.speedMps < UNLOCATED_MPS) return permission;
    return { speedMps: UNLOCATED_MPS, triggerMps: UNLOCATED_MPS, reason: 'no-position', toKmh: undefined };
  }
}
