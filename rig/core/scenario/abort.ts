// Ends a scenario early. Every wait and write heeds its abort signal, and after it can do nothing more.
import type { Clock } from '../time/clock.js';
import type { Journal } from '../journal/journal.js';

/** Stops a step for a reason that is already in the journal. */
export class Halt extends Error {
  override readonly name = 'Halt';
}

export class Abort {
  private readonly controller = new AbortController();
  private readonly waits = new Set<(halt: Halt) => void>();
  /** The signal's own flag is too slow to ask at every timer and frame. */
  isAborted = false;

  constructor(
    private readonly clock: Clock,
    private readonly journal: Journal,
  ) {}

  get signal(): AbortSignal {
    return this.controller.signal;
  }

  /** Only the first reason counts. With a verdict, it is journalled. */
  halt(message: string, verdict?: 'fail' | 'error' | 'inconclusive' | 'not-run'): Halt {
    if (!this.isAborted) {
      if (verdict) this.journal.record({ type: 'problem', verdict, message });
      this.isAborted = true;
      this.controller.abort(new Halt(message));
      for (const reject of [...this.waits]) reject(this.signal.reason as Halt);
    }
    return this.signal.reason as Halt;
  }

  throwIfAborted(): void {
    if (this.isAborted) this.signal.throwIfAborted();
  }

  /** Waits on the clock, unless the scenario halts first. `begin` may return its own clean-up. */
  async until<T>(begin: (resolve: (value: T) => void) => (() => void) | void): Promise<T> {
    this.throwIfAborted();
    let interrupt!: (halt: Halt) => void;
    let cleanUp: (() => void) | void = undefined;
    try {
      return await this.clock.wait<T>((resolve, reject) => {
        this.waits.add((interrupt = reject));
        cleanUp = begin(resolve);
      });
    } finally {
      this.waits.delete(interrupt);
      (cleanUp as (() => void) | undefined)?.();
    }
  }
}
