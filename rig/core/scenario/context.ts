// What a scenario offers to its steps.
import type { BenchPlan, Delivery, Waveform } from '../bench.js';
import type { Check, NeverCheck, Origin, Outcome } from '../checks/check.js';
import type { DeclaredRules } from '../invariants/invariant.js';
import type { Fault } from '../links/fault.js';
import type { Answerer, CheckRole } from '../journal/journal.js';
import type { Signal, Value, Values } from '../signals/signal.js';
import { DerivedSignals } from './derived-signals.js';
import type { Simulation } from './simulation.js';

/** What steps act on: a running scenario, or its dry run, which touches nothing. */
export interface ScenarioContext {
  readonly plan: BenchPlan;
  /** In a dry run, values that are read mean nothing. */
  readonly isDryRun: boolean;
  readonly simulation: Simulation;
  readonly derived: DerivedSignals;
  /** When the first step began. */
  readonly startMs: number;
  /** The latest stimulus. Throws when there has been none. */
  readonly origin: Origin;
  /** As that of the latest stimulus, if there has been one. */
  readonly endsOutage?: true;
  now(): number;
  /** Throws if the scenario has been halted. */
  throwIfAborted(): void;
  /** Declares that a step needs this signal. */
  use(signal: Signal): void;
  /** What the rig last set an output to. */
  driven(signal: Signal): Value;
  stimulate(values: Values, text: string): Promise<void>;
  /** Takes the fresh samples that a write takes by itself. */
  prepareForFault(): Promise<void>;
  /** Makes an event of the simulation the latest stimulus. By default it happens now. */
  mark(text: string, delivery?: Delivery): void;
  /** A value seen after this call began. */
  read(signal: Signal, patienceMs?: number): Promise<Value>;
  /** Halts the step unless the check passes or is a trial. A dry run gives no outcome. */
  check(check: Check, role?: CheckRole, answerer?: Answerer): Promise<Outcome | undefined>;
  /** Goes on judging until the scenario ends. */
  watch(check: NeverCheck): void;
  /** Has these invariants judged from now until the scenario ends. */
  always(rules: DeclaredRules): void;
  capture(signal: Signal): Promise<Waveform>;
  /** How many are being judged of this device, which so becomes part of the scenario. */
  countInvariants(device: string): number;
  /** Ends the scenario as not run. */
  skip(message: string, verdict?: 'not-applicable'): never;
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
