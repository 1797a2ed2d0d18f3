// The monotonic clock. Its heartbeat runs the timers and shows when the process was not running.
import { toMicrosecond, type Clock, type Timer } from './clock.js';
import { TimerQueue } from './timer-queue.js';

const HEARTBEAT_MS = 1;
/** Node's timers are up to this late, so for the last stretch before an action the loop is kept turning. */
const APPROACH_MS = 2;
/** Turning flat out makes garbage, and collecting that makes actions late. So it naps between turns. */
const NAP_MS = 0.1;
/** On Windows a nap would last a whole tick. */
const CAN_NAP = process.platform !== 'win32';
/** A nap may overrun, so none begins this near to an action. */
const SPIN_MS = CAN_NAP ? 0.3 : APPROACH_MS;
/** A response this soon after its stimulus is dated to a nap. To a later one, a heartbeat adds little. */
const CLOSE_WATCH_MS = CAN_NAP ? 20 : 0;
const NEVER_WOKEN = new Int32Array(new SharedArrayBuffer(4));
/** A longer gap between heartbeats is reported as a stall. */
export const STALL_MS = 10;
const TURNS_KEPT = 8;

export interface RealClockOptions {
  onStall?: (durationMs: number) => void;
  /** Hears of each action how late it began. */
  onAction?: (lateMs: number) => void;
  /** False spares the processor and lets actions run a millisecond or two late. */
  precise?: boolean;
  /** The time that it shows at first. */
  startMs?: number;
}

export class RealClock implements Clock {
  readonly time = 'real';
  private readonly queue = new TimerQueue();
  private readonly originMs = performance.now();
  /** For each of the latest turns, newest first: the event loop had read all input from before this time. */
  private readonly quietsMs = new Array<number>(TURNS_KEPT).fill(0);
  private readonly heartbeat = setInterval(() => this.beat(), HEARTBEAT_MS);
  /** The event loop will read input after this time, and before the next turn. */
  private readsAfterMs = 0;
  private turnMs = 0;
  private watchesUntilMs = 0;
  private scheduled: NodeJS.Immediate | undefined;
  private stopped = false;

  constructor(private readonly options: RealClockOptions = {}) {}

  now(): number {
    return toMicrosecond(performance.now() - this.originMs + (this.options.startMs ?? 0));
  }

  at(timeMs: number, action: () => void): Timer {
    const timer = this.queue.add(timeMs, action);
    if (this.isImminent(timeMs)) this.schedule();
    return timer;
  }

  quietAtMs(turns: number): number {
    return this.quietsMs[Math.min(Math.max(turns, 1), TURNS_KEPT) - 1]!;
  }

  watchClosely(): void {
    this.watchesUntilMs = this.now() + CLOSE_WATCH_MS;
    this.schedule();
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
    return timeMs - this.now() <= (this.options.precise === false ? 0 : APPROACH_MS);
  }

  private beat(): void {
    this.readsAfterMs = this.now();
    this.schedule();
  }

  /** Immediates run after input is read, so a stall never times out a reply that has already come. */
  private schedule(): void {
    if (!this.stopped) this.scheduled ??= setImmediate(() => this.turn());
  }

  private turn(): void {
    this.scheduled = undefined;
    const nowMs = this.now();
    const gapMs = nowMs - this.turnMs;
    // Input may have come since the loop read its own, so the present is not yet a quiet time.
    this.quietsMs.copyWithin(1, 0)[0] = this.readsAfterMs;
    this.readsAfterMs = this.turnMs = nowMs;
    if (gapMs > STALL_MS) this.options.onStall?.(toMicrosecond(gapMs));
    const waitMs = this.queue.nextTimeMs() - nowMs;
    const isWatching = nowMs < this.watchesUntilMs;
    if (waitMs > SPIN_MS && (isWatching || this.isImminent(nowMs + waitMs)))
      Atomics.wait(NEVER_WOKEN, 0, 0, NAP_MS);
    while (!this.stopped && this.queue.nextTimeMs() <= nowMs) {
      // What was due before the last turn was set for a time that had passed already.
      this.options.onAction?.(this.now() - Math.max(this.queue.nextTimeMs(), nowMs - gapMs));
      this.queue.runNext();
    }
    if (isWatching || this.isImminent(this.queue.nextTimeMs())) this.schedule();
  }
}
