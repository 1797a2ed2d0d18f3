// Finds when a condition first came true after a stimulus, and says how far that can be relied on.
import { seenIn, type Condition } from '../signals/condition.js';
import { decide, timeInterval, type Interval, type Measurement } from './measurement.js';
import { FRESH_MS, type Sample } from '../signals/signal.js';
import { formatDuration } from '../signals/units.js';
import type { Origin } from './check.js';
import { Knowledge } from './knowledge.js';
import { RepeatedWrite } from './repeated-write.js';

export class Edge {
  /** The latest sample of which the change had not come. */
  without: Sample | undefined;
  /** The first sample that showed it. */
  with: Sample | undefined;
  /** The sample that showed the condition before the stimulus, so that there could be no real change. */
  private already: Sample | undefined;
  /** The first sample after the stimulus, of a signal that had the value already. */
  private next: { sample: Sample; isSame: boolean } | undefined;
  private firstMs: number | undefined;
  private nearMs: number | undefined;
  private isAbsent = false;
  private wasKnown = false;
  private readonly knowledge: Knowledge;
  private readonly repeat: RepeatedWrite;

  /** With `mayReturn` the condition may hold at the stimulus, and the change is its return. */
  constructor(
    readonly condition: Condition,
    private readonly origin: Origin,
    private readonly mayReturn = false,
  ) {
    this.knowledge = new Knowledge(condition, origin.fromMs);
    this.repeat = new RepeatedWrite(origin);
  }

  /** No later sample can matter. */
  get isSettled(): boolean {
    return (this.with ?? this.next) !== undefined;
  }

  add(sample: Sample): void {
    const shown = !this.isSettled && this.knowledge.add(sample);
    if (!shown) return;
    const { origin } = this;
    this.repeat.add(sample, shown === 'yes');
    if (sample.toMs <= origin.fromMs) {
      const isKnown = origin.fromMs - sample.toMs <= this.condition.maxGapMs;
      this.wasKnown = isKnown && shown !== 'unknown';
      this.isAbsent = isKnown && shown === 'no';
      this.already = isKnown && shown === 'yes' && !this.mayReturn ? sample : undefined;
      this.without = this.isAbsent ? sample : undefined;
      return;
    }
    if (shown === 'unknown') return;
    this.firstMs ??= sample.toMs;
    if (this.already) {
      if (shown !== 'yes' || sample.fromMs >= origin.fromMs) this.next = { sample, isSame: shown === 'yes' };
    } else if (shown === 'maybe') {
      this.nearMs ??= this.without?.fromMs ?? origin.fromMs;
    } else if (shown === 'yes' && (this.isAbsent || !this.mayReturn)) {
      this.with = sample;
    } else {
      this.isAbsent ||= shown === 'no';
      this.without = sample;
    }
  }

  /** In run time. Undefined until a sample without the condition has been followed by one with it. */
  get seenMs(): Interval | undefined {
    return this.without && this.with && [this.without.fromMs, this.with.toMs];
  }

  /** Counted from the stimulus. */
  get delayMs(): Measurement['value'] {
    const earliestMs = Math.max(0, (this.without?.fromMs ?? 0) - this.origin.toMs);
    const [low, high] = timeInterval(earliestMs, (this.with?.toMs ?? 0) - this.origin.fromMs);
    return [low, this.with ? high : null];
  }

  /** Whether the samples so far prove that it did not change within this time, whatever comes later. */
  hasMissed(allowedMs: number): boolean {
    if (this.next) return this.next.isSame && !this.knowledge.hiddenIn(-Infinity, this.next.sample.fromMs);
    return (
      this.without !== undefined &&
      decide(this.delayMs, [null, allowedMs]) === 'fail' &&
      !this.missedDoubt(this.origin.toMs + allowedMs)
    );
  }

  /** Why it may have come and gone unseen before this time. Each doubt here is the end of a sentence. */
  missedDoubt(limitMs: number): string | undefined {
    const untilMs = Math.min(limitMs, (this.with ?? this.next?.sample)?.toMs ?? Infinity);
    if (this.nearMs !== undefined && this.nearMs < untilMs)
      return `${this.condition.signal} was too near the limit to tell before that`;
    // A device that has yet to speak after a power cut has shown nothing that the rig could miss.
    const isWaking = this.origin.endsOutage && this.firstMs !== undefined && this.firstMs <= untilMs;
    return this.knowledge.hiddenIn(isWaking ? this.firstMs! : -Infinity, untilMs);
  }

  /** Why the change that was seen may be no response to this stimulus within this time. */
  responseDoubt(allowedMs: number): string | undefined {
    const [fromMs] = this.seenMs!;
    const ageMs = this.origin.fromMs - fromMs;
    if (ageMs > (this.condition.freshMs ?? FRESH_MS))
      return `${this.condition.signal} was last seen otherwise ${formatDuration(ageMs)} before that, so it may have changed first`;
    return (
      this.knowledge.unknownIn(this.without!.toMs, this.with!.toMs) ??
      this.startDoubt() ??
      this.repeat.doubt(allowedMs)
    );
  }

  /** "Not too early" needs all the time before the change to have been watched. */
  earlyDoubt(): string | undefined {
    const [fromMs] = this.seenMs!;
    return this.knowledge.unknownIn(-Infinity, fromMs) ?? this.missedDoubt(fromMs);
  }

  /** Why there is no edge to measure, as the end of a sentence. */
  describeAbsence(subject: string): string {
    if (this.already) {
      const was = `${subject} was already ${seenIn(this.already, this.condition)}`;
      return this.hasMissed(0)
        ? `${was} before that, so no change was shown`
        : `${was} shortly before that, and may still have been`;
    }
    if (!this.without) {
      return this.with
        ? `${subject} was never seen otherwise, so no change was shown`
        : `the device gave no usable value for ${this.condition.signal}`;
    }
    const lastSeen = formatDuration(this.delayMs[0]);
    return `${subject} was still ${seenIn(this.without, this.condition)} when last seen, ${lastSeen} after`;
  }

  /** One that had the value at the stimulus fails, so its value then must be known. */
  private startDoubt(): string | undefined {
    const { signal, isOnChange, isCount } = this.condition;
    if (this.origin.endsOutage) return undefined;
    const isKnown =
      (isOnChange ?? isCount) ? !this.knowledge.hiddenIn(-Infinity, this.origin.toMs + 0.001) : this.wasKnown;
    return isKnown
      ? undefined
      : `${signal} was not known at the stimulus, so it may have had that value already`;
  }
}
