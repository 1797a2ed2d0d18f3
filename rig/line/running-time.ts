// Works out a train's fastest run.
import { InputError } from '../core/input-error.js';
import { isOutside, type Line, type Way } from './model/line.js';
import { positionsOf, type Position } from './model/lookup.js';
import type { Stock } from './model/stock.js';
import { planJourney, type Plan } from './running/journey.js';
import { Railway, type RailwayListener } from './running/railway.js';

export interface FastestRun {
  runningTimeS: number;
  distanceM: number;
  from: string;
  to: string;
}

/** The start of the first track, or the first place at which the whole train fits on it. */
function usualStart(line: Line, stock: Stock): Position {
  const { name } = line.tracks[0]!;
  const [start] = positionsOf(line, `${name} 0 m`) as [Position];
  return start.way.opposite.next ? start : positionsOf(line, `${name} ${stock.lengthM} m`)[0]!;
}

/** Straight on, to the end of the line or once round it. */
function usualJourney(start: Position): Plan {
  const ways = new Set<Way>([start.way]);
  let way = start.way;
  const byHand: Plan['byHand'] = [];
  for (; way.next && !isOutside(way.next) && !ways.has(way.next); way = way.next) {
    ways.add(way.next);
    if (way.points) byHand.push({ points: way.points, lie: way.trails ?? 'normal' });
  }
  return {
    ways: [...ways],
    routes: [],
    byHand,
    destination: { way, intoM: way.lengthM, name: '', isExit: false },
  };
}

function planBetween(line: Line, starts: Position[], to: string | undefined): [Position, Plan] {
  let refusal: unknown;
  for (const start of starts) {
    try {
      return [start, to === undefined ? usualJourney(start) : planJourney(line, start, to, false)];
    } catch (error) {
      refusal ??= error;
    }
  }
  throw refusal;
}

/** From stand to stand, flat out, calling nowhere and heeding no signal. */
export function fastestRun(
  line: Line,
  stock: Stock,
  ends: { from?: string; to?: string } = {},
  watch?: (railway: Railway) => RailwayListener,
): FastestRun {
  const [start, plan] = planBetween(
    line,
    ends.from === undefined ? [usualStart(line, stock)] : positionsOf(line, ends.from),
    ends.to,
  );
  const railway = new Railway(line, 0, false);
  if (watch) railway.listeners.push(watch(railway));
  const train = railway.place(stock.name, stock, start);
  const from = train.place;
  railway.dispatch(train, 'flat-out', plan);
  while (train.driver!.arrivedMs === undefined && railway.nextEventMs < Infinity)
    railway.advanceTo(railway.nextEventMs);

  const { arrivedMs } = train.driver!;
  if (arrivedMs === undefined)
    throw new InputError(
      railway.breach
        ? `the run could not be made: ${railway.breach.text}.`
        : `the train stalls at ${train.place}.`,
    );
  return {
    runningTimeS: Math.round(arrivedMs) / 1000,
    distanceM: Math.round(10 * train.runM) / 10,
    from,
    to: train.place,
  };
}
