// Holds each frame of an MPU that leads against the one before it, and against the responses that it was fed.
import { formatDuration } from 'safeside';
import { SETTLE_MS } from '../bench/responses.js';
import type { Sighting } from '../bench/train.js';
import { decodeControl, encodeStatus, type RingFrame } from '../layouts.js';
import type { Context } from './context.js';
import type { Session } from './fixture.js';
import type { Lead } from './lead.js';
import type { Orders } from './orders.js';
import type { Panel } from './panel.js';
import { reaching, type Span } from './trace.js';

/** What a car gave for its latest command. One that came near the limit may or may not count. */
interface Polled {
  command: Sighting;
  tries: number;
  status?: Buffer;
  isSure?: boolean;
}

/** From when the unit begins to lead until it falls silent. */
interface Term {
  session: Session;
  last?: Sighting;
  /** The latest command or share. */
  step?: RingFrame;
  polled: Map<number, Polled>;
  /** When each of the last two rounds began. */
  starts: Span[];
  sharedMs: number;
}

export class Master {
  private term: Term | undefined;
  /** The unit's frames that have been on one loop only. */
  private readonly single = new Set<string>();

  constructor(
    private readonly context: Context,
    private readonly parts: { lead: Lead; orders: Orders; panel: Panel },
    private readonly latencyMs: number,
  ) {}

  see(sighting: Sighting): void {
    const { way, frame, isCopy, hex } = sighting;
    const session = this.context.fixture.sessionOf(sighting);
    if (!frame || !session || way === 'passed') return;
    if (way === 'fed')
      return void (frame.type === 'response' && frame.to === session.car && this.answered(sighting));
    if (frame.type === 'response') return;
    if (isCopy) return void this.single.delete(hex);
    const { last } = this.term ?? {};
    if (this.term?.session !== session || sighting.fromMs - last!.toMs > this.context.allowed.bypassMs)
      this.term = { session, polled: new Map(), starts: [], sharedMs: sighting.toMs };
    const term = this.term;
    this.judgeBeat(term, sighting);
    if (frame.type !== 'share') this.judgeControl(sighting);
    if (frame.type !== 'beat') this.judgeStep(term, sighting);
    else if (sighting.fromMs - term.sharedMs > 2 * this.context.figures.cycleMs)
      this.depart('rounds', reaching(sighting, 2 * this.context.figures.cycleMs), 'beats, and no round');
    term.last = sighting;
  }

  /** It stands only if nothing was keeping the unit from its work. */
  private depart(...departure: Parameters<Context['depart']>): void {
    const [, span] = departure;
    this.context.later(
      span.toMs,
      () => this.context.fixture.isFit(span) && this.context.depart(...departure),
    );
  }

  private answered({ frame, fromMs, toMs }: Sighting): void {
    const { from, serial, body } = frame!;
    const { retryMs, frameMs } = this.context.figures;
    const polled = this.term?.step?.to === from ? this.term.polled.get(from) : undefined;
    if (!polled || polled.status || serial !== polled.command.frame!.serial || body[0] !== from) return;
    // The time runs from the start of the command to the end of the response.
    const [leastMs, mostMs] = [fromMs - polled.command.toMs, toMs + this.latencyMs - polled.command.fromMs];
    if (leastMs + 2 * frameMs > 1.2 * retryMs) return;
    Object.assign(polled, { status: body, isSure: mostMs + 2 * frameMs < 0.8 * retryMs });
  }

  private judgeBeat(term: Term, sighting: Sighting): void {
    const { context } = this;
    const [{ last }, { hex, frame, fromMs, toMs }] = [term, sighting];
    const both = { fromMs: (last ?? sighting).fromMs, toMs };
    if (last && frame!.serial !== (last.frame!.serial + 1) % 256)
      this.depart('beat', both, `serial number ${frame!.serial} after ${last.frame!.serial}`);
    if (last && fromMs - last.toMs > context.allowed.beatMs)
      this.depart('beat', both, `a silence of ${formatDuration(fromMs - last.toMs)}`);
    this.single.add(hex);
    context.later(toMs + SETTLE_MS, () => {
      const span = { fromMs, toMs: toMs + context.allowed.beatMs };
      if (this.single.delete(hex)) this.depart('beat', span, `a ${frame!.type} on one loop only`);
      const mayYield = frame!.from !== 1 && this.parts.lead.hasHeard(reaching(span, context.allowed.beatMs));
      if (term.last === sighting && !mayYield) this.depart('beat', span, 'a master that fell silent');
    });
  }

  private judgeControl(sighting: Sighting): void {
    const { context, parts } = this;
    const [{ type, body }, { fromMs, toMs }] = [sighting.frame!, sighting];
    const { order } = decodeControl(body);
    const isBinding = (untilMs: number): boolean =>
      type === 'command' &&
      context.fixture.isFit({ fromMs, toMs: untilMs }) &&
      parts.lead.leads({ fromMs: untilMs, toMs: untilMs });
    parts.orders.add({ order, fromMs, toMs, isBinding });
    if (body.subarray(4).some((byte) => byte))
      this.depart('frames', sighting, `a ${type} with spare bytes that are not 0`);
    context.later(toMs, () => {
      const orders = parts.panel.ordersAt(sighting);
      if (orders && !orders.includes(order))
        this.depart(
          'commands',
          reaching(sighting, context.allowed.invalidMs),
          `the order ${order}`,
          orders.join(' or '),
        );
    });
  }

  private judgeStep(term: Term, sighting: Sighting): void {
    const [{ step, polled, session }, frame] = [term, sighting.frame!];
    const since = { fromMs: (term.starts.at(-1) ?? sighting).fromMs, toMs: sighting.toMs };
    const next = this.nextOf(term);
    const seen = frame.type === 'share' ? `share of car ${frame.body[0]}` : `command to car ${frame.to}`;
    if (!next.includes(seen)) this.depart('rounds', since, `a ${seen}`, next.join(' or '));
    term.step = frame;
    if (frame.type === 'command') {
      if (step?.type !== 'command') this.judgeCycle(term, sighting);
      const tries = step?.type === 'command' && step.to === frame.to ? polled.get(frame.to)!.tries + 1 : 1;
      return void polled.set(frame.to, { command: sighting, tries });
    }
    term.sharedMs = sighting.toMs;
    const car = frame.body[0]!;
    const { status, isSure } = polled.get(car) ?? {};
    if (car === session.car || status?.equals(frame.body)) return;
    if (isSure || !encodeStatus({ car, kind: 'failed' }).equals(frame.body))
      this.depart('shares', since, `a wrong ${seen}`, status ? 'its response' : 'failed');
  }

  /** The commands and shares that may come next. */
  private nextOf({ step, polled, session: { car, cars } }: Term): string[] {
    const following = (number: number): string => {
      const next = number + 1 === car ? number + 2 : number + 1;
      return next > cars ? 'share of car 1' : `command to car ${next}`;
    };
    if (step?.type !== 'command')
      return [step && step.body[0]! < cars ? `share of car ${step.body[0]! + 1}` : following(0)];
    const { tries, status, isSure } = polled.get(step.to)!;
    const isLast = tries >= this.context.figures.tries;
    return [
      ...(isSure || isLast ? [] : [`command to car ${step.to}`]),
      ...(status || isLast ? [following(step.to)] : []),
    ];
  }

  /** The first round begins at once, so the cycle holds from the second. One that overran its cycle loses the next. */
  private judgeCycle(term: Term, sighting: Sighting): void {
    const [{ cycleMs }, { jitterMs }] = [this.context.figures, this.context.allowed];
    const [earlier, last] = term.starts;
    term.starts = [...term.starts.slice(-1), sighting];
    if (!earlier || !last || term.sharedMs - last.fromMs > cycleMs - jitterMs) return;
    if (sighting.fromMs - last.toMs > cycleMs + jitterMs || sighting.toMs - last.fromMs < cycleMs - jitterMs)
      this.depart(
        'rounds',
        { ...sighting, fromMs: last.fromMs },
        `a cycle of ${formatDuration(sighting.toMs - last.toMs)}`,
      );
  }
}
