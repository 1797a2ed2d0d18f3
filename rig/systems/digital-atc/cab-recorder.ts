import { toMicrosecond } from '../../core/clock.js';
import type { Journal } from '../../core/journal.js';
import type { CabSample } from '../../core/line-events.js';
import type { Train } from '../../line/running/train.js';
import type { AtcLine, Cab } from './atc-line.js';
import type { Circuit } from './circuits.js';

const CHANGE_MPS = 0.5;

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
export function recordCab(atc: AtcLine, train: Train, journal: Journal): void {
  let last: CabSample | undefined;
  atc.watchers.push((one, { notch, isApproaching, permittedMps, database }: Cab) => {
    const isAlike =
      last?.notch === notch &&
      last.isApproaching === isApproaching &&
      last.database === database &&
      Math.abs(last.permittedMps - permittedMps) < CHANGE_MPS;
    if (one !== train || isAlike) return;
    const ahead = stopAhead(atc, atc.railway.move(train));
    last = {
      type: 'cab',
      train: train.name,
      runM: Math.round(100 * train.runM) / 100,
      notch,
      isApproaching,
      permittedMps: Math.round(100 * permittedMps) / 100,
      stopM: ahead && Math.round(10 * (train.runM + ahead.toGoM)) / 10,
      database,
    };
    journal.record(last, toMicrosecond(atc.railway.now()));
  });
}
