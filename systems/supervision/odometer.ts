/** Speed is taken over this many samples, for the sake of its resolution. */
const WINDOW = 4;
const KEPT = 8;
/** No train slows faster. */
const HARDEST_MPS2 = 2;
/** A wheel that loses or gains this share of its speed in so short a time has lost or found its grip. */
const JUMP = 0.2;
/** A sliding wheel still turns at two thirds of the train's speed. */
const SLIDE_FACTOR = 1.5;
/** A gripping wheel can lose nearly so much in that time, under the emergency brake. */
const LEAST_SLIDE_MPS = 1.4;
const LONGEST_GUESS_MS = 300;

/** Makes distance and speed of tachometer pulses. Where the wheel slides, it errs towards too far and too fast. */
export class Odometer {
  speedMps = 0;
  heardMs = -Infinity;
  private runM = 0;
  private isSliding = false;
  private hasSamePulses = false;
  private last: [pulses: number, timeMs: number] | undefined;
  private readonly steps: { metres: number; seconds: number; wheelMps: number }[] = [];

  /** It takes two samples to know that, though not the length of a pulse. */
  get isStanding(): boolean {
    return this.hasSamePulses && this.speedMps === 0;
  }

  runAt(nowMs: number): number {
    return this.runM + (this.speedMps * Math.min(nowMs - this.heardMs, LONGEST_GUESS_MS)) / 1000;
  }

  hear(pulses: number, timeMs: number, pulseM: number, nowMs: number): void {
    const { last, steps } = this;
    const seconds = last ? ((timeMs - last[1]) & 0xffff) / 1000 : 0;
    if (last && seconds === 0) return;
    [this.last, this.heardMs] = [[pulses, timeMs], nowMs];
    if (!last) return;
    this.hasSamePulses = pulses === last[0];

    const step = { metres: ((pulses - last[0]) >>> 0) * pulseM, seconds, wheelMps: 0 };
    if (steps.push(step) > KEPT) steps.shift();
    let [windowM, windowS] = [0, 0];
    for (let at = Math.max(0, steps.length - WINDOW); at < steps.length; at++) {
      windowM += steps[at]!.metres;
      windowS += steps[at]!.seconds;
    }
    const wheelMps = (step.wheelMps = windowM / windowS);

    const wasSliding = this.isSliding;
    this.isSliding = this.slides(wheelMps);
    // It takes a few samples to notice a slide, and their distance was counted short.
    if (this.isSliding && !wasSliding) this.runM += this.speedMps * 0.1;
    this.runM += step.metres * (this.isSliding ? SLIDE_FACTOR : 1);
    this.speedMps = Math.max(
      this.isSliding ? Math.min(this.speedMps, SLIDE_FACTOR * wheelMps) : wheelMps,
      wheelMps > 0 ? this.speedMps - HARDEST_MPS2 * seconds : 0,
    );
  }

  protected slides(wheelMps: number): boolean {
    for (const { wheelMps: earlier } of this.steps) {
      if (
        this.isSliding
          ? wheelMps > (1 + JUMP) * earlier && wheelMps > 0.8 * this.speedMps
          : wheelMps < (1 - JUMP) * earlier && earlier - wheelMps > LEAST_SLIDE_MPS
      )
        return !this.isSliding;
    }
    return this.isSliding && wheelMps > 0;
  }
}
