import { seenIn, shows, type Condition } from '../condition.js';
import { timeInterval, type Interval, type Measurement } from '../measurement.js';
import type { Look } from '../signal.js';
import { formatDuration } from '../units.js';
import { BlindGaps } from './blind-gaps.js';
import type { Origin } from './check.js';

/** Finds when a condition first came true after a stimulus. */
export class Edge {
  /** The latest look that did not show the condition. */
  without: Look | undefined;
  /** The first look that showed it. */
  with: Look | undefined;
  /** The look that showed it before the stimulus, so that there could be no real change. */
  already: Look | undefined;
  readonly gaps: BlindGaps;

  constructor(
    readonly condition: Condition,
    private readonly origin: Origin,
  ) {
    this.gaps = new BlindGaps(condition, origin.fromMs);
  }

  add(look: Look): void {
    const shown = shows(look, this.condition);
    if (!shown || this.with) return;
    if (look.toMs <= this.origin.fromMs) {
      const isFresh = this.origin.fromMs - look.toMs <= this.condition.maxGapMs;
      this.already = isFresh && shown === 'yes' ? look : undefined;
      this.without = isFresh && shown === 'no' ? look : undefined;
    } else if (shown === 'yes' || this.already) {
      this.with = look;
    } else {
      this.gaps.add(look);
      if (shown === 'no') this.without = look;
    }
  }

  /** In run time. Undefined until a look without the condition has been followed by one with it. */
  get seenMs(): Interval | undefined {
    return this.without && this.with && [this.without.fromMs, this.with.toMs];
  }

  /** Counted from the stimulus. */
  get delayMs(): Measurement['value'] {
    const earliestMs = Math.max(0, (this.without?.fromMs ?? 0) - this.origin.toMs);
    const [low, high] = timeInterval(earliestMs, (this.with?.toMs ?? 0) - this.origin.fromMs);
    return [low, this.with ? high : null];
  }

  /** Why there is no edge to measure, as the end of a sentence. */
  describeAbsence(subject: string): string {
    if (this.already) {
      return `${subject} was already ${seenIn(this.already, this.condition)} before that, so no change was shown`;
    }
    if (!this.without) {
      return this.with
        ? `${subject} was never seen otherwise, so no change was shown`
        : `the device gave no usable value for ${this.condition.signal}`;
    }
    const lastSeen = formatDuration(this.delayMs[0]);
    return `${subject} was still ${seenIn(this.without, this.condition)} when last seen, ${lastSeen} after`;
  }
}
