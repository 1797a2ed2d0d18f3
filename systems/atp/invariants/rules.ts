// What the specification says of one sort of system, as the rig holds a unit to it.
import type { Interval } from 'safeside';
import type { Word } from '../layouts.js';
import type { Allowances } from '../parameters.js';
import type { Vehicle } from '../vehicle.js';
import type { Motion } from './motion.js';
import type { Latch, Truth } from './truth.js';

export const TRIPS = ['unconfirmed', 'overspeed', 'overrun'] as const;

/** What the rules of a system share with those of every unit. */
export interface Situation {
  nowMs: number;
  readonly allowed: Allowances;
  readonly motion: Motion;
  vehicle: Vehicle | undefined;
  readonly trips: Record<(typeof TRIPS)[number], Latch>;
  /** A unit with a fault need not look for a trip. */
  fault: Truth;
}

/** Whether the button has gone down: at all, with the handle applied, and at a stand. */
export type Press = Record<'any' | 'confirms' | 'resets', Truth>;

/** The values that outputs may have. One that is left out is 0. */
export type Due = Partial<Record<'permitted' | 'notch' | 'alarm', Interval>>;

export interface Rules {
  /** `heard` is whether the unit has had it. Gives whether the word is known. */
  hear(word: Word, heard: Truth): boolean;
  press(press: Press): void;
  /** Sets the trips too. */
  due(): Due;
}
