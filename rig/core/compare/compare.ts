// Compares two records of the same signals.
import { alignmentOf, shifted } from './align.js';
import { remarksOf, verdictOf } from './findings.js';
import { guardName } from './guards.js';
import { likened, mapped } from './mapping.js';
import type { Compared, Comparison } from './result.js';
import { termsOf, type Rules } from './rules.js';
import { compareSignal } from './signal-comparison.js';
import { SIDES, traceOf, type Both, type Side, type Span } from './trace.js';
import { fitsAny } from './wildcard.js';

const ALWAYS = { fromMs: -Infinity, toMs: Infinity };

function sortNames(sides: Both<Side>, rules: Rules): { shared: string[]; leftOut: Comparison['leftOut'] } {
  const names = [...new Set(SIDES.flatMap((side) => Object.keys(sides[side].traces)))];
  const reasonOf = (name: string): string | undefined =>
    rules.ignore.find(({ signals }) => fitsAny(signals, name))?.reason;
  const shared = new Set(
    names.filter((name) => !reasonOf(name) && traceOf(sides.a, name) && traceOf(sides.b, name)),
  );
  const guards = new Set(
    rules.rules.flatMap((rule) =>
      [...shared].filter((name) => fitsAny(rule.signals, name)).map((name) => guardName(rule, name)),
    ),
  );
  const leftOut = names
    .filter((name) => !shared.has(name))
    .map((name): Comparison['leftOut'][number] => {
      const reason = reasonOf(name);
      if (reason) return { name, why: 'ignored', reason };
      return { name, why: guards.has(name) ? 'guard' : traceOf(sides.a, name) ? 'only-a' : 'only-b' };
    });
  return { shared: [...shared], leftOut };
}

/**
 * Compares two sides. Only what touches `window`, in A's time, is reported: a long record can be
 * judged in parts, each with a margin that shows how the differences at its ends begin and end.
 */
export function compare(first: Side, second: Side, rules: Rules, window: Span = ALWAYS): Compared {
  const ownA = mapped(first, rules.a);
  const ownB = likened(mapped(second, rules.b), ownA);
  const a = likened(ownA, ownB);
  const alignment = alignmentOf({ a, b: ownB }, rules);
  const sides = { a, b: shifted(ownB, alignment) };

  const { shared, leftOut } = sortNames(sides, rules);
  const each = shared.map((name) => compareSignal(name, sides, rules, window));
  const differences = each.flatMap((one) => one.differences).sort((x, y) => x.fromMs - y.fromMs);
  const facts = {
    alignment,
    signals: each.map(({ summary }) => summary),
    leftOut,
    differences,
    gaps: each.flatMap(({ gaps }) => gaps),
    rules: rules.rules.map((rule) => ({
      name: rule.name,
      reason: rule.reason,
      terms: termsOf(rule),
      uses: differences.filter((one) => one.status === 'explained' && one.rules.includes(rule.name)).length,
    })),
  };
  const instants = Math.min(
    ...SIDES.map((side) => new Set(each.flatMap(({ edgesMs }) => edgesMs[side])).size),
  );
  const remarks = remarksOf(facts, instants);
  return { ...sides, result: { ...verdictOf([{ ...facts, ...remarks }]), ...facts, ...remarks } };
}
