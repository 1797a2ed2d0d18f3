// The layouts and periods of the protection units' links.
import { layoutsOf } from 'safeside/protocols';

export const { layoutFile } = layoutsOf(import.meta.url);

/** The rig's periods: of the vehicle's telegram, and of the word of a continuous system. */
export const VEHICLE_MS = 100;
export const WORD_MS = 200;

/** Nothing repeats a coil or a transponder, so its counter may be this far ahead. */
export const SPOT_WINDOW = 127;

/** What the ground tells a train, by field, in the units of its layout. */
export type Word = Readonly<Record<string, number>>;
