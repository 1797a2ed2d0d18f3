// What each sort of supervision gets and gives.
import type { Word } from '../layouts.js';
import type { Vehicle } from '../vehicle.js';

export const REASONS = [
  'none',
  'tachometer',
  'no-signal',
  'unconfirmed',
  'overspeed',
  'overrun',
  'equipment',
] as const;

export type Reason = (typeof REASONS)[number];

/** All that a unit knows of its train now. */
export interface Moment {
  nowMs: number;
  runM: number;
  speedMps: number;
  vehicle: Vehicle;
  /** The button has gone down since the last ruling. One that is tied down does nothing. */
  isPressed: boolean;
}

export interface Ruling {
  permittedMps?: number;
  notch?: number;
  alarm?: boolean;
  /** Applies the emergency brake, until the train stands and the driver presses the button. */
  trip?: Reason;
}

/** What a system does with the words of its ground. */
export interface Supervision {
  /** Gives whether the word is one that it knows. */
  hear(word: Word, moment: Moment): boolean;
  supervise(moment: Moment): Ruling;
}
