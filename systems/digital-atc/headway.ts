// Finds the minimum headway by simulation.
import { InputError } from 'safeside';
import {
  planJourney,
  positionsOf,
  Railway,
  type Journey,
  type Line,
  type Plan,
  type Position,
  type Stock,
} from 'safeside/line';
import { AtcLine } from './atc-line.js';
import { equip, type System } from './fleet.js';

export const RESOLUTION_S = 0.5;
const LONGEST_S = 1024;
const LONGEST_RUN_MS = 24 * 3_600_000;

/** Two trains of one type, each from a stand at one place to another, calling at every station. */
export interface Service {
  line: Line;
  stock: Stock;
  from: string;
  to: string;
  dwellMs: number;
}

export interface Headway {
  /** The follower is hindered at the first, and not at the second. */
  seconds: [number, number];
  /** Where it is first hindered at the shorter one. */
  place: string;
}

export function startOf({ line, from }: Service): Position {
  const positions = positionsOf(line, from);
  return positions.find(({ way }) => way.heading === 'up') ?? positions[0]!;
}

export function planOf(service: Service): Plan & Journey {
  const { line, to, dwellMs } = service;
  const timetable = new Map(line.stations.map(({ name }) => [name, { dwellMs, departsMs: 0 }]));
  return { ...planJourney(line, startOf(service), to, true), timetable };
}

/** Where ATC first brakes a train for the one ahead. Undefined if it gets through. Without a headway, one train runs alone. */
function hindrance(service: Service, system: System, headwayS?: number): string | undefined {
  const railway = new Railway(service.line);
  const atc = new AtcLine(railway);
  let place: string | undefined;
  const start = (name: string): ReturnType<Railway['place']> => {
    const train = railway.place(name, service.stock, startOf(service));
    equip(atc, train, system);
    railway.dispatch(train, 'timetable', planOf(service));
    return train;
  };
  const leader = start('leader');
  railway.advanceTo(1000 * (headwayS ?? 0));
  if (headwayS !== undefined && leader.runM <= service.stock.lengthM) return 'the start';
  const train = headwayS === undefined ? leader : start('follower');
  atc.watchers.push((one, { reason }) => {
    if (one === train && reason === 'stopping-point' && !train.driver!.isDwelling) place ??= train.place;
  });
  // Once the leader has arrived, it would be in the way at any headway.
  while (
    !place &&
    leader.driver!.arrivedMs === undefined &&
    railway.now() < LONGEST_RUN_MS &&
    !railway.breach
  )
    railway.advanceTo(railway.now() + 1000);
  if (railway.breach && !place && headwayS === undefined)
    throw new InputError(`the service cannot be run: ${railway.breach.text}.`);
  return place ?? railway.breach?.text;
}

/** The shortest interval at which ATC never brakes the second train because of the first. */
export function minimumHeadway(service: Service, system: System): Headway {
  const alone = hindrance(service, system);
  if (alone)
    throw new InputError(
      `${system} ATC brakes even a lone train for its stopping point, at ${alone}. End the run sooner.`,
    );
  const result: Headway = { seconds: [0, LONGEST_S], place: 'the start' };
  while (result.seconds[1] - result.seconds[0] > RESOLUTION_S) {
    const middleS = (result.seconds[0] + result.seconds[1]) / 2;
    const place = hindrance(service, system, middleS);
    result.seconds[place ? 0 : 1] = middleS;
    result.place = place ?? result.place;
  }
  return result;
}
