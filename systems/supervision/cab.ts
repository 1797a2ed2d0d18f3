// Journals what a train's protection shows and does.
import { toMicrosecond, type CabSample, type Simulation, type Span } from 'safeside';
import { spansOf, type Railway, type Train, type Way } from 'safeside/line';

const CHANGE_MPS = 0.5;
/** The stopping point is looked at this often, and recorded when it has moved this far. */
const [SAMPLE_MS, CHANGE_M] = [1000, 20];

function spansAhead(railway: Railway, train: Train, distanceM: number): Span[] {
  const stretches: { way: Way; fromM: number; toM: number }[] = [];
  let [fromM, leftM] = [train.intoM, distanceM];
  for (let way: Way | undefined = train.way; way && leftM > 0; way = railway.following(way)) {
    const toM = Math.min(way.lengthM, fromM + leftM);
    stretches.push({ way, fromM, toM });
    [fromM, leftM] = [0, leftM - (toM - fromM) - 1e-6];
  }
  return spansOf(railway.line, stretches);
}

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
  simulation: Simulation,
  toStopM: () => number | undefined,
): (cab: Cab) => void {
  let last: CabSample | undefined;
  let lookedMs = 0;
  return ({ notch, reason, isApproaching, permittedMps, database }) => {
    const isAlike =
      last?.notch === notch &&
      last.isApproaching === isApproaching &&
      last.database === database &&
      Math.abs(last.permittedMps - permittedMps) < CHANGE_MPS;
    if (isAlike && railway.now() - lookedMs < SAMPLE_MS) return;
    lookedMs = railway.now();
    railway.move(train);
    const toGoM = toStopM();
    if (
      isAlike &&
      Math.abs((last!.stopM ?? -CHANGE_M) - (toGoM === undefined ? -CHANGE_M : train.runM + toGoM)) < CHANGE_M
    )
      return;
    last = {
      type: 'cab',
      train: train.name,
      runM: Math.round(100 * train.runM) / 100,
      notch,
      notches: train.stock.service.notches,
      isApproaching,
      permittedMps: Math.round(100 * permittedMps) / 100,
      stopM: toGoM === undefined ? undefined : Math.round(10 * (train.runM + toGoM)) / 10,
      authority: toGoM === undefined ? undefined : spansAhead(railway, train, toGoM),
      isStopping: (notch !== 0 && reason === 'stopping-point') || undefined,
      database,
    };
    simulation.record(last, toMicrosecond(railway.now()));
  };
}
