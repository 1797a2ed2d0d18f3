// A write that changed nothing is a stimulus, but must not give a late response to the real change a fresh start.
import type { Sample } from '../signals/signal.js';
import { formatDuration } from '../signals/units.js';
import type { Origin } from './check.js';

export class RepeatedWrite {
  private isAbsent = false;
  /** When the response was first seen after the real change. */
  private seenMs: number | undefined;

  constructor(private readonly origin: Origin) {}

  add({ toMs }: Sample, isShown: boolean): void {
    if (isShown && this.isAbsent && toMs > (this.origin.changedMs ?? Infinity)) this.seenMs ??= toMs;
    this.isAbsent = !isShown;
  }

  /** The end of a sentence, unless the response came before the write, or in time for the real change too. */
  doubt(allowedMs: number): string | undefined {
    const { changedMs, fromMs } = this.origin;
    if (changedMs === undefined || this.seenMs === undefined || this.seenMs <= fromMs) return undefined;
    const delayMs = this.seenMs - changedMs;
    return delayMs <= allowedMs
      ? undefined
      : `that write changed nothing, so this may be a response to the stimulus ${formatDuration(delayMs)} before it came`;
  }
}
