// Drives one scenario's outputs: in the order given, with the intent journalled first, and each delivered or not.
import { POWER_CUT, spanOf, type Bench, type Connection, type Delivery } from '../bench.js';
import { listed } from '../phrases.js';
import { every, type Timers } from '../time/clock.js';
import { UNREADABLE, type Signal, type Value, type Values } from '../signals/signal.js';
import type { Abort } from './abort.js';
import type { ManualOutputs } from './manual-outputs.js';

/** What travels together: in one frame, or with no link by the operator's hand. */
interface Part {
  link: string | undefined;
  values: Values;
}

/** A simulation's values go `in order` whatever that costs. The journal shows its cyclic `traffic` only as frames. */
type Sort = 'stimulus' | 'in order' | 'traffic' | 'safe state';

export class Outputs {
  /** Those that a write has left for since the safe state. */
  readonly driven = new Set<string>();
  private readonly values = new Map<string, Value>();
  /** When each last took a new value. */
  private readonly changedMs = new Map<string, number>();
  private readonly heartbeats = new Map<string, () => void>();

  private readonly listeners: ((values: Values, delivery?: Delivery) => void)[] = [];
  private readonly announced = new Set<string>();
  /** Those on a link on which a simulator speaks too. */
  private readonly shared = new Set<string>();

  constructor(
    private readonly bench: Bench,
    private readonly connections: ReadonlyMap<string, Connection>,
    private readonly abort: Abort,
    private readonly manual: ManualOutputs,
  ) {}

  valueOf(name: string): Value {
    return this.values.get(name) ?? this.bench.plan.signals.get(name)!.safe!;
  }

  /** Tells of what has been set so far, and then of each write as it begins and as it is delivered. */
  overhear(listener: (values: Values, delivery?: Delivery) => void): void {
    const [values, nowMs] = [Object.fromEntries(this.values), this.bench.clock.now()];
    this.listeners.push(listener);
    listener(values);
    listener(values, { fromMs: nowMs, toMs: nowMs });
  }

  /** An invariant must know of a change of these, or of any power cut, before the device can respond to it. Gives their values. */
  announce(names: readonly string[]): Values {
    const cuts = [...this.bench.plan.signals.values()].filter(isPowerCut).map(({ name }) => name);
    for (const name of [...names, ...cuts]) if (!this.shared.has(name)) this.announced.add(name);
    return Object.fromEntries(
      names.map((name) => [name, this.shared.has(name) ? UNREADABLE : this.valueOf(name)]),
    );
  }

  /** A simulator speaks on this link, so the device may from now on hold any value of its outputs. */
  share(link: string): void {
    const { outputs } = this.connections.get(link)!;
    for (const { name } of outputs) this.shared.add(name);
    const names = outputs.filter(({ name }) => this.announced.delete(name));
    if (names.length > 0)
      this.bench.journal.record({
        type: 'writing',
        values: Object.fromEntries(names.map(({ name }) => [name, UNREADABLE])),
      });
  }

  /** When the last of these took its value. Infinity if all have stood since the safe state. */
  standingSinceMs(names: readonly string[]): number {
    const timesMs = names.flatMap((name) => this.changedMs.get(name) ?? []);
    return timesMs.length > 0 ? Math.max(...timesMs) : Infinity;
  }

  /** When one of these last turned over as a heartbeat, if one is still beating. */
  lastBeatMs(names: readonly string[]): number | undefined {
    return this.changedMs.get(names.find((name) => this.heartbeats.has(name)) ?? '');
  }

  /** Each turns over until the scenario ends, or sets it itself. */
  startHeartbeats(timers: Timers): void {
    for (const { name, heartbeatMs } of [...this.connections.values()].flatMap(({ outputs }) => outputs)) {
      if (heartbeatMs === undefined) continue;
      let beating: Promise<unknown> | undefined;
      const beat = (): void => {
        // A failed write has halted the scenario already.
        beating ??= this.send({ [name]: !this.valueOf(name) }, 'traffic').then(
          () => (beating = undefined),
          () => {},
        );
      };
      const timer = every(timers, heartbeatMs, beat);
      this.heartbeats.set(name, () => this.heartbeats.delete(name) && timer.cancel());
    }
  }

  /** Each frame leaves once the one before it has been delivered. */
  async send(wanted: Values, sort: Sort = 'stimulus'): Promise<Delivery> {
    this.abort.throwIfAborted();
    const values = this.withOtherCodes(wanted);
    const names = Object.keys(values);
    const undriven = names.filter((name) => !this.driven.has(name) && sort !== 'safe state');
    for (const name of undriven) this.driven.add(name);
    if (undriven.length > 0) this.bench.journal.record({ type: 'intent', outputs: undriven });
    if (sort === 'stimulus') for (const name of names) this.heartbeats.get(name)?.();
    const changes = names.filter((name) => this.valueOf(name) !== values[name]);
    const announced = changes
      .filter((name) => this.announced.has(name))
      .map((name) => [name, values[name]!] as const);
    if (announced.length > 0)
      this.bench.journal.record({ type: 'writing', values: Object.fromEntries(announced) });
    for (const name of changes) this.note(name, values[name]!);
    for (const listener of this.listeners) listener(values);

    const parts = this.partsOf(values);
    const deliveries: Delivery[] = [];
    const failure = await this.abort.until<{ part: Part; cause: Error | string } | undefined>((resolve) => {
      let withdraw: (() => void) | undefined;
      let begun = 0;
      const next = (): void => {
        if (begun === parts.length || this.abort.isAborted) return resolve(undefined);
        const batch = sort === 'in order' ? [parts[begun]!] : this.inTheirTurns(parts.slice(begun));
        const endsAt = (begun += batch.length);
        for (const part of batch) {
          const prompt = this.write(part, (result) => {
            if (result instanceof Error || typeof result === 'string')
              return resolve({ part, cause: result });
            if (sort !== 'traffic' || announced.length > 0)
              this.record(part, result, sort === 'safe state' || undefined);
            for (const listener of this.listeners) listener(part.values, result);
            if (deliveries.push(result) === endsAt) next();
          });
          withdraw = prompt ?? withdraw;
        }
      };
      next();
      return () => withdraw?.();
    });
    if (typeof failure?.cause === 'string') throw this.abort.halt(failure.cause, 'not-run');
    if (failure) {
      const { link, values } = failure.part;
      const message = `Could not set ${Object.keys(values).join(', ')} on link "${link}": ${failure.cause.message}.`;
      throw this.abort.halt(message, 'error');
    }
    const delivery = spanOf(deliveries);
    for (const name of changes) this.changedMs.set(name, delivery.isStopped ? Infinity : delivery.fromMs);
    return delivery;
  }

  /** The codes of one number are written together, and only in a combination that it can carry. */
  private withOtherCodes(values: Values): Values {
    const valueOf = ({ name }: { name: string }): Value => values[name] ?? this.valueOf(name);
    let all = values;
    for (const name in values) {
      const { code } = this.bench.plan.signals.get(name)!;
      if (!code) continue;
      const states = code.sharers.map((one) => [one.name, valueOf(one)] as const);
      if (code.numberFor(valueOf) === undefined)
        throw this.abort.halt(
          `The bench has no code for ${listed(states.map((state) => state.join(' ')))}.`,
          'not-run',
        );
      all = { ...all, ...Object.fromEntries(states) };
    }
    return all;
  }

  /** The first part, and with it those on other links if all must wait for their turn. One after another, each would lose a cycle. */
  private inTheirTurns(parts: readonly Part[]): Part[] {
    const waits = ({ link, values }: Part, index: number): boolean =>
      parts.findIndex((other) => other.link === link) === index &&
      this.connections.get(link!)?.driver.waitsForTurn?.(Object.keys(values)[0]!) === true;
    const count = parts.length === 1 ? 1 : parts.findIndex((part, index) => !waits(part, index));
    return count < 0 ? [...parts] : parts.slice(0, Math.max(1, count));
  }

  /** In the order of the first output of each. */
  private partsOf(values: Values): Part[] {
    const names = Object.keys(values);
    const linkOf = (name: string): string | undefined => this.bench.plan.signals.get(name)!.link;
    const frames = [...new Set(names.map(linkOf))].flatMap((link) => {
      const own = names.filter((name) => linkOf(name) === link);
      if (link === undefined || own.length === 1) return own.map((name) => [name]);
      return this.connections.get(link)!.driver.frames?.(own, 'stimulus') ?? [own];
    });
    if (frames.length === 1) return [{ link: linkOf(names[0]!), values }];
    return [...new Set(names.map((name) => frames.find((frame) => frame.includes(name))!))].map((frame) => ({
      link: linkOf(frame[0]!),
      values: Object.fromEntries(frame.map((name) => [name, values[name]!])),
    }));
  }

  /** `done` gets a sentence when the operator did not do it. Returns what withdraws the operator's prompt. */
  private write(
    { link, values }: Part,
    done: (result: Delivery | Error | string) => void,
  ): (() => void) | undefined {
    if (link !== undefined) return void this.connections.get(link)!.driver.write(values, 'stimulus', done);
    const [name, value] = Object.entries(values)[0]!;
    return this.manual.set(this.bench.plan.signals.get(name)!, value, done);
  }

  private record({ link, values }: Part, { fromMs, toMs, isStopped }: Delivery, safe?: true): void {
    this.bench.journal.record({ type: 'stimulus', values, fromMs, toMs, link, safe, stopped: isStopped });
  }

  private note(name: string, value: Value): void {
    this.values.set(name, value);
    const signal = this.bench.plan.signals.get(name)!;
    if (!isPowerCut(signal)) return;
    const { link: own = '', ports = {} } = this.bench.plan.devices.get(signal.device)!;
    for (const silent of [own, ...Object.values(ports)]) {
      const channel = this.connections.get(silent)?.channel;
      // The link that carries the cut itself must go on working.
      if (silent === signal.link) channel?.onBreak(true);
      else channel?.expectOutage(value === true);
    }
  }
}

export function isPowerCut({ name, device }: Signal): boolean {
  return name.endsWith(POWER_CUT) && name === `${device}.${POWER_CUT}`;
}
