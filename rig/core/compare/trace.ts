// One signal of a record, as its changes.
import { UNREADABLE, type Value } from '../signals/signal.js';
import { tidy } from '../signals/units.js';

export interface Span {
  fromMs: number;
  toMs: number;
}

export interface Change {
  atMs: number;
  /** Null begins a blind gap. */
  value: Value | null;
  /** For a sampled signal: the change came at some instant from here until `atMs`. */
  earliestMs?: number;
}

/** One signal over a span. Its changes are in order, and it is blind until the first of them. */
export interface Trace extends Span {
  changes: Change[];
  unit?: string;
}

export interface Side {
  name: string;
  traces: Record<string, Trace>;
}

export const SIDES = ['a', 'b'] as const;
export type SideKey = (typeof SIDES)[number];
export type Both<T> = Record<SideKey, T>;

export const otherSide = (side: SideKey): SideKey => (side === 'a' ? 'b' : 'a');

/** Signals are named by users, and one may be called `constructor`. */
export function traceOf({ traces }: Side, name: string): Trace | undefined {
  return Object.hasOwn(traces, name) ? traces[name] : undefined;
}

export function isKnown(value: Value | null | undefined): value is Value {
  return value !== null && value !== undefined && value !== UNREADABLE;
}

/** A log does not say whether its 3 is a number or a name. */
export function isAlike(a: Value | null, b: Value | null, tolerance = 0): boolean {
  if (typeof a !== 'number' || typeof b !== 'number')
    return a === b || (a !== null && b !== null && String(a) === String(b));
  return a === b || (tolerance > 0 && tidy(Math.max(a, b)) <= tidy(Math.min(a, b) + tolerance));
}

/** The trace over another span: one change at its start, and then only real changes. */
export function cut(trace: Trace, { fromMs, toMs }: Span = trace): Trace {
  const changes: Change[] = [{ atMs: fromMs, value: null }];
  for (const change of trace.changes) {
    if (change.atMs > toMs) break;
    if (change.atMs <= fromMs) changes[0] = { atMs: fromMs, value: change.value };
    else if (change.value !== changes.at(-1)!.value) changes.push(change);
  }
  return { ...trace, fromMs, toMs, changes };
}

/** Each change, with the time for which it held. */
export function stretchesOf({ changes, toMs }: Trace): (Span & Pick<Change, 'value'>)[] {
  return changes.map(({ atMs, value }, index) => ({
    fromMs: atMs,
    toMs: changes[index + 1]?.atMs ?? toMs,
    value,
  }));
}

/** The changes from one known value to another. */
export function edgesOf({ changes }: Trace, tolerance = 0): Change[] {
  return changes.filter(({ value }, index) => {
    const before = changes[index - 1]?.value;
    return isKnown(before) && isKnown(value) && !isAlike(before, value, tolerance);
  });
}

export function spanOf(spans: readonly Span[]): Span {
  return {
    fromMs: spans.reduce((least, { fromMs }) => Math.min(least, fromMs), spans[0]?.fromMs ?? 0),
    toMs: spans.reduce((most, { toMs }) => Math.max(most, toMs), spans[0]?.toMs ?? 0),
  };
}

/** It ends before it begins if they do not meet. */
export function overlapOf(a: Span, b: Span): Span {
  return { fromMs: Math.max(a.fromMs, b.fromMs), toMs: Math.min(a.toMs, b.toMs) };
}

export const lengthMs = ({ fromMs, toMs }: Span): number => Math.max(0, toMs - fromMs);

/** The index of the first time that is later than this one. */
export function indexAfter(timesMs: readonly number[], timeMs: number): number {
  let [low, high] = [0, timesMs.length];
  while (low < high) {
    const middle = (low + high) >> 1;
    if (timesMs[middle]! <= timeMs) low = middle + 1;
    else high = middle;
  }
  return low;
}

export function median(numbers: readonly number[]): number {
  return numbers.toSorted((a, b) => a - b)[numbers.length >> 1] ?? 0;
}
