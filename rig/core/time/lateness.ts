// How late the rig's own timed actions ran. Each is counted under the first round figure that is not less.

const BOUNDS_MS = [0.01, 0.1, 1, 10, 100, 1000, 10_000].flatMap((decade) =>
  [1, 1.5, 2, 3, 5, 7].map((factor) => Number((factor * decade).toPrecision(2))),
);

export class Lateness {
  count = 0;
  private readonly counts = new Map<number, number>();

  add(lateMs: number, count = 1): void {
    const boundMs = BOUNDS_MS.find((bound) => bound >= lateMs) ?? Math.ceil(lateMs);
    this.counts.set(boundMs, (this.counts.get(boundMs) ?? 0) + count);
    this.count += count;
  }

  addAll(counts: Readonly<Record<string, number>>): void {
    for (const [boundMs, count] of Object.entries(counts)) this.add(Number(boundMs), count);
  }

  /** Gives the counts, and begins again. */
  take(): Record<string, number> {
    const counts = Object.fromEntries(this.counts);
    this.counts.clear();
    this.count = 0;
    return counts;
  }

  /** At least this share of the actions was no later than the result. */
  boundMs(share: number): number {
    let seen = 0;
    const sorted = [...this.counts].sort(([a], [b]) => a - b);
    return sorted.find(([, count]) => (seen += count) >= share * this.count)?.[0] ?? 0;
  }
}
