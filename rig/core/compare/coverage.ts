// Finds the time that both records cover.
import { isAmong } from './guards.js';
import type { Tolerance } from './mapping.js';
import type { Gap } from './result.js';
import type { Rule, Rules } from './rules.js';
import {
  edgesOf,
  isAlike,
  isKnown,
  lengthMs,
  otherSide,
  overlapOf,
  SIDES,
  stretchesOf,
  type Both,
  type Span,
  type Trace,
} from './trace.js';

/**
 * The time in which differences are looked for. A log or a scenario often ends on an edge, so that
 * one is followed to the other side's next change: whatever came unseen, it cannot make a better match.
 */
export function reachOf(traces: Both<Trace>, tolerance: Tolerance, rules: Rule[]): Span {
  const overlap = overlapOf(traces.a, traces.b);
  const short = traces.a.toMs < traces.b.toMs ? 'a' : 'b';
  const long = traces[otherSide(short)];
  const last = traces[short].changes.at(-1)!;
  const index = long.changes.findLastIndex(({ atMs }) => atMs <= overlap.toMs);
  const held = long.changes[index];
  if (!held || last.atMs <= held.atMs || last !== edgesOf(traces[short]).at(-1)) return overlap;
  const [a, b] = short === 'a' ? [last.value, held.value] : [held.value, last.value];
  if (isAlike(a, b, tolerance.value) || rules.some((rule) => isAmong(a, rule.a) && isAmong(b, rule.b)))
    return overlap;
  return { ...overlap, toMs: long.changes[index + 1]?.atMs ?? long.toMs };
}

export function gapsOf(
  signal: string,
  traces: Both<Trace>,
  { reach, window }: Record<'reach' | 'window', Span>,
  tolerance: Tolerance,
  { span, 'shared-gaps': sharedGaps }: Rules,
): Gap[] {
  return SIDES.flatMap((side) => {
    const [own, other] = [traces[side], traces[otherSide(side)]];
    const missed = edgesOf(other, tolerance.value).filter(
      ({ atMs }) => atMs <= reach.fromMs || atMs > reach.toMs,
    );
    // A window must be covered even where both sides fall short of it.
    const wanted = Number.isFinite(lengthMs(window)) ? window : other;
    const ends = [
      { fromMs: wanted.fromMs, toMs: Math.min(own.fromMs, wanted.toMs) },
      { fromMs: Math.max(own.toMs, wanted.fromMs), toMs: wanted.toMs },
    ]
      .filter((end) => lengthMs(end) > 0)
      .map((end): Gap => {
        const isSlight =
          lengthMs(end) <= (tolerance.timeMs ?? 0) &&
          !missed.some(({ atMs }) => atMs >= end.fromMs && atMs <= end.toMs);
        return { signal, side, kind: 'not-covered', ...end, isDoubt: span === 'whole' && !isSlight };
      });
    const silences =
      sharedGaps === 'expected' ? stretchesOf(other).filter(({ value }) => value === null) : [];
    const isShared = (hole: Span): boolean =>
      silences.some(
        ({ fromMs, toMs }) =>
          Math.max(Math.abs(fromMs - hole.fromMs), Math.abs(toMs - hole.toMs)) <= (tolerance.timeMs ?? 0),
      );
    const holes = stretchesOf(own)
      .filter(({ value }) => !isKnown(value))
      .map(({ value, ...hole }): Gap => {
        const isInside = hole.fromMs <= other.toMs && hole.toMs >= other.fromMs;
        return {
          signal,
          side,
          kind: value === null ? 'blind' : 'unreadable',
          ...hole,
          isDoubt: (span === 'whole' || isInside) && !(value === null && isShared(hole)),
        };
      });
    return [...ends, ...holes];
  });
}
