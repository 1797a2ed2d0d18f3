// Finds the changes of signals in a journal.
import { unknown } from '../../rig/core/input-error.js';
import { isDerived, SampleReader, type JournalEvent } from '../../rig/core/journal/journal.js';
import { UNREADABLE, type Value } from '../../rig/core/signals/signal.js';
import type { Source } from './source.js';

/** A signal's first value in a scenario, or a new one. Times are the journal's own. */
export interface Change {
  signal: string;
  value: Value;
  isOutput: boolean;
  /** The two ends of the sample or the stimulus. */
  fromMs: number;
  toMs: number;
  /** The start of the last sample that showed the old value. */
  afterMs?: number;
}

/** Finds the changes of some signals, or of all, in a stream of events. */
export class Changes {
  private samples = new SampleReader();
  private readonly latest = new Map<string, { value: Value; fromMs: number }>();
  private readonly wanted: Set<string> | undefined;

  constructor(signals?: string[]) {
    this.wanted = signals && new Set(signals);
  }

  in(event: JournalEvent): Change[] {
    if (event.type === 'scenario' || event.type === 'scenario-end' || event.type === 'part') {
      this.samples = new SampleReader();
      this.latest.clear();
    }
    if (event.type !== 'look' && event.type !== 'stimulus') return [];
    if (event.type === 'look' && isDerived(event) && !this.wanted) return [];
    const isOutput = event.type === 'stimulus';
    const { fromMs, toMs, values } = isOutput ? event : this.samples.read(event);
    const changes: Change[] = [];
    for (const signal in values) {
      if (this.wanted?.has(signal) === false) continue;
      // After a write that a fault stopped, the rig does not know what the output is.
      const [value, last] = [
        isOutput && event.stopped ? UNREADABLE : values[signal]!,
        this.latest.get(signal),
      ];
      if (last?.value !== value)
        changes.push({ signal, value, isOutput, fromMs, toMs, afterMs: isOutput ? undefined : last?.fromMs });
      if (last) [last.value, last.fromMs] = [value, fromMs];
      else this.latest.set(signal, { value, fromMs });
    }
    return changes;
  }
}

/** A journal has no list of signals, so this reads on until it has met each chosen one. */
export function checkSignals(source: Source): void {
  const { signal: chosen = [] } = source.selection;
  const missing = new Set(chosen);
  const seen = new Set<string>();
  for (const [event] of source.events('all')) {
    if (missing.size === 0) return;
    if (event.type !== 'look' && event.type !== 'stimulus') continue;
    for (const name in event.values) {
      seen.add(name);
      missing.delete(name);
    }
  }
  for (const name of missing) throw source.error(unknown('signal', name, seen));
}
