// What a ground device may take one of its inputs for, by what has reached it and when.
import type { Value } from 'safeside';
import { LAN_TIMEOUT_MS } from './sides.js';

/** A device's clock may run out so much early. */
export const EARLY_MS = 100;

/** When a telegram was at the device. One that is not sure may have been missed, as while the device starts. */
export interface Arrival {
  fromMs: number;
  toMs: number;
  isSure: boolean;
}

export class Input {
  /** Until when each value may have been the latest. */
  private readonly held = new Map<Value, number>();
  private sureMs = -Infinity;
  private staleUntilMs = -Infinity;

  /** A value lasts `lifeMs` at most. One that lasts for ever, as the fixture's do, is never stale. */
  constructor(private readonly lifeMs = Infinity) {}

  hear(value: Value, { fromMs, toMs, isSure }: Arrival): void {
    if (isSure) {
      for (const [other, untilMs] of this.held) if (untilMs > toMs) this.held.set(other, toMs);
      if (this.isOverdue(toMs)) this.staleUntilMs = toMs;
      this.sureMs = fromMs;
    }
    this.held.set(value, toMs + this.lifeMs);
  }

  restart(hasForgotten: boolean): void {
    this.sureMs = -Infinity;
    if (hasForgotten && this.lifeMs < Infinity) this.held.clear();
  }

  /** Every value that it may have had between two times, the later of which is now. Undefined is stale. */
  between(fromMs: number, nowMs: number): (Value | undefined)[] {
    const values: (Value | undefined)[] =
      this.isOverdue(nowMs) || this.staleUntilMs >= fromMs ? [undefined] : [];
    for (const [value, untilMs] of this.held) if (untilMs >= fromMs) values.push(value);
    return values;
  }

  private isOverdue(nowMs: number): boolean {
    return this.lifeMs < Infinity && nowMs - this.sureMs > LAN_TIMEOUT_MS - EARLY_MS;
  }
}
