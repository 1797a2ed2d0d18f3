// Bounds the time at which bytes reached a serial port.
import type { EventEmitter } from 'node:events';
import type { Clock } from '../rig/core/time/clock.js';
import { arrivalByTurns, type Arrival } from './stream-link.js';

/** The most that a terminal gives in one read. */
const FULL_READ_BYTES = 4095;

/** The part of serialport's binding that is watched. Windows has no poller. */
export interface Binding {
  read(buffer: Buffer, offset: number, length: number): Promise<{ bytesRead: number; buffer: Buffer }>;
  poller?: EventEmitter;
}

/**
 * serialport reads on a worker thread, which a busy computer can hold up for any number of the event
 * loop's turns. So bytes are dated from the last time that the port was seen to be empty.
 */
export function serialArrival(binding: Binding, clock: Clock, openingMs: number): Arrival {
  const { poller } = binding;
  if (!poller) return arrivalByTurns(clock, 4, FULL_READ_BYTES);

  // Opening a port empties it.
  let emptyMs = openingMs;
  let sinceMs = emptyMs;
  /** The latest try at reading began after this. */
  let triedMs = emptyMs;
  let watchedSinceMs = Infinity;
  poller.on('readable', () => {
    const quietMs = clock.quietAtMs(1);
    if (quietMs > watchedSinceMs) emptyMs = quietMs;
    triedMs = clock.now();
  });
  // A try that finds nothing waits for "readable". While a write waits, the poller watches only for that.
  poller.on('newListener', (event) => {
    if (event === 'readable') emptyMs = triedMs;
    watchedSinceMs = event === 'readable' ? clock.now() : Infinity;
  });

  const read = binding.read.bind(binding);
  binding.read = async (buffer, offset, length) => {
    triedMs = clock.now();
    const result = await read(buffer, offset, length);
    sinceMs = emptyMs;
    if (result.bytesRead < Math.min(length, FULL_READ_BYTES)) emptyMs = triedMs;
    return result;
  };
  return () => sinceMs;
}
