// A car's way on to both loops. It passes on whatever comes, unless the car holds the ring.
import { after, type Timer, type Timers } from 'safeside';

export class BypassModule {
  /** The fault detector has tripped, and the car can send nothing more. */
  isForced = false;
  /** A master that has sent nothing for this long is dead. */
  protected readonly idleMs: number = 200;
  private isMaster = false;
  private isJammed = false;
  private idle: Timer | undefined;
  private detector: Timer | undefined;

  constructor(
    private readonly timers: Timers,
    private readonly holdMs: number,
  ) {}

  get passes(): boolean {
    return this.isForced || !(this.isMaster || this.isJammed);
  }

  get isBabbling(): boolean {
    return this.isJammed && !this.isForced;
  }

  /** Whether the car's frame gets out. A master ends the ring, so that nothing goes round twice. */
  admits(isMaster: boolean): boolean {
    if (isMaster) this.terminate();
    return !this.isForced && !this.isJammed;
  }

  /** The car is master no more. */
  release(): void {
    this.idle?.cancel();
    this.isMaster = false;
  }

  /** The car's transmitter sticks on, or comes free. */
  jam(isOn: boolean): void {
    this.isJammed = isOn;
    this.detector?.cancel();
    if (isOn) this.detector = after(this.timers, this.holdMs, () => (this.isForced = true));
  }

  /** As the car's power returns. */
  reset(): void {
    this.release();
    this.jam(false);
    this.isForced = false;
  }

  private terminate(): void {
    this.release();
    this.isMaster = true;
    this.idle = after(this.timers, this.idleMs, () => (this.isMaster = false));
  }
}
