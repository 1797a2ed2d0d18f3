/** A pending action. Cancelling it twice, or after it ran, does nothing. */
export interface Timer {
  cancel(): void;
}

/** What a simulated part may know of time. All times are milliseconds since the run began. */
export interface Timers {
  now(): number;
  /** Actions due at the same time run in the order they were set, and never inside this call. */
  at(timeMs: number, action: () => void): Timer;
}

export interface Clock extends Timers {
  readonly time: 'virtual' | 'real';
  /**
   * Lets time pass until `begin` settles the promise. Virtual time moves only inside this call, so
   * whatever waits on a timer must wait here.
   */
  wait<T>(begin: (resolve: (value: T) => void, reject: (error: Error) => void) => void): Promise<T>;
  /**
   * The latest time at which input being handled now had surely not arrived. `turns` is how many
   * turns of the event loop that input needs to get from the operating system to its handler.
   */
  quietAtMs(turns: number): number;
  /** A stimulus is leaving, so input should be dated as finely as can be for a while. */
  watchClosely?(): void;
  stop(): void;
}

export function after(timers: Timers, delayMs: number, action: () => void): Timer {
  return timers.at(timers.now() + delayMs, action);
}

/** Repeats without drift, first after one period. Beats missed in a stall are skipped, not bunched. */
export function every(timers: Timers, periodMs: number, action: () => void): Timer {
  let dueMs = timers.now() + periodMs;
  const beat = (): void => {
    dueMs += periodMs * (1 + Math.max(0, Math.floor((timers.now() - dueMs) / periodMs)));
    timer = timers.at(dueMs, beat);
    action();
  };
  let timer = timers.at(dueMs, beat);
  return { cancel: () => timer.cancel() };
}

export function sleep(clock: Clock, durationMs: number): Promise<void> {
  return clock.wait((resolve) => after(clock, durationMs, resolve));
}

/** Timers that can all be ended at once, as when a device loses power. */
export class TimerScope implements Timers {
  private ended = false;

  constructor(private readonly timers: Timers) {}

  now(): number {
    return this.timers.now();
  }

  at(timeMs: number, action: () => void): Timer {
    return this.timers.at(timeMs, () => {
      if (!this.ended) action();
    });
  }

  end(): void {
    this.ended = true;
  }
}

/** The journal keeps time to the microsecond. */
export function toMicrosecond(timeMs: number): number {
  return Math.round(timeMs * 1000) / 1000;
}
