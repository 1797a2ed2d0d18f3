// One channel of a unit. It watches over its inputs, and holds the emergency brake for a system's supervision.
import { Odometer } from '../../supervision/odometer.js';
import type { Word } from '../layouts.js';
import { isContinuous, type System } from '../protection.js';
import type { Vehicle } from '../vehicle.js';
import type { Moment, Reason, Ruling, Supervision } from './supervision.js';

export const LOSS_MS = 2000;

/** What a unit does and shows, in the names and units of the layout. */
export type Status = { emergency: boolean; notch: number; alarm: boolean; reason: Reason; permitted: number };

export class Supervisor {
  private readonly odometer = new Odometer();
  private readonly supervision: Supervision;
  private vehicle: Vehicle | undefined;
  /** It takes two counts to know a speed. */
  private hasSpeed = false;
  private isPressed = false;
  private wordMs = -Infinity;
  private fault: Reason | undefined;
  protected trip: Reason | undefined;

  constructor(
    private readonly system: System,
    private readonly lossMs = LOSS_MS,
    protected readonly tachometerMs = 1000,
    confirmMs?: number,
  ) {
    this.supervision = system.supervision(confirmMs);
  }

  hearVehicle(vehicle: Vehicle, nowMs: number): void {
    if (vehicle.notches === 0) return;
    const last = this.vehicle;
    this.vehicle = vehicle;
    this.isPressed ||= vehicle.button && last?.button === false;
    this.hasSpeed ||= last !== undefined && last['pulse-time'] !== vehicle['pulse-time'];
    this.odometer.hear(vehicle.pulses, vehicle['pulse-time'], vehicle['pulse-length'] / 1000, nowMs);
  }

  hearWord(word: Word, nowMs: number): void {
    const moment = this.momentAt(nowMs);
    const isBlank = Object.values(word).every((value) => value === 0);
    if (moment && !isBlank && this.supervision.hear(word, moment)) this.wordMs = nowMs;
  }

  supervise(nowMs: number): Status {
    const moment = this.momentAt(nowMs);
    const ruling: Ruling = moment ? this.supervision.supervise(moment) : {};
    const isStanding = this.isStanding();
    this.fault = this.faultAt(nowMs) ?? (isStanding ? undefined : this.fault);
    this.trip = (isStanding && this.isPressed ? undefined : this.trip) ?? ruling.trip;
    this.isPressed = false;

    const reason = this.fault ?? this.trip;
    const { onlyWarns = false } = this.system;
    return {
      emergency: reason !== undefined && !onlyWarns,
      notch: ruling.notch ?? 0,
      alarm: ruling.alarm === true || (reason !== undefined && onlyWarns),
      reason: reason ?? 'none',
      permitted: this.fault ? 0 : Math.floor(3.6 * (ruling.permittedMps ?? 0) + 1e-6),
    };
  }

  protected isStanding(): boolean {
    return this.odometer.speedMps === 0;
  }

  protected faultAt(nowMs: number): Reason | undefined {
    if (!this.hasSpeed || nowMs - this.odometer.heardMs > this.tachometerMs) return 'tachometer';
    return isContinuous(this.system) && nowMs - this.wordMs > this.lossMs ? 'no-signal' : undefined;
  }

  private momentAt(nowMs: number): Moment | undefined {
    const { vehicle, odometer, isPressed } = this;
    return vehicle && { nowMs, vehicle, isPressed, runM: odometer.runAt(nowMs), speedMps: odometer.speedMps };
  }
}
