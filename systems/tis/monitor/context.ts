// What the parts of the monitor share.
import type { RingFigures } from '../ring/figures.js';
import type { Allowances } from '../unit/allowances.js';
import type { Outline } from '../unit/outline.js';
import type { Fixture } from './fixture.js';
import type { Rule } from './invariants.js';
import type { Span } from './trace.js';

export interface Context {
  outline: Outline;
  /** Its number of cars is not used, since that is each session's own. */
  figures: RingFigures;
  allowed: Allowances;
  fixture: Fixture;
  /** One of the unit's parameters that is a time. */
  ms(name: string): number;
  /** Calls it once all is known that happened until this time, and so never if the scenario ends sooner. */
  later(atMs: number, judge: () => void): void;
  /** The span has all that the judgement rests on, so that a fault on a link in it excuses the unit. */
  depart(rule: Rule, span: Span, seen: string, allowed?: string): void;
}
