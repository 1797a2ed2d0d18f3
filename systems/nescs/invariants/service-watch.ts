// Works out what the orders on a unit's service link must have done, and holds its receipts and statuses to that.
import type { Raws } from 'safeside/protocols';
import { CYCLE_MS, namesOf } from '../link/datagrams.js';
import { readImage, type SiteData } from '../site-data.js';
import type { Cause, ConversationWatch } from './conversation-watch.js';
import type { LinkWatch } from './link-watch.js';
import { truths, type Possible } from './possible.js';
import type { Interval, Outcome } from './reception.js';
import type { Departures } from './rules.js';
import type { UnitState } from './unit-state.js';

export const ENTRIES_KEPT = 16;
const [NONE, DONE, REFUSED] = [0, 1, 2];
const CAUSES = {
  'lamp-failed': ['break-red', 'break-yellow', 'break-green'],
  'fan-failed': ['fail-fan-a', 'fail-fan-b'],
};

const imageIn = ({ data }: Raws): ReturnType<typeof readImage> => readImage(Buffer.from(String(data), 'hex'));
const orderIn = ({ order }: Raws): string => namesOf('order', 'order')[Number(order)] ?? 'none';

function resultOf(content: Raws, isControl: boolean): number {
  const order = orderIn(content);
  const isAllowed = order !== 'none' && (order === 'reset') === isControl;
  return isAllowed && (order !== 'load' || imageIn(content)?.isSound) ? DONE : REFUSED;
}

export class ServiceWatch {
  /** The current and the stored data, as far as they are known. */
  private data: Partial<SiteData>[] = [{}, {}];
  private readonly warningMs: number;
  /** The events of the log's entries, since it last lost its power. */
  private readonly events = new Map<unknown, unknown>();
  private statusMs = -Infinity;
  private readonly conversations: ConversationWatch[];

  constructor(
    private readonly links: LinkWatch[],
    private readonly unit: UnitState,
    private readonly departures: Departures,
  ) {
    this.warningMs = unit.timeOf('warning-time');
    this.conversations = links.flatMap(({ conversations }) => conversations);
    for (const conversation of this.conversations) {
      const { role, reception } = conversation;
      if (role.sends === 'poll')
        conversation.onSent = (raws, at) => this.judgeStatus(raws, at, reception.used);
      if (role.sends !== 'order') continue;
      const isControl = conversation.plays === 'control';
      reception.remember = (content, before) => {
        if (!before) return { ...content, result: NONE };
        // What was in use before the rig began to listen has no ticket, and leaves the result unknown.
        if (before.ticket === undefined) return content;
        const result = before.ticket === content.ticket ? before.result : resultOf(content, isControl);
        return result === undefined ? content : { ...content, result };
      };
      conversation.onGiven = (raws, at, outcomes) => this.give(raws, at, outcomes, isControl);
      conversation.onSent = (raws, _, cause) => {
        if (cause) this.judgeReceipt(raws, cause, conversation.partner);
        if (cause && raws.ready) reception.noteInUse(cause.number);
      };
    }
  }

  private give(raws: Raws, [fromMs, toMs]: Interval, outcomes: Outcome[], isControl: boolean): void {
    const isNew = ({ before, used }: Outcome): boolean => !!before && !!used && before.ticket !== used.ticket;
    if (!outcomes.some(isNew) || resultOf(raws, isControl) !== DONE) return;
    const { unit } = this;
    const isSure = outcomes.every((outcome) => isNew(outcome) && outcome.before!.ticket !== undefined);
    const order = orderIn(raws);
    const change = (state: Possible<boolean>, value: boolean | undefined): void => {
      for (const one of value === undefined ? [true, false] : [value]) state.add(one, fromMs);
      if (isSure && value !== undefined) state.set(unit.orderedMs, value);
    };
    unit.orderedMs = toMs + unit.idleMs;
    if (order === 'stop' || order === 'start') return change(unit.running, order === 'start');
    if (order === 'load') return void (this.data[1] = isSure ? imageIn(raws)! : {});
    if (order === 'switch') {
      const isOutOfUse = unit.inUse.is(true, fromMs) ? false : unit.inUse.is(false, fromMs) || undefined;
      this.data = isSure ? [this.data[1]!, { ...this.data[0], isOutOfUse }] : [{}, {}];
      const now = this.data[0]!.isOutOfUse;
      change(unit.inUse, now === undefined ? now : !now);
    }
    unit.restart(fromMs, toMs, isSure);
    const first = isSure && order === 'reset' ? Number(raws['first-number']) : undefined;
    for (const conversation of this.conversations) conversation.expectFirst(first, toMs);
  }

  private judgeReceipt(raws: Raws, { used }: Cause, partner: string): void {
    const { ready, handled, result } = raws;
    const due = used.map((one) =>
      one ? `1 ${one.ticket ?? handled} ${one.result ?? result}` : `0 0 ${NONE}`,
    );
    const signal = `ready, handled and result to ${partner}`;
    this.departures.compare('receipt', signal, `${ready} ${handled} ${result}`, due);
  }

  private judgeStatus(raws: Raws, [fromMs, toMs]: Interval, polls: Possible<Raws | undefined>): void {
    const { unit, departures } = this;
    const sinceMs = fromMs - CYCLE_MS - unit.marginMs;
    departures.compare('status', 'running', raws.running === 1, unit.running.over(sinceMs, toMs));
    for (const [index, field] of ['current-version', 'stored-version'].entries()) {
      if (sinceMs < unit.orderedMs) break;
      const data = this.data[index]!;
      departures.compare('status', field, raws[field], [(data.version ??= Number(raws[field]))]);
    }
    const logged = Number(raws.logged);
    const entries = polls.over(sinceMs, toMs).flatMap((poll) => {
      const wanted = poll ? Number(poll.wanted ?? raws.entry) : 0;
      return wanted <= logged && wanted > logged - ENTRIES_KEPT ? wanted : [wanted, 0];
    });
    departures.compare('status', 'entry', raws.entry, entries);
    if (!unit.power.is(true, this.statusMs, toMs)) this.events.clear();
    this.statusMs = fromMs;
    const event = raws.entry === 0 ? NONE : (this.events.get(raws.entry) ?? raws.event);
    departures.compare('status', `the event of entry ${raws.entry}`, raws.event, [event]);
    this.events.set(raws.entry, event);

    const causeMs = fromMs - this.warningMs - unit.marginMs;
    if (causeMs < unit.startedMs || !unit.isUp(causeMs, toMs)) return;
    for (const [warning, due] of Object.entries(this.warningsOver(causeMs, toMs)))
      departures.compare('warning', warning, raws[warning] === 1, due);
  }

  private warningsOver(fromMs: number, toMs: number): Record<string, boolean[]> {
    const { unit } = this;
    const anyOf = (causes: unknown[][]): boolean[] =>
      truths(
        causes.some((cause) => cause.includes(true)),
        causes.every((cause) => cause.includes(false)),
      );
    const isLost = ({ reception }: ConversationWatch): boolean[] =>
      unit.works(fromMs, toMs).includes(false)
        ? [true, false]
        : reception.used.over(fromMs, toMs).map((used) => !used);
    return {
      'side-a-failed': unit.sides[0].over(fromMs, toMs).map((works) => !works),
      'side-b-failed': unit.sides[1].over(fromMs, toMs).map((works) => !works),
      'path-failed': anyOf(this.links.map(({ hasFailedPath }) => hasFailedPath.over(fromMs, toMs))),
      'partner-lost': anyOf(this.conversations.filter(({ role }) => !role.isService).map(isLost)),
      ...Object.fromEntries(
        Object.entries(CAUSES).map(([warning, pins]) => [
          warning,
          anyOf(pins.map((pin) => unit.pin(pin).over(fromMs, toMs))),
        ]),
      ),
    };
  }
}
