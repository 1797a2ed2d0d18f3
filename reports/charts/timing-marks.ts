// What a timing diagram draws around its lanes: faults, windows, stimuli and outcomes.
import type { Check } from '../../rig/core/checks/check.js';
import type { Interval } from '../../rig/core/checks/measurement.js';
import type { CheckResult } from '../../rig/core/journal/attempt.js';
import type { FaultSpan } from './fault-spans.js';
import { bands } from './fitting.js';
import { LANE_HEIGHT } from './lanes.js';
import { band, INK, label, line, RIGHT, shorten, VERDICT_INK, type Scale } from './svg.js';
import { signalsOf } from './traces.js';

export const TOP = 34;
/** Links beyond these share the last row. */
const MOST_FAULT_ROWS = 24;
const MOST_FAULT_WORDS = 4;
const MOST_TIPS = 10;

/** Where things lie in a diagram. The rows of `faulted` links come first. */
export interface Layout {
  x: Scale;
  stopMs: number;
  faulted: string[];
  names: string[];
}

/** By layer. */
export interface Marks {
  windows: string[];
  faults: string[];
  outcomes: string[];
}

export const faultRows = ({ faulted }: Layout): number => Math.min(faulted.length, MOST_FAULT_ROWS);
export const rowTop = (row: number): number => TOP + row * LANE_HEIGHT;
export const topOf = (layout: Layout, name: string): number =>
  rowTop(faultRows(layout) + layout.names.indexOf(name));
export const bottomOf = (layout: Layout): number => rowTop(faultRows(layout) + layout.names.length);

/** The time in which a check's change had to come, or for which its value had to hold. */
export function windowOf(check: Check): Interval | undefined {
  if (check.kind === 'becomes')
    return [check.origin.fromMs + (check.limitsMs[0] ?? 0), check.origin.fromMs + check.limitsMs[1]];
  if (check.kind === 'within') return [check.since.fromMs, check.since.fromMs + check.limitMs];
  if (check.kind === 'before') return [check.origin.fromMs, check.origin.fromMs + check.withinMs];
  return check.kind === 'stays' || check.kind === 'period' ? [check.fromMs, check.toMs] : undefined;
}

const lanesOf = (check: Check, { names }: Layout): string[] =>
  signalsOf(check).filter((name) => names.includes(name));

function outcomeMark({ check, outcome }: CheckResult, layout: Layout, mostLetters = Infinity): string[] {
  const name = lanesOf(check, layout).at(-1);
  if (!outcome?.seenMs || name === undefined) return [];
  const [from, to] = outcome.seenMs.map(layout.x) as Interval;
  const tip = shorten(outcome.message, mostLetters);
  return [band(from, to, topOf(layout, name) + 2, LANE_HEIGHT - 4, VERDICT_INK[outcome.verdict], tip)];
}

/** Each fault and check by itself. Undefined when there are plainly too many. */
export function singleMarks(proofs: CheckResult[], spans: FaultSpan[], layout: Layout): Marks | undefined {
  const { x, stopMs, faulted } = layout;
  const drawn = proofs.filter(({ check }) => 'origin' in check || lanesOf(check, layout).length > 0);
  if (drawn.length + spans.length > 3000 || faulted.length > MOST_FAULT_ROWS) return undefined;
  const faults = spans.flatMap(({ link, text, fromMs, toMs }) => {
    const top = rowTop(faulted.indexOf(link));
    const next = spans.find((other) => other.link === link && other.fromMs > fromMs);
    const room = Math.floor(((next ? x(next.fromMs) : RIGHT) - x(fromMs)) / 6);
    return [
      label(8, top + 23, shorten(`link ${link}`, 28)),
      band(x(fromMs), x(Math.min(toMs, stopMs)), top + 7, 24, INK.fault, text),
      label(x(fromMs) + 4, top + 23, shorten(text, Math.max(next ? 1 : 6, room)), { 'font-size': 11 }),
    ];
  });
  const windows = drawn.flatMap(({ check }) => {
    const window = windowOf(check);
    if (!window) return [];
    return lanesOf(check, layout).map((name) =>
      band(x(window[0]), x(window[1]), topOf(layout, name) + 3, LANE_HEIGHT - 6, INK.window),
    );
  });
  const outcomes = drawn.flatMap((proof) => {
    const at = 'origin' in proof.check ? [x(proof.check.origin.fromMs)] : [];
    return [
      ...at.map((origin) => line(origin, TOP - 4, origin, bottomOf(layout), INK.stimulus, '4 2')),
      ...outcomeMark(proof, layout),
    ];
  });
  return { windows, faults, outcomes };
}

function joinedFaults(spans: FaultSpan[], layout: Layout): string[] {
  const { x, stopMs, faulted } = layout;
  return faulted.slice(0, MOST_FAULT_ROWS).flatMap((first, row) => {
    const links = new Set(row === MOST_FAULT_ROWS - 1 ? faulted.slice(row) : [first]);
    const own = spans.filter(({ link }) => links.has(link));
    const places = own.map(({ fromMs, toMs }): Interval => [x(fromMs), x(Math.min(toMs, stopMs))]);
    const words = places.flatMap(([from, to], at) => {
      const isRoomy = to - from > 60 && from >= (places[at - 1]?.[1] ?? 0);
      const text = shorten(own[at]!.text, Math.floor((to - from) / 6));
      return isRoomy ? label(from + 4, rowTop(row) + 23, text, { 'font-size': 11 }) : [];
    });
    return [
      label(8, rowTop(row) + 23, links.size > 1 ? `${links.size} more links` : shorten(`link ${first}`, 28)),
      ...bands(places, rowTop(row) + 7, 24, INK.fault),
      ...words.slice(0, MOST_FAULT_WORDS),
    ];
  });
}

/** One path for each sort of mark in each row. Stimuli and passes are ticks, which leave the lanes to be seen. */
export function joinedMarks(proofs: CheckResult[], spans: FaultSpan[], layout: Layout): Marks {
  const { x, names } = layout;
  const placed = (interval: Interval | undefined): Interval[] =>
    interval ? [[x(interval[0]), x(interval[1])]] : [];
  const origins = proofs.flatMap(({ check }) =>
    'origin' in check ? placed([check.origin.fromMs, check.origin.fromMs]) : [],
  );
  const marks: Marks = {
    windows: [],
    faults: joinedFaults(spans, layout),
    outcomes: bands(origins, TOP - 6, 5, INK.stimulus),
  };
  const byLane = new Map(names.map((name) => [name, [] as CheckResult[]]));
  for (const proof of proofs) for (const name of signalsOf(proof.check)) byLane.get(name)?.push(proof);
  for (const [name, own] of byLane) {
    const top = topOf(layout, name);
    const windows = own.flatMap(({ check }) => placed(windowOf(check)));
    marks.windows.push(...bands(windows, top + 3, LANE_HEIGHT - 6, INK.window));
    for (const verdict of ['pass', 'inconclusive', 'fail'] as const) {
      const seen = own.flatMap(({ outcome }) => (outcome?.verdict === verdict ? placed(outcome.seenMs) : []));
      marks.outcomes.push(
        ...bands(seen, top + 2, verdict === 'pass' ? 3 : LANE_HEIGHT - 4, VERDICT_INK[verdict]),
      );
    }
  }
  const failures = proofs.filter(({ outcome }) => outcome?.verdict === 'fail').slice(0, MOST_TIPS);
  marks.outcomes.push(...failures.flatMap((proof) => outcomeMark(proof, layout, 300)));
  return marks;
}
