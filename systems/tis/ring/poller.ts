// How a master gets one car's status: a command, a time-out, a rest, and so on up to the last try.
import { after, type Timer, type Timers } from 'safeside';
import type { RingFrame } from '../layouts.js';
import type { RingFigures } from './figures.js';

export class Poller {
  protected awaited: { car: number; serial: number; timeout: Timer; done(status: Buffer): void } | undefined;

  /** `command` sends one, and gives its serial number. */
  constructor(
    private readonly timers: Timers,
    protected readonly figures: RingFigures,
    private readonly command: (car: number) => number,
  ) {}

  /** Gives no status for a car that has failed. */
  poll(car: number, done: (status: Buffer | undefined) => void): void {
    after(this.timers, this.figures.processingMs, () => this.attempt(car, 1, done));
  }

  hear(response: RingFrame): void {
    const { awaited } = this;
    if (!awaited || !this.isAnswer(response)) return;
    this.awaited = undefined;
    awaited.timeout.cancel();
    after(this.timers, this.figures.processingMs, () => awaited.done(response.body));
  }

  protected isAnswer({ from, serial, body }: RingFrame): boolean {
    const { car } = this.awaited!;
    return from === car && body[0] === car && serial === this.awaited!.serial;
  }

  protected get waitMs(): number {
    return this.figures.retryMs;
  }

  protected get restMs(): number {
    return this.figures.retryMs;
  }

  private attempt(car: number, count: number, done: (status: Buffer | undefined) => void): void {
    const timeout = after(this.timers, this.waitMs, () => {
      this.awaited = undefined;
      if (count >= this.figures.tries) done(undefined);
      else after(this.timers, this.restMs, () => this.attempt(car, count + 1, done));
    });
    this.awaited = { car, serial: this.command(car), timeout, done };
  }
}
