// A scenario's line, once ATC has been put on it.
import { InputError, type Rig, type Simulation } from 'safeside';
import type { Train } from 'safeside/line';
import { AtcLine } from '../atc-line.js';
import { recordCab } from '../cab-recorder.js';
import { databasesFor, equip, type System } from '../fleet.js';
import { BoardSet } from '../on-board-unit/board-set.js';
import { applicationsIn, BrakeLog } from '../brake-log.js';
import { UnitOnBench } from '../on-board-unit/coupling.js';
import { UnitWatch } from '../on-board-unit/expected/watch.js';
import { SLOTS } from '../on-board-unit/pins.js';

/** The on-board unit under test. */
interface Subject {
  device: string;
  train: Train;
  unit: UnitOnBench;
  watch: UnitWatch;
  boards: BoardSet;
}

export class AtcSimulator {
  readonly atc: AtcLine;
  private readonly logs = new Map<Train, BrakeLog>();
  private readonly boardSets = new Map<Train, BoardSet>();
  private fitted: Subject | undefined;

  constructor(
    private readonly rig: Rig,
    private readonly simulation: Simulation,
  ) {
    this.atc = rig.line.act((railway) => new AtcLine(railway));
    this.atc.watchers.push((train, cab) => this.logs.get(train)?.add(cab));
  }

  get subject(): Subject {
    if (!this.fitted) throw new InputError('no device supervises a train yet.');
    return this.fitted;
  }

  /** One of the signals of the unit under test. */
  pin(name: string): string {
    return `${this.subject.device}.${name}`;
  }

  /** Long enough for the unit's reports to catch up with the line. */
  get displayMs(): number {
    return this.rig.parameter(this.pin('display-time'), 'ms');
  }

  logOf(name: string): BrakeLog {
    const log = this.logs.get(this.rig.line.train(name));
    if (!log) throw new InputError(`the train "${name}" is not under ATC.`);
    return log;
  }

  /** The signal that counts how often ATC has braked a train on the move. */
  applicationsOf(name: string): string {
    const log = this.logOf(name);
    return this.rig.line.derive(`brake applications of ${name}`, {
      type: 'number',
      read: () => log.applications.length,
    });
  }

  /** The same, since the rig last started it from a stand. */
  applicationsInRunOf(name: string): string {
    const log = this.logOf(name);
    return this.rig.line.derive(`brake applications of ${name} in this run`, {
      type: 'number',
      read: () => applicationsIn(log.run).length,
    });
  }

  /** Unless steps change it: the home company on board 1, and on board 2 the train's own or else the next. */
  boardsOf(name: string): BoardSet {
    const train = this.rig.line.train(name);
    if (this.atc.units.has(train))
      throw new InputError(
        'the boards are loaded as the unit is switched on, so this step must come before.',
      );
    if (!this.boardSets.has(train)) {
      const boards = new BoardSet();
      const [home, ...others] = databasesFor(this.atc.railway.line, train.stock);
      const other =
        others.find(({ company }) => company === this.atc.ground.circuitOf(train)?.zone.company) ?? others[0];
      boards.put(0, home!);
      if (other) boards.put(2, other);
      this.boardSets.set(train, boards);
    }
    return this.boardSets.get(train)!;
  }

  simulate(train: Train, system: System): void {
    this.rig.line.act(() => {
      this.observe(train);
      equip(this.atc, train, system);
    });
  }

  /** Loads the device's boards, and begins to send it messages and pulses. */
  async switchOn(device: string, name: string): Promise<void> {
    const { rig, atc } = this;
    if (this.fitted) throw new InputError('a scenario has one on-board unit under test.');
    const [train, boards] = [rig.line.train(name), this.boardsOf(name)];
    const unit = new UnitOnBench(atc, train);
    await rig.line.connect(device, 'atc-on-board', unit, name);
    this.fitted = {
      device,
      train,
      unit,
      boards,
      watch: new UnitWatch(rig, this.simulation, rig.device(device).name, train),
    };
    const loads = Number(await rig.read(this.pin('loads')));
    rig.line.act(() => unit.load(boards.texts()));
    await rig.waitUntil(this.pin('loads'), (loads + SLOTS.length) % 16, `"${this.pin('load-time')}"`);
    rig.mark('the first message');
    rig.line.act(() => {
      this.observe(train, boards);
      atc.fit(train, unit);
    });
  }

  /** The same, until it has taken a message and a transponder. */
  async supervise(device: string, name: string): Promise<void> {
    const { rig } = this;
    await this.switchOn(device, name);
    await rig.waitUntil(this.pin('emergency'), false);
    rig.line.act(() => this.atc.fix(this.subject.train));
    await rig.waitUntil(this.pin('located'), true);
  }

  private observe(train: Train, boards?: BoardSet): void {
    this.logs.set(
      train,
      new BrakeLog(
        this.atc,
        train,
        boards?.sides.filter((side) => side !== undefined),
      ),
    );
    recordCab(this.atc, train, this.simulation);
  }
}
