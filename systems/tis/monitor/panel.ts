// Holds the alarms in each poll of the panel against the statuses that have been shared, by the unit or with it.
import type { Raws } from 'safeside/protocols';
import type { Sighting } from '../bench/train.js';
import { carsOf, isFailed } from '../layouts.js';
import type { Context } from './context.js';
import type { Lead } from './lead.js';
import type { Line } from './line.js';
import { within, type Span } from './trace.js';

type Shown = 'healthy' | 'in fault' | 'failed';

interface Share extends Span {
  shown: Shown;
  isOwn: boolean;
}

export class Panel {
  /** By car. */
  private readonly shares = new Map<number, Share[]>();

  constructor(
    private readonly context: Context,
    private readonly line: Line,
    private readonly lead: Lead,
  ) {
    line.onPoll = (raws, span) =>
      context.later(span.toMs + context.figures.cycleMs, () => this.judge(raws, span));
  }

  see({ way, frame, isCopy, fromMs, toMs }: Sighting): void {
    const [car, isOwn] = [this.context.fixture.car, way === 'own'];
    if (frame?.type !== 'share' || isCopy || !(isOwn || (way === 'fed' && frame.to === car))) return;
    const [number = 0, , fault] = frame.body;
    const shares = this.shares.get(number) ?? this.shares.set(number, []).get(number)!;
    shares.push({
      shown: isFailed(frame.body) ? 'failed' : fault ? 'in fault' : 'healthy',
      isOwn,
      fromMs,
      toMs,
    });
  }

  /** Those that a master may be giving. Undefined if the panel's line cannot be read. */
  ordersAt(span: Span): number[] | undefined {
    const orders = this.line.answersAt(span).map(({ order }) => Number(order));
    const mayBeNone = this.line.mayBeInvalid(span) || !this.context.fixture.isAwake(span);
    return this.line.isRead ? [...new Set(mayBeNone ? [...orders, 0] : orders)] : undefined;
  }

  private judge(raws: Raws, span: Span): void {
    const { context } = this;
    const { fixture, allowed, figures } = context;
    const session = fixture.sessionOf(span);
    // A master has a car's status from its response, up to a round before it shares it.
    const around = { fromMs: span.fromMs - allowed.keptMs[1], toMs: span.toMs + figures.cycleMs };
    if (!session?.isCodedRightly || !fixture.isAwake(span) || !fixture.works(span, 'processor-board')) return;
    const isBlind = fixture.hasFailed(span, 'communication-board');
    if (!isBlind && !fixture.isFit({ fromMs: span.fromMs, toMs: around.toMs })) return;
    const since = { fromMs: Math.max(session.onMs, around.fromMs), toMs: around.toMs };
    const lagMs = context.ms('alarm-time') - figures.cycleMs;
    for (const car of carsOf(session.cars)) {
      const has = (mask: unknown): boolean => ((Number(mask) >>> (car - 1)) & 1) === 1;
      const shown = has(raws.failed) ? 'failed' : has(raws.faults) ? 'in fault' : 'healthy';
      if (car === session.car) continue;
      const allowed = isBlind ? ['failed'] : this.allowedOf(car, span, since, lagMs, shown);
      if (!allowed.includes(shown))
        context.depart('panel', since, `car ${car} ${shown}`, allowed.join(' or '));
    }
  }

  /** It may give only `shown`, if that is the latest share's. */
  private allowedOf(car: number, span: Span, since: Span, lagMs: number, shown: Shown): Shown[] {
    const { fixture, allowed, figures } = this.context;
    const shares = within(this.shares.get(car) ?? [], since).filter(
      (one) => one.isOwn || one.fromMs <= span.toMs,
    );
    const isBinding = (share: Share): boolean =>
      share.toMs < span.fromMs - Math.max(lagMs, allowed.reportMs) &&
      fixture.isFit({ fromMs: share.fromMs, toMs: span.toMs }) &&
      share.isOwn === this.lead.mayEndRing(share);
    if (shares.at(-1)?.shown === shown && shown !== 'failed') return [shown];
    const index = shares.findLastIndex(isBinding);
    const ageMs =
      index < 0 ? Infinity : span.toMs - shares[index]!.fromMs + (shares[index]!.isOwn ? figures.cycleMs : 0);
    const standing = shares.slice(Math.max(0, index)).map((share) => share.shown);
    return [...new Set<Shown>(ageMs >= allowed.keptMs[0] ? [...standing, 'failed'] : standing)];
  }
}
