// Two fibre loops through every car's bypass module. A frame reaches all the cars at almost one time.
import { after, type Timers } from 'safeside';
import type { RingFrame } from '../layouts.js';
import { LOOPS, type Loop, type RingFigures } from './figures.js';

/** A simulated car, as the fibres meet it. */
export interface Stop {
  /** Whether a frame that began at this time goes on whole. */
  passes(sinceMs: number): boolean;
  hear(frame: RingFrame): void;
}

/** A device in the ring. Its serial lines take a frame's time themselves, so it is given each at the start. */
export interface Outside {
  readonly car: number;
  feed(loop: Loop, frame: RingFrame | 'babble'): void;
}

export class Loops {
  /** By car. */
  readonly stops = new Map<number, Stop>();
  outside: Outside | undefined;
  /** Each by its loop and the car that it leaves, such as `a7`. */
  readonly cuts = new Set<string>();

  constructor(
    protected readonly timers: Timers,
    protected readonly figures: RingFigures,
  ) {}

  /** From a simulated car, on both loops at once. */
  transmit(car: number, frame: RingFrame): void {
    for (const loop of LOOPS) this.carry(car, loop, frame, this.figures.frameMs);
  }

  /** Only a device can be misled by it. To the simulated cars it is silence. */
  babble(car: number): void {
    for (const loop of LOOPS) if (this.reachesOutside(car, loop, car)) this.outside!.feed(loop, 'babble');
  }

  /** `lengthMs` is how much of the frame has still to leave the car. */
  carry(car: number, loop: Loop, frame: RingFrame, lengthMs: number): void {
    const startMs = this.timers.now();
    if (this.reachesOutside(car, loop, frame.from)) this.outside!.feed(loop, frame);
    after(this.timers, lengthMs, () => {
      this.wayFrom(car, loop, frame.from, startMs).forEach((reached, modules) => {
        const isEnd = reached === 1 || reached === this.figures.cars;
        const stop = this.stops.get(reached);
        if (stop && (reached === frame.to || (isEnd && frame.type !== 'response')))
          after(this.timers, modules * this.figures.bypassMs, () => stop.hear(frame));
      });
    });
  }

  protected nextOn(loop: Loop, car: number): number {
    const { cars } = this.figures;
    return loop === 'a' ? (car % cars) + 1 : car - 1 || cars;
  }

  private reachesOutside(car: number, loop: Loop, sender: number): boolean {
    return (
      this.outside !== undefined &&
      this.wayFrom(car, loop, sender, this.timers.now()).at(-1) === this.outside.car
    );
  }

  /** The cars that a frame reaches, in order. Its sender takes it off the ring, if nothing else has. */
  private wayFrom(start: number, loop: Loop, sender: number, sinceMs: number): number[] {
    const way: number[] = [];
    for (let car = start; this.cuts.size === 0 || !this.cuts.has(`${loop}${car}`);) {
      way.push((car = this.nextOn(loop, car)));
      if (car === sender || car === start || !this.stops.get(car)?.passes(sinceMs)) break;
    }
    return way;
  }
}

/** The ordinary ring, as a baseline: one loop, on which each car takes a whole frame before it sends it on. */
export class StoreAndForward extends Loops {
  constructor(
    timers: Timers,
    figures: RingFigures,
    private readonly forwardingMs: number,
  ) {
    super(timers, figures);
  }

  override transmit(car: number, frame: RingFrame): void {
    const next = this.nextOn('a', car);
    after(this.timers, this.figures.frameMs, () => {
      if (next === frame.to) this.stops.get(next)!.hear(frame);
      else after(this.timers, this.forwardingMs, () => this.transmit(next, frame));
    });
  }
}
