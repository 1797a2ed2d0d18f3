// Stops a train that passes a pair of coils too quickly, or that cannot be timed.
import type { Word } from '../layouts.js';
import type { Ruling, Supervision } from './supervision.js';

/** The ground sets the check speed by laying the coils as far apart as a train at that speed runs in this time. */
export const PAIR_MS = 500;

export class CoilTimer implements Supervision {
  protected readonly pairMs: number = PAIR_MS;
  private firstMs: number | undefined;
  private isTooFast = false;

  hear({ coil, time }: Word): boolean {
    const { firstMs } = this;
    const isSlow = coil === 2 && firstMs !== undefined && this.elapsedMs(firstMs, time!) >= this.pairMs;
    this.isTooFast ||= coil !== 1 && !isSlow;
    this.firstMs = coil === 1 ? time : undefined;
    return true;
  }

  supervise(): Ruling {
    const trip = this.isTooFast ? 'overspeed' : undefined;
    this.isTooFast = false;
    return { trip };
  }

  protected elapsedMs(firstMs: number, secondMs: number): number {
    return (secondMs - firstMs) & 0xffff;
  }
}
