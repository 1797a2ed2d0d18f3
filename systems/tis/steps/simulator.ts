// A unit under test in its train. A dry run has the unit's names, but no train.
import {
  every,
  formatDuration,
  InputError,
  prefixed,
  type Derivation,
  type MessageMark,
  type MessageStream,
  type Rig,
  type Simulation,
  type Values,
} from 'safeside';
import { packBits } from 'safeside/protocols';
import { nextStatus } from '../bench/responses.js';
import { ServicePort } from '../bench/service-port.js';
import { isOwn, Train } from '../bench/train.js';
import { carsOf, INVALID, type Status } from '../layouts.js';
import { Monitor } from '../monitor/monitor.js';
import { figuresOf, type RingFigures } from '../ring/figures.js';
import { INPUTS_PER_BOARD, inputsOf, MPU, PANEL, POWER_CUT_MS, TPU, type Outline } from '../unit/outline.js';
import { wordStatus } from '../bench/statuses.js';

const LONGEST_TRAIN = 63;

export interface Place {
  car: number;
  cars: number;
  isMotor: boolean;
  /** Whether an end car that the rig plays is master. */
  isLed: boolean;
}

export function outlineOf(rig: Rig, device: string): Outline {
  const { name, kind } = rig.device(device);
  if (kind !== 'tis-mpu' && kind !== 'tis-tpu')
    throw new InputError(`"${name}" is not a tis-mpu or a tis-tpu.`);
  return kind === 'tis-mpu' ? MPU : TPU;
}

export class TisSimulator {
  /** The subsystems whose answers the rig is spoiling. */
  readonly spoilt = new Set<string>();
  private fitted: { device: string; place: Place; outline: Outline; figures: RingFigures } | undefined;
  private train: Train | undefined;
  private watch: { port: ServicePort; monitor: Monitor } | undefined;

  constructor(
    private readonly rig: Rig,
    private readonly simulation: Simulation,
  ) {}

  get device(): string {
    return this.unit.device;
  }

  get place(): Place {
    return this.unit.place;
  }

  get outline(): Outline {
    return this.unit.outline;
  }

  get figures(): RingFigures {
    return this.unit.figures;
  }

  private get unit(): NonNullable<TisSimulator['fitted']> {
    if (!this.fitted)
      throw new InputError(
        'no unit is in a train yet. Begin with: Given "tis-unit" is in a train of 32 cars',
      );
    return this.fitted;
  }

  /** Codes the unit for its place, or as another car, and switches it on there. */
  async fit(reference: string, place: Place, coded = place.car): Promise<void> {
    const { rig } = this;
    const { car, cars, isMotor } = place;
    if (!Number.isInteger(cars) || cars < 2 || cars > LONGEST_TRAIN || car < 1 || car > cars)
      throw new InputError(
        `there is no car ${car} of ${cars}: the rig plays trains of 2 to ${LONGEST_TRAIN} cars.`,
      );
    const [device, outline] = [rig.device(reference).name, outlineOf(rig, reference)];
    if (device !== (this.fitted?.device ?? device))
      throw new InputError('a scenario has one unit in its train.');
    const figures = figuresOf((name, unit) => rig.parameter(`${device}.${name}`, unit), cars);
    this.fitted = { device, place, outline, figures };
    this.watch ??= this.beginWatch();
    this.train?.end();
    this.spoilt.clear();
    await this.set({ 'power-cut': true, car: coded, cars, ...(outline.isEnd ? {} : { motor: isMotor }) });
    await rig.wait(POWER_CUT_MS);
    this.couple();
    await rig.set(this.pin('power-cut'), false, 'the return of power');
  }

  get port(): ServicePort {
    return this.unit && this.watch!.port;
  }

  get monitor(): Monitor {
    return this.unit && this.watch!.monitor;
  }

  get subsystems(): readonly string[] {
    return this.outline.isEnd || this.place.isMotor ? this.outline.subsystems : [];
  }

  /** For a change to reach the status: a poll, its answer and the processor's turn. */
  get reportMs(): number {
    return this.monitor.allowed.reportMs;
  }

  /** What the unit's status should be, from all that the rig has done to it. */
  get rightStatus(): Values {
    const { outline, place, subsystems } = this;
    const driven = (name: string): unknown => this.rig.driven(this.pin(name));
    const boards = [1, 2].map(
      (number) =>
        number <= inputsOf(outline) / INPUTS_PER_BOARD && driven(`input-board-${number}`) === 'working',
    );
    const levels = carsOf(inputsOf(outline)).map(
      (number) => boards[Math.floor((number - 1) / INPUTS_PER_BOARD)]! && driven(`input-${number}`) === true,
    );
    const readings = subsystems.map((name) =>
      this.spoilt.has(name) || (name !== PANEL && driven('serial-board') !== 'working')
        ? INVALID
        : ({
            state: 'valid',
            code: Number(driven(`${name}-code`)),
            data: Number(driven(`${name}-data`)),
          } as const),
    );
    const status: Status = {
      car: place.car,
      kind: outline.isEnd ? 'end' : place.isMotor ? 'motor' : 'trailer',
      hasFault:
        levels[0]! ||
        boards.slice(0, inputsOf(outline) / INPUTS_PER_BOARD).includes(false) ||
        readings.some(({ state, code }) => state === 'invalid' || code !== 0),
      boards,
      inputs: packBits(levels, 12),
      subsystems: carsOf(7).map((_, index) => readings[index] ?? { state: 'none', code: 0, data: 0 }),
    };
    return wordStatus(status, subsystems);
  }

  pin(name: string): string {
    return `${this.device}.${name}`;
  }

  /** One of the unit's parameters that is a time. */
  ms(name: string): number {
    return this.rig.parameter(this.pin(name), 'ms');
  }

  set(values: Record<string, boolean | number | string>, text?: string): Promise<void> {
    return this.rig.setTogether(
      Object.fromEntries(Object.entries(values).map(([name, value]) => [this.pin(name), value])),
      text,
    );
  }

  /** A car that the rig plays. */
  other(number: number): number {
    if (number < 1 || number > this.place.cars || number === this.place.car)
      throw new InputError(`the rig does not play a car ${number} in this train.`);
    return number;
  }

  /** For what a dry run must leave out. That still refuses a step for which no unit is in a train. */
  async live(action: (train: Train) => Promise<unknown> | void): Promise<void> {
    if (this.unit && this.train) await action(this.train);
  }

  /** Adds a signal of the unit's, and gives its name. */
  derive(name: string, derivation: Derivation): string {
    this.simulation.derive(this.pin(name), derivation);
    return this.pin(name);
  }

  /** A stream of the unit's. */
  messages(name: string): MessageStream {
    return this.simulation.messages(this.pin(name));
  }

  /** Sets outputs that each wait for a poll of their own, side by side. That is no stimulus. */
  async drive(values: Values): Promise<void> {
    for (const name of Object.keys(values)) this.rig.driven(this.pin(name));
    await this.simulation.feed(prefixed(this.pin(''), values));
  }

  /** Sets outputs again and again, without that being a stimulus. */
  keepDriving(periodMs: number, valuesOf: () => Values): void {
    every(
      this.simulation.timers,
      periodMs,
      () => void this.simulation.drive(prefixed(this.pin(''), valuesOf())),
    );
  }

  /** Journals each frame that comes on these ports of the unit from now on. */
  listenTo(ports: readonly string[]): MessageMark {
    const frames = this.messages('polls');
    for (const port of ports)
      this.simulation.port(this.rig.link(this.pin(port)).name, (_, sinceMs) =>
        frames.publish({ port }, sinceMs),
      );
    return frames.mark();
  }

  /** Judges the next status that the unit puts on the ring. */
  reportsRightly(isSetUp = false, patienceMs?: number): Promise<void> {
    return this.live(async (train) => {
      const statuses = this.messages('statuses');
      const [since, status] = [statuses.mark(), await nextStatus(train, patienceMs)];
      if (status) statuses.publish(wordStatus(status, this.subsystems));
      await this.rig.sequence(
        since,
        'the right status on the ring',
        [{ order: [this.rightStatus] }],
        isSetUp,
      );
    });
  }

  private beginWatch(): NonNullable<TisSimulator['watch']> {
    const { rig, simulation, device, outline, figures } = this;
    const quickMs = this.ms('service-time') + 2 * this.ms('jitter');
    const port = new ServicePort(simulation, rig.link(this.pin('service')), quickMs);
    return { port, monitor: new Monitor(rig, simulation, device, outline, figures, port) };
  }

  private couple(): void {
    const { rig, simulation } = this;
    const [a, b] = [this.device, this.pin('loop-b')].map((name) => rig.link(name).name);
    if (rig.isDryRun) return;
    const train = (this.train = new Train(
      this.place.car,
      this.figures,
      simulation,
      { a: a!, b: b! },
      this.messages('ring'),
    ));
    train.watch((sighting) => this.monitor.see(sighting));
    if (this.place.isLed) {
      train.partner.station.standBy();
      train.partner.station.lead();
    }
    this.doubtLateAnswers(train);
  }

  /** A master rightly tries again, or gives a car up, when the rig is late with that car's response. */
  private doubtLateAnswers(train: Train): void {
    const askedMs = new Map<number, number>();
    train.watch((sighting) => {
      const { way, frame, fromMs, toMs } = sighting;
      if (isOwn(sighting, 'command')) askedMs.set(frame!.serial, fromMs);
      if (way !== 'fed' || frame?.type !== 'response' || frame.to !== train.car || frame.isLate) return;
      const lateMs = toMs - (askedMs.get(frame.serial) ?? toMs);
      askedMs.clear();
      if (lateMs > 0.8 * this.figures.retryMs)
        this.rig.faults.upset(
          `The rig stalled, and car ${frame.from} may have answered after ${formatDuration(lateMs)}.`,
          this.figures.cycleMs,
        );
    });
  }
}
