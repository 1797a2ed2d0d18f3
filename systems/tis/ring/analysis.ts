// Works out whether a ring meets its deadline.
import { formatDuration, InputError, tidy, type Plot } from 'safeside';
import { carsOf } from '../layouts.js';
import { frameMsOf, largestFrame, neededCycleMs, RINGS, type Design, type RingSort } from './budget.js';
import { simulatedCycleMs } from './trials.js';

/** The simulation's time grows with the square of the cars, and with the tries. */
const MOST = { cars: 256, tries: 20 };
const MOST_SIMULATED_POINTS = 32;

export const RING_NAMES: Record<RingSort, string> = {
  bypass: 'With bypass modules',
  ordinary: 'Store and forward',
};

export interface Budget {
  /** By the formula. */
  largestFrameMs: number;
  largestFrameBytes: number;
  /** For the frame that was asked about, in the worst case. */
  neededCycleMs: number;
  simulatedCycleMs: number;
  meetsDeadline: boolean;
}

export function checkDesign(design: Design, bytes: number): void {
  for (const [name, least] of [
    ['cars', 2],
    ['tries', 1],
  ] as const)
    if (design[name] < least || design[name] > MOST[name])
      throw new InputError(`there can be from ${least} to ${MOST[name]} ${name}, and not ${design[name]}.`);
  const amounts = {
    'bit rate': design.bitsPerSecond,
    'cycle time': design.cycleMs,
    'processing time': design.processingMs,
    frame: bytes,
  };
  for (const [name, amount] of Object.entries(amounts))
    if (!(amount > 0)) throw new InputError(`the ${name} must be above 0.`);
}

export function budgetOf(ring: RingSort, design: Design, bytes: number): Budget {
  const largest = largestFrame(ring, design);
  const neededMs = neededCycleMs(ring, frameMsOf(bytes, design), design);
  const simulatedMs = simulatedCycleMs(ring, bytes, design);
  const round = (timeMs: number): number => tidy(Math.round(1e5 * timeMs) / 1e5);
  return {
    largestFrameMs: round(largest.frameMs),
    largestFrameBytes: largest.bytes,
    neededCycleMs: round(neededMs),
    simulatedCycleMs: round(simulatedMs),
    meetsDeadline: Math.max(neededMs, simulatedMs) < design.cycleMs,
  };
}

/** The cycle that the worst case needs, for each length of train up to the design's. */
export function cyclePlot(design: Design, bytes: number): Plot {
  const all = carsOf(Math.max(3, design.cars)).slice(1);
  const stride = Math.ceil(all.length / MOST_SIMULATED_POINTS);
  const some = all.filter((_, index) => (all.length - 1 - index) % stride === 0);
  const over = (counts: number[], timeMs: (design: Design) => number): [number, number][] =>
    counts.map((cars) => [cars, Math.round(10 * timeMs({ ...design, cars })) / 10]);
  return {
    title: `Worst-case cycle time for ${bytes}-byte frames, ${design.tries} tries and ${tidy(design.bitsPerSecond / 1e6)} Mbit/s`,
    x: 'cars',
    y: 'cycle time in ms',
    limit: { name: `deadline, ${formatDuration(design.cycleMs)}`, y: design.cycleMs },
    series: RINGS.flatMap((ring) => [
      {
        name: `${RING_NAMES[ring]}: formula`,
        points: over(all, (one) => neededCycleMs(ring, frameMsOf(bytes, one), one)),
      },
      {
        name: `${RING_NAMES[ring]}: simulated`,
        points: over(some, (one) => simulatedCycleMs(ring, bytes, one)),
        isMarked: true,
      },
    ]),
  };
}
