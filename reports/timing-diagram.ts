import type { Check } from '../rig/core/checks/check.js';
import type { Interval } from '../rig/core/measurement.js';
import type { Attempt, CheckResult } from '../rig/core/results.js';
import { formatDuration } from '../rig/core/units.js';
import { gauge, GAUGE_HEIGHT } from './gauges.js';
import { lane, LANE_HEIGHT } from './lanes.js';
import {
  band,
  INK,
  label,
  LEFT,
  line,
  picture,
  RIGHT,
  scaleOf,
  shorten,
  ticksOf,
  VERDICT_INK,
  WIDTH,
} from './svg.js';
import type { Traces } from './traces.js';

const TOP = 34;
const MOST_LANES = 40;
/** Of more, those that changed most are drawn. */
const MOST_OUTPUTS = 10;
const MOST_GAUGES = 12;

function signalsOf(check: Check): string[] {
  if ('conditions' in check) return check.conditions.map(({ signal }) => signal);
  return 'condition' in check ? [check.condition.signal] : [];
}

/** The time in which a check's change had to come, or for which its value had to hold. */
function windowOf(check: Check): Interval | undefined {
  if (check.kind === 'becomes')
    return [check.origin.fromMs + (check.limitsMs[0] ?? 0), check.origin.fromMs + check.limitsMs[1]];
  if (check.kind === 'before') return [check.origin.fromMs, check.origin.fromMs + check.withinMs];
  return check.kind === 'stays' || check.kind === 'period' ? [check.fromMs, check.toMs] : undefined;
}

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
  const changesOf = (name: string): number =>
    traces.outputs.get(name)!.filter(({ value }, index, all) => value !== all[index - 1]?.value).length;
  const busiest = [...traces.stimulated].sort((a, b) => changesOf(b) - changesOf(a)).slice(0, MOST_OUTPUTS);
  const names = [...[...traces.stimulated].filter((name) => busiest.includes(name)), ...inputs].slice(
    0,
    MOST_LANES,
  );
  const faulted = [...new Set(traces.faults.map(({ link }) => link))];
  const topOf = (name: string): number => TOP + (faulted.length + names.indexOf(name)) * LANE_HEIGHT;
  const bottom = TOP + (faulted.length + names.length) * LANE_HEIGHT;

  const axis = ticksOf(0, spanMs, 10).flatMap((tickMs) => [
    line(x(startMs + tickMs), TOP, x(startMs + tickMs), bottom, INK.grid),
    label(x(startMs + tickMs), bottom + 14, formatDuration(tickMs), {
      'text-anchor': 'middle',
      'font-size': 10,
      fill: INK.faint,
    }),
  ]);
  const rules = Array.from({ length: faulted.length + names.length + 1 }, (_, row) =>
    line(0, TOP + row * LANE_HEIGHT, RIGHT, TOP + row * LANE_HEIGHT, INK.grid),
  );
  const faults = traces.faults.flatMap(({ link, text, fromMs, toMs }) => {
    const top = TOP + faulted.indexOf(link) * LANE_HEIGHT;
    const next = traces.faults.find((other) => other.link === link && other.fromMs > fromMs);
    const room = Math.floor(((next ? x(next.fromMs) : RIGHT) - x(fromMs)) / 6);
    return [
      label(8, top + 23, shorten(`link ${link}`, 28)),
      band(x(fromMs), x(Math.min(toMs, stopMs)), top + 7, 24, INK.fault, text),
      label(x(fromMs) + 4, top + 23, shorten(text, Math.max(next ? 1 : 6, room)), {
        'font-size': 11,
      }),
    ];
  });

  const windows: string[] = [];
  const marks: string[] = [];
  for (const { check, outcome } of proofs) {
    const window = windowOf(check);
    const lanes = signalsOf(check).filter((name) => names.includes(name));
    if (window)
      windows.push(
        ...lanes.map((name) =>
          band(x(window[0]), x(window[1]), topOf(name) + 3, LANE_HEIGHT - 6, INK.window),
        ),
      );
    if ('origin' in check)
      marks.push(line(x(check.origin.fromMs), TOP - 4, x(check.origin.fromMs), bottom, INK.stimulus, '4 2'));
    if (outcome?.seenMs && lanes.length > 0) {
      marks.push(
        band(
          x(outcome.seenMs[0]),
          x(outcome.seenMs[1]),
          topOf(lanes.at(-1)!) + 2,
          LANE_HEIGHT - 4,
          VERDICT_INK[outcome.verdict],
          outcome.message,
        ),
      );
    }
  }
  const lanes = names.flatMap((name) => {
    const isOutput = traces.stimulated.has(name);
    const stretches = ((isOutput ? traces.outputs : traces.inputs).get(name) ?? []).filter(
      ({ fromMs }) => fromMs < stopMs || !isOutput,
    );
    const clipped = stretches.map((stretch) => ({ ...stretch, toMs: Math.min(stretch.toMs, stopMs) }));
    return lane(name, clipped, units[name] ?? '', topOf(name), x, isOutput ? INK.stimulus : INK.trace);
  });

  if (bottom === TOP) {
    const { parts, height } = gaugesOf(proofs, 8);
    return height === 0 ? undefined : picture(height + 12, 'Timing diagram', parts);
  }
  const gauges = gaugesOf(proofs, bottom + 36);
  const parts = [
    ...legend(),
    ...windows,
    ...axis,
    ...rules,
    ...faults,
    ...lanes,
    ...marks,
    line(0, bottom + 26, WIDTH, bottom + 26, INK.grid),
    ...gauges.parts,
  ];
  return picture(bottom + 40 + gauges.height, 'Timing diagram', parts);
}
