import { formatDuration, InputError, timeInterval, type Interval, type Rig } from 'safeside';
import { packBits } from 'safeside/protocols';
import { nextStatus } from '../bench/responses.js';
import { ServicePort, type Space } from '../bench/service-port.js';
import { differenceOf } from '../bench/statuses.js';
import { isOwn, Train } from '../bench/train.js';
import { BODY_BYTES, carsOf, decodeStatus, INVALID, type Status } from '../layouts.js';
import { figuresOf, type RingFigures } from '../ring/figures.js';
import { INPUTS_PER_BOARD, inputsOf, MAP, MPU, PANEL, TASK_MS, TPU, type Outline } from '../unit/outline.js';

const POWER_CUT_MS = 200;
/** A late unit is watched this much longer, so that the report can say how late it was. */
const OVERTIME_MS = 500;
const LOOK_GAP_MS = 3;
const LONGEST_TRAIN = 63;

export interface Place {
  car: number;
  cars: number;
  isMotor: boolean;
  /** Whether an end car that the rig plays is master. */
  isLed: boolean;
}

/** Somewhere that the service port can read. */
export type Window = [space: Space, address: number, length: number];

const scenes = new WeakMap<Rig, TisScene>();

export function outlineOf(rig: Rig, device: string): Outline {
  const { name, kind } = rig.backstage.device(device);
  if (kind !== 'tis-mpu' && kind !== 'tis-tpu')
    throw new InputError(`"${name}" is not a tis-mpu or a tis-tpu.`);
  return kind === 'tis-mpu' ? MPU : TPU;
}

/** A unit under test in its train. A dry run has the unit's names, but no train. */
export class TisScene {
  readonly outline: Outline;
  readonly figures: RingFigures;
  /** The subsystems whose answers the rig is spoiling. */
  readonly spoilt = new Set<string>();
  private running: { train: Train; service: ServicePort } | undefined;

  private constructor(
    private readonly rig: Rig,
    readonly device: string,
    readonly place: Place,
  ) {
    this.outline = outlineOf(rig, device);
    this.figures = figuresOf((name, unit) => rig.parameter(this.pin(name), unit), place.cars);
  }

  static of(rig: Rig): TisScene {
    const scene = scenes.get(rig);
    if (!scene)
      throw new InputError(
        'no unit is in a train yet. Begin with: Given "tis-unit" is in a train of 32 cars',
      );
    return scene;
  }

  /** Codes the unit for its place, or as another car, and switches it on there. */
  static async fit(rig: Rig, device: string, place: Place, coded = place.car): Promise<TisScene> {
    const { car, cars, isMotor } = place;
    if (!Number.isInteger(cars) || cars < 2 || cars > LONGEST_TRAIN || car < 1 || car > cars)
      throw new InputError(
        `there is no car ${car} of ${cars}: the rig plays trains of 2 to ${LONGEST_TRAIN} cars.`,
      );
    const scene = new TisScene(rig, device, place);
    scenes.get(rig)?.running?.train.timers.end();
    scenes.set(rig, scene);
    await scene.set({
      'power-cut': true,
      car: coded,
      cars,
      ...(scene.outline.isEnd ? {} : { motor: isMotor }),
    });
    await rig.wait(POWER_CUT_MS);
    scene.couple();
    await rig.set(scene.pin('power-cut'), false, 'the return of power');
    return scene;
  }

  get subsystems(): readonly string[] {
    return this.outline.isEnd || this.place.isMotor ? this.outline.subsystems : [];
  }

  /** For a change to reach the status: a poll, its answer and the processor's turn. */
  get reportMs(): number {
    return 3 * TASK_MS + this.ms('jitter');
  }

  /** What the unit's status should be, from all that the rig has done to it. */
  get rightStatus(): Status {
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
    return {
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

  /** For what a dry run must leave out. */
  async live(action: (train: Train) => Promise<unknown> | void): Promise<void> {
    if (this.running) await action(this.running.train);
  }

  /** The unit fails if it gives no bytes. */
  async read(...window: Window): Promise<{ bytes: Buffer; fromMs: number; toMs: number }> {
    const read = await this.tryRead(...window);
    if (typeof read.bytes === 'string')
      await this.rig.backstage.expectNo(
        `it gave ${read.bytes}`,
        `the service port to give ${window[0]} address 0x${window[1].toString(16)}`,
      );
    return { ...read, bytes: read.bytes as Buffer };
  }

  tryRead(...window: Window): ReturnType<ServicePort['read']> {
    return this.running!.service.read(...window);
  }

  /** Times, from the latest stimulus, until `flawIn` finds nothing wrong with what a window shows. */
  async comes(
    what: string,
    window: Window,
    flawIn: (bytes: Buffer) => string | undefined,
    limitMs: number,
  ): Promise<void> {
    const { rig } = this;
    const { origin } = rig.backstage;
    if (!this.running) return;
    let lowMs = 0;
    for (;;) {
      const { bytes, fromMs, toMs } = await this.read(...window);
      const flaw = flawIn(bytes);
      if (!flaw) return this.within(`time until ${what}`, timeInterval(lowMs, toMs - origin.fromMs), limitMs);
      lowMs = Math.max(0, fromMs - origin.toMs);
      if (lowMs > limitMs + OVERTIME_MS)
        return rig.backstage.expectNo(
          `after ${formatDuration(lowMs)} ${flaw}`,
          `${what} within ${formatDuration(limitMs)} of ${origin.text}`,
        );
      await rig.wait(LOOK_GAP_MS);
    }
  }

  /** The status in global memory must become the right one. */
  statusFollows(limitMs: number): Promise<void> {
    const wanted = this.rightStatus;
    const flawIn = (bytes: Buffer): string | undefined =>
      differenceOf(decodeStatus(bytes), wanted, this.subsystems);
    return this.comes('the status is right', ['memory', MAP.status, BODY_BYTES], flawIn, limitMs);
  }

  /** It must be right at every look for so long. */
  statusStays(durationMs: number): Promise<void> {
    const { rig } = this;
    return this.live(async () => {
      let flaw: string | undefined;
      const endMs = rig.now() + durationMs;
      for (; !flaw && rig.now() < endMs; await rig.wait(TASK_MS / 5)) {
        const { bytes } = await this.read('memory', MAP.status, BODY_BYTES);
        flaw = differenceOf(decodeStatus(bytes), this.rightStatus, this.subsystems);
      }
      await rig.backstage.expectNo(flaw, `the status to be right for ${formatDuration(durationMs)}`);
    });
  }

  /** Judges the next status that the unit puts on the ring. */
  reportsRightly(role?: 'wait', patienceMs?: number): Promise<void> {
    return this.live(async (train) => {
      const status = await nextStatus(train, patienceMs);
      const flaw = status ? differenceOf(status, this.rightStatus, this.subsystems) : 'it sent none';
      await this.rig.backstage.expectNo(flaw, 'the right status on the ring', role);
    });
  }

  within(name: string, timeMs: Interval, limitMs: number): Promise<void> {
    return this.rig.measured(name, timeMs, 'ms', `at most ${limitMs} ms`);
  }

  private couple(): void {
    const { backstage } = this.rig;
    const [a, b, service] = [this.device, this.pin('loop-b'), this.pin('service')].map((name) =>
      backstage.link(name),
    );
    for (const name of this.subsystems) backstage.link(this.pin(name));
    if (!backstage.backdrop) return;
    const train = new Train(this.place.car, this.figures, backstage.backdrop, { a: a!, b: b! });
    this.running = { train, service: new ServicePort(backstage.backdrop, service!) };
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
      if (way !== 'fed' || frame?.type !== 'response' || frame.to !== train.car) return;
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
