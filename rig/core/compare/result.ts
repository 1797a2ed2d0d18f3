// What a comparison found.
import type { Value } from '../signals/signal.js';
import type { Side, SideKey, Span } from './trace.js';

export type Agreement = 'agree' | 'differ' | 'inconclusive' | 'nothing-to-compare';

/** A's time = B's time + `offsetMs` + `driftPpm` millionths of B's time since `originMs`. */
export interface Alignment {
  method: 'none' | 'stated' | 'found' | 'not-found';
  offsetMs: number;
  driftPpm: number;
  originMs: number;
  /** The pairs of edges that it was found from, and how far the worst of them still lie apart. */
  found?: { signal: string; pairs: number; residualMs: number; isDriftFitted: boolean };
}

/** What began or ended a difference. It is `unseen` at a gap, and at an end of the time compared. */
export type Cause = SideKey | 'both' | 'guard' | 'unseen';

/** A longest interval in which the sides differ, other than a matched edge. Times are A's. */
export interface Difference extends Span {
  signal: string;
  status: 'explained' | 'unexplained' | 'inconclusive';
  /** The rules that explain it, or parts of it. */
  rules: string[];
  /** One side's record ends in it. The other's had not followed for this long after that. */
  afterEnd?: { side: SideKey; forMs: number };
  /** Its first part that no rule explains, or else its first part. */
  part: Span & { a: Value; b: Value; begunBy: Cause; endedBy: Cause };
}

/** Time for which one side says nothing about a signal. */
export interface Gap extends Span {
  signal: string;
  side: SideKey;
  kind: 'not-covered' | 'blind' | 'unreadable';
  /** False if the rules expect it, and for an end that is quiet and within the tolerance. */
  isDoubt: boolean;
}

export interface SignalResult {
  name: string;
  /** Null when none is stated: edges must then be seen at the same instant. */
  toleranceMs: number | null;
  valueTolerance: number;
  comparedMs: number;
  /** The edges of both sides in the time compared. With none, the signal shows no agreement. */
  edges: number;
  matchedEdges: number;
  /** The furthest that two matched edges may lie apart. */
  worstSkewMs: number;
}

export interface Comparison {
  verdict: Agreement;
  message: string;
  alignment: Alignment;
  signals: SignalResult[];
  /** The signals that were not compared. */
  leftOut: { name: string; why: 'only-a' | 'only-b' | 'guard' | 'ignored'; reason?: string }[];
  differences: Difference[];
  gaps: Gap[];
  /** `uses` counts the explained differences in which the rule had a part. */
  rules: { name: string; reason: string; terms: string; uses: number }[];
  /** Each of these keeps the verdict from being `agree`. */
  doubts: string[];
  notes: string[];
}

/** A result with what it was drawn from: both sides after mapping, on A's clock. */
export interface Compared {
  title?: string;
  a: Side;
  b: Side;
  result: Comparison;
}
