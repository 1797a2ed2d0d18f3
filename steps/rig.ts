// All that a step can do to a bench.
import { InputError } from '../rig/core/input-error.js';
import { formatValue, isWired, type Value } from '../rig/core/signals/signal.js';
import type { ScenarioContext } from '../rig/core/scenario/context.js';
import { parseAmount } from '../rig/core/signals/units.js';
import type { Origin } from '../rig/core/checks/check.js';
import type { Simulation } from '../rig/core/scenario/simulation.js';
import type { Delivery, Device, PlannedLink, Waveform } from '../rig/core/bench.js';
import type { Plot } from '../rig/core/journal/journal.js';
import type { Limits } from '../rig/core/checks/measurement.js';
import { Checks } from './checks.js';
import { rulesOf, type Invariant } from './invariants.js';
import { RigLine } from './line.js';
import { Faults } from './faults.js';
import { Measuring } from './measuring.js';
import type { Binding } from './names.js';
import { StepArguments, type Duration } from './step-arguments.js';
import { capture, figureOf } from './waveforms.js';

/** A class of which each scenario has one instance. It holds state between steps, or plays a device's surroundings. */
export type Simulator<T> = new (rig: Rig, simulation: Simulation) => T;

/** Signals, values and limits are written as in a feature. */
export class Rig extends Checks {
  readonly faults: Faults;
  readonly measuring: Measuring;
  readonly line: RigLine;
  private readonly waveforms = new Map<string, Waveform>();
  private readonly simulators = new Map<Simulator<unknown>, unknown>();

  /** @internal */
  constructor(
    context: ScenarioContext,
    private readonly binding: Binding,
  ) {
    super(context, new StepArguments(context, binding));
    this.faults = new Faults(this, context, this.args);
    this.line = new RigLine(this, context, this.args);
    this.measuring = new Measuring(this, context, this.args);
  }

  /** Then nothing is driven, no time passes, and values that are read mean nothing. */
  get isDryRun(): boolean {
    return this.context.isDryRun;
  }

  /** The latest stimulus. */
  get origin(): Origin {
    return this.context.origin;
  }

  /** The devices that the scenario's `@needs` tags chose. */
  get chosen(): { name: string; kind?: string }[] {
    const { devices } = this.context.plan;
    const tagged =
      this.binding.size > 0
        ? this.binding.values()
        : [...devices.values()].flatMap(({ name, isStandIn }) => (isStandIn ? name : []));
    return [...tagged].map((name) => devices.get(name)!);
  }

  /** This scenario's instance, which is made on first use. */
  use<T>(simulator: Simulator<T>): T {
    if (!this.simulators.has(simulator))
      this.simulators.set(simulator, new simulator(this, this.context.simulation));
    return this.simulators.get(simulator) as T;
  }

  /** By its name, or by its kind. */
  device(name: string): Device {
    return this.args.device(name);
  }

  /** The link of this name, of this device, or of `device.port`. */
  link(name: string): Pick<PlannedLink, 'name'> & Partial<PlannedLink> {
    const link = this.args.link(name);
    return this.context.plan.links.get(link) ?? { name: link };
  }

  /** Has an input sampled, and so makes its device part of the scenario. */
  observe(signal: string): void {
    this.args.use(signal, 'from-device');
  }

  /** Text such as `90 km/h` or `"K1.limit"`, in this unit. */
  amount(text: string, unit: string): number {
    return parseAmount(this.args.withParameters(text), unit);
  }

  /** Text such as `at most 5 A`, in this unit. */
  limits(text: string, unit: string): Limits {
    return this.args.limits(text, unit);
  }

  /** Makes an event the latest stimulus, which checks count from. By default it happens now. */
  mark(text: string, delivery?: Delivery): void {
    this.context.mark(text, delivery);
  }

  /** Ends the scenario as inconclusive. */
  doubt(message: string): void {
    this.context.doubt(message);
  }

  /**
   * Ends the scenario as not run, as where a site has no room for it. From the dry run, nothing is driven, and it
   * may be `not-applicable` instead, as for two devices that have nothing to do with each other.
   */
  skip(reason: string, verdict?: 'not-applicable'): never {
    return this.context.skip(reason, verdict);
  }

  /** Has these invariants of a device judged from now until the scenario ends. They may name what a simulator has derived. */
  always(device: string, invariants: readonly Invariant[]): void {
    const { plan, derived } = this.context;
    this.context.always(rulesOf(plan, this.device(device), invariants, derived));
  }

  /** Lets time pass while a device's invariants judge it. With none to judge it, this shows nothing. */
  async keepsInvariants(device: string, duration: Duration): Promise<void> {
    const { name } = this.device(device);
    const count = this.context.countInvariants(name);
    if (count === 0) this.doubt(`${name} has no invariant that this bench can judge.`);
    await this.wait(duration);
    await this.measured(`invariants that judged ${name}`, count, '', 'at least 1');
  }

  /** Adds a chart to the scenario's evidence. */
  plot(plot: Plot): void {
    this.context.simulation.record({ type: 'plot', ...plot });
  }

  /** @internal */
  beginStep(): void {
    this.args.answering.beginStep();
  }

  /** Whether the bench has a wire for this signal. The evidence names an input that a step went without. */
  has(name: string): boolean {
    const signal = this.args.signal(name);
    if (!isWired(signal) && signal.direction === 'from-device')
      this.context.simulation.record({
        type: 'notice',
        message: `The bench has no wire for ${signal.name}, so steps that would also check it did not.`,
      });
    return isWired(signal);
  }

  /** A device's parameter, such as `K1.pick-up-time`, in this unit. */
  parameter(name: string, unit: string): number {
    return parseAmount(this.args.parameter(name), unit);
  }

  milliseconds(duration: Duration): number {
    return this.args.milliseconds(duration);
  }

  /** What the rig last set an output to. */
  driven(signal: string): Value {
    return this.context.driven(this.args.use(signal, 'to-device'));
  }

  /** Milliseconds since the run began. */
  now(): number {
    return this.context.now();
  }

  /** From 0 up to 1, drawn by the run's seed. */
  random(): number {
    return this.context.random();
  }

  /** What an output is set to before and after every scenario. */
  safeValue(signal: string): Value {
    return this.args.use(signal, 'to-device').safe!;
  }

  /** A stimulus. `text` is how reports refer to it. */
  set(signal: string, value: Value, text?: string): Promise<void> {
    return this.setTogether({ [signal]: value }, text);
  }

  /** One stimulus on several signals: in one frame where the link allows, and otherwise in the order given. */
  async setTogether(values: Readonly<Record<string, Value>>, text?: string): Promise<void> {
    const changes = Object.entries(values).map(([name, written]) => {
      const signal = this.args.use(name, 'to-device');
      return { signal, value: this.faults.through(signal.name, this.args.value(signal, written)) };
    });
    if (changes.length === 0) throw new InputError('there is no signal to set.');
    const said = changes.map(({ signal, value }) => `${signal.name} to ${formatValue(value, signal.unit)}`);
    const fitted = Object.fromEntries(changes.map(({ signal, value }) => [signal.name, value]));
    await this.context.stimulate(fitted, text ?? `setting ${said.join(' and ')}`);
  }

  /** A fresh value, in the signal's own unit. Reading is not a check. */
  async read(signal: string, patience?: Duration): Promise<Value> {
    return this.context.read(
      this.args.use(signal, 'from-device'),
      patience === undefined ? undefined : this.milliseconds(patience),
    );
  }

  /** Fetches a waveform from its instrument, and adds its chart to the evidence. */
  async capture(name: string): Promise<Waveform> {
    const signal = this.args.use(name, 'from-device');
    this.waveforms.set(signal.name, await capture(this.context, signal));
    return this.waveforms.get(signal.name)!;
  }

  /** Judges the minimum, maximum, mean, RMS or peak-to-peak of a waveform, as it was last captured. */
  async waveformHas(name: string, figure: string, limits: string): Promise<void> {
    const signal = this.args.use(name, 'from-device');
    const waveform = this.waveforms.get(signal.name);
    if (!waveform) throw new InputError(`no step before this one captures "${signal.name}".`);
    await this.measured(
      `${figure} of ${signal.name}`,
      figureOf(figure, waveform, signal),
      signal.unit ?? '',
      limits,
    );
  }

  async wait(duration: Duration): Promise<void> {
    await this.context.wait(this.milliseconds(duration));
  }
}
