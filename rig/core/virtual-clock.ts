import { toMicrosecond, type Clock, type Timer } from './clock.js';
import { TimerQueue } from './timer-queue.js';

/** Between batches the process can hear a signal such as SIGINT. */
const EVENTS_PER_BATCH = 20_000;

/** A deterministic event queue: time jumps from one action to the next while something waits. */
export class VirtualClock implements Clock {
  readonly time = 'virtual';
  private readonly queue = new TimerQueue();
  private readonly waiters = new Set<(error: Error) => void>();
  private nowMs = 0;
  private scheduled = false;
  /** A wait has ended, and whoever waited has yet to act. */
  private hasWoken = false;

  now(): number {
    return this.nowMs;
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
    setImmediate(() => this.advance());
  }

  private advance(): void {
    this.scheduled = this.hasWoken = false;
    try {
      for (let count = 0; count < EVENTS_PER_BATCH && this.waiters.size > 0 && !this.hasWoken; count++) {
        const nextMs = this.queue.nextTimeMs();
        if (nextMs === Infinity) throw new Error('Waiting in virtual time for something that cannot happen');
        this.nowMs = nextMs;
        this.queue.runNext();
      }
    } catch (error) {
      this.failWaiters(error as Error);
    }
    this.schedule();
  }

  private failWaiters(error: Error): void {
    for (const fail of [...this.waiters]) fail(error);
  }
}
