// What the rig knows of one signal over time. Every judge asks here, and none has rules of its own about it.
import { shows, type Condition, type Shown } from '../signals/condition.js';
import { timeInterval, type Measurement } from './measurement.js';
import { UNREADABLE, type Sample } from '../signals/signal.js';
import { formatDuration } from '../signals/units.js';

/** A time for which a signal was unknown. */
interface Stretch {
  fromMs: number;
  toMs: number;
  /** A sample said that there was no value. Otherwise no sample came. */
  isUnreadable: boolean;
}

/** A signal is unknown from a sample that is no value, and between samples more than `maxGapMs` apart. */
export class Knowledge {
  private readonly stretches: Stretch[] = [];
  /** The latest time at which it was known. */
  private knownMs: number;
  private isUnreadable = false;
  private longestGapMs = 0;

  /** Nothing before `fromMs` is of interest. */
  constructor(
    private readonly condition: Condition,
    private readonly fromMs: number,
  ) {
    this.knownMs = fromMs;
  }

  /** Gives what the sample shows of the condition. Undefined when it is a sample of other signals. */
  add(sample: Sample): Shown | 'unknown' | undefined {
    const value = sample.values[this.condition.signal];
    if (value === undefined) return undefined;
    if (value === UNREADABLE) {
      this.isUnreadable = true;
      return 'unknown';
    }
    if (sample.toMs > this.fromMs) {
      const stretch = this.stretchUntil(sample.toMs);
      if (stretch) this.stretches.push(stretch);
      this.longestGapMs = Math.max(this.longestGapMs, sample.toMs - this.knownMs);
      this.knownMs = Math.max(this.knownMs, sample.fromMs);
    }
    this.isUnreadable = false;
    return shows(sample, this.condition);
  }

  /** Why the signal is not known throughout this time, as the end of a sentence. */
  unknownIn(fromMs: number, toMs: number): string | undefined {
    return this.describe(this.stretchesIn(fromMs, toMs)[0]);
  }

  /** The same, where the question is whether a change was missed. A signal that is sent on change hides none by silence. */
  hiddenIn(fromMs: number, toMs: number): string | undefined {
    const { isOnChange, isCount } = this.condition;
    return this.describe(
      this.stretchesIn(fromMs, toMs).find(({ isUnreadable }) => isUnreadable || !(isOnChange || isCount)),
    );
  }

  /** The longest gap between samples, of those that began before `untilMs`. */
  measurement(untilMs = this.knownMs): Measurement {
    const { signal, maxGapMs } = this.condition;
    const [, longestMs] = timeInterval(0, Math.max(this.longestGapMs, untilMs - this.knownMs));
    return {
      name: `${signal} longest blind gap`,
      unit: 'ms',
      value: [longestMs, longestMs],
      limits: [null, maxGapMs],
    };
  }

  private stretchUntil(toMs: number): Stretch | undefined {
    const { knownMs: fromMs, isUnreadable } = this;
    return isUnreadable || toMs - fromMs > this.condition.maxGapMs
      ? { fromMs, toMs, isUnreadable }
      : undefined;
  }

  private stretchesIn(fromMs: number, toMs: number): Stretch[] {
    const open = this.stretchUntil(toMs);
    return [...this.stretches, ...(open ? [open] : [])].filter(
      (stretch) => stretch.fromMs < toMs && stretch.toMs > fromMs,
    );
  }

  private describe(stretch: Stretch | undefined): string | undefined {
    if (!stretch) return undefined;
    const { signal, maxGapMs } = this.condition;
    const start = `starting ${formatDuration(stretch.fromMs - this.fromMs)} in`;
    const length = formatDuration(stretch.toMs - stretch.fromMs);
    return stretch.isUnreadable
      ? `${signal} could not be read for ${length}, ${start}`
      : `${signal} went unobserved for ${length}, ${start}, and ${formatDuration(maxGapMs)} is the longest gap allowed (max-gap)`;
  }
}
