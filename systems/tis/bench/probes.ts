// Probes whether a unit passes frames on.
import { every, timeInterval, type Interval, type MessageMark } from 'safeside';
import { BODY_BYTES } from '../layouts.js';
import { LOOPS, type Loop } from '../ring/figures.js';
import type { Sighting, Train } from './train.js';

export interface Probe {
  loop: Loop;
  fromMs: number;
  toMs: number;
  hasPassed: boolean;
  mark?: MessageMark;
}

const SHORT_BYTES = 8;

/** What tells a probe from the ring's own frames. */
export const PROBE = { from: 0 };

/** Feeds both ports a stream of frames that are for no car, to see when the unit passes them on. Gives what ends it. */
export function probe(
  train: Train,
  periodMs: number,
): { probes: Probe[]; stop: () => void; end: () => void } {
  const probes = new Map<string, Probe>();
  const list: Probe[] = [];
  let isFeeding = false;
  const end = train.watch(({ way, loop, hex, fromMs, toMs, mark }: Sighting) => {
    if (way === 'fed' && isFeeding)
      probes.set(loop + hex, list[list.push({ loop, fromMs, toMs, mark, hasPassed: false }) - 1]!);
    else if (way === 'passed' && probes.has(loop + hex)) probes.get(loop + hex)!.hasPassed = true;
  });
  const timer = every(train.timers, periodMs, () => {
    const body = Buffer.alloc(BODY_BYTES);
    body.writeUInt32BE(Math.floor(train.timers.now() * 10) % 2 ** 32, 4);
    // Whole frames would not fit into so short a period.
    const frame =
      periodMs < 1
        ? body.subarray(0, SHORT_BYTES)
        : ({ type: 'response', to: 0, from: 0, serial: 0, body } as const);
    isFeeding = true;
    for (const loop of LOOPS) train.feed(loop, frame);
    isFeeding = false;
  });
  return { probes: list, stop: () => timer.cancel(), end };
}

/** For how long a loop was blocked, from the first probe that was lost to the last. A flaw if that cannot be told. */
export function blockageOf(probes: readonly Probe[]): Interval | string {
  const [first, last] = [
    probes.findIndex(({ hasPassed }) => !hasPassed),
    probes.map(({ hasPassed }) => hasPassed).lastIndexOf(false),
  ];
  if (first < 0) return 'the ring was never held';
  if (first === 0) return 'frames did not pass beforehand';
  if (last === probes.length - 1) return 'the ring was still held at the end';
  return timeInterval(
    probes[last]!.fromMs - probes[first]!.toMs,
    probes[last + 1]!.toMs - probes[first - 1]!.fromMs,
  );
}
