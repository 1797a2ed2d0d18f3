// Holds a unit's responses, and the frames that it passes on, against those that it was fed.
import { formatDuration } from 'safeside';
import { SETTLE_MS } from '../bench/responses.js';
import type { Sighting } from '../bench/train.js';
import { decodeControl, type RingFrame } from '../layouts.js';
import { LOOPS, type Loop } from '../ring/figures.js';
import { TASK_MS } from '../unit/outline.js';
import type { Context } from './context.js';
import type { Lead } from './lead.js';
import type { Orders } from './orders.js';
import type { Statuses } from './statuses.js';
import { reaching, within, type Span } from './trace.js';

interface Command extends Span {
  frame: RingFrame;
  /** It came so near the end of the time for a copy that it may be taken for one. */
  mayBeCopy: boolean;
  responses: Partial<Record<Loop, Sighting>>;
}

const describe = ({ frame, loop }: Sighting): string =>
  `${frame ? `${frame.type} ${frame.serial} from car ${frame.from} to ${frame.to}` : 'an unsound frame'} on loop ${loop}`;

export class Slave {
  private readonly commands: Command[] = [];
  /** Those fed that have not yet come out, by their bytes. */
  private readonly inside: Record<Loop, Map<string, Sighting[]>> = { a: new Map(), b: new Map() };

  /** `latencyMs` is how long a frame may take to reach the unit. */
  constructor(
    private readonly context: Context,
    private readonly parts: { lead: Lead; orders: Orders; statuses: Statuses },
    private readonly latencyMs: number,
  ) {}

  see(sighting: Sighting): void {
    const { way, frame } = sighting;
    const session = this.context.fixture.sessionOf(sighting);
    if (way === 'own') return this.sent(sighting);
    // The unit may take its own frames off the ring.
    if (frame && frame.from === this.context.fixture.car) return;
    if (way === 'passed') return this.passed(sighting);
    this.fed(sighting);
    if (frame?.type === 'command' && frame.to === session?.car) this.commanded(frame, sighting);
  }

  private fed(sighting: Sighting): void {
    const { context } = this;
    const [inside, { hex }] = [this.inside[sighting.loop], sighting];
    const twins = inside.get(hex) ?? inside.set(hex, []).get(hex)!;
    twins.push(sighting);
    context.later(sighting.toMs + SETTLE_MS, () => {
      const isLost = twins.includes(sighting);
      if (isLost) twins.splice(twins.indexOf(sighting), 1);
      if (twins.length === 0 && inside.get(hex) === twins) inside.delete(hex);
      const span = {
        fromMs: sighting.fromMs,
        toMs: sighting.toMs + context.figures.retryMs + this.latencyMs,
      };
      if (isLost && !context.fixture.mayHold(span) && !this.parts.lead.mayEndRing(span))
        context.depart('passing', span, `the loss of ${describe(sighting)}`);
    });
  }

  private passed(sighting: Sighting): void {
    const { context } = this;
    const fed = this.inside[sighting.loop].get(sighting.hex)?.pop();
    if (fed && !this.parts.lead.mayEndRing(fed)) return;
    context.later(sighting.toMs + context.allowed.beatMs, () => {
      const span = reaching(sighting, SETTLE_MS);
      if (fed ? this.parts.lead.leads(fed) : !context.fixture.mayHold(span))
        context.depart(
          'passing',
          span,
          `${describe(sighting)}, ${fed ? 'through a master' : 'again or late'}`,
        );
    });
  }

  private commanded(frame: RingFrame, { fromMs, toMs }: Span): void {
    const { context, latencyMs } = this;
    const { fixture, figures, allowed } = context;
    const last = this.commands.at(-1);
    const isSame = last?.frame.from === frame.from && last.frame.serial === frame.serial;
    if (isSame && toMs - last.fromMs + latencyMs < figures.copyMs - allowed.jitterMs) return;
    const mayBeCopy = isSame && fromMs - last.toMs - latencyMs < figures.copyMs + allowed.jitterMs;
    const command: Command = { frame, fromMs, toMs: toMs + latencyMs, mayBeCopy, responses: {} };
    this.commands.push(command);
    const isDue = (untilMs: number): boolean => {
      const span = { fromMs, toMs: untilMs };
      return !mayBeCopy && fixture.isFit(span) && !this.parts.lead.mayEndRing(span);
    };
    this.parts.orders.add({ ...command, order: decodeControl(frame.body).order, isBinding: isDue });
    context.later(command.toMs + SETTLE_MS, () => {
      if (isDue(command.toMs + figures.retryMs + allowed.jitterMs)) this.judgeResponses(command);
    });
  }

  private judgeResponses({ frame, responses, fromMs, toMs }: Command): void {
    const { context } = this;
    const depart = (seen: string): void =>
      context.depart('answers', { fromMs, toMs: toMs + SETTLE_MS }, `command ${frame.serial} had ${seen}`);
    for (const loop of LOOPS) {
      const tookMs = (responses[loop]?.fromMs ?? NaN) - toMs;
      if (!responses[loop]) depart(`no response on loop ${loop}`);
      else if (tookMs > context.figures.retryMs) depart(`its response after ${formatDuration(tookMs)}`);
    }
    if (responses.a && responses.b && responses.a.hex !== responses.b.hex)
      depart('another response on each loop');
  }

  /** A mended communication board has one period in which to fetch the status again. */
  private isJustMended(span: Span): boolean {
    const { fixture, allowed } = this.context;
    const states = fixture.board('communication-board').during(reaching(span, TASK_MS + allowed.jitterMs));
    return states.length > 1 && states[0] === 'working';
  }

  private sent(sighting: Sighting): void {
    const { context } = this;
    const { fixture, outline } = context;
    const { frame, loop } = sighting;
    const [session, span] = [fixture.sessionOf(sighting), reaching(sighting, SETTLE_MS)];
    const command =
      frame?.type === 'response' &&
      within(this.commands, span).findLast(
        (one) => one.frame.serial === frame.serial && one.frame.from === frame.to && !one.responses[loop],
      );
    if (command) command.responses[loop] = sighting;
    const hasStatus = command || (frame?.type === 'share' && frame.body[0] === session?.car);
    // Once it has shown its status, it is awake.
    if (hasStatus && session) session.awakeMs = Math.min(session.awakeMs, sighting.toMs);
    context.later(sighting.toMs, () => {
      if (fixture.mayHold(reaching(sighting, context.figures.retryMs))) return;
      const why = fixture.whySilent(sighting);
      if (why) context.depart('silence', span, describe(sighting), `nothing, ${why}`);
      else if (!session) return;
      else if (frame?.from !== session.car || (frame.type !== 'response' && !outline.isEnd))
        context.depart('frames', span, describe(sighting));
      else if (command === undefined) context.depart('unasked', span, describe(sighting));
      else if (hasStatus && !sighting.isCopy && !this.isJustMended(sighting))
        this.parts.statuses.judge(frame.body, reaching(sighting, context.figures.retryMs), 'on the ring');
    });
  }
}
