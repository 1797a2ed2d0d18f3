// Puts two records on one clock.
import { toMicrosecond } from '../time/clock.js';
import { toleranceOf } from './mapping.js';
import type { Alignment } from './result.js';
import { MOST_DRIFT_PPM, type Rules } from './rules.js';
import { edgesOf, indexAfter, median, spanOf, traceOf, type Both, type Side, type Trace } from './trace.js';
import { captures, fitsAny } from './wildcard.js';

const MOST_CANDIDATES = 6000;
const MOST_VOTERS = 200;
/** Edges this near each other count towards the same offset. */
const NEAR_MS = 500;

/** The times at which one signal went to one value. */
type Series = Both<number[]>;

function seriesOf(sides: Both<Side>, pattern: string, rules: Rules): Series[] {
  return Object.entries(sides.a.traces).flatMap(([name, a]) => {
    const b = traceOf(sides.b, name);
    if (!b || !captures(pattern, name) || rules.ignore.some(({ signals }) => fitsAny(signals, name)))
      return [];
    const { value: tolerance } = toleranceOf(rules, name, a.unit);
    const series = new Map<string, Series>();
    for (const [side, trace] of [
      ['a', a],
      ['b', b],
    ] as const) {
      for (const { atMs, value } of edgesOf(trace, tolerance)) {
        // An analogue step never ends at quite the same reading.
        const key = tolerance > 0 ? '' : String(value);
        if (!series.has(key)) series.set(key, { a: [], b: [] });
        series.get(key)![side].push(atMs);
      }
    }
    return [...series.values()].filter((times) => times.a.length > 0 && times.b.length > 0);
  });
}

/** From this time to the nearest of some others. */
function missMs(timesMs: number[], timeMs: number): number {
  const index = indexAfter(timesMs, timeMs);
  const [backMs, onMs] = [(timesMs[index - 1] ?? -Infinity) - timeMs, (timesMs[index] ?? Infinity) - timeMs];
  return -backMs <= onMs ? backMs : onMs;
}

/** Pairs that may be the same event. The rarest edges come first, as they have the fewest false partners. */
function candidatesOf(series: Series[]): { atMs: number; offsetMs: number }[] {
  const candidates = [];
  for (const { a, b } of series.toSorted((x, y) => x.a.length - y.a.length)) {
    for (const atMs of new Set([b[0]!, b[b.length >> 1]!, b.at(-1)!]))
      for (const aMs of a)
        if (candidates.push({ atMs, offsetMs: aMs - atMs }) >= MOST_CANDIDATES) return candidates;
  }
  return candidates;
}

function find(series: Series[], signal: string, originMs: number, isDriftFitted: boolean): Alignment {
  const edges = series.flatMap(({ a, b }) => b.map((atMs) => ({ a, atMs }))).sort((x, y) => x.atMs - y.atMs);
  const count = Math.min(MOST_VOTERS, edges.length);
  const voters = Array.from(
    { length: count },
    (_, index) => edges[Math.round((index * (edges.length - 1)) / (count - 1 || 1))]!,
  );
  const reachMs = (apartMs: number): number => NEAR_MS + (Math.abs(apartMs) * MOST_DRIFT_PPM) / 1e6;
  let best = { atMs: 0, offsetMs: 0, score: 0 };
  for (const { atMs, offsetMs } of candidatesOf(series)) {
    let score = 0;
    for (const voter of voters)
      score += 1 / (1 + (missMs(voter.a, voter.atMs + offsetMs) / reachMs(voter.atMs - atMs)) ** 2);
    if (score > best.score) best = { atMs, offsetMs, score };
  }
  const pairs = edges
    .map(({ a, atMs }) => ({ atMs, offsetMs: best.offsetMs + missMs(a, atMs + best.offsetMs) }))
    .filter(({ atMs, offsetMs }) => Math.abs(offsetMs - best.offsetMs) <= reachMs(atMs - best.atMs));

  // Medians, so that the edges which really differ do not pull the clocks.
  const half = Math.ceil(pairs.length / 2);
  const slopes = pairs
    .slice(half)
    .map((late, index) => (late.offsetMs - pairs[index]!.offsetMs) / (late.atMs - pairs[index]!.atMs))
    .filter(Number.isFinite);
  const seenPpm = isDriftFitted ? Math.round(median(slopes) * 1e12) / 1e6 : 0;
  const driftPpm = Math.abs(seenPpm) <= MOST_DRIFT_PPM ? seenPpm + 0 : 0;
  const offsetsMs = pairs.map(({ atMs, offsetMs }) => offsetMs - ((atMs - originMs) * driftPpm) / 1e6);
  const offsetMs = toMicrosecond(median(offsetsMs)) + 0;
  const residualMs = toMicrosecond(
    offsetsMs.reduce((most, other) => Math.max(most, Math.abs(other - offsetMs)), 0),
  );
  return {
    method: 'found',
    offsetMs,
    driftPpm,
    originMs,
    found: { signal, pairs: pairs.length, residualMs, isDriftFitted },
  };
}

export function alignmentOf(sides: Both<Side>, rules: Rules): Alignment {
  const { offset, signal, drift } = rules.align ?? {};
  const plain = { offsetMs: 0, driftPpm: 0, originMs: spanOf(Object.values(sides.b.traces)).fromMs };
  if (offset !== undefined)
    return { method: 'stated', ...plain, offsetMs: offset, driftPpm: typeof drift === 'number' ? drift : 0 };
  if (signal === undefined) return { method: 'none', ...plain };
  const series = seriesOf(sides, signal, rules);
  return series.length > 0
    ? find(series, signal, plain.originMs, drift === 'auto')
    : { method: 'not-found', ...plain };
}

/** B on A's clock. */
export function shifted(
  { name, traces }: Side,
  { offsetMs, driftPpm, originMs }: Omit<Alignment, 'method'>,
): Side {
  if (offsetMs === 0 && driftPpm === 0) return { name, traces };
  const shift = (timeMs: number): number =>
    toMicrosecond(timeMs + offsetMs + ((timeMs - originMs) * driftPpm) / 1e6);
  const move = (trace: Trace): Trace => ({
    ...trace,
    fromMs: shift(trace.fromMs),
    toMs: shift(trace.toMs),
    changes: trace.changes.map(({ atMs, value, earliestMs }) => ({
      atMs: shift(atMs),
      value,
      ...(earliestMs !== undefined && { earliestMs: shift(earliestMs) }),
    })),
  });
  return {
    name,
    traces: Object.fromEntries(Object.entries(traces).map(([signal, trace]) => [signal, move(trace)])),
  };
}
