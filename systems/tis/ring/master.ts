// An end car while it leads: in each cycle it polls every other car, and then shares what it has heard.
import { after, TimerScope, type Timer, type Timers } from 'safeside';
import { carsOf, encodeControl, encodeStatus, type RingFrame } from '../layouts.js';
import { BEAT_MS, type RingFigures } from './figures.js';
import { Poller } from './poller.js';

/** What the ring's protocol needs of the unit in a car. */
export interface Car {
  readonly number: number;
  /** Undefined while it has none that is fresh. */
  status(): Buffer | undefined;
  /** The driver's, for a master to pass on. */
  order(): number;
  obey(order: number): void;
  /** Of any car, as this one has polled it or been told. */
  learn(status: Buffer): void;
}

export class Master {
  protected readonly timers: TimerScope;
  protected poller: Poller;
  protected readonly statuses = new Map<number, Buffer>();
  private serial = 0;
  private beat: Timer | undefined;

  /** `cycleStartMs` keeps the cycle of the master that it replaces. */
  constructor(
    timers: Timers,
    protected readonly figures: RingFigures,
    protected readonly car: Car,
    private readonly send: (frame: RingFrame) => void,
    private cycleStartMs: number,
  ) {
    this.timers = new TimerScope(timers);
    this.poller = new Poller(this.timers, figures, (to) => this.control('command', to));
  }

  start(): void {
    this.statuses.clear();
    this.pollEach(this.polled());
  }

  hear(response: RingFrame): void {
    this.poller.hear(response);
  }

  stop(): void {
    this.timers.end();
  }

  protected polled(): number[] {
    return carsOf(this.figures.cars).filter((number) => number !== this.car.number);
  }

  protected shared(): number[] {
    return carsOf(this.figures.cars);
  }

  protected take(number: number, status = encodeStatus({ car: number, kind: 'failed' })): void {
    this.statuses.set(number, status);
    this.car.learn(status);
  }

  protected pollEach([number, ...rest]: number[]): void {
    if (number === undefined) return this.share(this.shared());
    this.poller.poll(number, (status) => {
      this.take(number, status);
      this.pollEach(rest);
    });
  }

  protected control(type: 'command' | 'beat', to: number): number {
    const { order } = this;
    this.car.obey(order);
    return this.transmit(
      type,
      to,
      encodeControl({ order, phase: Math.min(0xffff, Math.floor(this.phaseMs)) }),
    );
  }

  protected get order(): number {
    return this.car.order();
  }

  private get phaseMs(): number {
    const { cycleMs } = this.figures;
    return (this.timers.now() - this.cycleStartMs + cycleMs) % cycleMs;
  }

  private get partner(): number {
    return this.car.number === 1 ? this.figures.cars : 1;
  }

  private share([number, ...rest]: number[]): void {
    const { cycleMs, frameMs, processingMs } = this.figures;
    if (number === undefined) {
      this.cycleStartMs += cycleMs * Math.floor(1 + (this.timers.now() - this.cycleStartMs) / cycleMs);
      return void this.timers.at(this.cycleStartMs, () => this.start());
    }
    const status = number === this.car.number ? this.car.status() : this.statuses.get(number);
    this.transmit('share', this.partner, status ?? encodeStatus({ car: number, kind: 'failed' }));
    after(this.timers, frameMs + processingMs, () => this.share(rest));
  }

  private transmit(type: RingFrame['type'], to: number, body: Buffer): number {
    this.beat?.cancel();
    this.beat = after(this.timers, BEAT_MS, () => this.control('beat', this.partner));
    this.serial = (this.serial + 1) % 256;
    this.send({ type, to, from: this.car.number, serial: this.serial, body });
    return this.serial;
  }
}
