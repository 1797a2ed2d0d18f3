// A train, and the ways that it lies on.
import type { Timer } from '../../core/time/clock.js';
import { chainageOf, describePlace, isOutside, placeOn, type Way } from '../model/line.js';
import type { Stock } from '../model/stock.js';
import type { Driving } from './driving.js';
import { Motion } from './motion.js';

export class Train extends Motion {
  /** From the rear to the front. */
  readonly ways: Way[] = [];
  /** How far the train had run, or will have, when its front was at the start of each. */
  readonly startsM: number[] = [];
  /** The lowest limit under any part of it. */
  limitMps = Infinity;
  driver: Driving | undefined;
  /** A brake application that overrides the driver, with where it began. */
  braking: { notch: number | 'emergency'; fromM: number } | undefined;
  /** With train protection: the least brake that it allows. Its driver then heeds no lineside signal. */
  enforced: number | 'emergency' | undefined;
  /** When its figures were last brought up to date. */
  atMs = 0;
  timer: Timer | undefined;
  hasLeft = false;
  /** Plans the train's motion anew. */
  wake: () => void = () => {};

  constructor(
    readonly name: string,
    stock: Stock,
  ) {
    super(stock);
  }

  get way(): Way {
    return this.ways[this.ways.length - 1]!;
  }

  /** How far the front is into its way. */
  get intoM(): number {
    return this.runM - this.startsM[this.startsM.length - 1]!;
  }

  get frontToGoM(): number {
    return this.way.lengthM - this.intoM;
  }

  get rearToGoM(): number {
    return this.startsM[0]! + this.ways[0]!.lengthM - this.runM + this.stock.lengthM;
  }

  /** Where its front is on its track. */
  get placeM(): number {
    return placeOn(this.way, this.intoM);
  }

  get chainageM(): number {
    return chainageOf(this.way, this.intoM);
  }

  /** Whether the two stand on any of the same track. */
  overlaps(other: Train): boolean {
    const theirs = other.stretches;
    return this.stretches.some(([segment, lowM, highM]) =>
      theirs.some(([its, itsLowM, itsHighM]) => its === segment && lowM < itsHighM && itsLowM < highM),
    );
  }

  /** What it covers of each segment, from the segment's lower end. */
  private get stretches(): [segment: Way['segment'], lowM: number, highM: number][] {
    return this.ways.map(({ segment, heading, lengthM }, index) => {
      const frontM = this.runM - this.startsM[index]!;
      const [fromM, toM] = [Math.max(0, frontM - this.stock.lengthM), Math.min(lengthM, frontM)];
      return heading === 'up' ? [segment, fromM, toM] : [segment, lengthM - toM, lengthM - fromM];
    });
  }

  get place(): string {
    return describePlace(this.way, this.intoM);
  }

  /** How far it will have run at a time before its next event. */
  runAt(timeMs: number): number {
    const seconds = (timeMs - this.atMs) / 1000;
    return this.runM + seconds * (this.speedMps + (this.mps2 * seconds) / 2);
  }

  /** Call after `ways` has changed. */
  survey(): void {
    const { way } = this;
    this.slope = way.slope + way.curve;
    this.limitMps = this.stock.topMps;
    for (const under of this.ways)
      if (under.limitMps < this.limitMps && !isOutside(under)) this.limitMps = under.limitMps;
  }
}
