// Simulates each system on one line, with no device.
import { packageFile } from 'safeside';
import {
  askersOf,
  loadLine,
  loadStock,
  positionOf,
  Railway,
  type Line,
  type Stock,
  type Style,
  type Train,
} from 'safeside/line';
import { ClosureLog } from '../../utcs/closures.js';
import { applicationsOf } from '../applications.js';
import type { Contender } from './contenders.js';

/** Drivers keep this far below the speed that they are allowed. */
const BELOW_KMH = 3;
const START_M = 500;
const WAKING_MS = 5000;
const RUN_UP_S = 8;
const LONGEST_RUN_MS = 600_000;
const LONGEST_HEADWAY_S = 256;
/** On the line of the comparison: the rear of a standing train, 100 m beyond a signal, and the start of the run to the crossing. */
const REAR_M = 2500;
const CALLING_FROM_M = 5500;

/** A line, a type of train, and the speed that it is allowed. */
export interface Course {
  line: Line;
  stock: Stock;
  kmh: number;
}

export interface Stop {
  /** Of the train ahead. Undefined if it passed a signal at stop, or the end of its path. */
  shortM: number | undefined;
  applications: number;
  isEmergency: boolean;
  /** Second by second. `tripped` is the safety monitor that it tripped, or `none`. */
  samples: { second: number; kmh: number; beforeTrainM: number; brake: number | string; tripped: string }[];
}

const loaded = new Map<string, Omit<Course, 'kmh'>>();

/** Above the speed of the commuter line, it is the high-speed one. */
export function courseAt(kmh = 90): Course {
  const [name, type] = kmh > 90 ? ['atp-high-speed', 'high-speed'] : ['atp-comparison', 'commuter'];
  if (!loaded.has(name)) {
    const { line } = loadLine(packageFile('lines', `${name}.yaml`));
    loaded.set(name, { line, stock: loadStock(packageFile('lines', 'trains', `${type}.yaml`)).stock });
  }
  return { ...loaded.get(name)!, kmh };
}

const speedOf = ({ kmh }: Course): number => (kmh - BELOW_KMH) / 3.6;

/** Trains under one system, which stand until their units have woken. */
class Trial {
  readonly railway: Railway;
  readonly trains: Train[];

  constructor(
    private readonly contender: Contender,
    private readonly course: Course,
    placesM: number[],
    calls = false,
  ) {
    const railway = (this.railway = new Railway(course.line));
    const fit = contender.equip(railway);
    this.trains = placesM.map((atM, index) =>
      railway.place(
        String(index + 1),
        course.stock,
        positionOf(course.line, `main ${atM.toFixed(1)} m`, 'up'),
      ),
    );
    for (const train of this.trains) fit(train, calls);
    railway.advanceTo(WAKING_MS);
  }

  /** Brings trains up to speed together, far faster than they could. At once would outrun a path that grows with speed. */
  start(trains: Train[], style: Style): void {
    const { railway, course } = this;
    for (let second = 1; second <= RUN_UP_S && !trains.some(({ enforced }) => enforced); second++) {
      for (const train of trains) {
        railway.change(train, () => (train.speedMps = (speedOf(course) * second) / RUN_UP_S));
        railway.dispatch(train, style);
      }
      railway.advanceTo(railway.now() + 1000);
    }
  }

  /** Until that is so, or a monitor trips. */
  runUntil(isOver: () => boolean): void {
    const { railway } = this;
    while (!isOver() && !railway.breach) {
      if (railway.now() > LONGEST_RUN_MS) throw new Error(`A run under ${this.contender.title} did not end`);
      railway.advanceTo(railway.now() + 1000);
    }
  }
}

/** The inattentive driver keeps the speed, confirms every alarm, and runs at a signal with a train behind it. */
export function stopOf(contender: Contender): Stop {
  const course = courseAt();
  const trial = new Trial(contender, course, [START_M, REAR_M + course.stock.lengthM]);
  const train = trial.trains[0]!;
  const applications = applicationsOf(trial.railway, train);
  trial.start([train], 'asleep');
  if (train.speedMps < speedOf(course) - 0.01)
    throw new Error(`${contender.title} did not let the train get up to speed`);
  const samples: Stop['samples'] = [];
  const sample = (): number =>
    samples.push({
      second: Math.round(trial.railway.now() / 1000),
      kmh: Math.ceil(36 * train.speedMps) / 10,
      beforeTrainM: Math.round(REAR_M - train.placeM),
      brake: train.enforced ?? 0,
      tripped: trial.railway.breach?.monitor ?? 'none',
    });
  trial.runUntil(() => sample() > 0 && train.speedMps === 0);
  return {
    samples,
    shortM: trial.railway.breach ? undefined : REAR_M - train.placeM,
    applications: applications.length,
    isEmergency: applications.some(({ isEmergency }) => isEmergency),
  };
}

function isHindered(contender: Contender, course: Course, headwayS: number): boolean {
  const gapM = headwayS * speedOf(course);
  if (gapM <= course.stock.lengthM) return true;
  const trial = new Trial(contender, course, [START_M, START_M + gapM]);
  const { railway, trains } = trial;
  const follower = trains[0]!;
  const applications = applicationsOf(railway, follower);
  let hasCaution = false;
  if (contender.isLineside) {
    // The signal is read just before the train puts it back to stop.
    railway.listeners.push({
      passed: (train, { signal }) =>
        (hasCaution ||=
          train === follower &&
          signal !== undefined &&
          railway.wayside.signals[signal.index]!.shown !== 'clear'),
    });
  }
  trial.start(trains, 'asleep');
  const endM = follower.runM + 2 * course.line.blocks[1]!.lengthM;
  const isHeld = (): boolean => hasCaution || applications.length > 0 || follower.speedMps === 0;
  // Over two blocks, the follower meets every phase of the block ahead clearing.
  trial.runUntil(() => isHeld() || follower.runM > endM);
  return isHeld() || railway.breach !== undefined;
}

/** On plain line at a steady speed. The follower is hindered at the first, and not at the second. */
export function headwayOf(contender: Contender, course = courseAt()): [number, number] {
  const seconds: [number, number] = [0, course.kmh > 90 ? LONGEST_HEADWAY_S : LONGEST_HEADWAY_S / 2];
  if (isHindered(contender, course, seconds[1]))
    throw new Error(`${contender.title} hinders a train even at a headway of ${seconds[1]} s`);
  while (seconds[1] - seconds[0] > 1) {
    const middleS = (seconds[0] + seconds[1]) / 2;
    seconds[isHindered(contender, course, middleS) ? 0 : 1] = middleS;
  }
  return seconds;
}

/** How long the road is closed for a train that calls at the station before the crossing. That takes a driver who is awake. */
export function closedTimeOf(contender: Contender): number {
  const trial = new Trial(contender, courseAt(), [CALLING_FROM_M], true);
  const { railway } = trial;
  const log = new ClosureLog(railway, 'X1');
  if (askersOf(railway.wayside.crossings[0]!).length > 0)
    throw new Error(`Under ${contender.title}, the crossing is closed before the run begins`);
  trial.start(trial.trains, 'timetable');
  trial.runUntil(() => log.closedMs > 0 && !log.isClosed);
  if (railway.breach) throw new Error(`Under ${contender.title}, ${railway.breach.text}`);
  return log.closedMs / 1000;
}
