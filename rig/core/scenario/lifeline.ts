import type { Clock } from '../time/clock.js';
import type { Journal } from '../journal/journal.js';

/** Stops a step for a reason that is already in the journal. */
export class Halt extends Error {
  override readonly name = 'Halt';
}

/** What every wait and write of a scenario hangs on. Once it is cut, they can do nothing more. */
export class Lifeline {
  private halted: Halt | undefined;
  private readonly interrupts = new Set<(halt: Halt) => void>();

  constructor(
    private readonly clock: Clock,
    private readonly journal: Journal,
  ) {}

  get isCut(): boolean {
    return this.halted !== undefined;
  }

  /** Only the first reason counts. With a verdict, it is journalled. */
  halt(message: string, verdict?: 'fail' | 'error' | 'inconclusive' | 'not-run'): Halt {
    if (!this.halted) {
      if (verdict) this.journal.record({ type: 'problem', verdict, message });
      this.halted = new Halt(message);
      for (const interrupt of [...this.interrupts]) interrupt(this.halted);
    }
    return this.halted;
  }

  hold(): void {
    if (this.halted) throw this.halted;
  }

  /** Waits on the clock, unless the scenario halts first. `begin` may return its own clean-up. */
  async until<T>(begin: (resolve: (value: T) => void) => (() => void) | void): Promise<T> {
    this.hold();
    let interrupt!: (halt: Halt) => void;
    let cleanUp: (() => void) | void = undefined;
    try {
      return await this.clock.wait<T>((resolve, reject) => {
        this.interrupts.add((interrupt = reject));
        cleanUp = begin(resolve);
      });
    } finally {
      this.interrupts.delete(interrupt);
      (cleanUp as (() => void) | undefined)?.();
    }
  }
}
