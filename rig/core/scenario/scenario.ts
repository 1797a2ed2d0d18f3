// One go at a scenario on a bench: from the safe state, through its steps, to the safe state.
import type { Bench, BenchPlan, Connection, Delivery, Observer, Waveform } from '../bench.js';
import { conditionsOf, type Check, type NeverCheck, type Origin, type Outcome } from '../checks/check.js';
import { after } from '../time/clock.js';
import type { Fault } from '../links/fault.js';
import { InputError } from '../input-error.js';
import type { Answerer, CheckRole } from '../journal/journal.js';
import { randomOf, type Random } from '../random.js';
import { isWired, type Signal, type Value, type Values } from '../signals/signal.js';
import type { DeclaredRules } from '../invariants/invariant.js';
import type { Interval } from '../checks/measurement.js';
import { A_FAULT, FreshSamples } from './fresh-samples.js';
import { Abort, Halt } from './abort.js';
import type { ManualOutputs } from './manual-outputs.js';
import { Observations } from './observations.js';
import { computing } from './expressions.js';
import { isPowerCut, Outputs } from './outputs.js';
import { activate, confirm, deactivate, endFaults } from './links.js';
import { makeSafe } from './safe-state.js';
import { NO_STIMULUS, type ScenarioContext } from './context.js';
import { Watches, type Foreseen } from './watches.js';
import { RunningSimulation } from './running-simulation.js';
import { DerivedSignals } from './derived-signals.js';

const FIRST_SAMPLE_MS = 2000;

/** What one scenario touches. */
export interface ScenarioResources {
  devices: ReadonlySet<string>;
  /** The inputs to observe. */
  observed: ReadonlySet<string>;
  /** The inputs that need a first sample before the first step. */
  awaited: ReadonlySet<string>;
  /** The outputs that the operator will be asked to set. */
  manual: readonly Signal[];
  /** By output, or `A_FAULT`: the inputs whose response to it is timed. Absent where the dry run could not tell. */
  timed?: ReadonlyMap<string, ReadonlySet<Signal>>;
  foreseen?: readonly Foreseen[];
  invariants?: readonly DeclaredRules[];
  /** Called once the links are open, before any driver speaks. */
  startWatchers?: (context: ScenarioContext) => void;
  /** How long its waits and checks take, at least and at most. */
  lengthMs?: Interval;
  /** The derived signals to sample from the start. */
  followed?: readonly string[];
}

export interface Setting {
  /** The wait between the safe state and the first step. */
  settleMs: number;
  random: Random;
  manual: ManualOutputs;
}

export class Scenario implements ScenarioContext {
  readonly plan: BenchPlan;
  readonly isDryRun = false;
  readonly simulation: RunningSimulation;
  readonly derived: DerivedSignals;
  startMs = 0;
  private readonly invariantCounts = new Map<string, number>();
  private readonly observations: Observations;
  private readonly connections = new Map<string, Connection>();
  private readonly outputs: Outputs;
  private readonly samples: FreshSamples;
  private readonly abort: Abort;
  private readonly watches: Watches;
  /** Its steps all ended, and nothing halted it. */
  private hasEndedWell = false;
  private latestStimulus: Origin | undefined;
  /** The outputs of the latest stimulus, until a check has followed it. */
  private unchecked: string[] = [];
  /** How many calls of steps have not yet ended. */
  private calls = 0;
  private latestUpset: { message: string; untilMs: number } | undefined;
  private starting: Promise<void> | undefined;
  private finishing: Promise<void> | undefined;

  constructor(
    private readonly bench: Bench,
    private readonly resources: ScenarioResources,
    private readonly setting: Setting,
  ) {
    this.plan = bench.plan;
    this.observations = new Observations(bench.clock, bench.journal);
    this.derived = new DerivedSignals(bench.plan.signals);
    this.watches = new Watches(this.observations, this.derived, (message) => this.halt(message));
    const abort = (this.abort = new Abort(bench.clock, bench.journal));
    this.outputs = new Outputs(bench, this.connections, abort, setting.manual);
    const { timed } = resources;
    this.samples = new FreshSamples(
      bench.clock,
      abort,
      this.observations,
      this.connections,
      timed,
      this.observed,
    );
    const { outputs, observations, connections, derived } = this;
    this.simulation = new RunningSimulation({ bench, abort, outputs, observations, connections, derived });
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
    return this.abort.halt(message, verdict);
  }

  /** Whether something that a step began is still under way. */
  get isBusy(): boolean {
    return this.calls > 0;
  }

  get drivenOutputs(): string[] {
    return [...this.outputs.driven];
  }

  get endsOutage(): true | undefined {
    return this.latestStimulus?.endsOutage;
  }

  get origin(): Origin {
    if (!this.latestStimulus) throw new InputError(NO_STIMULUS);
    return this.latestStimulus;
  }

  now(): number {
    return this.bench.clock.now();
  }

  throwIfAborted(): void {
    this.abort.throwIfAborted();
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
    if (!isWired(signal)) this.skip(`The bench has no wire for ${signal.name}.`);
  }

  driven({ name }: Signal): Value {
    return this.outputs.valueOf(name);
  }

  stimulate(values: Values, text: string): Promise<void> {
    return this.call(async () => {
      const { outputs, latestStimulus: before } = this;
      const names = Object.keys(values);
      const changes = names.filter((name) => outputs.valueOf(name) !== values[name]);
      // A heartbeat that is stopped at the value which it has was last seen to beat before this.
      const beatMs = changes.length === 0 ? outputs.lastBeatMs(names) : undefined;
      const changedMs =
        changes.length > 0 || !before || beatMs !== undefined
          ? undefined
          : Math.min(before.changedMs ?? before.fromMs, outputs.standingSinceMs(names));
      const endsOutage = changes.some((name) => !values[name] && isPowerCut(this.plan.signals.get(name)!));
      // Until this one has left, a check has nothing to count from.
      this.latestStimulus = undefined;
      const looking = this.samples.before(
        names,
        changes.some((name) => this.unchecked.includes(name)) ? before?.fromMs : undefined,
      );
      if (looking) await looking;
      this.unchecked = names;
      this.bench.clock.watchClosely?.();
      const { fromMs, toMs, confirmedMs = toMs } = await outputs.send(values);
      this.latestStimulus = {
        text,
        fromMs: beatMs ?? fromMs,
        toMs,
        changedMs,
        confirmedMs: confirmedMs > toMs ? confirmedMs : undefined,
        endsOutage: endsOutage || undefined,
      };
    });
  }

  prepareForFault(): Promise<void> {
    return this.call(async () => void (await this.samples.before([A_FAULT])));
  }

  mark(text: string, { fromMs, toMs }: Delivery = { fromMs: this.now(), toMs: this.now() }): void {
    const { fromMs: latestMs, endsOutage } = this.latestStimulus ?? {};
    this.latestStimulus = {
      text,
      fromMs,
      toMs,
      endsOutage: fromMs <= (latestMs ?? -1) ? endsOutage : undefined,
    };
  }

  async read({ name, maxGapMs }: Signal, patienceMs = maxGapMs + FIRST_SAMPLE_MS): Promise<Value> {
    const reading = this.call(() => this.samples.next([name], patienceMs));
    if (this.derived.get(name)) this.simulation.sampler.sample(name);
    const value = (await reading.finally(this.demand([name])))[name];
    if (value === undefined) throw this.halt(`The device gave no value for ${name}.`, 'inconclusive');
    return value;
  }

  async check(check: Check, role: CheckRole = 'proof', answerer?: Answerer): Promise<Outcome> {
    const { fromMs = this.now() } = (
      'origin' in check ? check.origin : 'since' in check ? check.since : check
    ) as Partial<Origin>;
    if (this.latestUpset && fromMs < this.latestUpset.untilMs) this.doubt(this.latestUpset.message);
    this.unchecked = [];
    const outcome = await this.call(() =>
      this.abort.until<Outcome>((resolve) => {
        const names = conditionsOf(check).map(({ signal }) => signal);
        const release = this.demand(names);
        const unfollow = this.simulation.sampler.follow(names, 'toMs' in check ? check.toMs : undefined);
        const about = answerer ?? this.derived.answererOf(names);
        const { deadlineMs, end, stop } = this.observations.beginCheck(check, role, resolve, about);
        const timer = this.bench.clock.at(deadlineMs, end);
        return () => {
          timer.cancel();
          release();
          unfollow();
          stop();
        };
      }),
    );
    if (outcome.verdict !== 'pass' && role !== 'trial') throw new Halt(outcome.message);
    return outcome;
  }

  watch(check: NeverCheck): void {
    this.noteLateCall();
    this.abort.throwIfAborted();
    this.simulation.sampler.follow(check.conditions.map(({ signal }) => signal));
    this.watches.begin(check);
  }

  always({ notice, ...plan }: DeclaredRules): void {
    this.abort.throwIfAborted();
    if (notice) this.bench.journal.record({ type: 'notice', message: notice });
    if (plan.rules.length === 0) return;
    const outputs = this.outputs.announce(Object.keys(plan.outputs));
    this.bench.journal.record({ type: 'invariants', ...plan, outputs });
    this.simulation.sampler.follow(plan.derived ?? []);
    this.invariantCounts.set(plan.device, this.countInvariants(plan.device) + plan.rules.length);
  }

  countInvariants(device: string): number {
    return this.invariantCounts.get(device) ?? 0;
  }

  skip(message: string): never {
    throw this.halt(message, 'not-run');
  }

  wait(durationMs: number): Promise<void> {
    return this.call(() =>
      this.abort.until((resolve) => {
        const timer = after(this.bench.clock, durationMs, resolve);
        return () => timer.cancel();
      }),
    );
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
    const idle = endFaults(this.connection(link));
    if (idle) throw this.halt(idle, 'inconclusive');
    this.latestStimulus = {
      text: `restoring "${link}"`,
      fromMs: this.now(),
      toMs: this.now(),
      endsOutage: true,
    };
  }

  async capture({ name, link }: Signal): Promise<Waveform> {
    const result = await this.call(() =>
      this.abort.until<Waveform | Error>(
        (resolve) => void this.connection(link!).driver.capture!(name, resolve),
      ),
    );
    if (result instanceof Error)
      throw this.halt(`Could not capture ${name} on link "${link}": ${result.message}.`, 'error');
    return result;
  }

  /** Has those of these inputs polled that are asked for only on demand. Gives what ends that. */
  private demand(names: readonly string[]): () => void {
    const releases = names
      .flatMap((name) => this.plan.signals.get(name)?.expression?.operands ?? name)
      .flatMap((name) => this.plan.signals.get(name) ?? [])
      .filter(({ isOnDemand }) => isOnDemand)
      .map(({ name, link }) => this.connection(link!).driver.follow!(name));
    return () => releases.forEach((release) => release());
  }

  private async setUp(): Promise<void> {
    const trouble = (message: string): void => void this.halt(message, 'error');
    for (const connection of this.bench.connect(this.resources.devices, trouble)) {
      this.connections.set(connection.channel.name, connection);
    }
    if (!(await makeSafe(this.bench, [...this.connections.values()])))
      throw this.halt('The bench could not be made safe.');
    this.abort.throwIfAborted();
    for (const signal of this.resources.manual)
      if (!this.setting.manual.isSafe(signal))
        await this.outputs.send({ [signal.name]: signal.safe! }, 'safe state');

    const look = this.observations.add.bind(this.observations);
    const computed = this.observed.filter(({ expression }) => expression).map((one) => computing(one, look));
    this.resources.startWatchers?.(this);
    const observer: Observer = {
      look:
        computed.length === 0 ? look : (...sample) => [look, ...computed].forEach((hear) => hear(...sample)),
      trouble,
      doubt: (message) => void this.halt(message, 'inconclusive'),
      upset: this.upset.bind(this),
    };
    for (const connection of this.connections.values())
      activate(connection, this.observed, this.plan.signals.values(), observer);
    this.outputs.startHeartbeats(this.simulation.timers);
    if (this.setting.settleMs > 0) await this.wait(this.setting.settleMs);
    const awaited = [...this.resources.awaited];
    await this.samples.next(
      awaited,
      Math.max(FIRST_SAMPLE_MS, ...awaited.map((name) => this.plan.signals.get(name)!.maxGapMs)),
    );
    this.startMs = this.now();
    this.simulation.sampler.follow(this.resources.followed ?? []);
    for (const one of this.resources.foreseen ?? []) this.watches.foresee(one, this.startMs);
    for (const rules of this.resources.invariants ?? []) this.always(rules);
  }

  private get observed(): Signal[] {
    const signalOf = (name: string): Signal => this.plan.signals.get(name)!;
    const names = [...this.resources.observed].flatMap((name) => [
      name,
      ...(signalOf(name).expression?.operands ?? []),
    ]);
    return [...new Set(names)].map(signalOf);
  }

  private async call<T>(work: () => Promise<T>): Promise<T> {
    this.noteLateCall();
    this.calls++;
    try {
      return await work();
    } finally {
      this.calls--;
    }
  }

  private noteLateCall(): void {
    if (!this.hasEndedWell) return;
    this.hasEndedWell = false;
    const message = 'A step used the rig after its scenario had ended. Is an "await" missing?';
    this.bench.journal.record({ type: 'problem', verdict: 'error', ofRun: true, message });
  }

  private async tearDown(): Promise<void> {
    const watched = this.watches.conditions;
    if (watched.length > 0) {
      const patienceMs = Math.max(...watched.map(({ maxGapMs }) => maxGapMs));
      await this.samples
        .next(
          watched.map(({ signal }) => signal),
          patienceMs,
        )
        .catch(() => {});
      this.observations.noteUnseen(watched);
    }
    this.simulation.end();
    this.watches.end();
    if (!this.abort.isAborted)
      await confirm([...this.connections.values()], (durationMs) => this.wait(durationMs)).catch(() => {});
    this.hasEndedWell = !this.abort.isAborted && !this.isBusy;
    this.halt('The scenario has ended, so this step can do nothing more.');
    await this.starting?.catch(() => {});

    this.bench.journal.record({ type: 'teardown' });
    for (const connection of this.connections.values()) deactivate(connection, this.bench.journal);
    await makeSafe(this.bench, [...this.connections.values()], this.outputs.driven);
    // Nobody is sent to the equipment until its wired outputs are safe.
    await this.setting.manual.makeSafe();
    await this.bench.release();
  }

  private connection(link: string): Connection {
    this.abort.throwIfAborted();
    return this.connections.get(link)!;
  }
}
