// A scenario's line, as steps have it: its railway, its signals, and the devices in its loop.
import type { Allocation } from '../rig/core/bench.js';
import { InputError, unknown } from '../rig/core/input-error.js';
import type { Signal, Value } from '../rig/core/signals/signal.js';
import type { ScenarioContext } from '../rig/core/scenario/context.js';
import { parseAmount } from '../rig/core/signals/units.js';
import { loadLine, loadStock } from '../rig/line/load.js';
import type { Line } from '../rig/line/model/line.js';
import type { Stock } from '../rig/line/model/stock.js';
import { Railway } from '../rig/line/running/railway.js';
import type { Train } from '../rig/line/running/train.js';
import type { Coupling } from '../rig/line/loop/coupling.js';
import { couplings, type Sort } from '../rig/line/loop/couplings.js';
import { signalsOf } from '../rig/line/loop/allocation.js';
import { LiveLine } from '../rig/line/loop/live-line.js';
import { loadSystemsWith } from '../rig/core/shipped-systems.js';
import type { MessageMark } from '../rig/core/checks/sequence-rules.js';
import { toMicrosecond } from '../rig/core/time/clock.js';
import type { Answerer } from '../rig/core/journal/journal.js';
import { TICK_MS, type Derivation } from '../rig/core/scenario/derived-signals.js';
import { named } from '../rig/line/model/lookup.js';
import { lineSignal } from '../rig/line/signals.js';
import type { Duration, StepArguments } from './step-arguments.js';
import { LINE } from './names.js';

const READY = '20 s';
const PATIENCE = '1 h';

/** What putting a device in the loop needs of the rig. */
interface Actions {
  require(holds: boolean, expected: string, seen: string): Promise<void>;
  setTogether(values: Readonly<Record<string, Value>>): Promise<void>;
  waitUntil(signal: string, condition: Value, patience: Duration): Promise<void>;
  driven(signal: string): Value;
  read(signal: string): Promise<Value>;
}

const lines = new Map<string, Line>();
const stocks = new Map<string, Stock>();

/** In a dry run the railway is there to check names against, and never runs. */
export class RigLine {
  private built: Railway | undefined;
  private live: LiveLine | undefined;
  private readonly handed: Allocation[] = [];
  private readonly connected = new Set<string>();
  /** The devices that decide what a part of the line does, by `what` for all of a sort, or else `what name`. */
  private readonly deciders: [part: string, device: string][] = [];

  /** @internal */
  constructor(
    private readonly rig: Actions,
    private readonly context: ScenarioContext,
    private readonly args: StepArguments,
  ) {
    context.derived.addFamily(LINE, (name) => {
      const { about, ...derivation } = lineSignal(this.railway, name, (train) => this.current(train));
      return { ...derivation, answerer: () => this.answererOf(...about) };
    });
  }

  get railway(): Railway {
    if (!this.built) throw new InputError('there is no line yet. Begin with: Given the line "single-line"');
    return this.built;
  }

  /** A name from the profile's `lines`, a file, or a shipped line. Devices take the places that the profile gives them. */
  async open(name: string, usesProfile = true): Promise<void> {
    if (this.built) throw new InputError('a scenario has one line.');
    const { file = name, allocations = [] } = (usesProfile && this.context.plan.lines.get(name)) || {};
    if (!lines.has(file)) lines.set(file, loadLine(file).line);
    const railway = (this.built = new Railway(lines.get(file)!, this.context.now()));
    this.live = new LiveLine(railway, this.context.simulation, this.context.isDryRun);
    for (const allocation of allocations) await this.couple(allocation);
  }

  /** Hands an element to a device for this scenario. */
  async hand(sort: Sort, element: string, device: string): Promise<void> {
    await this.couple({ sort, element, to: this.args.device(device).name });
  }

  /** Puts a device of one kind in the loop, through all the signals that a coupling needs. */
  async connect(device: string, kind: string, coupling: Coupling, element: string): Promise<void> {
    const found = this.args.device(device);
    if (found.kind !== kind) throw new InputError(`"${found.name}" is not of the kind ${kind}.`);
    if (this.connected.size === this.connected.add(found.name).size)
      throw new InputError(`"${found.name}" is in the loop already.`);
    this.decidedBy(found.name, 'train', this.railway.trains.has(element) ? element : undefined);
    await this.wire(
      coupling,
      element,
      new Map(coupling.needs.map((pin) => [pin, this.args.signal(`${found.name}.${pin}`)])),
    );
  }

  /** From now on this device, and not the simulation, answers checks on that part of the line. */
  decidedBy(device: string, what: string, name?: string): void {
    this.deciders.push([name === undefined ? what : `${what} ${name}`, device]);
    this.live?.devices.add(device);
  }

  /** Says that this step's checks are about that part of the line. */
  about(what: string, name?: string): void {
    this.args.answering.noteLine(this.answererOf(what, name));
  }

  /** Adds a figure that a simulator reads from the line as a signal, and gives its name. */
  derive(label: string, derivation: Derivation): string {
    const [name, { answerer }] = [`${LINE}figure.${label}`, this.args.answering];
    this.context.simulation.derive(name, { label, answerer: () => answerer, ...derivation });
    return name;
  }

  /** The messages that say when trains pass signals, from when the line was set up. */
  get passings(): MessageMark {
    return this.act(() => this.live!.passings);
  }

  /** Asks something of the interlocking, which gives its reason if it refuses. Gives the mark before the answer. */
  ask(request: string, action: (railway: Railway) => string | undefined): MessageMark {
    this.about('interlocking');
    const reason = this.act(action);
    return this.context.simulation
      .messages(`${LINE}interlocking`)
      .publish({ request, answer: reason === undefined ? 'accepted' : 'refused', reason });
  }

  /** A shipped train's name, or a file. */
  stock(type: string): Stock {
    return stocks.get(type) ?? stocks.set(type, loadStock(type).stock).get(type)!;
  }

  /** Does something to the railway, at the present moment. */
  act<T>(action: (railway: Railway) => T): T {
    const { railway } = this;
    this.context.throwIfAborted();
    const result = this.live!.act(() => action(railway));
    this.context.throwIfAborted();
    return result;
  }

  /** The same for a device's frame, which no step waits on. */
  react(action: () => void): void {
    this.live?.act(action);
  }

  /** With its figures brought up to now. */
  train(name: string): Train {
    this.about('train', name);
    return this.act((railway) => {
      const train = railway.trains.get(name);
      if (!train) throw new InputError(unknown('train', name, railway.trains.keys()));
      return railway.change(train);
    });
  }

  /** Gives whether it came to be so in time. */
  async until(isSo: () => boolean, patience: Duration): Promise<boolean> {
    const patienceMs = this.args.milliseconds(patience);
    this.act(() => {});
    return (await this.context.simulation.until(isSo, patienceMs)) || this.act(isSo);
  }

  /** Waits for something about a train, without which the scenario cannot go on. */
  async awaits(
    train: Train,
    isSo: () => boolean,
    expected: string,
    patience: Duration = PATIENCE,
  ): Promise<void> {
    const holds = await this.until(isSo, patience);
    await this.rig.require(holds, expected, `it was at ${this.train(train.name).place}`);
  }

  /** Waits until a train's front enters a block, and makes that the latest stimulus. */
  async entering(name: string, block: string): Promise<void> {
    const { railway, context } = this;
    const train = this.train(name);
    const { trains } = railway.wayside.blocks[named('block', railway.line.blocks, block).index]!;
    let enteredMs: number | undefined;
    if (trains.includes(train)) context.doubt(`The train ${name} was in ${block} already.`);
    railway.listeners.push({ train: () => void (trains.includes(train) && (enteredMs ??= railway.now())) });
    await this.awaits(train, () => enteredMs !== undefined, `the train ${name} to enter ${block}`);
    context.mark(`${name} entering ${block}`, {
      fromMs: toMicrosecond(enteredMs ?? 0) - TICK_MS,
      toMs: context.now(),
    });
  }

  /** Waits until a train stands. One that has yet to start has not stopped. */
  async stopped(name: string): Promise<Train> {
    const train = this.train(name);
    await this.awaits(
      train,
      () => train.speedMps === 0 && train.mps2 <= 0 && train.runM > 0,
      `the train ${name} to stop`,
    );
    return train;
  }

  private answererOf(what: string, name?: string): Answerer {
    const by = this.deciders.filter(([part]) => part === what || part === `${what} ${name}`);
    if (by.length > 0) return { by: [...new Set(by.map(([, device]) => device))] };
    return { simulated: `the ${what}${name === undefined ? '' : ` ${name}`}` };
  }

  private current(train: Train): Train {
    return this.live!.act(() => this.railway.move(train));
  }

  private async couple(allocation: Allocation): Promise<void> {
    const { railway } = this;
    await loadSystemsWith('coupling', [allocation.sort]);
    const coupling = couplings.get(allocation.sort);
    const signals = signalsOf(allocation, railway.line, this.context.plan);
    const rival = this.handed.find(
      ({ sort, element, to }) =>
        (sort === allocation.sort && element === allocation.element) || to === allocation.to,
    );
    if (rival?.to === allocation.to && rival.element === allocation.element) return;
    if (rival)
      throw new InputError(
        `"${rival.element}" has already been handed to ${typeof rival.to === 'string' ? rival.to : 'a device'}.`,
      );
    if (railway.trains.size > 0)
      throw new InputError('devices take their places before any train is placed.');
    this.handed.push(allocation);
    for (const { device, direction } of signals.values())
      if (direction === 'from-device') this.decidedBy(device, coupling.what, allocation.element);
    await this.wire(coupling, allocation.element, signals);
  }

  private async wire(coupling: Coupling, element: string, signals: Map<string, Signal>): Promise<void> {
    const { rig } = this;
    for (const signal of signals.values()) this.context.use(signal);

    const parameters = this.context.plan.devices.get([...signals.values()][0]!.device)!.parameters;
    const start = coupling.start(
      (name, unit) => parameters[name] && parseAmount(parameters[name].value, unit),
    );
    const known = (values: object): [string, Value][] =>
      Object.entries(values).flatMap(([pin, value]) =>
        signals.has(pin) ? [[signals.get(pin)!.name, value] as [string, Value]] : [],
      );
    if (known(start).length > 0) await rig.setTogether(Object.fromEntries(known(start)));
    for (const [name, value] of known(coupling.ready)) await rig.waitUntil(name, value, READY);

    const standing = new Map<string, Value>();
    await Promise.all(
      [...signals.values()]
        .filter(({ isSparse }) => !isSparse)
        .map(async ({ name, direction }) =>
          standing.set(name, direction === 'to-device' ? rig.driven(name) : await rig.read(name)),
        ),
    );
    this.live!.couple(coupling, element, signals, standing);
  }
}
