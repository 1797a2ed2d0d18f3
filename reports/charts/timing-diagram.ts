// Draws an attempt's signals against time.
import type { Attempt, CheckResult } from '../../rig/core/journal/attempt.js';
import { formatDuration } from '../../rig/core/signals/units.js';
import { bytesOf, markThinned, MOST_CHART_BYTES } from './fitting.js';
import { gauge, GAUGE_HEIGHT } from './gauges.js';
import { lane } from './lanes.js';
import { denseLane, GAP_INK, gapMarks, rareMarks } from './long-lanes.js';
import { band, INK, label, LEFT, line, picture, RIGHT, scaleOf, ticksOf, VERDICT_INK, WIDTH } from './svg.js';
import {
  bottomOf,
  faultRows,
  joinedMarks,
  rowTop,
  singleMarks,
  TOP,
  topOf,
  windowOf,
  type Layout,
  type Marks,
} from './timing-marks.js';
import { MOST_LANES, signalsOf, type Traces } from './traces.js';

const TITLE = 'Timing diagram';
/** Of more, those that changed most are drawn. */
const MOST_OUTPUTS = 10;
const MOST_GAUGES = 12;
/** The rest of a chart's size is left for the marks. */
const MOST_LANE_BYTES = 150_000;
/** A longer diagram points out rare named values, which could hide among the others. */
const SHORT_MS = 600_000;

function legend(): string[] {
  const entries: [string, string][] = [
    [INK.window, 'allowed or watched window'],
    [VERDICT_INK.pass, 'measured: pass'],
    [VERDICT_INK.fail, 'fail'],
    [VERDICT_INK.inconclusive, 'inconclusive'],
  ];
  let left = LEFT + 85;
  const keys = entries.flatMap(([fill, text]) => {
    const start = left;
    left += 40 + 6.3 * text.length;
    return [band(start, start + 14, 8, 12, fill), label(start + 19, 18, text, { 'font-size': 11 })];
  });
  return [
    line(LEFT + 4, 6, LEFT + 4, 22, INK.stimulus, '4 2'),
    label(LEFT + 12, 18, 'stimulus', { 'font-size': 11 }),
    ...keys,
  ];
}

/** Blind gaps say how well the rig looked, and would crowd out what it saw. */
function gaugesOf(proofs: CheckResult[], top: number): { parts: string[]; height: number } {
  const all = [...proofs]
    .sort((a, b) => Number(a.outcome?.verdict === 'pass') - Number(b.outcome?.verdict === 'pass'))
    .flatMap(({ check, outcome }) =>
      (outcome?.measurements ?? [])
        .filter(({ name }) => !name.endsWith('blind gap'))
        .map((measurement) => ({
          measurement,
          origin: check.kind === 'becomes' ? check.origin.text : undefined,
        })),
    );
  const shown = all.slice(0, MOST_GAUGES);
  const parts = shown.flatMap(({ measurement, origin }, index) =>
    gauge(measurement, top + index * GAUGE_HEIGHT, origin),
  );
  const height = shown.length * GAUGE_HEIGHT;
  if (all.length === shown.length) return { parts, height };
  return {
    parts: [...parts, label(LEFT, top + height + 12, `The table has ${all.length - shown.length} more.`)],
    height: height + 20,
  };
}

/** Lanes are drawn change by change if they are whole and there is room, or else column by column. */
function lanesOf(
  traces: Traces,
  units: Record<string, string>,
  layout: Layout,
  isLong: boolean,
): { gaps: string[]; lanes: string[]; isThinned: boolean } {
  const { names, x, stopMs } = layout;
  const rows = names.map((name) => {
    const isOutput = traces.stimulated.has(name);
    const trace = (isOutput ? traces.outputs : traces.inputs).get(name);
    const stretches = (trace?.items ?? [])
      .filter(({ fromMs }) => fromMs < stopMs || !isOutput)
      .map((stretch) => ({ ...stretch, toMs: Math.min(stretch.toMs, stopMs) }));
    const [unit, top, stroke] = [units[name] ?? '', topOf(layout, name), isOutput ? INK.stimulus : INK.trace];
    const whole = trace?.isThinned ? undefined : lane(name, stretches, unit, top, x, stroke);
    return { name, trace, stretches, unit, top, stroke, whole };
  });
  const isCrowded =
    rows.some(({ whole }) => !whole) || bytesOf(rows.flatMap(({ whole }) => whole!)) > MOST_LANE_BYTES;
  const drawn = { gaps: [] as string[], lanes: [] as string[], isThinned: false };
  for (const { name, trace, stretches, unit, top, stroke, whole } of rows) {
    const shown = stretches.filter(({ fromMs }) => fromMs <= stopMs);
    const isDense = !whole || (isCrowded && bytesOf(whole) > MOST_LANE_BYTES / 2 / rows.length);
    const step = rows.length > MOST_LANES / 2 ? 2 : 1;
    drawn.lanes.push(...(isDense ? denseLane(name, shown, unit, top, x, stroke, step) : whole));
    drawn.isThinned ||= isDense;
    drawn.gaps.push(...gapMarks(shown, top, x, isDense));
    if (!trace || !(isDense || isLong)) continue;
    drawn.lanes.push(...rareMarks(shown, (value) => trace.timesOf(value), top, x));
  }
  return drawn;
}

/** An attempt's signals against time, and under them each measurement against its limits. Undefined with neither. */
export function timingDiagram(
  attempt: Attempt,
  traces: Traces,
  units: Record<string, string>,
): string | undefined {
  const checks = [...attempt.checks.values()];
  const proofs = checks.filter(({ role }) => role === 'proof');
  const startMs = attempt.steps[0]?.startMs ?? attempt.startMs;
  const stopMs = attempt.teardownMs ?? attempt.endMs;
  // A window may end after the scenario, but a very long one must not squeeze the rest.
  const lastMs = Math.min(
    proofs.reduce((last, { check }) => Math.max(last, windowOf(check)?.[1] ?? 0), stopMs),
    startMs + 3 * (stopMs - startMs),
  );
  const spanMs = Math.max(1, (lastMs - startMs) * 1.02);
  const x = scaleOf(startMs - spanMs * 0.02, startMs + spanMs);

  const inputs = [...new Set([...checks.flatMap(({ check }) => signalsOf(check)), ...traces.tried])];
  const changesOf = (name: string): number => traces.outputs.get(name)!.changes;
  const busiest = [...traces.stimulated].sort((a, b) => changesOf(b) - changesOf(a)).slice(0, MOST_OUTPUTS);
  const names = [...[...traces.stimulated].filter((name) => busiest.includes(name)), ...inputs].slice(
    0,
    MOST_LANES,
  );
  const { spans } = traces.faults;
  const layout = { x, stopMs, names, faulted: [...new Set(spans.map(({ link }) => link))] };
  const bottom = bottomOf(layout);
  if (bottom === TOP) {
    const { parts, height } = gaugesOf(proofs, 8);
    return height === 0 ? undefined : picture(height + 12, TITLE, parts);
  }

  const axis = ticksOf(0, spanMs, 10).flatMap((tickMs) => [
    line(x(startMs + tickMs), TOP, x(startMs + tickMs), bottom, INK.grid),
    label(x(startMs + tickMs), bottom + 14, formatDuration(tickMs), {
      'text-anchor': 'middle',
      'font-size': 10,
      fill: INK.faint,
    }),
  ]);
  const rules = Array.from({ length: faultRows(layout) + names.length + 1 }, (_, row) =>
    line(0, rowTop(row), RIGHT, rowTop(row), INK.grid),
  );
  const { gaps, lanes, isThinned } = lanesOf(traces, units, layout, spanMs > SHORT_MS);
  const gauges = gaugesOf(proofs, bottom + 36);
  const draw = ({ windows, faults, outcomes }: Marks): string =>
    picture(bottom + 40 + gauges.height, TITLE, [
      ...legend(),
      ...(gaps.length > 0
        ? [band(8, 22, 8, 12, GAP_INK), label(27, 18, 'blind gap', { 'font-size': 11 })]
        : []),
      ...windows,
      ...gaps,
      ...axis,
      ...rules,
      ...faults,
      ...lanes,
      ...outcomes,
      line(0, bottom + 26, WIDTH, bottom + 26, INK.grid),
      ...gauges.parts,
    ]);

  const marks = traces.faults.isThinned ? undefined : singleMarks(proofs, spans, layout);
  const single = marks && draw(marks);
  const fits = single !== undefined && bytesOf([single]) <= MOST_CHART_BYTES;
  if (fits && !isThinned) return single;
  return markThinned(fits ? single : draw(joinedMarks(proofs, spans, layout)), TITLE, '--format csv');
}
