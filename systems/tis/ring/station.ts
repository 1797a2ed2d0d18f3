// One car's part in the ring's protocol. It answers commands, and in an end car stands by to be master.
import { after, type Timer, type Timers } from 'safeside';
import { decodeControl, type RingFrame } from '../layouts.js';
import type { BypassModule } from './bypass-module.js';
import { TAIL_WAIT_MS, type RingFigures } from './figures.js';
import { Master, type Car } from './master.js';

export class Station {
  protected readonly Master: typeof Master = Master;
  protected master: Master | undefined;
  private standby: Timer | undefined;
  private cycleStartMs: number | undefined;
  private answered: { from: number; serial: number; atMs: number } | undefined;

  constructor(
    protected readonly timers: Timers,
    protected readonly figures: RingFigures,
    protected readonly car: Car,
    protected readonly module: BypassModule,
    private readonly transmit: (frame: RingFrame) => void,
  ) {}

  get isMaster(): boolean {
    return this.master !== undefined;
  }

  /** From now on it leads if no master is heard. */
  standBy(): void {
    this.standby?.cancel();
    const waitMs = this.figures.takeoverMs + (this.car.number === 1 ? 0 : TAIL_WAIT_MS);
    this.standby = after(this.timers, waitMs, () => (this.isFit ? this.lead() : this.standBy()));
  }

  lead(): void {
    this.standby?.cancel();
    const send = (frame: RingFrame): void => (this.isFit ? this.send(frame) : this.resign());
    this.master = new this.Master(
      this.timers,
      this.figures,
      this.car,
      send,
      this.cycleStartMs ?? this.timers.now(),
    );
    this.master.start();
  }

  hear(frame: RingFrame): void {
    if (!this.isSound(frame) || frame.from === this.car.number) return;
    if (frame.type !== 'response') this.hearMaster(frame);
    if (!this.isMine(frame)) return;
    if (frame.type === 'response') this.master?.hear(frame);
    else if (frame.type === 'share') this.car.learn(frame.body);
    else if (frame.type === 'command' && !this.master && !this.isCopy(frame)) this.answer(frame);
  }

  protected get isFit(): boolean {
    return !this.module.isForced && this.car.status() !== undefined;
  }

  protected isSound({ isCorrupt }: RingFrame): boolean {
    return !isCorrupt;
  }

  protected isMine({ to }: RingFrame): boolean {
    return to === this.car.number;
  }

  protected isCopy({ from, serial }: RingFrame): boolean {
    const { answered } = this;
    return (
      answered?.from === from &&
      answered.serial === serial &&
      this.timers.now() - answered.atMs < this.figures.copyMs
    );
  }

  protected answer({ from, serial, body }: RingFrame): void {
    this.answered = { from, serial, atMs: this.timers.now() };
    this.car.obey(decodeControl(body).order);
    after(this.timers, this.figures.processingMs, () => {
      const status = this.car.status();
      if (status) this.send({ type: 'response', to: from, from: this.car.number, serial, body: status });
    });
  }

  /** Of two masters, the tail car gives way. */
  protected hearMaster({ type, from, body }: RingFrame): void {
    if (!this.standby || (this.master && from !== 1)) return;
    if (type === 'beat') this.cycleStartMs = this.timers.now() - decodeControl(body).phase;
    this.resign();
  }

  private resign(): void {
    this.master?.stop();
    this.master = undefined;
    this.module.release();
    this.standBy();
  }

  private send(frame: RingFrame): void {
    if (this.module.admits(this.isMaster)) this.transmit(frame);
  }
}
