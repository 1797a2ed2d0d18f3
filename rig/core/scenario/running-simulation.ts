// Runs a scenario's simulators on its clock and links, and samples the signals that they derive.
import type { Bench, Carried, Connection, Delivery } from '../bench.js';
import type { MessageMark } from '../checks/sequence-rules.js';
import { UNREADABLE, type Fields, type Sample, type Value, type Values } from '../signals/signal.js';
import { after, type Timers } from '../time/clock.js';
import { InputError, messageOf } from '../input-error.js';
import { DERIVED_SOURCE, type JournalEvent } from '../journal/journal.js';
import { Halt, type Abort } from './abort.js';
import { Sampler, type Derivation, type DerivedSignals } from './derived-signals.js';
import type { Observations } from './observations.js';
import type { Outputs } from './outputs.js';
import type { MessageStream, Note, Simulation } from './simulation.js';

interface Parts {
  bench: Bench;
  abort: Abort;
  outputs: Outputs;
  observations: Observations;
  connections: ReadonlyMap<string, Connection>;
  derived: DerivedSignals;
}

/** A check must see in a message just what `verify` will read from the journal. */
function asJournalled(fields: Fields): Fields {
  const plain: Record<string, Value> = {};
  for (const [name, value] of Object.entries(fields)) {
    if (value === undefined) continue;
    if (!['string', 'number', 'boolean'].includes(typeof value))
      throw new InputError(`the field "${name}" of a message is not text, a number or a boolean.`);
    plain[name] = typeof value === 'number' && !Number.isFinite(value) ? UNREADABLE : value;
  }
  return plain;
}

export class RunningSimulation implements Simulation {
  readonly timers: Timers;
  readonly sampler: Sampler;
  private readonly waits = new Set<() => void>();
  private readonly endings: (() => void)[] = [];
  private isChanging = false;

  constructor(private readonly parts: Parts) {
    const { bench, observations, derived } = parts;
    this.timers = {
      now: () => bench.clock.now(),
      at: (timeMs, action) => bench.clock.at(timeMs, () => this.handle(action, timeMs)),
    };
    this.sampler = new Sampler(derived, observations, this.timers);
    observations.overhear(() => this.changed());
  }

  get signal(): AbortSignal {
    return this.parts.abort.signal;
  }

  port(link: string, onFrame: (frame: Buffer, sinceMs: number) => void): (frame: Buffer) => void {
    const [{ abort, bench }, channel] = [this.parts, this.channelOf(link)];
    const { latencyMs } = bench.plan.links.get(link)!;
    const earlier = channel.tap;
    this.parts.outputs.share(link);
    channel.tap = (frame, sinceMs) => {
      earlier?.(frame, sinceMs);
      this.handle(() => onFrame(frame, sinceMs - latencyMs), sinceMs - latencyMs);
    };
    return (frame) => abort.isAborted || channel.send(frame);
  }

  overhear(link: string, onFrame: Parameters<Simulation['overhear']>[1]): void {
    const channel = this.channelOf(link);
    const [{ latencyMs }, earlier] = [this.parts.bench.plan.links.get(link)!, channel.onWire];
    channel.onWire = (frame, direction, sinceMs) => {
      earlier?.(frame, direction, sinceMs);
      const [beforeMs, afterMs] = direction === 'to-device' ? [0, latencyMs] : [latencyMs, 0];
      const fromMs = sinceMs - beforeMs;
      this.handle(() => onFrame(frame, direction, fromMs, this.timers.now() + afterMs), fromMs);
    };
  }

  decode(link: string, frame: Buffer): Carried | undefined {
    return this.parts.connections.get(link)?.driver.decode?.(frame);
  }

  // A failed write has halted the scenario already.
  drive(values: Values): Promise<Delivery | undefined> {
    return this.parts.outputs.send(values, 'in order').catch(() => undefined);
  }

  feed(values: Values): Promise<Delivery | undefined> {
    return this.parts.outputs.send(values, 'traffic').catch(() => undefined);
  }

  watch(watcher: (sample: Sample) => void): void {
    this.parts.observations.watch((sample) => this.handle(() => watcher(sample), sample.fromMs));
  }

  watchJournal(listener: (event: JournalEvent) => void): void {
    const { listeners } = this.parts.bench.journal;
    listeners?.add(listener);
    this.onEnd(() => listeners?.delete(listener));
  }

  overhearSamples(listener: (sample: Sample) => void): void {
    this.parts.observations.overhear((sample) => this.handle(() => listener(sample), sample.fromMs));
  }

  overhearWrites(listener: (values: Values, delivery?: Delivery) => void): void {
    this.parts.outputs.overhear((values, delivery) =>
      this.handle(() => listener(values, delivery), this.timers.now()),
    );
  }

  until(isSo: () => unknown, patienceMs: number): Promise<boolean> {
    return this.parts.abort.until((resolve) => {
      let isOver = false;
      const ask = (): void => void (isOver || ((isOver = Boolean(isSo())) && resolve(true)));
      const timer = patienceMs < Infinity && after(this.timers, patienceMs, () => (ask(), resolve(isOver)));
      this.waits.add(ask);
      this.changed();
      return () => {
        if (timer) timer.cancel();
        this.waits.delete(ask);
      };
    });
  }

  /** The change came no sooner than `sinceMs`. */
  changed(sinceMs?: number): void {
    if (this.isChanging || (this.waits.size === 0 && this.sampler.isIdle) || this.parts.abort.isAborted)
      return;
    this.isChanging = true;
    try {
      this.sampler.noteChanges(sinceMs);
      for (const ask of this.waits) ask();
    } finally {
      this.isChanging = false;
    }
  }

  derive(name: string, derivation: Derivation): void {
    this.parts.derived.add(name, derivation);
  }

  publish(values: Values, fromMs = this.timers.now()): void {
    const { abort, derived, observations } = this.parts;
    const checked = Object.entries(values).map(
      ([name, value]) => [name, derived.checked(name, value)] as const,
    );
    if (!abort.isAborted)
      observations.add(DERIVED_SOURCE + Object.keys(values)[0], Object.fromEntries(checked), fromMs);
  }

  messages(stream: string): MessageStream {
    const { observations, abort } = this.parts;
    const mark = (fromMs = this.timers.now()): MessageMark => ({
      stream,
      first: observations.countOf(stream),
      fromMs,
    });
    return {
      mark: () => mark(),
      publish: (fields, fromMs = this.timers.now(), toMs = this.timers.now()) => {
        const before = mark(fromMs);
        if (!abort.isAborted)
          observations.addMessage(
            { stream, number: before.first, fields: asJournalled(fields) },
            fromMs,
            toMs,
          );
        return before;
      },
    };
  }

  record(note: Note, timeMs?: number): void {
    this.parts.bench.journal.record(note, timeMs);
  }

  isExcused(link: string): boolean {
    return this.parts.connections.get(link)!.channel.isExcused;
  }

  isFaulted(link: string): boolean {
    return this.parts.connections.get(link)!.channel.isFaulted;
  }

  poweredMs(link: string): number {
    return this.parts.connections.get(link)!.channel.poweredMs;
  }

  halt(message: string, verdict: 'fail' | 'error' | 'inconclusive'): void {
    this.parts.abort.halt(message, verdict);
  }

  onEnd(action: () => void): void {
    this.endings.push(action);
  }

  end(): void {
    for (const ending of this.endings) this.guarded(ending);
  }

  private channelOf(link: string): Connection['channel'] {
    this.parts.abort.throwIfAborted();
    const { channel } = this.parts.connections.get(link) ?? {};
    if (channel) return channel;
    throw new InputError(
      `the link "${link}" is not open in this scenario. Ask for its port in the dry run too.`,
    );
  }

  private handle(action: () => void, sinceMs: number): void {
    if (this.parts.abort.isAborted) return;
    this.guarded(action, sinceMs);
  }

  /** A simulator's mistake is its scenario's error, and must not keep the outputs from going safe. */
  private guarded(action: () => void, sinceMs?: number): void {
    try {
      action();
      this.changed(sinceMs);
    } catch (error) {
      if (error instanceof Halt) return;
      const message = `A simulator failed: ${messageOf(error).replace(/\.?$/, '.')}`;
      if (this.parts.abort.isAborted)
        this.parts.bench.journal.record({ type: 'problem', verdict: 'error', message });
      else this.halt(message, 'error');
    }
  }
}
