// What something may have been at each time, where the specification or the rig's knowledge leaves a choice.

/** Nothing asks about an earlier time. */
const KEPT_MS = 60_000;

export class Possible<T> {
  private spans: { value: T; fromMs: number; toMs: number }[] = [];

  constructor(...values: T[]) {
    for (const value of values) this.add(value, -Infinity);
  }

  /** From this time on it is one of these, whatever was said of that time before. */
  set(fromMs: number, ...values: T[]): void {
    this.spans = this.spans.filter((span) => span.fromMs < fromMs && span.toMs > fromMs - KEPT_MS);
    for (const span of this.spans) span.toMs = Math.min(span.toMs, fromMs);
    for (const value of values) this.add(value, fromMs);
  }

  /** For this time it may also be this. */
  add(value: T, fromMs: number, toMs = Infinity): void {
    if (toMs <= fromMs) return;
    const span = this.spans.find((one) => one.value === value && one.fromMs <= toMs && fromMs <= one.toMs);
    if (span) [span.fromMs, span.toMs] = [Math.min(span.fromMs, fromMs), Math.max(span.toMs, toMs)];
    else this.spans.push({ value, fromMs, toMs });
  }

  /** All that it may have been at some instant of this time. A value may come twice. */
  over(fromMs: number, toMs = fromMs): T[] {
    return this.spans.filter((span) => span.fromMs <= toMs && fromMs < span.toMs).map(({ value }) => value);
  }

  may(value: T, fromMs: number, toMs = fromMs): boolean {
    return this.spans.some((span) => span.value === value && span.fromMs <= toMs && fromMs < span.toMs);
  }

  /** It was surely this at some instant of this time. */
  wasSurely(value: T, fromMs: number, toMs: number): boolean {
    const edgesMs = this.spans.map((span) => span.toMs).filter((atMs) => fromMs < atMs && atMs <= toMs);
    return fromMs <= toMs && [fromMs, ...edgesMs].some((atMs) => this.is(value, atMs));
  }

  /** It was surely this, throughout. */
  is(value: T, fromMs: number, toMs = fromMs): boolean {
    return this.spans.every((span) => span.value === value || span.fromMs > toMs || fromMs >= span.toMs);
  }
}

/** The truth values that are possible. */
export const truths = (mayBeTrue: boolean, mayBeFalse: boolean): boolean[] =>
  mayBeTrue ? (mayBeFalse ? [true, false] : [true]) : [false];
