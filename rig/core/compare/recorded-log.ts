// Reads a CSV log as one side of a comparison.
import { InputError } from '../input-error.js';
import { UNREADABLE } from '../signals/signal.js';
import { formatDuration } from '../signals/units.js';
import { readLogTable, type Reading } from './log-table.js';
import type { Calendar } from './log-time.js';
import type { SideRules } from './rules.js';
import { Sampler } from './sampler.js';
import { median, spanOf, type Side } from './trace.js';

const FEWEST_SAMPLES = 8;
const PERIODS_IN_A_GAP = 3;

const repeats = (readings: Reading[], index: number): boolean =>
  readings[index]!.value === readings[index - 1]?.value;

/** An empty cell means "no change" in a column that gives only changes, and "missing" in a full one. */
function withoutBlanks(readings: Reading[]): Reading[] {
  const filled = readings.filter(({ value }) => value !== undefined);
  const isFull = filled.length > readings.length / 2 && filled.some((_, index) => repeats(filled, index));
  if (!isFull && filled.length > 0) return filled;
  return readings.map((reading) => ({ ...reading, value: reading.value ?? UNREADABLE }));
}

/** A logger that samples writes rows in which nothing changed, or keeps a steady beat. */
function isSampled(signals: Reading[][]): boolean {
  const isQuiet = new Map<number, boolean>();
  for (const readings of signals)
    readings.forEach(({ atMs }, index) =>
      isQuiet.set(atMs, (isQuiet.get(atMs) ?? true) && repeats(readings, index)),
    );
  const stepsMs = stepsOf([...isQuiet.keys()].sort((a, b) => a - b));
  const periodMs = median(stepsMs);
  const isSteady =
    stepsMs.filter((stepMs) => Math.abs(stepMs - periodMs) <= periodMs / 10).length >= stepsMs.length * 0.8;
  const isAnalogue = signals.some((readings) =>
    readings.some(({ value }) => typeof value === 'number' && value % 1 !== 0),
  );
  const quiet = [...isQuiet.values()].filter(Boolean).length;
  return isQuiet.size >= FEWEST_SAMPLES && (quiet > isQuiet.size / 2 || (isSteady && isAnalogue));
}

function stepsOf(timesMs: number[]): number[] {
  return timesMs
    .slice(1)
    .map((atMs, index) => atMs - timesMs[index]!)
    .filter((stepMs) => stepMs > 0);
}

/** A CSV log as one side of a comparison. The notes say how it was understood. */
export function readLog(file: string, rules: SideRules, calendar: Calendar = {}): Side & { notes: string[] } {
  const { readings, units, isUnitAssumed } = readLogTable(file, rules, calendar);
  const signals = new Map([...readings].map(([name, column]) => [name, withoutBlanks(column)]));
  for (const [name, column] of signals) {
    const back = column.find(({ atMs }, index) => atMs < (column[index - 1]?.atMs ?? atMs));
    if (back)
      throw new InputError(`the time of ${name} goes backwards. Sort the log, oldest row first.`, {
        file,
        line: back.line,
      });
  }

  const hasSamples = rules['max-gap'] !== undefined || isSampled([...signals.values()]);
  const gapOf = (column: Reading[]): number =>
    rules['max-gap'] ?? PERIODS_IN_A_GAP * median(stepsOf(column.map(({ atMs }) => atMs)));
  const gapsMs = new Map([...signals].map(([name, column]) => [name, hasSamples ? gapOf(column) : Infinity]));
  const sampler = new Sampler((name) => gapsMs.get(name)!);
  for (const [name, column] of signals)
    for (const { atMs, value } of column) sampler.add(name, value!, { fromMs: atMs, toMs: atMs });
  const traces = sampler.traces(units);
  if (!hasSamples) {
    const { toMs } = spanOf(
      [...readings.values()].map((column) => ({ fromMs: 0, toMs: column.at(-1)!.atMs })),
    );
    for (const trace of Object.values(traces))
      Object.assign(trace, { toMs, changes: trace.changes.map(({ atMs, value }) => ({ atMs, value })) });
  }

  const longestMs = [...gapsMs.values()].reduce((a, b) => Math.max(a, b), 0);
  const notes = [
    hasSamples
      ? `${file} is read as samples: an edge lies between two rows, and a gap of more than ${formatDuration(longestMs)} is blind.`
      : `${file} is read as a list of changes: each value holds until the next, or the last row.`,
    ...(isUnitAssumed
      ? [`The times of ${file} are taken as seconds. If they are not, give "time-unit" in the rules.`]
      : []),
  ];
  return { name: file, traces, notes };
}
