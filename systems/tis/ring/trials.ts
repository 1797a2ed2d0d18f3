// Whole trains of simulated cars, in a time of their own that keeps nanoseconds.
import { TimerQueue, type Timer, type Timers } from 'safeside';
import { carsOf, decodeStatus } from '../layouts.js';
import { frameMsOf, type Design, type RingSort } from './budget.js';
import { failuresOf, type Sort } from './failures.js';
import { USUAL, type RingFigures } from './figures.js';
import { Loops, StoreAndForward } from './loops.js';
import { Poller } from './poller.js';
import { onlyLastOf, SimulatedCar } from './simulated-car.js';

/** The shares of a cycle at which each failure is tried: before a round, in it, in the sharing, and at rest. */
const PHASES = [0, 0.07, 0.17, 0.65];

class OwnTime implements Timers {
  private readonly queue = new TimerQueue();
  private nowMs = 0;

  now(): number {
    return this.nowMs;
  }

  at(timeMs: number, action: () => void): Timer {
    return this.queue.add(timeMs, action);
  }

  runUntil(endMs: number): void {
    while (this.queue.nextTimeMs() < endMs) {
      this.nowMs = this.queue.nextTimeMs();
      this.queue.runNext();
    }
  }
}

/** How long the head car takes over each of the others. Each answers only its last try. */
function pollingTimes(ring: RingSort, figures: RingFigures, design: Design): number[] {
  const time = new OwnTime();
  const loops =
    ring === 'bypass' ? new Loops(time, figures) : new StoreAndForward(time, figures, design.forwardingMs);
  const others = carsOf(figures.cars).slice(1);
  for (const number of others)
    new SimulatedCar(number, time, figures, loops).spoil = onlyLastOf(figures.tries);
  let serial = 0;
  const poller = new Poller(time, figures, (to) => {
    loops.transmit(1, { type: 'command', to, from: 1, serial: ++serial, body: Buffer.alloc(92) });
    return serial;
  });
  loops.stops.set(1, {
    passes: () => false,
    hear: (frame) => frame.type === 'response' && poller.hear(frame),
  });

  const timesMs: number[] = [];
  for (const number of others) {
    const startMs = time.now();
    poller.poll(number, (status) => timesMs.push(status ? time.now() - startMs : Infinity));
    time.runUntil(Infinity);
  }
  return timesMs;
}

/**
 * The cycle that the worst case needs, with a share as long as the slowest car's for every car. The time-out
 * is the longest exchange of a round without faults, so nothing here comes from the formula.
 */
export function simulatedCycleMs(ring: RingSort, bytes: number, design: Design): number {
  const figures = { ...USUAL, ...design, frameMs: frameMsOf(bytes, design) };
  const soundMs = pollingTimes(ring, { ...figures, tries: 1, retryMs: Infinity }, design);
  const retryMs = Math.max(...soundMs) - design.processingMs;
  return design.cars * Math.max(...pollingTimes(ring, { ...figures, retryMs }, design));
}

export interface Worst {
  /** How many runs were made. */
  count: number;
  /** The longest that a cycle ran before a master had heard every healthy car. Infinity if none did. */
  timeMs: number;
  failure: string;
}

/** Fails one part of a healthy train in its second cycle, and watches that cycle and the next. */
function tryFailure(figures: RingFigures, sort: Sort, index: number, phase: number): Worst | undefined {
  const time = new OwnTime();
  const loops = new Loops(time, figures);
  const cars = carsOf(figures.cars).map((number) => new SimulatedCar(number, time, figures, loops));
  const failure = failuresOf(sort, loops, cars, figures.cars)[index];
  if (!failure) return undefined;

  const heardMs = cars.map((): number[] => []);
  for (const end of [cars[0]!, cars.at(-1)!]) {
    end.station.standBy();
    end.onLearn = (status) => {
      if (!end.station.isMaster || time.now() < figures.cycleMs) return;
      const { car, kind } = decodeStatus(status);
      heardMs[end.number - 1]!.push(time.now());
      if (kind !== 'failed') heardMs[car - 1]!.push(time.now());
    };
  }
  cars[0]!.station.lead();
  time.at((1 + phase) * figures.cycleMs, failure.begin);
  time.runUntil(3 * figures.cycleMs);

  const waitsMs = [figures.cycleMs, 2 * figures.cycleMs].flatMap((startMs) =>
    cars
      .filter(({ number }) => number !== failure.car)
      .map(({ number }) => (heardMs[number - 1]!.find((atMs) => atMs >= startMs) ?? Infinity) - startMs),
  );
  return { count: 1, timeMs: Math.max(...waitsMs), failure: failure.text };
}

/** Runs every single failure of one sort, the master's own among them, at several moments of a cycle. */
export function worstFailure(figures: RingFigures, sort: Sort): Worst {
  let worst: Worst = { count: 0, timeMs: 0, failure: '' };
  for (const phase of PHASES) {
    for (let index = 0, tried; (tried = tryFailure(figures, sort, index, phase)); index++)
      worst = { ...(tried.timeMs > worst.timeMs ? tried : worst), count: worst.count + 1 };
  }
  return worst;
}
