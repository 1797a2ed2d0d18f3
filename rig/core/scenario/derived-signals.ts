// Signals that a simulator knows or decodes. They are sampled like any other, so that the same judges decide.
import { InputError } from '../input-error.js';
import type { Answerer } from '../journal/journal.js';
import { UNREADABLE, type Signal, type SignalType, type Value } from '../signals/signal.js';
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
  /** The present value, or undefined if that is unknown. Without this, the simulator publishes each sample. */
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

  /** Undefined where each signal's own device answers. */
  answererOf(names: readonly string[]): Answerer | undefined {
    const answerers = names.map((name) => this.get(name)?.answerer?.());
    if (answerers.every((one) => !one)) return undefined;
    const by = answerers.flatMap((one, index) => (one ? (one.by ?? []) : names[index]!.split('.')[0]!));
    return { by: [...new Set(by)], simulated: answerers.find((one) => one?.simulated)?.simulated };
  }
}

interface Followed {
  users: number;
  timer: Timer;
  value?: Value;
}

/** Samples the derived signals that have a `read`, at each change and every so often, while they are wanted. */
export class Sampler {
  private readonly followed = new Map<string, Followed>();

  constructor(
    private readonly derived: DerivedSignals,
    private readonly observations: Observations,
    private readonly timers: Timers,
  ) {}

  get isIdle(): boolean {
    return this.followed.size === 0;
  }

  /** Samples them now, at `endMs` and in between, until the result is called. One that is not there yet begins when it is. */
  follow(signals: readonly string[], endMs?: number): () => void {
    const names = signals.filter((name) => !this.derived.wired.has(name));
    const sampleAll = (): void => names.forEach((name) => this.sample(name));
    const last =
      names.length > 0 && endMs !== undefined ? this.timers.at(endMs + TICK_MS, sampleAll) : undefined;
    for (const name of names) {
      const followed = this.followed.get(name) ?? {
        users: 0,
        timer: every(this.timers, PERIOD_MS, () => this.sample(name)),
      };
      this.followed.set(name, followed);
      followed.users++;
    }
    sampleAll();
    return () => {
      last?.cancel();
      for (const name of names) {
        const followed = this.followed.get(name)!;
        if (--followed.users > 0) continue;
        followed.timer.cancel();
        this.followed.delete(name);
      }
    };
  }

  sample(name: string): void {
    const value = this.read(name);
    if (value !== undefined) this.record(name, value);
  }

  /** The value before a change is recorded too, so that the edge is as sharp as the simulator knows it. */
  noteChanges(sinceMs = this.timers.now()): void {
    for (const [name, { value: before }] of [...this.followed]) {
      if (before !== undefined && this.derived.get(name)!.isContinuous) continue;
      const value = this.read(name);
      if (value === undefined || value === before) continue;
      if (before !== undefined) this.record(name, before, Math.min(sinceMs, this.timers.now()) - TICK_MS);
      this.record(name, value);
    }
  }

  private read(name: string): Value | undefined {
    let read: Derivation['read'];
    try {
      read = this.derived.get(name)?.read;
    } catch (error) {
      if (!(error instanceof InputError)) throw error;
    }
    if (!read) return undefined;
    const value = read() ?? UNREADABLE;
    return typeof value === 'number' && !Number.isFinite(value) ? UNREADABLE : value;
  }

  private record(name: string, value: Value, fromMs = this.timers.now()): void {
    const followed = this.followed.get(name);
    if (followed) followed.value = value;
    this.observations.add(`derived/${name}`, { [name]: value }, fromMs);
  }
}
