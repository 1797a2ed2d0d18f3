// Compares one signal of two records.
import { toMicrosecond } from '../time/clock.js';
import { gapsOf, reachOf } from './coverage.js';
import { allowanceOf } from './guards.js';
import { judgeLag, judgeTogether, partOf, type Ruling } from './lag.js';
import { toleranceOf, type Tolerance } from './mapping.js';
import { piecesOf, runsOf, type Piece } from './pieces.js';
import type { Difference, Gap, SignalResult } from './result.js';
import type { Rule, Rules } from './rules.js';
import {
  isAlike,
  lengthMs,
  overlapOf,
  SIDES,
  spanOf,
  type Both,
  type Side,
  type SideKey,
  type Span,
} from './trace.js';
import { fitsAny } from './wildcard.js';

const WORST_FIRST = ['unexplained', 'inconclusive', 'explained'] as const;

/** For each interval of difference, a ruling on each of its parts. */
function rulingsOf(pieces: Piece[], tolerance: Tolerance, delays: Rule[]): Ruling[][] {
  const differs = ({ state }: Piece): boolean => state === 'allowed' || state === 'different';
  return runsOf(pieces, differs).flatMap(([from, to]) => {
    if (!differs(pieces[from]!)) {
      return pieces
        .slice(from + 1, to)
        .filter(
          (piece, index) =>
            piece.begunBy === 'both' && !isAlike(piece.a, pieces[from + index]!.a, tolerance.value),
        )
        .map((piece) => [judgeTogether(piece, tolerance)]);
    }
    const parts = runsOf(pieces, ({ rule }) => rule, from, to).map(([begin, end]): Ruling => {
      const first = pieces[begin]!;
      return first.rule === undefined
        ? judgeLag(pieces.slice(begin, end), pieces[end], tolerance, delays)
        : { status: 'explained', part: partOf(first, pieces[end - 1]!, pieces[end]), rules: [first.rule] };
    });
    return [parts];
  });
}

function differenceOf(signal: string, rulings: Ruling[]): Difference[] {
  const status = WORST_FIRST.find((candidate) => rulings.some((ruling) => ruling.status === candidate));
  if (!status) return [];
  const { part } = rulings.find((ruling) => ruling.status === status)!;
  const rules = [...new Set(rulings.flatMap((ruling) => ruling.rules))];
  return [{ signal, status, ...spanOf(rulings.map((ruling) => ruling.part)), rules, part }];
}

/** A side has no value after its record has ended, so a difference is stated only up to there. */
function untilEnd(difference: Difference, { a, b }: Both<Span>): Difference {
  const [side, endMs] = a.toMs < b.toMs ? (['a', a.toMs] as const) : (['b', b.toMs] as const);
  if (difference.toMs <= endMs) return difference;
  const clip = ({ fromMs, toMs }: Span): Span => ({
    fromMs: Math.min(fromMs, endMs),
    toMs: Math.min(toMs, endMs),
  });
  const { part } = difference;
  return {
    ...difference,
    ...clip(difference),
    part: { ...part, ...clip(part), endedBy: part.toMs > endMs ? 'unseen' : part.endedBy },
    afterEnd: { side, forMs: toMicrosecond(difference.toMs - endMs) },
  };
}

/** Noise that creeps is movement too, so each value is held against the last that counted. */
function edgeTimesOf(pieces: Piece[], side: SideKey, tolerance: number): number[] {
  const timesMs = [];
  let held: Piece['a'] = null;
  for (const piece of pieces) {
    if (piece.begunBy !== 'unseen' && isAlike(piece[side], held, tolerance)) continue;
    if (piece.begunBy !== 'unseen') timesMs.push(piece.fromMs);
    held = piece[side];
  }
  return timesMs;
}

export function compareSignal(
  name: string,
  sides: Both<Side>,
  rules: Rules,
  window: Span,
): { summary: SignalResult; differences: Difference[]; gaps: Gap[]; edgesMs: Both<number[]> } {
  const traces = { a: sides.a.traces[name]!, b: sides.b.traces[name]! };
  const tolerance = toleranceOf(rules, name, traces.a.unit);
  const own = rules.rules.filter(({ signals }) => fitsAny(signals, name));
  const allowances = own.filter(({ late }) => !late).map((rule) => allowanceOf(rule, name, sides));
  const reach = reachOf(traces, tolerance, own);
  const pieces = piecesOf(traces, reach, tolerance.value, allowances);

  const isInWindow = ({ fromMs, toMs }: Span): boolean =>
    fromMs < window.toMs && (toMs > window.fromMs || fromMs >= window.fromMs);
  const rulings = rulingsOf(
    pieces,
    tolerance,
    own.filter(({ late }) => late),
  );
  const matched = rulings.flat().filter(({ status, part }) => status === 'matched' && isInWindow(part));
  const covered = overlapOf(overlapOf(traces.a, traces.b), window);
  const known = pieces.filter(({ state }) => state !== 'unknown');
  const [a = [], b = []] = SIDES.map((side) =>
    edgeTimesOf(pieces, side, tolerance.value).filter((atMs) => isInWindow({ fromMs: atMs, toMs: atMs })),
  );
  return {
    edgesMs: { a, b },
    summary: {
      name,
      toleranceMs: tolerance.timeMs ?? null,
      valueTolerance: tolerance.value,
      comparedMs: toMicrosecond(known.reduce((sum, piece) => sum + lengthMs(overlapOf(piece, covered)), 0)),
      edges: a.length + b.length,
      matchedEdges: matched.length,
      worstSkewMs: matched.reduce((most, { skewMs }) => Math.max(most, skewMs!), 0),
    },
    differences: rulings
      .flatMap((parts) => differenceOf(name, parts))
      .filter(isInWindow)
      .map((one) => untilEnd(one, traces)),
    gaps: gapsOf(name, traces, { reach, window }, tolerance, rules)
      .filter(isInWindow)
      .map((gap) => ({ ...gap, ...overlapOf(gap, window) })),
  };
}
