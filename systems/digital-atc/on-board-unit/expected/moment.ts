// What a unit may show at one moment, given what it knows and how its train runs.
import type { Interval } from 'safeside';
import type { Figures } from '../parameters.js';
import { codeIn, type Knowledge } from './knowledge.js';
import { kmhOf, restrictionsOn, type Restriction } from './speeds.js';

/** How far a speed that is measured from a few samples of pulses may be from the true one. */
const SPEED_ERROR_KMH = 1;
/** A position that is less sure than this says nothing of the limit under the train. */
const WIDEST_M = 40;
/** A unit may look so far ahead to begin braking, and so far to keep its brake on. */
const [APPLY_S, KEEP_S] = [1.5, 5];
/** Below a restriction by so much, it does not begin to brake, and does not go on braking. */
const [APPLY_KMH, KEEP_KMH] = [3, 10];
/** A stopping pattern holds a standing train below the first speed, and no restriction does above the second. */
const [HOLDS_KMH, FREES_KMH] = [5, 10];

export interface Movement {
  /** What the wheels give. */
  kmh: number;
  kmhPerS: number;
  /** The wheels grip, and their pulses reach the unit. */
  isMeasured: boolean;
}

/** What the specification asks of the brakes and the lamp. */
export interface Duty {
  permittedKmh: Interval;
  mustBrake: boolean;
  mayApply: boolean;
  /** Those for which the service brake may be on. */
  grounds: Restriction[];
  mustWarn: boolean;
  mayWarn: boolean;
  isOverrun: boolean;
  mayOverrun: boolean;
}

export interface Place {
  /** The signals that have one right value. */
  exact: Record<string, number | string | boolean>;
  toGoM?: Interval;
  distanceM?: Interval;
  duty?: Duty;
}

function dutyOf(both: Restriction[][], { kmh, kmhPerS, isMeasured }: Movement, figures: Figures): Duty {
  const [near, far] = both as [Restriction[], Restriction[]];
  const all = [...near, ...far];
  const lowest = both.map((list) => Math.min(...list.map((one) => kmhOf(one))));
  const permittedKmh: Interval = [Math.min(...lowest), Math.max(...lowest)];
  const after = (one: Restriction, seconds: number): number => kmhOf(one, (kmh / 3.6) * seconds);
  const isSlow = (one: Restriction): boolean => kmhOf(one) <= FREES_KMH;
  const [warningS, toleranceS] = [figures['warning-time'] / 1000, figures['warning-tolerance'] / 1000];
  const [slowKmh, fastKmh] = isMeasured ? [kmh - SPEED_ERROR_KMH, kmh + SPEED_ERROR_KMH] : [0, Infinity];
  const risingKmh = isMeasured ? kmh + Math.max(0, kmhPerS) * APPLY_S : Infinity;
  return {
    permittedKmh,
    mustBrake: slowKmh > permittedKmh[1] || (isMeasured && kmh === 0 && kmhOf(far[0]!) < HOLDS_KMH),
    mayApply: all.some((one) => isSlow(one) || risingKmh > after(one, APPLY_S) - APPLY_KMH + 1e-3),
    grounds: all.filter((one) => isSlow(one) || fastKmh > after(one, KEEP_S) - KEEP_KMH),
    mustWarn:
      Math.abs(kmhPerS) < 0.1 &&
      far.some((one) => one.pattern && slowKmh > after(one, warningS - toleranceS)),
    mayWarn: all.some(
      (one) => one.pattern && (isSlow(one) || fastKmh + APPLY_KMH > after(one, warningS + toleranceS)),
    ),
    isOverrun: slowKmh > kmhOf(far[0]!) + figures['overrun-margin'] || (slowKmh > 0 && far[0]!.aheadM < 0),
    mayOverrun: kmh > 0 && (fastKmh > kmhOf(near[0]!) + figures['overrun-margin'] || near[0]!.aheadM <= 0),
  };
}

const WITHOUT_MESSAGE: Place = {
  exact: { board: 0, stop: 0, located: false },
  distanceM: [0, 0],
  duty: {
    ...{ permittedKmh: [0, 0], grounds: [] },
    ...{ mustBrake: false, mustWarn: false, isOverrun: false },
    ...{ mayApply: true, mayWarn: true, mayOverrun: false },
  },
};

export function placeOf({ use, path, toGoM }: Knowledge, movement: Movement, figures: Figures): Place {
  if (!use) return WITHOUT_MESSAGE;
  // The unit may work ahead to its next sample.
  const [slackM, leadM] = [figures['position-tolerance'], movement.kmh / 36];
  const within: Interval = toGoM ? [toGoM[0] - slackM - leadM, toGoM[1] + slackM] : [0, 0];
  const both = within.map((oneM) => restrictionsOn(path, oneM));
  for (const list of toGoM ? [] : both)
    list.push({ reason: 'no-position', toKmh: figures['unlocated-speed'], aheadM: 0 });
  return {
    exact: {
      board: 1 + (use.slot >> 1),
      side: use.slot & 1 ? 'new' : 'old',
      version: use.zone.version,
      company: use.database.company,
      block: codeIn(path[0]!.name),
      stop: codeIn(path.at(-1)!.name),
      located: toGoM !== undefined,
    },
    toGoM: within,
    distanceM: both.map(([stop]) => Math.min(0xffff, Math.max(0, stop!.aheadM))) as Interval,
    duty: within[1] - within[0] < WIDEST_M + leadM ? dutyOf(both, movement, figures) : undefined,
  };
}

export interface Moment extends Movement {
  atMs: number;
  /** Undefined where the specification leaves open what the unit knows. */
  place?: Place;
  accepted?: number;
  /** The causes for which the emergency brake may be on, and those for which it must be by now. */
  possible: string[];
  due: string[];
}
