// The recent changes of one system's outputs.
import type { Side, Trace, Value } from 'safeside';

export class OutputRecord {
  private readonly changes = new Map<string, Trace['changes']>();

  constructor(private readonly name: string) {}

  note(signal: string, value: Value, atMs: number): void {
    const changes = this.changes.get(signal) ?? this.changes.set(signal, []).get(signal)!;
    // The lamps of one aspect are heard of one by one.
    if (changes.at(-1)?.atMs === atMs) changes.pop();
    if (changes.at(-1)?.value !== value) changes.push({ atMs, value });
  }

  /** Gives this stretch, and forgets all before it. */
  take(fromMs: number, toMs: number): Side {
    const traces: Record<string, Trace> = {};
    for (const [signal, changes] of this.changes) {
      changes.splice(
        0,
        changes.findLastIndex(({ atMs }) => atMs <= fromMs),
      );
      traces[signal] = {
        fromMs,
        toMs,
        changes: changes.map((change) => ({ ...change, atMs: Math.max(fromMs, change.atMs) })),
      };
    }
    return { name: this.name, traces };
  }
}
