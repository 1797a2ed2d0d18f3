// Turns samples into traces, and keeps only the changes.
import { toMicrosecond } from '../time/clock.js';
import type { Value } from '../signals/signal.js';
import type { Span, Trace } from './trace.js';

export class Sampler {
  private readonly signals = new Map<string, { trace: Trace; lookedMs: number }>();

  /** Samples further apart than `maxGapMs` have a blind gap between them. */
  constructor(private readonly maxGapMs: (signal: string) => number) {}

  /** The signal had this value at some instant of the sample. */
  add(signal: string, value: Value, { fromMs, toMs }: Span): void {
    const known = this.signals.get(signal);
    if (!known) {
      this.signals.set(signal, {
        trace: { fromMs: toMs, toMs, changes: [{ atMs: toMs, value }] },
        lookedMs: fromMs,
      });
      return;
    }
    const { trace, lookedMs } = known;
    const atMs = Math.max(toMs, trace.toMs);
    if (toMicrosecond(atMs - lookedMs) > this.maxGapMs(signal))
      trace.changes.push({ atMs: trace.toMs, value: null }, { atMs, value });
    else if (value !== trace.changes.at(-1)!.value) trace.changes.push({ atMs, value, earliestMs: lookedMs });
    trace.toMs = atMs;
    known.lookedMs = Math.max(lookedMs, fromMs);
  }

  traces(units: ReadonlyMap<string, string>): Record<string, Trace> {
    return Object.fromEntries(
      [...this.signals].map(([name, { trace }]) => [
        name,
        units.has(name) ? { ...trace, unit: units.get(name) } : trace,
      ]),
    );
  }
}
