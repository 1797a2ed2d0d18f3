// The reference receiver of docs/interfaces/track-circuit.md, with the track that the fixture stands for.
import { PoweredDevice } from 'safeside';
import { BALLAST_OHM_KM, receivedShare } from 'safeside/line';

const LENGTH_M = 400;
/** What leaks past a broken rail through the ballast. */
const BROKEN_RAIL_SHARE = 0.05;

export class TrackCircuitReceiver extends PoweredDevice {
  protected readonly pickUpMv =
    (this.context.parameter('pick-up-least', 'mV') + this.context.parameter('pick-up-most', 'mV')) / 2;
  protected readonly dropAwayMv =
    (this.context.parameter('drop-away-least', 'mV') + this.context.parameter('drop-away-most', 'mV')) / 2;
  /** The middle of the 300 ms that the specification allows after the clearing time. */
  protected readonly clearingMs = this.context.parameter('clearing-time', 'ms') + 150;
  protected readonly dropMs: number = 100;
  protected readonly carrierToleranceHz: number = 20;
  protected readonly codeToleranceHz: number = 0.5;
  protected isClear = false;
  /** For how long the signal has been good, or bad. */
  protected goodMs = 0;
  protected badMs = 0;
  private levelMv = 0;

  protected powerUp(): void {
    [this.isClear, this.goodMs, this.badMs] = [false, 0, 0];
    this.onChange();
  }

  protected powerDown(): void {
    this.pins.set({ clear: false, relay: false });
  }

  protected onChange(name?: string): void {
    if (name === 'clear' || name === 'relay' || name === 'level') return;
    const { pins } = this;
    const carrierHz = pins.amount('carrier');
    const shunt = pins.is('shunt')
      ? { ohm: pins.amount('shunt-resistance'), position: pins.amount('shunt-position') / 100 }
      : undefined;
    const ballastOhmKm = BALLAST_OHM_KM[pins.is('wet') ? 'wet' : 'dry'];
    const share = receivedShare({ lengthM: LENGTH_M, carrierHz, ballastOhmKm, shunt });
    this.levelMv = pins.amount('feed') * share * (pins.is('broken-rail') ? BROKEN_RAIL_SHARE : 1);
  }

  protected scan(elapsedMs: number): void {
    this.time(this.isGood(this.levelMv), elapsedMs);
    if (this.goodMs >= this.clearingMs) this.isClear = true;
    if (this.badMs >= this.dropMs) this.isClear = false;
    this.pins.set({ clear: this.isClear, relay: this.relay(), level: this.levelMv });
  }

  protected isGood(levelMv: number): boolean {
    const isNear = (name: string, toleranceHz: number): boolean =>
      Math.abs(this.pins.amount(name) - this.context.parameter(name, 'Hz')) <= toleranceHz;
    const isOwn = isNear('carrier', this.carrierToleranceHz) && isNear('code', this.codeToleranceHz);
    return isOwn && levelMv >= (this.isClear ? this.dropAwayMv : this.pickUpMv);
  }

  protected time(isGood: boolean, elapsedMs: number): void {
    [this.goodMs, this.badMs] = isGood ? [this.goodMs + elapsedMs, 0] : [0, this.badMs + elapsedMs];
  }

  protected relay(): boolean {
    return this.isClear;
  }
}
