// Finds where something that must recur comes too soon or too late.

/** One that is only overdue may have been lost on its way, which the next will show. */
const OVERDUE_MS = 400;

export class Period {
  private last: [fromMs: number, toMs: number] | undefined;
  /** By when the next must come, while one must. */
  private dueMs: number | undefined;

  constructor(
    private readonly limitsMs: [least: number, most: number],
    private readonly onBreach: (seen: string, fromMs: number) => void,
  ) {}

  /** Says whether it must be recurring at this time. */
  demand(isDemanded: boolean, nowMs: number): void {
    if (isDemanded) this.dueMs ??= nowMs + this.limitsMs[1];
    else this.last = this.dueMs = undefined;
  }

  /** Whoever listens for it was still listening at this time. */
  listened(nowMs: number): void {
    if (nowMs > (this.dueMs ?? Infinity) + OVERDUE_MS) this.late(nowMs);
  }

  hear(fromMs: number, toMs: number): void {
    const { last, dueMs = Infinity, limitsMs } = this;
    if (fromMs > dueMs) this.late(fromMs);
    else if (last && toMs - last[0] < limitsMs[0])
      this.onBreach(`${Math.round(toMs - last[0])} ms after the last`, last[0]);
    if (dueMs < Infinity) [this.last, this.dueMs] = [[fromMs, toMs], toMs + limitsMs[1]];
  }

  private late(nowMs: number): void {
    const sinceMs = this.last?.[1] ?? this.dueMs! - this.limitsMs[1];
    this.onBreach(`none for ${Math.round(nowMs - sinceMs)} ms`, sinceMs);
    this.last = this.dueMs = undefined;
  }
}
