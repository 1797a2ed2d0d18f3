// Cuts two traces into the stretches in which neither changes.
import type { Value } from '../signals/signal.js';
import { isAmong, type Allowance } from './guards.js';
import type { Cause } from './result.js';
import { cut, isAlike, isKnown, SIDES, type Both, type Change, type Span, type Trace } from './trace.js';

/** A time in which neither side changes, and no guard. */
export interface Piece extends Span, Both<Value | null> {
  state: 'unknown' | 'alike' | 'allowed' | 'different';
  /** The rule that allows it. */
  rule?: string;
  begunBy: Cause;
  /** The changes that began it. */
  edges: Change[];
}

/** Changes of one side at the same instant give pieces of no length, so that a glitch is not lost. */
export function piecesOf(
  traces: Both<Trace>,
  span: Span,
  tolerance: number,
  allowances: Allowance[],
): Piece[] {
  const changes = { a: cut(traces.a, span).changes, b: cut(traces.b, span).changes };
  const cutsMs = allowances.flatMap((allowance) => allowance.cutsMs).sort((x, y) => x - y);
  const next = { a: 0, b: 0, cut: 0 };
  const pieces: Piece[] = [];
  for (let fromMs = span.fromMs; fromMs <= span.toMs;) {
    const before = pieces.at(-1);
    if (before) before.toMs = fromMs;
    const changed = SIDES.filter((side) => changes[side][next[side]]?.atMs === fromMs);
    for (const side of changed) next[side]++;
    while ((cutsMs[next.cut] ?? Infinity) <= fromMs) next.cut++;

    const latest = { a: changes.a[next.a - 1]!, b: changes.b[next.b - 1]! };
    const [a, b] = [latest.a.value, latest.b.value];
    // The noise of an analogue signal is no edge beside a real step.
    const stepped = changed.filter((side) => !isAlike(latest[side].value, before?.[side] ?? null, tolerance));
    const movers = stepped.length > 0 ? stepped : changed;
    const rule = allowances.find(
      (allowance) =>
        isAmong(a, allowance.rule.a) && isAmong(b, allowance.rule.b) && allowance.holdsAt(fromMs),
    )?.rule.name;
    const isBlind = !isKnown(a) || !isKnown(b);
    const isSeen = !isBlind && before !== undefined && before.state !== 'unknown';
    pieces.push({
      fromMs,
      toMs: span.toMs,
      a,
      b,
      state: isBlind ? 'unknown' : isAlike(a, b, tolerance) ? 'alike' : rule ? 'allowed' : 'different',
      rule,
      begunBy: !isSeen ? 'unseen' : movers.length === 2 ? 'both' : (movers[0] ?? 'guard'),
      edges: isSeen ? movers.map((side) => latest[side]) : [],
    });
    fromMs = Math.min(
      changes.a[next.a]?.atMs ?? Infinity,
      changes.b[next.b]?.atMs ?? Infinity,
      cutsMs[next.cut] ?? Infinity,
    );
  }
  return pieces;
}

/** The longest runs of neighbours that have the same key, as the indexes at which each begins and has ended. */
export function runsOf<T>(
  items: readonly T[],
  key: (item: T) => unknown,
  from = 0,
  to = items.length,
): [number, number][] {
  const runs: [number, number][] = [];
  for (let index = from; index < to; index++) {
    if (index > from && key(items[index]!) === key(items[index - 1]!)) runs.at(-1)![1]++;
    else runs.push([index, index + 1]);
  }
  return runs;
}
