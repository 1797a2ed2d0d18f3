import { here } from './programs.js';

/** Arguments for Node, with which `memoryOf` can read a program's standard error. */
export const SAMPLING = ['--expose-gc', '--import', here('heap.mjs')];

export const memoryOf = (stderr) =>
  [...stderr.matchAll(/^memory (\d+) (\d+)/gm)].map(([, heap, resident]) => ({
    heapMb: heap / 1e6,
    residentMb: resident / 1e6,
  }));
