import type { Handing } from '../rig/core/bench.js';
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
import type { Duration, StepArguments } from './step-arguments.js';

const READY = '20 s';

/** What putting a device in the loop needs of the rig. */
interface Hands {
  setTogether(values: Readonly<Record<string, Value>>): Promise<void>;
  waitUntil(signal: string, condition: Value, patience: Duration): Promise<void>;
  driven(signal: string): Value;
  read(signal: string): Promise<Value>;
}

const lines = new Map<string, Line>();
const stocks = new Map<string, Stock>();

/** A scenario's line. In a dry run the railway is there to check names against, and never runs. */
export class LineScene {
  /** When trains passed each signal, by its name. */
  readonly passings = new Map<string, number[]>();
  private built: Railway | undefined;
  private live: LiveLine | undefined;
  private readonly handed: Handing[] = [];
  private readonly connected = new Set<string>();
  /** The devices that decide what a part of the line does, by `what` for all of a sort, or else `what name`. */
  private readonly deciders: [part: string, device: string][] = [];

  constructor(
    private readonly rig: Hands,
    private readonly context: ScenarioContext,
    private readonly args: StepArguments,
  ) {}

  get railway(): Railway {
    if (!this.built) throw new InputError('there is no line yet. Begin with: Given the line "single-line"');
    return this.built;
  }

  /** A name from the profile's `lines`, a file, or a shipped line. Devices take the places that the profile gives them. */
  async open(name: string, usesProfile = true): Promise<void> {
    if (this.built) throw new InputError('a scenario has one line.');
    const { file = name, handings = [] } = (usesProfile && this.context.plan.lines.get(name)) || {};
    if (!lines.has(file)) lines.set(file, loadLine(file).line);
    const railway = (this.built = new Railway(lines.get(file)!, this.context.now()));
    railway.listeners.push({
      passed: (_, { signal }) =>
        signal &&
        (this.passings.get(signal.name) ?? this.passings.set(signal.name, []).get(signal.name)!).push(
          railway.now(),
        ),
    });
    if (this.context.backdrop) this.live = new LiveLine(railway, this.context.backdrop);
    for (const handing of handings) await this.couple(handing);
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
    const by = this.deciders.filter(([part]) => part === what || part === `${what} ${name}`);
    this.args.answering.noteLine(
      by.length > 0
        ? { by: [...new Set(by.map(([, device]) => device))] }
        : { simulated: `the ${what}${name === undefined ? '' : ` ${name}`}` },
    );
  }

  /** A shipped train's name, or a file. */
  stock(type: string): Stock {
    return stocks.get(type) ?? stocks.set(type, loadStock(type).stock).get(type)!;
  }

  /** Does something to the railway, at the present moment. */
  act<T>(action: (railway: Railway) => T): T {
    const { railway } = this;
    this.context.backdrop?.lifeline.hold();
    const result = this.live ? this.live.act(() => action(railway)) : action(railway);
    this.context.backdrop?.lifeline.hold();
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
    return (await this.live?.until(isSo, patienceMs)) ?? true;
  }

  /** Waits until a train stands. One that has yet to start has not stopped. */
  async stopped(name: string): Promise<Train> {
    const train = this.train(name);
    const holds = await this.until(() => train.speedMps === 0 && train.mps2 <= 0 && train.runM > 0, '1 h');
    const seen = `it was at ${this.train(name).place}`;
    const check = { kind: 'fact', holds, expected: `the train ${name} to stop`, seen } as const;
    await this.context.check(check, 'wait', this.args.answering.answerer);
    return train;
  }

  private async couple(handing: Handing): Promise<void> {
    const { railway } = this;
    await loadSystemsWith('coupling', [handing.sort]);
    const coupling = couplings.get(handing.sort);
    const signals = signalsOf(handing, railway.line, this.context.plan);
    const rival = this.handed.find(
      ({ sort, element, to }) => (sort === handing.sort && element === handing.element) || to === handing.to,
    );
    if (rival?.to === handing.to && rival.element === handing.element) return;
    if (rival)
      throw new InputError(
        `"${rival.element}" has already been handed to ${typeof rival.to === 'string' ? rival.to : 'a device'}.`,
      );
    if (railway.trains.size > 0)
      throw new InputError('devices take their places before any train is placed.');
    this.handed.push(handing);
    for (const { device, direction } of signals.values())
      if (direction === 'from-device') this.decidedBy(device, coupling.what, handing.element);
    await this.wire(coupling, handing.element, signals);
  }

  private async wire(coupling: Coupling, element: string, signals: Map<string, Signal>): Promise<void> {
    const { rig, railway } = this;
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
    if (this.live) this.live.couple(coupling, element, signals, standing);
    else
      coupling.attach(railway, element, {
        has: () => false,
        set: () => {},
        send: () => Promise.resolve(undefined),
        watch: () => {},
        lagMs: 0,
      });
  }
}
