// For how long a crossing has been closed to the road, which is from each call until its release.
import { every } from 'safeside';
import { askersOf, named, planJourney, Railway, type Line, type Train } from 'safeside/line';

const SAMPLE_MS = 100;
const LONGEST_RUN_MS = 3_600_000;

export class ClosureLog {
  closedMs = 0;
  isClosed = false;

  constructor(railway: Railway, name: string) {
    const state = railway.wayside.crossings[named('crossing', railway.line.crossings, name).index]!;
    every(railway, SAMPLE_MS, () => {
      this.isClosed = askersOf(state).length > 0;
      if (this.isClosed) this.closedMs += SAMPLE_MS;
    });
  }
}

/** The same for a like train that runs flat out from the same place under signals, alone. */
export function closedTimeS(line: Line, like: Train, to: string, crossing: string): number {
  const railway = new Railway(line);
  const [log, train] = [new ClosureLog(railway, crossing), railway.place(like.name, like.stock, like)];
  railway.dispatch(train, 'flat-out', planJourney(line, train, to, true));
  while (train.driver!.arrivedMs === undefined && !railway.breach && railway.now() < LONGEST_RUN_MS)
    railway.advanceTo(railway.now() + 1000);
  return log.closedMs / 1000;
}
