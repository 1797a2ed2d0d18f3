// The deadline analysis of Kwon, "Design and Analysis of Communication Network in a Real-time Train Information System".

export const RINGS = ['bypass', 'ordinary'] as const;

export type RingSort = (typeof RINGS)[number];

export interface Design {
  cars: number;
  tries: number;
  bitsPerSecond: number;
  cycleMs: number;
  /** To make or take one frame. */
  processingMs: number;
  /** Through a bypass module. */
  bypassMs: number;
  /** In a car of the ordinary ring, between taking a frame and sending it on. */
  forwardingMs: number;
}

export const PAPER: Design = {
  cars: 32,
  tries: 3,
  bitsPerSecond: 1e6,
  cycleMs: 1000,
  processingMs: 1,
  bypassMs: 20e-6,
  forwardingMs: 100e-6,
};

export const frameMsOf = (bytes: number, { bitsPerSecond }: Design): number => (8000 * bytes) / bitsPerSecond;

/** A command and its response, by equations 3 and 6. */
function exchangeMs(ring: RingSort, frameMs: number, design: Design): number {
  const { cars, processingMs, bypassMs, forwardingMs } = design;
  const carryingMs =
    ring === 'bypass' ? 2 * (frameMs + (cars - 1) * bypassMs) : cars * frameMs + (cars - 2) * forwardingMs;
  return carryingMs + 2 * processingMs;
}

/** By equations 1, 2 and 4: each car has time for every try, and a rest as long as an exchange between them. */
export function neededCycleMs(ring: RingSort, frameMs: number, design: Design): number {
  return design.cars * (design.processingMs + (2 * design.tries - 1) * exchangeMs(ring, frameMs, design));
}

/** Both are 0 when the cycle is too short for any frame. */
export function largestFrame(ring: RingSort, design: Design): { frameMs: number; bytes: number } {
  const fixedMs = neededCycleMs(ring, 0, design);
  const frameMs = Math.max(0, (design.cycleMs - fixedMs) / (neededCycleMs(ring, 1, design) - fixedMs));
  // The paper's inequality is strict.
  return { frameMs, bytes: Math.max(0, Math.ceil(frameMs / frameMsOf(1, design) - 1e-9) - 1) };
}
