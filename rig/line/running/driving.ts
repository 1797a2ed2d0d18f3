// What a train knows of its driver.
import type { Route, Way } from '../model/line.js';

export const STYLES = ['timetable', 'flat-out', 'late-braking', 'asleep', 'reckless'] as const;

export type Style = (typeof STYLES)[number];

export interface Journey {
  /** The way in which it ends, and how far into that. Without one, the train runs on. */
  destination?: { way: Way; intoM: number; name: string; isExit: boolean };
  /** The routes that it still needs, in order. */
  routes: Route[];
  /** Without a timetable, a driver calls at every station, unless flat out. */
  timetable?: ReadonlyMap<string, { dwellMs: number; departsMs: number }>;
}

export interface Target {
  runM: number;
  speedMps: number;
  /** The deceleration to plan on, given the gradients on the way to it. */
  mps2: number;
  /** How much sooner than that curve the brake goes on, to allow for its build-up. */
  lagS: number;
}

export interface Driving {
  style: Style;
  readonly journey: Journey;
  /** What the train is braking for. */
  readonly target: Target | undefined;
  readonly departedMs: number;
  arrivedMs: number | undefined;
  readonly isDwelling: boolean;
  /** Gives the seconds until the next decision. */
  drive(): number;
}
