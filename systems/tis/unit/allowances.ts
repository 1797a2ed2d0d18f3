// The limits that a unit is held to, from its parameters.
import { BEAT_MS } from '../ring/figures.js';
import { TASK_MS } from './outline.js';

type Range = [least: number, most: number];

export interface Allowances {
  jitterMs: number;
  /** For a change to reach the status or a poll, jitter included. */
  reportMs: number;
  invalidMs: number;
  startMs: number;
  stopMs: number;
  bypassMs: number;
  /** Until the service port begins to answer, jitter included. */
  serviceMs: number;
  backupMs: number;
  /** A master's longest silence. */
  beatMs: number;
  meanPeriodMs: Range;
  holdMs: Range;
  /** How long an order or another car's status is kept. */
  keptMs: Range;
}

export function allowancesOf(parameter: (name: string, unit: string) => number): Allowances {
  const ms = (name: string): number => parameter(name, 'ms');
  const around = (middle: number, width: number): Range => [middle - width, middle + width];
  const [jitterMs, keptMs] = [ms('jitter'), parameter('stale-cycles', '') * ms('cycle-time')];
  const reportMs = ms('report-time') + jitterMs;
  return {
    jitterMs,
    reportMs,
    invalidMs: ms('invalid-time'),
    startMs: ms('start-time'),
    stopMs: ms('stop-time'),
    bypassMs: ms('bypass-time'),
    serviceMs: ms('service-time') + jitterMs,
    backupMs: ms('backup-time'),
    beatMs: BEAT_MS + jitterMs,
    meanPeriodMs: around(TASK_MS, ms('period-tolerance')),
    holdMs: around(ms('hold-time'), (ms('hold-time') * parameter('hold-tolerance', '%')) / 100),
    keptMs: [keptMs - TASK_MS - jitterMs, keptMs + reportMs],
  };
}
