// Applies the rules that explain a difference by another signal.
import type { Value } from '../signals/signal.js';
import type { Rule } from './rules.js';
import {
  indexAfter,
  isAlike,
  isKnown,
  SIDES,
  stretchesOf,
  traceOf,
  type Both,
  type Side,
  type Trace,
} from './trace.js';

/** A rule about a pair of values, as it applies to one signal. */
export interface Allowance {
  rule: Rule;
  /** When its guard may begin or cease to hold. */
  cutsMs: number[];
  holdsAt(timeMs: number): boolean;
}

export function isAmong(value: Value | null, values: readonly Value[] = []): boolean {
  return isKnown(value) && values.some((other) => isAlike(value, other));
}

/** A guard's `*` is the element: what comes before the last dot of the guarded signal's name. */
export function guardName(rule: Rule, signal: string): string | undefined {
  return rule.while?.signal.replaceAll('*', () => signal.replace(/\.[^.]*$/, ''));
}

/** Times at which it begins to hold, and ceases, in turn. */
function turnsOf(trace: Trace, guard: NonNullable<Rule['while']>): number[] {
  const turnsMs: number[] = [];
  const stretches = stretchesOf(trace);
  // A trace's last instant is part of it.
  stretches.at(-1)!.toMs += 0.001;
  for (const { fromMs, toMs, value } of stretches) {
    if (!isAmong(value, guard.is)) continue;
    if (fromMs <= (turnsMs.at(-1) ?? -Infinity)) turnsMs.pop();
    else turnsMs.push(fromMs);
    turnsMs.push(toMs + guard['and-for']);
  }
  return turnsMs;
}

/** A guard that both sides have must hold in both. One that neither has never holds. */
export function allowanceOf(rule: Rule, signal: string, sides: Both<Side>): Allowance {
  const guard = rule.while;
  if (!guard) return { rule, cutsMs: [], holdsAt: () => true };
  const turns = (guard.side ? [guard.side] : SIDES)
    .flatMap((side) => traceOf(sides[side], guardName(rule, signal)!) ?? [])
    .map((trace) => turnsOf(trace, guard));
  return {
    rule,
    cutsMs: turns.flat(),
    holdsAt: (timeMs) => turns.length > 0 && turns.every((turnsMs) => indexAfter(turnsMs, timeMs) % 2 === 1),
  };
}
