// Says when an MPU leads, from the frames at its ports, and holds that against the rules for taking over.
import type { Sighting } from '../bench/train.js';
import { TAIL_WAIT_MS } from '../ring/figures.js';
import type { Context } from './context.js';
import { reaching, within, type Span } from './trace.js';

export class Lead {
  /** The first copy of each command, share and beat: the unit's own, and those of another car. */
  private readonly own: Sighting[] = [];
  private readonly heard: Sighting[] = [];

  constructor(private readonly context: Context) {}

  see(sighting: Sighting): void {
    const { context } = this;
    const { way, frame, isCopy } = sighting;
    if (!context.outline.isEnd || !frame || frame.type === 'response' || isCopy) return;
    if (way === 'fed' && frame.from !== context.fixture.car) this.heard.push(sighting);
    if (way !== 'own') return;
    const before = this.own.at(-1);
    this.own.push(sighting);
    const isFirst = !before || sighting.fromMs - before.toMs > context.allowed.bypassMs;
    if (isFirst || frame.from !== 1) context.later(sighting.toMs, () => this.judgeRight(sighting));
  }

  mayEndRing({ fromMs, toMs }: Span): boolean {
    const { bypassMs, beatMs } = this.context.allowed;
    return within(this.own, { fromMs: fromMs - bypassMs, toMs: toMs + beatMs }).length > 0;
  }

  /** It sent a master's frames just before, and just after. */
  leads({ fromMs, toMs }: Span): boolean {
    const { beatMs } = this.context.allowed;
    const near = within(this.own, { fromMs: fromMs - beatMs, toMs: toMs + beatMs });
    return (
      near.length > 1 && near[0]!.toMs < fromMs && near.at(-1)!.fromMs > toMs + this.context.figures.retryMs
    );
  }

  hasHeard(span: Span): boolean {
    return within(this.heard, span).length > 0;
  }

  /** Finds a fit MPU that leaves the ring without a master. */
  judgeSilence(toMs: number): void {
    const { context } = this;
    const now = { fromMs: toMs, toMs };
    if (!context.outline.isEnd) return;
    const span = reaching(
      now,
      this.waitOf(now) + context.ms('takeover-tolerance') + context.allowed.jitterMs,
    );
    if (context.fixture.isFit(span) && !this.hasHeard(span) && within(this.own, span).length === 0)
      context.depart('role', span, 'no takeover of a silent ring');
  }

  private waitOf(span: Span): number {
    const { fixture, figures } = this.context;
    return figures.takeoverMs + (fixture.sessionOf(span)?.car === 1 ? 0 : TAIL_WAIT_MS);
  }

  /** A frame that crossed with the unit's own may not have been heard in time. */
  private judgeRight(sighting: Sighting): void {
    const { context } = this;
    const fromMs = sighting.toMs - this.waitOf(sighting) + context.ms('takeover-tolerance');
    const span = { fromMs, toMs: sighting.fromMs - context.allowed.beatMs };
    const isSure = (one: Span): boolean => context.fixture.isFit({ fromMs: one.fromMs, toMs: sighting.toMs });
    if (within(this.heard, span).some(isSure))
      context.depart(
        'role',
        { fromMs, toMs: sighting.toMs },
        `a ${sighting.frame!.type} while another car leads`,
      );
  }
}
