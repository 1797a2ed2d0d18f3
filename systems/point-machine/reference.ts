// The reference point machine of docs/interfaces/point-machine.md.
import { PoweredDevice } from 'safeside';
import { Mechanism, opposite, POSITIONS, type Position } from './mechanism.js';

/** A call must stand alone this long, so that two calls sent a moment apart count as both at once. */
const CALL_SETTLES_MS = 100;
/** The middle of the half second that the specification allows after the cut-off time. */
const CUT_OFF_MARGIN_MS = 250;

export interface Call {
  position: Position;
  atMs: number;
}

export class PointMachine extends PoweredDevice {
  protected readonly mechanism = new Mechanism();
  /** A call that has risen but not yet settled. */
  protected call: Call | undefined;
  /** The call that the motor is obeying. */
  protected moving: Call | undefined;
  protected hasFailed = false;
  /** Kept through a power loss. */
  protected isTrailed = false;

  /** The first telegram after power-up repeats levels that were set before, so none of them is a rise. */
  private hasHeard = false;

  override start(): void {
    super.start();
    this.pins.onHeard(() => (this.hasHeard = true));
  }

  protected powerUp(): void {
    this.hasHeard = false;
    this.call = undefined;
    this.hasFailed = false;
    this.pins.set({ 'call-normal': false, 'call-reverse': false, lock: true, reset: false });
  }

  protected powerDown(): void {
    this.stop();
    this.showOutputs();
  }

  protected onChange(name: string): void {
    if (!this.hasHeard) return;
    const position = POSITIONS.find((candidate) => name === `call-${candidate}`);
    if (position && this.pins.is(name)) this.call = { position, atMs: this.timers.now() };
    if (name === 'reset' && this.pins.is(name)) this.isTrailed = false;
    this.reviewCall();
  }

  protected scan(elapsedMs: number): void {
    this.mechanism.isForced = this.pins.is('trail');
    this.mechanism.obstruct(this.pins.amount('obstruction'));
    this.mechanism.advance(elapsedMs);
    if (this.mechanism.isForced) this.trailed();
    this.reviewCall();
    if (this.call && this.timers.now() - this.call.atMs >= CALL_SETTLES_MS) this.obey(this.call);
    if (this.moving) this.supervise(this.moving);
    this.showOutputs();
  }

  protected trailed(): void {
    this.isTrailed = true;
    this.stop();
  }

  /** A call that cannot be obeyed is forgotten, so that nothing moves later by surprise. */
  protected reviewCall(): void {
    if (!this.call) return;
    const { position } = this.call;
    if (!this.pins.is(`call-${position}`) || this.isOpposed(position) || this.isLocked() || this.isTrailed) {
      this.call = undefined;
    }
  }

  protected isOpposed(position: Position): boolean {
    return this.pins.is(`call-${opposite(position)}`);
  }

  protected isLocked(): boolean {
    return this.pins.is('lock');
  }

  protected obey(call: Call): void {
    this.call = undefined;
    this.hasFailed = false;
    if (this.moving?.position === call.position) return;
    this.moving = call;
    this.mechanism.drive(call.position);
  }

  protected supervise({ position, atMs }: Call): void {
    if (this.isHome(position)) this.stop();
    else if (this.timers.now() - atMs >= this.cutOffMs()) this.cutOff();
  }

  protected cutOffMs(): number {
    return this.context.parameter('cut-off-time', 'ms') + CUT_OFF_MARGIN_MS;
  }

  protected cutOff(): void {
    this.stop();
    this.hasFailed = true;
  }

  protected stop(): void {
    this.moving = undefined;
    this.mechanism.drive(undefined);
  }

  protected isHome(position: Position): boolean {
    return this.mechanism.isBolted && this.mechanism.lie === position;
  }

  protected detects(position: Position): boolean {
    return this.isHome(position) && !this.moving && !this.isTrailed;
  }

  protected currentA(): number {
    return this.mechanism.currentA;
  }

  private showOutputs(): void {
    this.pins.set({
      normal: this.detects('normal'),
      reverse: this.detects('reverse'),
      failed: this.hasFailed,
      'normal-gap': this.mechanism.gapMm('normal'),
      'reverse-gap': this.mechanism.gapMm('reverse'),
      current: this.currentA(),
      bolted: this.mechanism.isBolted,
    });
  }
}
