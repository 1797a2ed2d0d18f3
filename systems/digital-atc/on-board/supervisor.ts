// The reception and control logic of an on-board unit, whatever carries its inputs and outputs.
import { BrakeControl } from '../../supervision/brake.js';
import { PatternFollower } from '../../supervision/follower.js';
import { Odometer } from '../../supervision/odometer.js';
import { LIMIT_MARGIN_MPS, type Permission, type Restriction } from '../../supervision/profile.js';
import type { Fix, Message } from '../layouts.js';
import { Boards, type Refusal, type Sides } from './boards.js';
import { Locator } from './locator.js';
import { SpeedProfile } from './profile.js';

export const PARTS = { Boards, BrakeControl, Locator, Odometer, SpeedProfile };

export type Parts = typeof PARTS;

export const USUAL = {
  lossMs: 2000,
  tachometerMs: 1000,
  warningS: 4,
  reachM: 150,
  unlocatedKmh: 15,
  overrunKmh: 20,
};

export type Emergency = Refusal | 'no-message' | 'tachometer' | 'overrun' | 'equipment';

export class Supervisor extends PatternFollower {
  readonly odometer: Odometer;
  readonly locator: Locator;
  /** It holds until the train stands and its cause has gone. */
  emergency: Emergency | undefined = 'no-message';
  accepted = 0;
  private profile: SpeedProfile | undefined;
  private messageMs = -Infinity;

  constructor(
    sides: Sides,
    private readonly figures = USUAL,
    private readonly parts: Parts = PARTS,
  ) {
    super(figures.warningS, new parts.BrakeControl());
    this.odometer = new parts.Odometer();
    this.locator = new parts.Locator(new parts.Boards(sides), figures.reachM);
    this.overrunMps = figures.overrunKmh / 3.6;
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
    const causes: Emergency[] = [];
    if (hasFailed) causes.push('equipment');
    if (locator.refusal) causes.push(locator.refusal);
    if (nowMs - this.messageMs >= this.figures.lossMs) causes.push('no-message');
    if (nowMs - odometer.heardMs >= this.figures.tachometerMs) causes.push('tachometer');
    if (isOverrun) causes.push('overrun');
    // The want of a first message gives way to any other cause.
    const isStarting = this.emergency === 'no-message' && this.messageMs === -Infinity;
    const isOver = odometer.isStanding && !causes.includes(this.emergency!);
    if (!this.emergency || isStarting || isOver) this.emergency = causes[0];
  }

  /** Gives whether the train is beyond the help of the service brake. */
  private followPattern(nowMs: number): boolean {
    const { locator, odometer } = this;
    if (this.profile?.path !== locator.path) this.profile = new this.parts.SpeedProfile(locator.path);
    const profile = { stopM: this.profile.stopM, at: (atM: number) => this.permissionAt(atM) };
    const atM = -locator.toGoM(odometer.runAt(nowMs));
    return this.follow(profile, atM, odometer.speedMps, locator.selection!.database.train, nowMs);
  }

  private permissionAt(atM: number): Permission {
    const permission = this.profile!.at(atM);
    const speedMps = this.figures.unlocatedKmh / 3.6;
    if (this.locator.isLocated || permission.speedMps < speedMps) return permission;
    return { speedMps, triggerMps: speedMps - LIMIT_MARGIN_MPS, reason: 'no-position', toKmh: undefined };
  }
}
