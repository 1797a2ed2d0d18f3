// Goes through a scenario's steps with no bench, to find its mistakes and what it needs.
import type { BenchPlan, Waveform } from '../bench.js';
import { conditionsOf, type Check, type NeverCheck, type Origin } from '../checks/check.js';
import { InputError } from '../input-error.js';
import type { DeclaredRules } from '../invariants/invariant.js';
import type { Signal, Value, Values } from '../signals/signal.js';
import type { Interval } from '../checks/measurement.js';
import { A_FAULT } from './fresh-samples.js';
import { NO_STIMULUS, type ScenarioContext } from './context.js';
import type { Foreseen } from './watches.js';
import { DerivedSignals } from './derived-signals.js';
import { idleSimulation, type Simulation } from './simulation.js';

/** In a dry run every check begins at 0. */
function lengthOf(check: Check): Interval {
  switch (check.kind) {
    case 'stays':
    case 'period':
      return [check.toMs, check.toMs];
    case 'reaches':
      return [0, check.toMs];
    case 'becomes':
      return [check.limitsMs[0] ?? 0, check.limitsMs[1]];
    case 'before':
      return [check.leadMs[0] ?? 0, check.withinMs];
    case 'within':
      return [0, check.limitMs];
    default:
      return [0, 0];
  }
}

/** Ends the dry run of a scenario that cannot be run on this bench. */
export class Skipped extends Error {
  constructor(
    message: string,
    readonly verdict: 'not-run' | 'not-applicable' = 'not-run',
  ) {
    super(message);
  }
}

export class DryRun implements ScenarioContext {
  readonly isDryRun = true;
  readonly startMs = 0;
  readonly signals = new Set<Signal>();
  /** Those that get a fault, and those on which a simulator speaks. */
  readonly links = new Set<string>();
  readonly ports = new Set<string>();
  /** As that of a `ScenarioResources`. */
  readonly timed = new Map<string, Set<Signal>>();
  readonly foreseen: Foreseen[] = [];
  /** Those that its steps declare. */
  readonly invariants: DeclaredRules[] = [];
  /** The devices that are used only for their invariants. */
  readonly watched = new Set<string>();
  /** The derived signals whose past a check will ask about. */
  readonly followed = new Set<string>();
  readonly derived: DerivedSignals;
  readonly simulation: Simulation;
  /** A step that cannot be dry-run has come, and may have done anything. */
  isPartial = false;
  /** The time that the steps so far take, with the quickest responses and with the slowest. */
  lengthMs: Interval = [0, 0];
  private stimulusMs: Interval = [0, 0];
  private readonly outputs = new Map<string, Value>();
  private hasStimulus = false;
  /** The latest stimuli that came with no pause between them, so that none of them need be held back for a sample. */
  private latest: string[] = [];
  private hasPaused = false;
  private step = 0;
  /** What this step does next may depend on a value that a dry run cannot give. */
  private hasRead = false;

  constructor(readonly plan: BenchPlan) {
    this.derived = new DerivedSignals(plan.signals);
    this.simulation = idleSimulation((name, derivation) => this.derived.add(name, derivation), this.ports);
  }

  throwIfAborted(): void {}

  get origin(): Origin {
    if (!this.hasStimulus && !this.isPartial) throw new InputError(NO_STIMULUS);
    return { text: 'the stimulus', fromMs: 0, toMs: 0 };
  }

  beginStep(step: number): void {
    [this.step, this.hasRead] = [step, false];
  }

  now(): number {
    return 0;
  }

  use(signal: Signal): void {
    if (!signal.isDerived) this.signals.add(signal);
  }

  driven({ name, safe }: Signal): Value {
    return this.outputs.get(name) ?? safe!;
  }

  stimulate(values: Values): Promise<void> {
    for (const [name, value] of Object.entries(values)) this.outputs.set(name, value);
    this.note(Object.keys(values));
    return Promise.resolve();
  }

  prepareForFault(): Promise<void> {
    return Promise.resolve();
  }

  mark(): void {
    this.note([]);
  }

  read({ type, names }: Signal): Promise<Value> {
    this.hasRead = true;
    return Promise.resolve({ boolean: false, number: 0, named: names?.[0] ?? '', text: '' }[type]);
  }

  check(check: Check): Promise<undefined> {
    if (
      'origin' in check ||
      (check.kind === 'stays' && check.stimulus) ||
      (check.kind === 'within' && check.since.text)
    )
      this.follow(check);
    for (const stimulus of 'origin' in check ? this.latest : []) {
      const inputs = conditionsOf(check).flatMap(({ signal }) => this.plan.signals.get(signal) ?? []);
      this.timed.set(stimulus, new Set([...(this.timed.get(stimulus) ?? []), ...inputs]));
    }
    const isOfStimulus = 'origin' in check || (check.kind === 'stays' && check.afterMs !== undefined);
    return this.pause(isOfStimulus ? this.stimulusMs : this.lengthMs, lengthOf(check));
  }

  watch(check: NeverCheck): void {
    const { conditions } = check;
    this.follow(check);
    if (!this.hasRead) this.foreseen.push({ conditions, step: this.step });
  }

  always(rules: DeclaredRules): void {
    this.invariants.push(rules);
  }

  capture(): Promise<Waveform> {
    return Promise.resolve({ intervalMs: 1, points: Float64Array.of(0) });
  }

  countInvariants(device: string): number {
    this.watched.add(device);
    return 0;
  }

  skip(message: string, verdict?: 'not-applicable'): never {
    throw new Skipped(message, verdict);
  }

  doubt(): void {}

  upset(): void {}

  random(): number {
    return 0;
  }

  wait(durationMs: number): Promise<void> {
    return this.pause(this.lengthMs, [durationMs, durationMs]);
  }

  inject(link: string): void {
    this.links.add(link);
    this.note([A_FAULT]);
  }

  restore(link: string): void {
    if (!this.links.has(link) && !this.isPartial)
      throw new InputError(`no fault has been put on "${link}" to end.`);
    this.note([A_FAULT]);
  }

  /** The time passes only once it is awaited, so checks that run side by side count once. */
  private async pause(fromMs: Interval, durationMs: Interval): Promise<undefined> {
    this.hasPaused = true;
    await Promise.resolve();
    this.lengthMs = this.lengthMs.map((soFarMs, end) =>
      Math.max(soFarMs, fromMs[end]! + durationMs[end]!),
    ) as Interval;
  }

  private follow(check: Check): void {
    for (const { signal } of conditionsOf(check))
      if (this.derived.get(signal)?.read) this.followed.add(signal);
  }

  private note(stimuli: readonly string[]): void {
    this.latest = [...(this.hasPaused ? [] : this.latest), ...stimuli];
    [this.hasStimulus, this.hasPaused, this.stimulusMs] = [true, false, this.lengthMs];
  }
}
