import { toMicrosecond } from '../../core/clock.js';
import type { Journal } from '../../core/journal.js';
import type { CabSample } from '../../core/line-events.js';
import type { Railway } from '../../line/running/railway.js';
import type { Train } from '../../line/running/train.js';

const CHANGE_MPS = 0.5;

/** What a train's protection shows and does. */
export interface Cab {
  notch: number | 'emergency';
  reason: string;
  isApproaching: boolean;
  permittedMps: number;
  /** Which database it works from, in words. */
  database: string;
}

/** Gives what puts one train's cab into a journal, for the charts. `toStopM` is the true distance to its stopping point. */
export function cabRecorder(
  railway: Railway,
  train: Train,
  journal: Journal,
  toStopM: () => number | undefined,
): (cab: Cab) => void {
  let last: CabSample | undefined;
  return ({ notch, isApproaching, permittedMps, database }) => {
    const isAlike =
      last?.notch === notch &&
      last.isApproaching === isApproaching &&
      last.database === database &&
      Math.abs(last.permittedMps - permittedMps) < CHANGE_MPS;
    if (isAlike) return;
    railway.move(train);
    const toGoM = toStopM();
    last = {
      type: 'cab',
      train: train.name,
      runM: Math.round(100 * train.runM) / 100,
      notch,
      notches: train.stock.service.notches,
      isApproaching,
      permittedMps: Math.round(100 * permittedMps) / 100,
      stopM: toGoM === undefined ? undefined : Math.round(10 * (train.runM + toGoM)) / 10,
      database,
    };
    journal.record(last, toMicrosecond(railway.now()));
  };
}
