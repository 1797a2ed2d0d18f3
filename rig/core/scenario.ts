import type { Backdrop } from './backdrop.js';
import { POWER_CUT, type Bench, type BenchPlan, type Connection, type Delivery } from './bench.js';
import type { Check, NeverCheck, Origin, Outcome } from './checks/check.js';
import { after } from './clock.js';
import type { Fault } from './fault.js';
import { InputError } from './input-error.js';
import type { CheckRole } from './journal.js';
import { Halt, Lifeline } from './lifeline.js';
import type { ManualOutputs } from './manual-outputs.js';
import { randomOf, type Random } from './random.js';
import { Observations } from './observations.js';
import { makeSafe } from './safe-state.js';
import { isWired, type Signal, type Value, type Values } from './signal.js';
import { NO_STIMULUS, type Stage } from './stage.js';

const FIRST_LOOK_MS = 2000;

/** What one scenario touches. */
export interface Cast {
  devices: ReadonlySet<string>;
  /** The inputs to observe. */
  observed: ReadonlySet<string>;
  /** The inputs that need a first look before the first step. */
  awaited: ReadonlySet<string>;
  /** The outputs that the operator will be asked to set. */
  manual: readonly Signal[];
}

export interface Setting {
  /** The wait between the safe state and the first step. */
  settleMs: number;
  random: Random;
  manual: ManualOutputs;
}

/** One go at a scenario on a bench: from the safe state, through its steps, to the safe state. */
export class Scenario implements Stage {
  readonly plan: BenchPlan;
  readonly isRehearsal = false;
  readonly backdrop: Backdrop;
  startMs = 0;
  private readonly observations: Observations;
  private readonly connections = new Map<string, Connection>();
  private readonly outputs = new Map<string, Value>();
  private readonly lifeline: Lifeline;
  private readonly endings: (() => void)[] = [];
  private readonly watches: { check: NeverCheck; end: () => void }[] = [];
  private latestStimulus: Origin | undefined;
  private latestUpset: { message: string; untilMs: number } | undefined;
  private starting: Promise<void> | undefined;
  private finishing: Promise<void> | undefined;

  constructor(
    private readonly bench: Bench,
    private readonly cast: Cast,
    private readonly setting: Setting,
  ) {
    this.plan = bench.plan;
    this.observations = new Observations(bench.clock, bench.journal);
    const lifeline = (this.lifeline = new Lifeline(bench.clock, bench.journal));
    this.backdrop = {
      lifeline,
      journal: bench.journal,
      timers: {
        now: () => this.now(),
        at: (timeMs, action) => bench.clock.at(timeMs, () => lifeline.isCut || action()),
      },
      // A failed write has halted the scenario already.
      drive: (values) => void this.send(values).catch(() => {}),
      feed: (values) =>
        this.send(values, false).then(
          ([delivery]) => delivery,
          () => undefined,
        ),
      watch: (watcher) => void this.observations.watch((look) => lifeline.isCut || watcher(look)),
      tap: (link, onFrame) => {
        const { channel } = this.connection(link);
        const { latencyMs } = this.plan.links.get(link)!;
        channel.tap = (frame, sinceMs) => lifeline.isCut || onFrame(frame, sinceMs - latencyMs);
        return (frame) => lifeline.isCut || channel.send(frame);
      },
      isExcused: (link) => this.connections.get(link)!.channel.isExcused,
      onEnd: (action) => this.endings.push(action),
    };
  }

  start(): Promise<void> {
    return (this.starting ??= this.setUp());
  }

  /** Safe to call at any moment, and more than once. */
  finish(): Promise<void> {
    return (this.finishing ??= this.tearDown());
  }

  /** Ends whatever a step is waiting for. From here on, steps can drive nothing. */
  halt(message: string, verdict?: 'error' | 'inconclusive' | 'not-run'): Halt {
    return this.lifeline.halt(message, verdict);
  }

  get origin(): Origin {
    if (!this.latestStimulus) throw new InputError(NO_STIMULUS);
    return this.latestStimulus;
  }

  now(): number {
    return this.bench.clock.now();
  }

  random(): number {
    return this.setting.random();
  }

  doubt(message: string): never {
    throw this.halt(message, 'inconclusive');
  }

  /** It spoils only the checks that could see it, and the first step waits for the device anyway. */
  upset(message: string, lastsMs: number): void {
    if (this.startMs === 0) return;
    if (this.observations.isWatched) this.halt(message, 'inconclusive');
    this.latestUpset = { message, untilMs: this.now() + lastsMs };
  }

  use(signal: Signal): void {
    if (!isWired(signal)) throw this.halt(`The bench has no wire for ${signal.name}.`, 'not-run');
  }

  driven({ name, safe }: Signal): Value {
    return this.outputs.get(name) ?? safe!;
  }

  async stimulate(values: Values, text: string): Promise<void> {
    const isChange = Object.entries(values).some(
      ([name, value]) => this.driven(this.plan.signals.get(name)!) !== value,
    );
    const changedMs = isChange ? undefined : (this.latestStimulus?.changedMs ?? this.latestStimulus?.fromMs);
    // Until this one has left, a check has nothing to count from.
    this.latestStimulus = undefined;
    this.bench.clock.watchClosely?.();
    const deliveries = await this.send(values);
    const toMs = Math.max(...deliveries.map((delivery) => delivery.toMs));
    const confirmedMs = Math.max(...deliveries.map((delivery) => delivery.confirmedMs ?? 0));
    this.latestStimulus = {
      text,
      fromMs: Math.min(...deliveries.map((delivery) => delivery.fromMs)),
      toMs,
      changedMs,
      confirmedMs: confirmedMs > toMs ? confirmedMs : undefined,
    };
  }

  mark(text: string, { fromMs, toMs }: Delivery = { fromMs: this.now(), toMs: this.now() }): void {
    this.latestStimulus = { text, fromMs, toMs };
  }

  async read({ name, maxGapMs }: Signal, patienceMs = maxGapMs + FIRST_LOOK_MS): Promise<Value> {
    const value = (await this.nextLooks([name], patienceMs))[name];
    if (value === undefined) throw this.halt(`The device gave no value for ${name}.`, 'inconclusive');
    return value;
  }

  async check(check: Check, role: CheckRole = 'proof'): Promise<Outcome> {
    const fromMs = 'origin' in check ? check.origin.fromMs : 'fromMs' in check ? check.fromMs : this.now();
    if (this.latestUpset && fromMs < this.latestUpset.untilMs) this.doubt(this.latestUpset.message);
    const outcome = await this.lifeline.until<Outcome>((resolve) => {
      const { deadlineMs, end, stop } = this.observations.beginCheck(check, role, resolve);
      const timer = this.bench.clock.at(deadlineMs, end);
      return () => {
        timer.cancel();
        stop();
      };
    });
    if (outcome.verdict !== 'pass' && role !== 'trial') throw new Halt(outcome.message);
    return outcome;
  }

  watch(check: NeverCheck): void {
    this.lifeline.hold();
    const { end } = this.observations.beginCheck(check, 'proof', ({ verdict, message }) => {
      if (verdict === 'fail') this.halt(message);
    });
    this.watches.push({ check, end });
  }

  wait(durationMs: number): Promise<void> {
    return this.lifeline.until((resolve) => {
      const timer = after(this.bench.clock, durationMs, resolve);
      return () => timer.cancel();
    });
  }

  inject(link: string, fault: Fault): void {
    const { channel, forger } = this.connection(link);
    const fromMs = this.now();
    channel.inject(fault, randomOf(this.random()), forger);
    this.latestStimulus = {
      text: `${fault.text} on "${link}"`,
      fromMs,
      toMs: this.now() + this.plan.links.get(link)!.latencyMs,
    };
  }

  restore(link: string): void {
    const idle = this.endFaults(this.connection(link));
    if (idle) throw this.halt(idle, 'inconclusive');
    this.latestStimulus = { text: `restoring "${link}"`, fromMs: this.now(), toMs: this.now() };
  }

  private async setUp(): Promise<void> {
    const trouble = (message: string): void => void this.halt(message, 'error');
    for (const connection of this.bench.connect(this.cast.devices, trouble)) {
      this.connections.set(connection.channel.name, connection);
    }
    if (!(await makeSafe(this.bench, [...this.connections.values()])))
      throw this.halt('The bench could not be made safe.');
    this.lifeline.hold();
    for (const signal of this.cast.manual)
      if (!this.setting.manual.isSafe(signal)) await this.setByHand(signal, signal.safe!);

    const observer = {
      look: this.observations.add.bind(this.observations),
      trouble,
      upset: this.upset.bind(this),
    };
    for (const { driver } of this.connections.values()) driver.activate(this.cast.observed, observer);
    if (this.setting.settleMs > 0) await this.wait(this.setting.settleMs);
    const awaited = [...this.cast.awaited];
    await this.nextLooks(
      awaited,
      Math.max(FIRST_LOOK_MS, ...awaited.map((name) => this.plan.signals.get(name)!.maxGapMs)),
    );
    this.startMs = this.now();
  }

  private async tearDown(): Promise<void> {
    const watched = this.watches.flatMap(({ check }) => check.conditions);
    if (watched.length > 0) {
      const patienceMs = Math.max(...watched.map(({ maxGapMs }) => maxGapMs));
      await this.nextLooks(
        watched.map(({ signal }) => signal),
        patienceMs,
      ).catch(() => {});
    }
    for (const ending of this.endings) ending();
    for (const { end } of this.watches) end();
    this.halt('The scenario has ended, so this step can do nothing more.');
    await this.starting?.catch(() => {});

    this.bench.journal.record({ type: 'teardown' });
    for (const connection of this.connections.values()) {
      const message = this.endFaults(connection);
      if (message) this.bench.journal.record({ type: 'problem', verdict: 'inconclusive', message });
      connection.channel.expectOutage(false);
      connection.channel.tap = undefined;
      connection.driver.deactivate();
    }
    await makeSafe(this.bench, [...this.connections.values()]);
    // Nobody is sent to the equipment until its wired outputs are safe.
    await this.setting.manual.makeSafe();
    await this.bench.release();
  }

  /** Returns a sentence about the first fault that never met a frame. */
  private endFaults({ channel }: Connection): string | undefined {
    const idle = channel.restore().find(({ hits }) => hits === 0);
    return (
      idle &&
      `On "${channel.name}", ${idle.text} never hit a frame, so the device's response to it was not shown.`
    );
  }

  private connection(link: string): Connection {
    this.lifeline.hold();
    return this.connections.get(link)!;
  }

  private async send(values: Values, isRecorded = true): Promise<Delivery[]> {
    const byLink = new Map<string, Record<string, Value>>();
    const deliveries: Delivery[] = [];
    for (const name in values) {
      const [signal, value] = [this.plan.signals.get(name)!, values[name]!];
      this.noteOutput(signal, value);
      if (signal.link === undefined) deliveries.push(await this.setByHand(signal, value));
      else if (byLink.has(signal.link)) byLink.get(signal.link)![name] = value;
      else byLink.set(signal.link, { [name]: value });
    }
    return [
      ...deliveries,
      ...(await Promise.all([...byLink].map(([link, part]) => this.write(link, part, isRecorded)))),
    ];
  }

  private noteOutput({ name, link, device }: Signal, value: Value): void {
    this.lifeline.hold();
    this.outputs.set(name, value);
    if (!name.endsWith(POWER_CUT) || name !== `${device}.${POWER_CUT}`) return;
    const { link: own = '', ports = {} } = this.plan.devices.get(device)!;
    for (const silent of [own, ...Object.values(ports)])
      if (silent !== link) this.connections.get(silent)?.channel.expectOutage(value === true);
  }

  private async setByHand(signal: Signal, value: Value): Promise<Delivery> {
    const result = await this.lifeline.until<Delivery | string>((resolve) =>
      this.setting.manual.set(signal, value, resolve),
    );
    if (typeof result === 'string') throw this.halt(result, 'not-run');
    this.bench.journal.record({ type: 'stimulus', values: { [signal.name]: value }, ...result });
    return result;
  }

  private async write(link: string, values: Values, isRecorded: boolean): Promise<Delivery> {
    const { driver } = this.connection(link);
    const result = await this.lifeline.until<Delivery | Error>((resolve) => {
      driver.write(values, 'stimulus', (delivery) => {
        if (isRecorded && !(delivery instanceof Error)) {
          this.bench.journal.record({
            type: 'stimulus',
            values,
            fromMs: delivery.fromMs,
            toMs: delivery.toMs,
            link,
          });
        }
        resolve(delivery);
      });
    });
    if (!(result instanceof Error)) return result;
    throw this.halt(
      `Could not set ${Object.keys(values).join(', ')} on link "${link}": ${result.message}.`,
      'error',
    );
  }

  /** Waits for a new look at each signal, and gives the values that came in time. */
  private nextLooks(names: string[], patienceMs: number): Promise<Values> {
    const sinceMs = this.now();
    const seen: Record<string, Value> = {};
    return this.lifeline.until((resolve) => {
      const timer = after(this.bench.clock, names.length > 0 ? patienceMs : 0, () => resolve(seen));
      const stop = this.observations.watch(({ fromMs, values }) => {
        if (fromMs >= sinceMs) Object.assign(seen, values);
        if (names.every((name) => name in seen)) resolve(seen);
      });
      return () => {
        timer.cancel();
        stop();
      };
    });
  }
}
