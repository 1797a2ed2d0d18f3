// Signals that a simulator knows or decodes. They are sampled like any other, so that the same judges decide.
import { InputError } from '../input-error.js';
import { DERIVED_SOURCE, type Answerer } from '../journal/journal.js';
import {
  isValue,
  UNREADABLE,
  type Signal,
  type SignalType,
  type Value,
  type Values,
} from '../signals/signal.js';
import { every, type Timer, type Timers } from '../time/clock.js';
import type { Observations } from './observations.js';

/** The clock's resolution. */
export const TICK_MS = 0.001;
const PERIOD_MS = 200;
/** Only a stall of the rig can leave so long a gap in what it reads itself. */
const USUAL_MAX_GAP_MS = 1000;

export interface Derivation extends SignalType {
  /** How sentences name it, such as `the speed of A`. */
  label?: string;
  /** Its value at this very moment, or undefined if that is unknown. What is learnt by polling must be published instead. */
  read?: () => Value | undefined;
  /** It changes all the time, and not in steps. */
  isContinuous?: true;
  maxGapMs?: number;
  /** Who decides its value, where that is not the device that it is named after. */
  answerer?: () => Answerer;
}

export class DerivedSignals {
  private readonly known = new Map<string, Derivation>();
  private readonly families = new Map<string, (rest: string) => Derivation>();

  constructor(readonly wired: ReadonlyMap<string, Signal>) {}

  add(name: string, derivation: Derivation): void {
    if (this.wired.has(name))
      throw new InputError(`"${name}" is a signal of the bench, and cannot be derived.`);
    this.known.set(name, derivation);
  }

  /** All the signals whose names begin so. `derive` refuses a name that means nothing. */
  addFamily(prefix: string, derive: (rest: string) => Derivation): void {
    this.families.set(prefix, derive);
  }

  /** Its simulator gives the samples, so there is nothing to read. */
  isPublished(name: string): boolean {
    return this.known.has(name) && !this.known.get(name)!.read;
  }

  namesOf(device: string): string[] {
    return [...this.known.keys()].filter((name) => name.startsWith(`${device}.`));
  }

  get(name: string): Derivation | undefined {
    if (this.wired.has(name)) return undefined;
    for (const [prefix, derive] of this.known.has(name) ? [] : this.families)
      if (name.startsWith(prefix)) this.known.set(name, derive(name.slice(prefix.length)));
    return this.known.get(name);
  }

  signal(name: string): Signal | undefined {
    const derivation = this.get(name);
    if (!derivation) return undefined;
    const { type, unit, names, label, maxGapMs = USUAL_MAX_GAP_MS } = derivation;
    const device = name.slice(0, name.indexOf('.'));
    return {
      name,
      device,
      direction: 'from-device',
      isDerived: true,
      type,
      unit,
      names,
      label,
      maxGapMs,
      fit: (value) => value,
    };
  }

  /** A value of the wrong type would meet no condition, and so pass every `not`. */
  checked(name: string, value: Value | undefined): Value {
    const { type, names } = this.get(name) ?? {};
    if (!type) throw new InputError(`"${name}" has not been derived.`);
    if (!isValue(value) || (typeof value === 'number' && !Number.isFinite(value))) return UNREADABLE;
    if (typeof value === (type === 'text' ? 'string' : type) || names?.includes(value as string))
      return value;
    throw new InputError(`"${name}" is ${type}, and cannot be ${JSON.stringify(value)}.`);
  }

  /** Undefined where each signal's own device answers. */
  answererOf(names: readonly string[]): Answerer | undefined {
    const answerers = names.map((name) => this.get(name)?.answerer?.());
    if (answerers.every((one) => !one)) return undefined;
    const by = answerers.flatMap((one, index) => (one ? (one.by ?? []) : names[index]!.split('.')[0]!));
    return { by: [...new Set(by)], simulated: answerers.find((one) => one?.simulated)?.simulated };
  }
}

/** Samples the derived signals that have a `read`, all together, at each change and every so often while they are wanted. */
export class Sampler {
  private readonly users = new Map<string, number>();
  private latest: Values = {};
  private timer: Timer | undefined;

  constructor(
    private readonly derived: DerivedSignals,
    private readonly observations: Observations,
    private readonly timers: Timers,
  ) {}

  get isIdle(): boolean {
    return this.users.size === 0;
  }

  /** Samples them from now until the result is called. One that is not there yet begins when it is. */
  follow(signals: readonly string[], endMs?: number): () => void {
    const { users, timers } = this;
    const names = signals.filter((name) => !this.derived.wired.has(name) && !this.derived.isPublished(name));
    if (names.length === 0) return () => {};
    // A stretch of time is judged by the samples that lie wholly inside it, and by one after it.
    const edges =
      endMs === undefined
        ? []
        : [timers.now(), endMs].map((atMs) => timers.at(atMs + TICK_MS, () => this.sample()));
    this.timer ??= every(timers, PERIOD_MS, () => this.sample());
    for (const name of names) users.set(name, (users.get(name) ?? 0) + 1);
    this.sample();
    return () => {
      for (const timer of edges) timer.cancel();
      for (const name of names) if (users.set(name, users.get(name)! - 1).get(name) === 0) users.delete(name);
      if (users.size === 0) this.timer = void this.timer?.cancel();
    };
  }

  /** Of those that are followed, and of any others that are named. */
  sample(...others: string[]): void {
    this.record(this.read([...this.users.keys(), ...others]));
  }

  /** The values before a change are recorded too, so that its edge is as sharp as the simulator knows it. */
  noteChanges(sinceMs = this.timers.now()): void {
    const { latest } = this;
    const isKnown = (name: string): boolean => name in latest;
    const stepwise = [...this.users.keys()].filter(
      (name) => !isKnown(name) || !this.derived.get(name)!.isContinuous,
    );
    if (Object.entries(this.read(stepwise)).every(([name, value]) => value === latest[name])) return;
    const before = Object.fromEntries(stepwise.filter(isKnown).map((name) => [name, latest[name]!]));
    this.record(before, Math.min(sinceMs, this.timers.now()) - TICK_MS);
    this.sample();
  }

  private read(names: readonly string[]): Values {
    const values: Record<string, Value> = {};
    for (const name of names) {
      let read: Derivation['read'];
      try {
        read = this.derived.get(name)?.read;
      } catch (error) {
        if (!(error instanceof InputError)) throw error;
      }
      if (read) values[name] = this.derived.checked(name, read());
    }
    return values;
  }

  private record(values: Values, fromMs = this.timers.now()): void {
    if (Object.keys(values).length > 0) this.observations.add(DERIVED_SOURCE, (this.latest = values), fromMs);
  }
}
