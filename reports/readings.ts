// Chooses and words the measurements that the reports show.
import { describeInterval, describeLimits, type Measurement } from '../rig/core/checks/measurement.js';
import type { Attempt, Finding } from '../rig/core/journal/attempt.js';
import type { Results } from '../rig/core/journal/results.js';
import { formatAmount } from '../rig/core/signals/units.js';
import { VERDICTS, type Verdict } from '../rig/core/journal/verdict.js';
import { describeAnswerer, withSource } from './wording.js';

/** The worst of an attempt's measurements that share a name and limits. */
export interface Reading extends Measurement {
  /** Of its check, which may have found more than the figure shows. */
  verdict: Verdict;
  margin: number | null;
  count: number;
  /** Who answered its check. */
  source: string;
}

export const READING_HEADING = ['Measurement', 'Measured', 'Limits', 'Margin', 'Check'];

/** It says how well the rig looked, and nothing about the device. */
export const isBlindGap = ({ name }: Measurement): boolean => name.endsWith('blind gap');

/** From the worse end of the interval to the nearer limit: below 0 if outside, and null if it has no bound. */
export function marginOf({ value: [low, high], limits: [min, max] }: Measurement): number | null {
  const margin = Math.min(low - (min ?? -Infinity), max === null ? Infinity : max - (high ?? Infinity));
  return Number.isFinite(margin) ? Number(margin.toFixed(9)) : null;
}

const rank = ({ verdict }: { verdict: Verdict }): number => VERDICTS.indexOf(verdict);

/** Those that did not pass come first. */
export function readingsOf(attempt: Attempt | undefined): Reading[] {
  const readings = new Map<string, Reading>();
  for (const { outcome, ...answerer } of attempt?.checks.values() ?? [])
    for (const measurement of outcome?.measurements ?? []) {
      if (isBlindGap(measurement)) continue;
      const key = JSON.stringify([
        measurement.name,
        measurement.unit,
        measurement.limits,
        measurement.isOpen,
      ]);
      const [name, source] = [withSource(measurement.name, answerer), describeAnswerer(answerer)];
      const reading = {
        ...measurement,
        name,
        source,
        verdict: outcome!.verdict,
        margin: marginOf(measurement),
        count: 0,
      };
      const known = readings.get(key) ?? reading;
      const order = rank(reading) - rank(known) || (reading.margin ?? Infinity) - (known.margin ?? Infinity);
      readings.set(key, { ...(order < 0 ? reading : known), count: known.count + 1 });
    }
  return [...readings.values()].sort((a, b) => rank(a) - rank(b));
}

/** The checks with no figure to show them: that something did not happen, and those that the simulation answered. */
export function watchesOf(attempt: Attempt | undefined): (Finding & { source: string })[] {
  const watches = [...(attempt?.checks.values() ?? [])].flatMap((result) => {
    const { check, role, outcome, simulated } = result;
    const isWatch =
      ['stays', 'never', 'sequence'].includes(check.kind) || (simulated && !outcome?.measurements[0]);
    return outcome && role === 'proof' && isWatch
      ? {
          verdict: outcome.verdict,
          message: withSource(outcome.message, result),
          source: describeAnswerer(result),
        }
      : [];
  });
  return [...new Map(watches.map((watch) => [watch.message, watch])).values()].sort(
    (a, b) => rank(a) - rank(b),
  );
}

export function readingCells({
  name,
  unit,
  value,
  limits,
  isOpen,
  margin,
  count,
  verdict,
}: Reading): string[] {
  const isExact = limits[0] !== null && limits[0] === limits[1] && margin === 0;
  return [
    count > 1 ? `${name} (the worst of ${count})` : name,
    describeInterval(value, unit),
    describeLimits(limits, unit, isOpen),
    isExact ? 'exact' : margin === null ? 'none' : formatAmount(Number(margin.toPrecision(5)), unit),
    verdict,
  ];
}

/** How well the rig kept time and watched in one run. */
export interface TimingQuality {
  /** Of its own timed actions, as upper bounds. Virtual time has none. */
  lateness?: { actions: number; medianMs: number; p99Ms: number; worstMs: number };
  /** Of the measured delays. */
  medianWidthMs?: number;
  widestMs?: number;
  longestBlindGapMs?: number;
}

export function timingQualityOf({ scenarios, lateness }: Results): TimingQuality {
  const widths: number[] = [];
  let longestBlindGapMs: number | undefined;
  for (const { checks } of scenarios.flatMap(({ attempts }) => attempts))
    for (const { check, outcome } of checks.values())
      for (const measurement of outcome?.measurements ?? []) {
        const [low, high] = measurement.value;
        if (isBlindGap(measurement)) longestBlindGapMs = Math.max(longestBlindGapMs ?? 0, high ?? low);
        else if (check.kind === 'becomes' && high !== null) widths.push(Number((high - low).toFixed(1)));
      }
  widths.sort((a, b) => a - b);
  const [medianMs, p99Ms, worstMs] = [0.5, 0.99, 1].map((share) => lateness.boundMs(share)) as [
    number,
    number,
    number,
  ];
  return {
    lateness: lateness.count > 0 ? { actions: lateness.count, medianMs, p99Ms, worstMs } : undefined,
    medianWidthMs: widths[widths.length >> 1],
    widestMs: widths.at(-1),
    longestBlindGapMs,
  };
}

export function describeTiming(results: Results): string {
  const { lateness, medianWidthMs, widestMs, longestBlindGapMs } = timingQualityOf(results);
  const { count, longestMs } = results.stalls;
  return [
    results.run.time === 'virtual' && 'Virtual time, in which the rig is never late.',
    lateness &&
      `Of ${lateness.actions} timed actions, half were at most ${lateness.medianMs} ms late, 99 % at most ${lateness.p99Ms} ms, and all at most ${lateness.worstMs} ms.`,
    results.run.time === 'real' &&
      (count > 0
        ? `Stalls of the rig: ${count}, the longest ${Math.ceil(longestMs)} ms.`
        : 'The rig never stalled.'),
    widestMs !== undefined &&
      `Measured delays are ${medianWidthMs} ms wide at the median, and ${widestMs} ms at most.`,
    longestBlindGapMs !== undefined &&
      `A watched signal went unobserved for at most ${longestBlindGapMs} ms.`,
  ]
    .filter(Boolean)
    .join(' ');
}
