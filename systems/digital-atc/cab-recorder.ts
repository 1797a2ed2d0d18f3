// Journals the cab of a train under ATC.
import type { Simulation } from 'safeside';
import type { Train } from 'safeside/line';
import { cabRecorder } from '../supervision/cab.js';
import type { AtcLine } from './atc-line.js';
import type { Circuit } from './circuits.js';

/** The train's stopping point, and how far it really is from there. */
export function stopAhead(
  { ground, railway }: AtcLine,
  train: Train,
): { stop: Circuit; toGoM: number } | undefined {
  const own = ground.circuitOf(train);
  const stop = own && ground.stopOf(own);
  const way = stop?.ways.at(-1);
  const toGoM = way && railway.distanceTo(train, [{ way, intoM: way.lengthM }]);
  return toGoM === undefined ? undefined : { stop: stop!, toGoM };
}

/** Puts what the charts need of one train's protection into a journal. */
export function recordCab(atc: AtcLine, train: Train, simulation: Simulation): void {
  const record = cabRecorder(atc.railway, train, simulation, () => stopAhead(atc, train)?.toGoM);
  atc.watchers.push((one, cab) => one === train && record(cab));
}
