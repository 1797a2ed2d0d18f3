import type { Timers } from './clock.js';
import type { Direction } from './signal.js';

export type Pass = (frame: Buffer) => void;

/** What a fault may do to the link that it is on. */
export interface FaultSite {
  /** Ends with the scenario. */
  timers: Timers;
  /** Tells the rig that the fault changed the traffic. A fault that never does proves nothing. */
  hit(): void;
}

export interface ActiveFault {
  /** Decides what becomes of each frame: pass it on now, later, changed, twice, or not at all. */
  intercept(frame: Buffer, direction: Direction, pass: Pass): void;
}

export interface Fault {
  /** As a noun: `a cut`. */
  text: string;
  start(site: FaultSite): ActiveFault;
}

export function cut(only?: Direction): Fault {
  return {
    text: only ? `a cut of the frames ${only.replace('-', ' the ')}` : 'a cut',
    start: (site) => ({
      intercept: (frame, direction, pass) => (only && direction !== only ? pass(frame) : site.hit()),
    }),
  };
}
