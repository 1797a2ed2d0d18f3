// The blades, the lock bolt and the motor with its friction clutch. It starts bolted in normal.

export type Position = 'normal' | 'reverse';

export const POSITIONS: readonly Position[] = ['normal', 'reverse'];

export const opposite = (position: Position): Position => (position === 'normal' ? 'reverse' : 'normal');

const STROKE_MM = 150;
const TRAILED_GAP_MM = 40;
const BOLT_TRAVEL_MS = 300;
const INRUSH = { currentA: 9, durationMs: 200 };

export class Mechanism {
  /** The blades take 2.4 s over their stroke. */
  speedMmPerMs = STROKE_MM / 2400;
  /** The bolt enters its notch only when the blade is closer than this. */
  notchMm = 3;
  runningA = 3;
  slippingA = 4.2;
  /** A wheel holds the closed blade open. The blade springs back when it has gone. */
  isForced = false;
  private motor: { towards: Position; runningMs: number } | undefined;
  /** From 0 in normal to the stroke in reverse. */
  private travelMm = 0;
  /** From 0 when withdrawn to 1 when home. */
  private bolt = 1;
  private gauge: { side: Position; thicknessMm: number } | undefined;
  private isSlipping = false;

  /** The side to which the blades lie nearer. */
  get lie(): Position {
    return this.travelMm < STROKE_MM / 2 ? 'normal' : 'reverse';
  }

  get isBolted(): boolean {
    return this.bolt === 1 && !this.isForced;
  }

  get currentA(): number {
    if (!this.motor) return 0;
    if (this.motor.runningMs < INRUSH.durationMs) return INRUSH.currentA;
    return this.isSlipping ? this.slippingA : this.runningA;
  }

  gapMm(side: Position): number {
    const forcedMm = !this.isForced ? 0 : side === this.lie ? TRAILED_GAP_MM : -TRAILED_GAP_MM;
    return this.drivenGapMm(side) + forcedMm;
  }

  drive(towards: Position | undefined): void {
    if (towards !== this.motor?.towards) this.motor = towards && { towards, runningMs: 0 };
  }

  obstruct(thicknessMm: number): void {
    this.gauge = thicknessMm > 0 ? { side: this.gauge?.side ?? opposite(this.lie), thicknessMm } : undefined;
  }

  advance(elapsedMs: number): void {
    if (!this.motor) return;
    const { towards } = this.motor;
    const gapMm = this.drivenGapMm(towards);
    const stopMm = this.gauge?.side === towards ? this.gauge.thicknessMm : 0;
    this.motor.runningMs += elapsedMs;
    this.isSlipping = false;
    if (this.bolt > 0 && this.lie !== towards) {
      this.bolt = Math.max(0, this.bolt - elapsedMs / BOLT_TRAVEL_MS);
    } else if (gapMm > stopMm + 1e-9) {
      const nextMm = Math.max(stopMm, gapMm - this.speedMmPerMs * elapsedMs);
      this.travelMm = towards === 'normal' ? nextMm : STROKE_MM - nextMm;
    } else if (gapMm < this.notchMm) {
      this.bolt = Math.min(1, this.bolt + elapsedMs / BOLT_TRAVEL_MS);
    } else {
      this.isSlipping = true;
    }
  }

  private drivenGapMm(side: Position): number {
    return side === 'normal' ? this.travelMm : STROKE_MM - this.travelMm;
  }
}
