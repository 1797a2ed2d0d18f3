// A link of several redundant paths. Each frame begins with one byte that has a bit for each path that it takes.
import type { Fault } from './fault.js';
import type { Link } from './link.js';

export const MAX_PATHS = 4;

/** Paths count from 1. */
export const maskOf = (paths: readonly number[]): number =>
  paths.reduce((mask, path) => mask | (1 << (path - 1)), 0);

export const pathsIn = (mask: number): number[] => [1, 2, 3, 4].filter((path) => mask & maskOf([path]));

export const allPaths = (count: number): number => (1 << count) - 1;

export function overPaths(mask: number, datagram: Uint8Array): Buffer {
  const frame = Buffer.allocUnsafe(1 + datagram.length);
  frame[0] = mask;
  frame.set(datagram, 1);
  return frame;
}

export const datagramOf = (frame: Buffer): Buffer => frame.subarray(1);

/** Makes one link of the links of each path. */
export function bundle(links: readonly Link[]): Link {
  return {
    send(frame, onLeft) {
      const chosen = links.filter((_, index) => frame[0]! & (1 << index));
      let waiting = chosen.length;
      for (const link of chosen) link.send(datagramOf(frame), () => --waiting === 0 && onLeft?.());
    },
    listen(listener) {
      links.forEach((link, index) =>
        link.listen({
          data: (bytes, sinceMs) => listener.data(overPaths(1 << index, bytes), sinceMs),
          lost: (cause) => listener.lost(`path ${index + 1}: ${cause}`),
        }),
      );
    },
    close: () => Promise.all(links.map((link) => link.close())).then(() => {}),
  };
}

/** Keeps a fault to some paths. Their copies go first, so that the device meets the fault before a sound copy. */
export function onPaths(paths: readonly number[], fault: Fault): Fault {
  const mask = maskOf(paths);
  return {
    text: `${fault.text} on ${paths.length === 1 ? 'path' : 'the paths'} ${paths.join(', ')}`,
    start(site) {
      const active = fault.start(site);
      return {
        intercept(frame, direction, pass) {
          const [chosen, rest] = [frame[0]! & mask, frame[0]! & ~mask];
          if (chosen) active.intercept(overPaths(chosen, datagramOf(frame)), direction, pass);
          if (rest) pass(overPaths(rest, datagramOf(frame)));
        },
      };
    },
  };
}
