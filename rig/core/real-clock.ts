import { toMicrosecond, type Clock, type Timer } from './clock.js';
import { TimerQueue } from './timer-queue.js';

const HEARTBEAT_MS = 1;
/** Node's timers are up to this late, so the last stretch before an action is spun. */
const SPIN_MS = 2;
/** A longer gap between heartbeats is reported as a stall. */
export const STALL_MS = 10;
const TURNS_KEPT = 8;

export interface RealClockOptions {
  onStall?: (durationMs: number) => void;
  /** Hears of each action how late it began. */
  onAction?: (lateMs: number) => void;
  /** False spares the processor and lets actions run a millisecond or two late. */
  precise?: boolean;
}

/** The monotonic clock. Its heartbeat runs the timers and shows when the process was not running. */
export class RealClock implements Clock {
  readonly time = 'real';
  private readonly queue = new TimerQueue();
  private readonly originMs = performance.now();
  /** When the latest turns of the event loop finished reading input, newest first. */
  private readonly turnsMs = new Array<number>(TURNS_KEPT).fill(0);
  private readonly heartbeat = setInterval(() => this.schedule(), HEARTBEAT_MS);
  private scheduled: NodeJS.Immediate | undefined;
  private stopped = false;

  constructor(private readonly options: RealClockOptions = {}) {}

  now(): number {
    return toMicrosecond(performance.now() - this.originMs);
  }

  at(timeMs: number, action: () => void): Timer {
    const timer = this.queue.add(timeMs, action);
    if (this.isImminent(timeMs)) this.schedule();
    return timer;
  }

  quietAtMs(turns: number): number {
    // Input may have come just after the previous turn read its own, so go one further back.
    return this.turnsMs[Math.min(turns, TURNS_KEPT - 1)]!;
  }

  wait<T>(begin: (resolve: (value: T) => void, reject: (error: Error) => void) => void): Promise<T> {
    return new Promise<T>(begin);
  }

  stop(): void {
    this.stopped = true;
    clearInterval(this.heartbeat);
    clearImmediate(this.scheduled);
  }

  private isImminent(timeMs: number): boolean {
    return timeMs - this.now() <= (this.options.precise === false ? 0 : SPIN_MS);
  }

  /** Immediates run after input is read, so a stall never times out a reply that has already come. */
  private schedule(): void {
    if (!this.stopped) this.scheduled ??= setImmediate(() => this.turn());
  }

  private turn(): void {
    this.scheduled = undefined;
    const nowMs = this.now();
    const gapMs = nowMs - this.turnsMs[0]!;
    this.turnsMs.copyWithin(1, 0)[0] = nowMs;
    if (gapMs > STALL_MS) this.options.onStall?.(toMicrosecond(gapMs));
    while (!this.stopped && this.queue.nextTimeMs() <= nowMs) {
      // What was due before the last turn was set for a time that had passed already.
      this.options.onAction?.(this.now() - Math.max(this.queue.nextTimeMs(), nowMs - gapMs));
      this.queue.runNext();
    }
    if (this.isImminent(this.queue.nextTimeMs())) this.schedule();
  }
}
