// When each link had a fault. Of very many, those that a chart could not tell apart are joined.
import type { JournalEvent } from '../../rig/core/journal/journal.js';
import { FINEST } from './thinning.js';

export interface FaultSpan {
  link: string;
  text: string;
  fromMs: number;
  toMs: number;
}

const MOST_SPANS = 2000;

export class FaultSpans {
  spans: FaultSpan[] = [];
  isThinned = false;
  private open: FaultSpan[] = [];
  private most = MOST_SPANS;

  add({ t, link, text, state }: Extract<JournalEvent, { type: 'fault' }>): void {
    if (state === 'off') {
      for (const span of this.open) if (span.link === link) span.toMs = t;
      this.open = this.open.filter((span) => span.link !== link);
      return;
    }
    const span = { link, text, fromMs: t, toMs: Infinity };
    this.open.push(span);
    if (this.spans.push(span) > this.most) this.join((t - this.spans[0]!.fromMs) / FINEST);
  }

  private join(withinMs: number): void {
    const latest = new Map<string, FaultSpan>();
    this.spans = this.spans.filter((span) => {
      const last = latest.get(span.link);
      if (!last || span.fromMs - last.toMs > withinMs) return latest.set(span.link, span);
      last.toMs = Math.max(last.toMs, span.toMs);
      if (last.text !== span.text) last.text = 'several faults';
      this.isThinned = true;
      return false;
    });
    this.open = this.spans.filter(({ toMs }) => toMs === Infinity);
    this.most = Math.max(MOST_SPANS, 2 * this.spans.length);
  }
}
