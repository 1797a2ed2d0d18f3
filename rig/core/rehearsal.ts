import type { BenchPlan } from './bench.js';
import type { Origin } from './checks/check.js';
import { InputError } from './input-error.js';
import type { Signal, Value, Values } from './signal.js';
import { NO_STIMULUS, type Stage } from './stage.js';

/** Goes through a scenario's steps with no bench, to find its mistakes and what it needs. */
export class Rehearsal implements Stage {
  readonly isRehearsal = true;
  readonly startMs = 0;
  readonly signals = new Set<Signal>();
  readonly links = new Set<string>();
  /** A step that cannot be rehearsed has come, and may have done anything. */
  isPartial = false;
  private readonly outputs = new Map<string, Value>();
  private hasStimulus = false;

  constructor(readonly plan: BenchPlan) {}

  get origin(): Origin {
    if (!this.hasStimulus && !this.isPartial) throw new InputError(NO_STIMULUS);
    return { text: '', fromMs: 0, toMs: 0 };
  }

  now(): number {
    return 0;
  }

  use(signal: Signal): void {
    this.signals.add(signal);
  }

  driven({ name, safe }: Signal): Value {
    return this.outputs.get(name) ?? safe!;
  }

  stimulate(values: Values): Promise<void> {
    for (const [name, value] of Object.entries(values)) this.outputs.set(name, value);
    this.hasStimulus = true;
    return Promise.resolve();
  }

  mark(): void {
    this.hasStimulus = true;
  }

  read({ type, names }: Signal): Promise<Value> {
    return Promise.resolve({ boolean: false, number: 0, named: names?.[0] ?? '', text: '' }[type]);
  }

  check(): Promise<undefined> {
    return Promise.resolve(undefined);
  }

  watch(): void {}

  doubt(): void {}

  upset(): void {}

  random(): number {
    return 0;
  }

  wait(): Promise<void> {
    return Promise.resolve();
  }

  inject(link: string): void {
    this.links.add(link);
    this.hasStimulus = true;
  }

  restore(link: string): void {
    if (!this.links.has(link) && !this.isPartial)
      throw new InputError(`no fault has been put on "${link}" to end.`);
  }
}
