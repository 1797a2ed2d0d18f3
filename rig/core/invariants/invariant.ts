// What must hold of a device at all times, as the plain data that the journal keeps.
import type { SequenceRule } from '../checks/sequence-rules.js';
import type { Concern } from '../journal/journal.js';
import type { Condition } from '../signals/condition.js';
import type { Values } from '../signals/signal.js';

/** Something about the past. It counts only where the journal shows that it was surely so. */
export type Premise<State, Time> =
  | State
  /** The device has had its power for long enough to have started. */
  | 'awake'
  /** The scenario has cut the frames to it on its own link. */
  | 'cut off'
  /** It is awake, none of its links has a fault, and the rig keeps time. */
  | 'undisturbed'
  | { all: Premise<State, Time>[] }
  | { any: Premise<State, Time>[] }
  /** It has been so without a break for that long. */
  | { held: Premise<State, Time>; for: Time }
  /** It is so, or was within that time. */
  | { once: Premise<State, Time>; within: Time }
  /** The first was so at some time, and the second has been ever since. */
  | { since: Premise<State, Time>; while: Premise<State, Time> };

export type Demand =
  /** These are not shown together. */
  | { never: Condition[] }
  /** Its value does not change. */
  | { steady: Condition }
  /** The device sends it at least this often, on a link that the rig has not disturbed. */
  | { sent: Condition; everyMs: number };

/** Those rules of a sequence that say something of any stretch of time. */
export type MessageRule = Extract<
  SequenceRule,
  { never: unknown } | { spacing: unknown } | { each: unknown }
>;

export interface Rule {
  /** A sentence of the specification. */
  name: string;
  concern?: Concern;
  premise: Premise<Condition, number>;
  demands: Demand[];
  /** What a simulator's stream of decoded messages must show. */
  messages?: { stream: string; rules: MessageRule[] };
}

/** The rules of one device in one scenario, and what judging them must know of the bench. */
export interface DeviceRules {
  device: string;
  /** Its own. */
  link?: string;
  rules: Rule[];
  /** Those that the rules name, with the values that they have at the start. */
  outputs: Values;
  /** Those of them that a simulator derives. */
  derived?: string[];
  /** For each signal that the rules name, and for the device by its name: the faulted links and the power cuts that put it out of the rig's reach. */
  outages: Record<string, { links: string[]; powerCuts: string[] }>;
  /** The longest that the device takes to start. */
  startMs: number;
}

/** `notice` names what the bench leaves unjudged. */
export type DeclaredRules = DeviceRules & { notice?: string };

export function partsOf<State extends object, Time>(premise: Premise<State, Time>): Premise<State, Time>[] {
  if (typeof premise === 'string') return [];
  if ('all' in premise) return premise.all;
  if ('any' in premise) return premise.any;
  if ('held' in premise) return [premise.held];
  if ('once' in premise) return [premise.once];
  return 'since' in premise ? [premise.since, premise.while] : [];
}

export const conditionsIn = (premise: Rule['premise']): Condition[] =>
  typeof premise !== 'string' && 'signal' in premise ? [premise] : partsOf(premise).flatMap(conditionsIn);

export const demandedBy = (demand: Demand): Condition[] =>
  'never' in demand ? demand.never : 'steady' in demand ? [demand.steady] : [demand.sent];
