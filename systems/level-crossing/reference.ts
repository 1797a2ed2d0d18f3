// The reference controller of docs/interfaces/level-crossing.md, with its barriers. They start down.
import { PoweredDevice } from 'safeside';

export const STATES = ['open', 'warning', 'lowering', 'closed', 'raising'] as const;

export type State = (typeof STATES)[number];

const UP_DEGREES = 85;

export class LevelCrossing extends PoweredDevice {
  protected readonly warningMs = this.context.parameter('warning-time', 'ms') + 300;
  protected readonly timeOutMs = this.context.parameter('link-time-out', 'ms') + 100;
  protected readonly travelMs: number = 3000;
  /** The proof must hold this long before it is believed, so that a bouncing barrier gives no permission. */
  protected readonly settleMs: number = 200;
  protected state: State = 'closed';
  protected degrees = 0;
  private stateMs = 0;
  private provedMs = 0;
  private heardMs = -Infinity;

  override start(): void {
    super.start();
    this.pins.onHeard(() => (this.heardMs = this.timers.now()));
  }

  protected powerUp(): void {
    [this.state, this.stateMs, this.provedMs, this.heardMs] = ['lowering', 0, 0, -Infinity];
  }

  /** The barriers fall by their own weight. */
  protected powerDown(): void {
    if (!this.pins.is('jam')) this.degrees = 0;
    this.pins.set({ proceed: false, warning: false, barrier: this.degrees });
  }

  protected onChange(): void {}

  protected scan(elapsedMs: number): void {
    const isFalling = this.state === 'lowering' || this.state === 'closed';
    const step = this.pins.is('jam') ? 0 : (UP_DEGREES * elapsedMs) / this.travelMs;
    this.degrees = Math.min(UP_DEGREES, Math.max(0, this.degrees + (isFalling ? -step : step)));
    this.provedMs = this.isProved() ? this.provedMs + elapsedMs : 0;

    const next = this.nextState();
    this.stateMs = next === this.state ? this.stateMs + elapsedMs : 0;
    this.state = next;
    const allows = this.allowsPassing();
    this.pins.set({
      state: next,
      'passing-allowed': allows,
      'link-lost': this.isLinkLost(),
      proceed: allows,
      warning: this.warns(),
      barrier: this.degrees,
    });
  }

  protected isAsked(): boolean {
    return this.pins.is('close-a') || this.pins.is('close-b');
  }

  protected isLinkLost(): boolean {
    return this.timers.now() - this.heardMs > this.timeOutMs;
  }

  protected mustClose(): boolean {
    return this.isAsked() || this.isLinkLost();
  }

  protected isProved(): boolean {
    return this.degrees === 0 && !this.pins.is('proof-cut');
  }

  protected isObstructed(): boolean {
    return this.pins.is('obstacle');
  }

  protected warns(): boolean {
    return this.state !== 'open';
  }

  protected allowsPassing(): boolean {
    return this.state === 'closed' && this.isAsked() && !this.isObstructed() && !this.isLinkLost();
  }

  private nextState(): State {
    if (!this.mustClose()) return this.degrees === UP_DEGREES ? 'open' : 'raising';
    if (this.state === 'open' || this.state === 'raising') return 'warning';
    if (this.state === 'warning' && this.stateMs < this.warningMs) return 'warning';
    return this.provedMs >= this.settleMs ? 'closed' : 'lowering';
  }
}
