// What a controller may take one circuit for, by the levels that have reached it and its specification alone.
import { EARLY_MS, type Arrival } from '../area/input.js';
import { LAN_TIMEOUT_MS } from '../area/sides.js';

/** A level that has lasted for about a cycle cannot be missed. */
const SURE_MS = 150;

export interface Thresholds {
  drop: number;
  pickUp: number;
  pickUpMs: number;
  responseMs: number;
  staleMs: number;
}

export class Occupancy {
  /** The soonest that it may be clear. Nothing is known of the time before the scenario. */
  private mayClearMs = -Infinity;
  /** The latest by which it must be. */
  private mustClearMs = Infinity;
  private clearUntilMs = -Infinity;
  private belowDropMs = Infinity;
  private belowPickUpMs = Infinity;
  private sureMs = -Infinity;

  constructor(
    private readonly limits: Thresholds,
    private heardMs: number,
  ) {}

  hear(level: number, { fromMs, toMs, isSure }: Arrival): void {
    const { drop, pickUp, pickUpMs, responseMs, staleMs } = this.limits;
    this.clearUntilMs = this.lastClearMs(toMs);
    const wasBroken =
      fromMs - this.belowPickUpMs >= SURE_MS && this.mayClearMs > this.belowPickUpMs + SURE_MS;
    if (wasBroken || fromMs - this.belowDropMs >= SURE_MS || fromMs - this.heardMs > staleMs)
      this.mayClearMs = Infinity;
    if (level >= pickUp) this.mayClearMs = Math.min(this.mayClearMs, fromMs + pickUpMs - EARLY_MS);
    const lowMs = isSure ? toMs : Infinity;
    this.belowDropMs = level < drop ? Math.min(this.belowDropMs, lowMs) : Infinity;
    this.belowPickUpMs = level < pickUp ? Math.min(this.belowPickUpMs, lowMs) : Infinity;
    this.heardMs = toMs;

    const holding = this.mustClearMs + responseMs < fromMs ? drop : pickUp;
    if (level < holding || this.mayBeStale(toMs)) this.mustClearMs = Infinity;
    if (!isSure) return;
    if (level >= pickUp) this.mustClearMs = Math.min(this.mustClearMs, toMs + pickUpMs);
    this.sureMs = fromMs;
  }

  restart(hasForgotten: boolean): void {
    this.sureMs = -Infinity;
    if (hasForgotten) this.mayClearMs = Infinity;
  }

  /** These two are about the time from `fromMs` until now. */
  mayBeClear(fromMs: number, nowMs: number): boolean {
    return this.lastClearMs(nowMs) >= fromMs;
  }

  mayBeOccupied(fromMs: number, nowMs: number): boolean {
    return this.mustClearMs >= fromMs || this.mayBeStale(nowMs);
  }

  private mayBeStale(nowMs: number): boolean {
    return nowMs - this.sureMs > LAN_TIMEOUT_MS - EARLY_MS;
  }

  private lastClearMs(nowMs: number): number {
    const untilMs = Math.min(
      nowMs,
      this.belowDropMs,
      this.heardMs + this.limits.staleMs - this.limits.responseMs,
    );
    return untilMs >= this.mayClearMs ? Math.max(untilMs, this.clearUntilMs) : this.clearUntilMs;
  }
}
