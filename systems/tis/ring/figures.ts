// The figures that the cars of a train share.

export const MOST_CARS = 32;
/** A master is never silent for longer. */
export const BEAT_MS = 100;
/** The tail car waits this much longer than the head car to take over, so that they never both do. */
export const TAIL_WAIT_MS = 200;

export const LOOPS = ['a', 'b'] as const;

/** Loop `a` runs towards higher cars, and `b` the other way. */
export type Loop = (typeof LOOPS)[number];

/** What the cars of one train have in common. */
export interface RingFigures {
  cars: number;
  cycleMs: number;
  tries: number;
  /** How long a try waits for its response, and then rests. */
  retryMs: number;
  /** Of one frame on a fibre. */
  frameMs: number;
  /** To make or take one frame. */
  processingMs: number;
  /** Through a bypass module. */
  bypassMs: number;
  /** The set time of the fault detector. */
  holdMs: number;
  takeoverMs: number;
  /** A command that comes again within this time has come by the other loop. */
  copyMs: number;
  /** What came over the ring is forgotten after so many cycles. */
  staleCycles: number;
}

/** The paper's train, with our own time-outs. */
export const USUAL: RingFigures = {
  cars: MOST_CARS,
  cycleMs: 1000,
  tries: 3,
  retryMs: 5,
  frameMs: 0.8,
  processingMs: 1,
  bypassMs: 20e-6,
  holdMs: 10,
  takeoverMs: 300,
  copyMs: 250,
  staleCycles: 2.5,
};

/** The parameters of a unit that the whole train must share. */
export function figuresOf(parameter: (name: string, unit: string) => number, cars: number): RingFigures {
  return {
    ...USUAL,
    cars,
    cycleMs: parameter('cycle-time', 'ms'),
    tries: Math.ceil(parameter('tries', '')),
    retryMs: parameter('retry-interval', 'ms'),
    holdMs: parameter('hold-time', 'ms'),
    takeoverMs: parameter('takeover-time', 'ms'),
    copyMs: parameter('copy-time', 'ms'),
    staleCycles: parameter('stale-cycles', ''),
  };
}
