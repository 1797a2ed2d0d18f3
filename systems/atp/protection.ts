// What defines one protection system.
import type { CodeTable } from './codes.js';
import type { Outlook } from './ground/outlook.js';
import type { Rules, Situation } from './invariants/rules.js';
import type { Word } from './layouts.js';
import type { Supervision } from './on-board/supervision.js';

/** A train at a coil, magnet or transponder. */
export interface Passing {
  /** The signal that the spot belongs to shows stop. */
  isAtStop: boolean;
  timeMs: number;
}

/** Equipment that lies this far before every signal. It gives no word while it is dead. */
export interface Spot {
  beforeM: number;
  word(passing: Passing, outlook: Outlook): Word | undefined;
}

/** How the ground reaches a train: at spots, or all the time. */
export type Transmission =
  | {
      spots: readonly Spot[];
      /** What a train is told as it is switched on, in a system that would otherwise hold it to a crawl. */
      first?: (outlook: Outlook) => Word;
    }
  | {
      word: (outlook: Outlook) => Word;
      /** With more than one, the ground sends only what two channels agree on. */
      channels?: number;
    };

/** A protection system, as a choice of shared parts. */
export interface System {
  /** That of its kind of device. */
  name: string;
  title: string;
  /** Of kinds that share their scenarios. */
  family?: string;
  /** The file of its word, and the unit of each field. */
  layout: string;
  fields: Readonly<Record<string, string | undefined>>;
  codes?: CodeTable;
  transmission: Transmission;
  /** What the reference unit does, and what the rig holds any unit to. They share no logic. */
  supervision: (confirmMs?: number) => Supervision;
  rules: (situation: Situation) => Rules;
  /** Its alarm must be confirmed in time. */
  confirms?: boolean;
  /** It trips a train above a pattern, or keeps it to one with the service brake. */
  patterns?: 'checked' | 'followed';
  /** Its driver goes by the signals beside the line, and not by the cab. */
  isLineside?: boolean;
  /** It has no brake, so whatever would apply one sounds the alarm. */
  onlyWarns?: boolean;
  /** It tells the ground whether the train will call at the next station. */
  announces?: boolean;
  /** Its unit has three channels, and does what two agree on. */
  votes?: boolean;
}

export const isContinuous = ({ transmission }: System): boolean => 'word' in transmission;
