import type { Condition } from '../condition.js';
import { timeInterval, type Measurement } from '../measurement.js';
import type { Look } from '../signal.js';
import { formatDuration } from '../units.js';

/** Keeps the longest time for which a signal may have gone unobserved since `fromMs`. */
export class BlindGaps {
  private longestMs = 0;
  private longestAtMs = 0;
  private lastSeenMs: number;

  constructor(
    private readonly condition: Condition,
    private readonly fromMs: number,
  ) {
    this.lastSeenMs = fromMs;
  }

  /** Returns the gap that this look closes. */
  add({ fromMs, toMs }: Pick<Look, 'fromMs' | 'toMs'>): number {
    const gapMs = toMs - this.lastSeenMs;
    if (gapMs > this.longestMs) [this.longestMs, this.longestAtMs] = [gapMs, this.lastSeenMs];
    this.lastSeenMs = Math.max(this.lastSeenMs, fromMs);
    return gapMs;
  }

  /** The end of a sentence, when a gap was too long to say anything about the time inside it. */
  get doubt(): string | undefined {
    const { signal, maxGapMs } = this.condition;
    if (this.longestMs <= maxGapMs) return undefined;
    return (
      `${signal} went unobserved for ${formatDuration(this.longestMs)}, starting ` +
      `${formatDuration(this.longestAtMs - this.fromMs)} in, and ${formatDuration(maxGapMs)} is the longest gap allowed`
    );
  }

  get measurement(): Measurement {
    const { signal, maxGapMs } = this.condition;
    const [, longestMs] = timeInterval(0, this.longestMs);
    return {
      name: `${signal} longest blind gap`,
      unit: 'ms',
      value: [longestMs, longestMs],
      limits: [null, maxGapMs],
    };
  }
}
