// The protection unit that a scenario's `@needs` tag chose, on the test stand or in a train.
import { InputError, unknown, type Rig, type Simulation } from 'safeside';
import type { Train } from 'safeside/line';
import { applicationsOf, type Application } from '../applications.js';
import { ProtectedLine } from '../ground/protected-line.js';
import { UnitWatch } from '../invariants/watch.js';
import { VEHICLE_MS, type Word } from '../layouts.js';
import { allowancesOf, type Allowances } from '../parameters.js';
import { isContinuous, type System } from '../protection.js';
import { systems } from '../systems.js';
import { UnitInTrain } from '../unit/coupling.js';
import { VEHICLE_SIGNALS } from '../unit/interface.js';
import { TestStand } from '../unit/test-stand.js';
import type { Controls } from '../vehicle.js';
import { cabRecorder } from '../../supervision/cab.js';

/** A unit may work on for 500 ms without its supply. */
const POWER_CUT_MS = 600;
const FIRST_COUNTS_MS = 1000;
const FIGURES = ['pulse-length', 'train-number', 'train-length', 'service-brake', 'build-up', 'notches'];

interface InTrain {
  line: ProtectedLine;
  train: Train;
  applications: Application[];
}

export class AtpSimulator {
  readonly device: string;
  readonly system: System;
  readonly allowed: Allowances;
  watch: UnitWatch | undefined;
  latestWord: Word | undefined;
  private onStand: TestStand | undefined;
  private inTrain: InTrain | undefined;

  constructor(
    private readonly rig: Rig,
    private readonly simulation: Simulation,
  ) {
    const units = rig.chosen.flatMap(({ name, kind }) =>
      systems.filter((system) => system.name === kind).map((system) => [name, system] as const),
    );
    if (units.length !== 1)
      throw new InputError(
        'this step is about one protection unit. Tag the scenario with its kind, such as @needs:ats-p.',
      );
    [this.device, this.system] = units[0]!;
    this.allowed = allowancesOf(rig, this.device);
  }

  get stand(): TestStand {
    if (!this.onStand) throw new InputError('this step needs the unit on the test stand.');
    return this.onStand;
  }

  get fitted(): InTrain {
    if (!this.inTrain) throw new InputError('this step needs the unit in a train.');
    return this.inTrain;
  }

  get lossMs(): number {
    if (!isContinuous(this.system))
      throw new InputError(`${this.system.title} has no continuous signal to lose.`);
    return this.allowed.lossMs;
  }

  /** From a change of speed until its effect. The unit learns of it with the next count. */
  get measuredMs(): number {
    return VEHICLE_MS + this.allowed.measuringMs + this.allowed.responseMs;
  }

  get wakingMs(): number {
    return this.allowed.startMs + FIRST_COUNTS_MS;
  }

  pin(name: string): string {
    return `${this.device}.${name}`;
  }

  async putOnStand(type: string, figures?: string): Promise<void> {
    const { rig } = this;
    const stock = rig.line.stock(type);
    for (const name of Object.keys(VEHICLE_SIGNALS)) rig.driven(this.pin(name));
    await this.restart();
    this.onStand = new TestStand(this.device, stock, this.simulation);
    if (figures) this.report(figures);
    await rig.waitUntil(this.pin('reason'), 'not tachometer', this.wakingMs);
  }

  async putInTrain(name: string): Promise<void> {
    const { rig, system } = this;
    await this.restart();
    const train = rig.line.train(name);
    const line = rig.line.act((railway) => new ProtectedLine(railway, system));
    const unit = new UnitInTrain(line, train);
    await rig.line.connect(this.device, system.name, unit, name);
    this.inTrain = { line, train, applications: applicationsOf(line.railway, train) };
    const stopM = (): number | undefined =>
      line.outlookOf(train).signals.find(({ isAtStop }) => isAtStop)?.toGoM;
    const record = cabRecorder(line.railway, train, this.simulation, stopM);
    line.watchers.push((_, cab) => record(cab));
    rig.line.act(() => line.fit(train, unit, { confirms: false, calls: false }));
    await rig.waitUntil(this.pin('reason'), 'none', this.wakingMs);
  }

  /** The signal that counts the unit's brake applications on the move, or only those of the emergency brake. */
  applications(sort: 'brake' | 'emergency brake'): string {
    const { train, applications } = this.fitted;
    const read = (): number =>
      applications.filter(({ isEmergency }) => isEmergency || sort === 'brake').length;
    this.rig.line.about('train', train.name);
    return this.rig.line.derive(`${sort} applications of ${train.name}`, { type: 'number', read });
  }

  /** Reads text such as `limit 90 km/h, distance 400 m`. The fields that it leaves out are 0. */
  wordOf(text: string): Word {
    const { fields } = this.system;
    return {
      ...Object.fromEntries(Object.keys(fields).map((field) => [field, 0])),
      ...this.read(text, fields),
    };
  }

  /** Has the vehicle give other figures, such as `train-length 600 m, notches 3`. */
  report(text: string): void {
    const figures = this.read(
      text,
      Object.fromEntries(FIGURES.map((name) => [name, VEHICLE_SIGNALS[name]!.unit])),
    );
    if (figures['pulse-length'] === 0) throw new InputError('a pulse must have a length.');
    Object.assign(this.stand.figures, figures);
  }

  /** A stimulus, even if the word is the same as the last. */
  async send(word: Word, text: string): Promise<void> {
    const { rig, stand } = this;
    stand.word = undefined;
    await rig.setTogether(
      Object.fromEntries(Object.entries(word).map(([field, value]) => [this.pin(field), value])),
    );
    rig.mark(text, rig.origin);
    this.latestWord = word;
    if (isContinuous(this.system)) stand.word = word;
  }

  async work(controls: Partial<Controls>, text: string): Promise<void> {
    Object.assign(this.stand.controls, controls);
    this.rig.mark(text, await this.stand.sendVehicle());
  }

  switchOffAndOn(): Promise<void> {
    return this.rig.faults.powerCycle(this.device, POWER_CUT_MS);
  }

  private read(text: string, units: System['fields']): Word {
    const parts = text.split(',').map((part) => {
      const [field = '', ...amount] = part.trim().split(/\s+/);
      if (!Object.hasOwn(units, field)) throw new InputError(unknown('field', field, Object.keys(units)));
      return [field, this.rig.amount(amount.join(' '), units[field] ?? '')] as const;
    });
    return Object.fromEntries(parts);
  }

  /** A unit remembers its words and trips, so each scenario begins by switching it off and on. */
  private async restart(): Promise<void> {
    const { rig } = this;
    if (this.onStand ?? this.inTrain) throw new InputError('the unit has been set up already.');
    this.watch = new UnitWatch(rig, this.simulation, this.device, this.system, this.allowed);
    await this.switchOffAndOn();
    await rig.waitUntil(this.pin(this.system.onlyWarns ? 'alarm' : 'emergency'), true, this.wakingMs);
  }
}
