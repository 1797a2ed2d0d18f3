// A deterministic event queue: time jumps from one action to the next while something waits.
import { toMicrosecond, type Clock, type Timer } from './clock.js';
import { TimerQueue } from './timer-queue.js';

/** Between batches the process can hear a signal such as SIGINT. */
const EVENTS_PER_BATCH = 20_000;
/** A paced clock looks at the real one this often, and does not make up for more lost time than the second. */
const [PACE_MS, MOST_BEHIND_MS] = [10, 200];

export class VirtualClock implements Clock {
  readonly time = 'virtual';
  private readonly queue = new TimerQueue();
  private readonly waiters = new Set<(error: Error) => void>();
  private nowMs = 0;
  private scheduled = false;
  /** The next event is not due yet at this pace. */
  private isHeld = false;
  /** A wait has ended, and whoever waited has yet to act. */
  private hasWoken = false;
  /** How many times as fast as real time it may go, where 0 is flat out. It changes no event. */
  private pace = 0;
  private allowedMs = Infinity;
  private pacedAtMs = 0;

  now(): number {
    return this.nowMs;
  }

  /** How far it has got for someone who watches, which may be between two events. */
  get shownMs(): number {
    return this.pace > 0 && this.isHeld ? Math.min(this.allowedMs, this.queue.nextTimeMs()) : this.nowMs;
  }

  setPace(pace: number): void {
    this.allowedMs = pace > 0 ? this.shownMs : Infinity;
    [this.pace, this.pacedAtMs] = [pace, performance.now()];
  }

  at(timeMs: number, action: () => void): Timer {
    return this.queue.add(Math.max(toMicrosecond(timeMs), this.nowMs), action);
  }

  quietAtMs(): number {
    return this.nowMs;
  }

  wait<T>(begin: (resolve: (value: T) => void, reject: (error: Error) => void) => void): Promise<T> {
    return new Promise<T>((resolve, reject) => {
      let isBegun = false;
      const end = (): void => {
        if (this.waiters.delete(fail) && isBegun) this.hasWoken = true;
      };
      const fail = (error: Error): void => {
        end();
        reject(error);
      };
      this.waiters.add(fail);
      this.schedule();
      try {
        begin((value) => {
          end();
          resolve(value);
        }, fail);
        isBegun = true;
      } catch (error) {
        fail(error as Error);
      }
    });
  }

  stop(): void {
    this.failWaiters(new Error('The clock has stopped'));
  }

  private schedule(): void {
    if (this.scheduled || this.waiters.size === 0) return;
    this.scheduled = true;
    // A whole turn of the event loop lets every woken step act before time moves again.
    if (this.isHeld) setTimeout(() => this.advance(), PACE_MS);
    else setImmediate(() => this.advance());
  }

  private advance(): void {
    this.scheduled = this.hasWoken = this.isHeld = false;
    if (this.pace > 0) this.allowMore();
    try {
      for (let count = 0; count < EVENTS_PER_BATCH && this.waiters.size > 0 && !this.hasWoken; count++) {
        const nextMs = this.queue.nextTimeMs();
        if (nextMs === Infinity) throw new Error('Waiting in virtual time for something that cannot happen');
        if ((this.isHeld = nextMs > this.allowedMs)) break;
        this.nowMs = nextMs;
        this.queue.runNext();
      }
    } catch (error) {
      this.failWaiters(error as Error);
    }
    this.schedule();
  }

  private allowMore(): void {
    const [passedMs, nextMs] = [performance.now() - this.pacedAtMs, this.queue.nextTimeMs()];
    this.pacedAtMs += passedMs;
    this.allowedMs = Math.min(
      this.allowedMs + Math.min(passedMs, MOST_BEHIND_MS) * this.pace,
      nextMs + MOST_BEHIND_MS * this.pace,
    );
  }

  private failWaiters(error: Error): void {
    for (const fail of [...this.waiters]) fail(error);
  }
}
