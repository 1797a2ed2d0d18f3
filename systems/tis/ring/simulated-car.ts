// A car that the rig plays: a station, its bypass module, and a status that differs in every response.
import { after, randomBytes, randomOf, TimerScope, type Timers } from 'safeside';
import { carsOf, encodeStatus, type RingFrame } from '../layouts.js';
import { BypassModule } from './bypass-module.js';
import type { RingFigures } from './figures.js';
import type { Loops, Stop } from './loops.js';
import type { Car } from './master.js';
import { Station } from './station.js';

/** The ways in which a response can be of no use. Each takes a sound one. */
export const SPOILERS = {
  missing: () => undefined,
  corrupted: (frame) => ({ ...frame, isCorrupt: true }),
  foreign: (frame) => ({ ...frame, from: frame.from + 64 }),
  mislabelled: (frame) => ({ ...frame, body: encodeStatus({ car: frame.from - 1, kind: 'trailer' }) }),
  outdated: (frame) => ({ ...frame, serial: (frame.serial + 255) % 256 }),
  late: (frame) => ({ ...frame, isLate: true }),
} satisfies Record<string, Spoiler>;

export type Spoiler = (frame: RingFrame) => RingFrame | undefined;

export class SimulatedCar implements Car, Stop {
  station!: Station;
  hasFault = false;
  driversOrder = 0;
  /** What becomes of each of its responses. */
  spoil: Spoiler = (frame) => frame;
  /** What becomes of each of its frames as a master. */
  spoilAsMaster: Spoiler = (frame) => frame;
  onLearn: (status: Buffer) => void = () => {};
  /** Called with each frame that it sends. */
  onSend: (frame: RingFrame) => void = () => {};
  private readonly module: BypassModule;
  private power!: TimerScope;
  private isDead = false;
  private responses = 0;
  private heldUntilMs = -Infinity;
  private made: { key: string; status: Buffer } | undefined;

  constructor(
    readonly number: number,
    private readonly timers: Timers,
    private readonly figures: RingFigures,
    private readonly loops: Loops,
  ) {
    this.module = new BypassModule(timers, figures.holdMs);
    loops.stops.set(number, this);
    this.restart();
  }

  get isEnd(): boolean {
    return this.number === 1 || this.number === this.figures.cars;
  }

  status(): Buffer {
    const key = `${this.hasFault} ${this.responses}`;
    if (this.made?.key !== key) this.made = { key, status: this.makeStatus() };
    return this.made.status;
  }

  order(): number {
    return this.driversOrder;
  }

  obey(): void {}

  learn(status: Buffer): void {
    this.onLearn(status);
  }

  passes(sinceMs: number): boolean {
    return this.module.passes && this.heldUntilMs <= sinceMs;
  }

  hear(frame: RingFrame): void {
    if (!this.isDead) this.station.hear(frame);
  }

  die(): void {
    this.isDead = true;
    this.power.end();
  }

  /** Its transmitter sticks on, until the fault detector has had enough. */
  babble(): void {
    this.module.jam(true);
    this.heldUntilMs = this.timers.now() + this.figures.holdMs;
    const emit = (): void => {
      if (!this.module.isBabbling) return;
      this.loops.babble(this.number);
      after(this.timers, Math.max(1, this.figures.holdMs / 10), emit);
    };
    emit();
  }

  /** Mended, and as after power-up. */
  restart(): void {
    this.power?.end();
    this.power = new TimerScope(this.timers);
    this.isDead = false;
    this.module.reset();
    this.station = new Station(this.power, this.figures, this, this.module, (frame) => this.transmit(frame));
  }

  /** Every byte that is not spare has something in it, so that a unit which loses one is seen to. */
  private makeStatus(): Buffer {
    const { number: car, hasFault } = this;
    const random = randomOf(car, this.responses);
    const inputs = randomBytes(random, 12);
    inputs[0] = (inputs[0]! & 0xfe) | Number(hasFault);
    const subsystems = carsOf(7).map(
      () => ({ state: 'valid', code: 0, data: Math.floor(random() * 2 ** 32) }) as const,
    );
    return encodeStatus({
      car,
      kind: this.isEnd ? 'end' : 'motor',
      hasFault,
      boards: [true, true],
      inputs,
      subsystems,
    });
  }

  private transmit(sound: RingFrame): void {
    if (sound.type === 'response') this.responses++;
    const frame = sound.type === 'response' ? this.spoil(sound) : this.spoilAsMaster(sound);
    const { retryMs, frameMs, processingMs } = this.figures;
    if (frame?.isLate) after(this.power, 1.5 * retryMs - 2 * frameMs - processingMs, () => this.send(frame));
    else if (frame) this.send(frame);
  }

  private send(frame: RingFrame): void {
    this.heldUntilMs = Math.max(this.heldUntilMs, this.timers.now() + this.figures.frameMs);
    this.loops.transmit(this.number, frame);
    this.onSend(frame);
  }
}

/** Answers only the last of every so many commands. */
export function onlyLastOf(tries: number): Spoiler {
  let count = 0;
  return (frame) => (++count % tries === 0 ? frame : undefined);
}
