import type { Backdrop } from './backdrop.js';
import type { BenchPlan, Delivery } from './bench.js';
import type { Check, NeverCheck, Origin, Outcome } from './checks/check.js';
import type { Fault } from './fault.js';
import type { CheckRole } from './journal.js';
import type { Signal, Value, Values } from './signal.js';

/** What steps act on: a running scenario, or its rehearsal, which touches nothing. */
export interface Stage {
  readonly plan: BenchPlan;
  /** In a rehearsal, values that are read mean nothing. */
  readonly isRehearsal: boolean;
  /** A rehearsal has none. */
  readonly backdrop?: Backdrop;
  /** When the first step began. */
  readonly startMs: number;
  /** The latest stimulus. Throws when there has been none. */
  readonly origin: Origin;
  now(): number;
  /** Declares that a step needs this signal. */
  use(signal: Signal): void;
  /** What the rig last set an output to. */
  driven(signal: Signal): Value;
  stimulate(values: Values, text: string): Promise<void>;
  /** Makes an event of the simulation the latest stimulus. By default it happens now. */
  mark(text: string, delivery?: Delivery): void;
  /** A value seen after this call began. */
  read(signal: Signal, patienceMs?: number): Promise<Value>;
  /** Halts the step unless the check passes or is a trial. A rehearsal gives no outcome. */
  check(check: Check, role?: CheckRole): Promise<Outcome | undefined>;
  /** Goes on judging until the scenario ends. */
  watch(check: NeverCheck): void;
  wait(durationMs: number): Promise<void>;
  inject(link: string, fault: Fault): void;
  restore(link: string): void;
  /** Seeded. */
  random(): number;
  /** The rig has failed the device, which may show for so long. A check that could see it is inconclusive. */
  upset(message: string, lastsMs: number): void;
  /** Ends the scenario as inconclusive. */
  doubt(message: string): void;
}

export const NO_STIMULUS =
  'this step counts from the latest stimulus, but there has been none. Set a signal first.';
