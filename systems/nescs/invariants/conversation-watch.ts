// Holds a unit's datagrams to one partner to the rules of a conversation: numbers, paths, period, echo and answers.
import { formatDuration, pathsIn } from 'safeside';
import type { Raws } from 'safeside/protocols';
import { aheadOf, CYCLE_MS, ROLES, type Role, type RoleName } from '../link/datagrams.js';
import { Reception, type Interval, type Outcome } from './reception.js';
import type { Departures, RuleName } from './rules.js';
import type { UnitState } from './unit-state.js';

export const JITTER_MS = 25;
/** By then every copy of a datagram, and any answer to it, has surely been read. */
const SETTLED_MS = 250;
const SILENCE_TOLERANCE_MS = 50;
const KEPT = 16;
/** Two starts may draw the same first number by chance. */
const MOST_EQUAL_STARTS = 2;

/** A datagram that the unit may have taken. */
export interface Cause {
  number: number;
  at: Interval;
  isSure: boolean;
  /** What may have been in use once it had. */
  used: (Raws | undefined)[];
  isSettled?: true;
}

interface Sent {
  number: number;
  bytes: Buffer;
  at: Interval;
  paths: number;
  duePaths: number;
}

export class ConversationWatch {
  readonly role: Role;
  readonly reception: Reception;
  /** The rig has put an intact datagram on the wire. */
  onGiven: (raws: Raws, at: Interval, outcomes: Outcome[]) => void = () => {};
  /** The unit has sent a new one. */
  onSent: (raws: Raws, at: Interval, cause?: Cause) => void = () => {};
  private readonly causes: Cause[] = [];
  private readonly sent: Sent[] = [];
  private readonly firstNumbers: number[] = [];
  private ordered: { number: number; atMs: number } | undefined;

  constructor(
    readonly partner: string,
    readonly plays: RoleName,
    private readonly unit: UnitState,
    private readonly departures: Departures,
    private readonly beganMs: number,
  ) {
    this.role = ROLES[plays];
    const watchdog: [number, number] =
      plays === 'controller'
        ? [unit.timeOf('watchdog-time'), unit.timeOf('watchdog-tolerance')]
        : [this.role.silenceMs ?? 2 * CYCLE_MS, SILENCE_TOLERANCE_MS];
    this.reception = new Reception(this.role, watchdog, unit.marginMs, beganMs);
  }

  /** `isServed` says whether a working side may have served one of its paths. */
  give(raws: Raws, at: Interval, isServed: boolean[]): void {
    const { unit } = this;
    const isUp = unit.isUp(...at) && (this.sent.length > 0 || at[0] > unit.startedMs);
    const mayBeUp = unit.mayBeUp(...at);
    const outcomes = this.reception.receive(
      raws,
      at,
      isUp ? [true] : [mayBeUp, false],
      isUp ? isServed : [mayBeUp && isServed.includes(true), false],
    );
    const taken = outcomes.filter(({ isTaken }) => isTaken);
    const [isSure, used] = [taken.length === outcomes.length, taken.map((one) => one.used)];
    if (taken.length > 0) keep(this.causes, { number: Number(raws.sequence), at, isSure, used });
    this.onGiven(raws, at, outcomes);
  }

  /** Gives whether these are the bytes of a datagram that has come already. */
  hearCopy(bytes: Buffer, paths: number): boolean {
    const original = this.sent.findLast((one) => one.bytes.equals(bytes));
    if (!original || original.paths & paths) return false;
    original.paths |= paths;
    return true;
  }

  hear(raws: Raws, sent: Omit<Sent, 'number'>): void {
    const [number, { at }, before] = [Number(raws.sequence), sent, this.sent.at(-1)];
    this.judgeNumber(number, at, before);
    const cause = this.role.isAnswered && this.causeOf(raws, at);
    if (!this.role.isAnswered) {
      this.judgeEcho(raws, at);
      if (before) this.judgeGap(before.at, at);
    }
    // Its first copies may have come before the rig began to listen.
    keep(this.sent, { ...sent, number, duePaths: before ? sent.duePaths : 0 });
    this.reception.noteSent(number, at);
    this.onSent(raws, at, cause || undefined);
  }

  /** A reset at this time has ordered its next first number. Undefined withdraws that. */
  expectFirst(number: number | undefined, atMs: number): void {
    this.ordered = number === undefined ? undefined : { number, atMs };
  }

  /** Looks for what should have come by now. */
  settle(nowMs: number): void {
    const dueMs = nowMs - SETTLED_MS - this.unit.answerMs;
    for (const sent of this.sent) {
      if (sent.at[1] > dueMs || !sent.duePaths) continue;
      const lacking = sent.duePaths & ~sent.paths;
      if (lacking && this.unit.isUp(sent.at[0], nowMs) && this.haveSidesStood(sent.at[0], nowMs))
        this.note('paths', { number: sent.number, 'missing on': pathsIn(lacking).join(' ') });
      sent.duePaths = 0;
    }
    for (const cause of this.role.isAnswered ? this.causes : []) {
      if (cause.at[1] > dueMs || cause.isSettled || !cause.isSure) continue;
      cause.isSure = false;
      if (this.isDue(cause)) this.note('answer', { to: cause.number, came: 'never' });
    }
    const latest = this.sent.at(-1)?.at ?? [this.beganMs, this.beganMs];
    // Only the latest cycles count, since it may have been stopped before them.
    const sinceMs = Math.max(latest[1], dueMs - 2 * CYCLE_MS);
    if (!this.role.isAnswered) this.judgeGap([-Infinity, sinceMs], [dueMs, nowMs]);
  }

  private note(rule: RuleName, fields: Record<string, string | number>): void {
    this.departures.note(rule, { partner: this.partner, ...fields });
  }

  private haveSidesStood(fromMs: number, toMs: number): boolean {
    return this.unit.sides.every((side) => side.is(true, fromMs, toMs) || side.is(false, fromMs, toMs));
  }

  /** A side that fails may take with it a datagram that only it had. */
  private isDue({ at }: Cause): boolean {
    const untilMs = at[1] + this.unit.answerMs;
    return this.unit.isUp(at[0], untilMs) && this.haveSidesStood(at[0], untilMs);
  }

  private judgeNumber(number: number, at: Interval, before: Sent | undefined): void {
    const { unit, ordered, firstNumbers } = this;
    if (ordered && (number === ordered.number || at[0] > ordered.atMs + unit.idleMs)) {
      this.ordered = undefined;
      if (number !== ordered.number && unit.power.is(true, ordered.atMs, at[1]))
        this.note('numbering', { number, ordered: ordered.number });
    }
    if (!before) return;
    if (aheadOf(number, before.number) !== 1 && unit.isUp(before.at[0], at[1]))
      this.note('numbering', { number, after: before.number });
    if (unit.pin('power-cut').may(true, before.at[1], at[0]) && at[0] - before.at[1] > 2 * CYCLE_MS) {
      if (firstNumbers.at(-1) !== number) firstNumbers.length = 0;
      if (firstNumbers.push(number) > MOST_EQUAL_STARTS)
        this.note('numbering', { number, 'first after power-ups': firstNumbers.length });
    }
  }

  private causeOf({ echo, echoing }: Raws, at: Interval): Cause | undefined {
    const open = this.causes.filter(({ isSettled }) => !isSettled);
    const named = open.filter(({ number }) => echoing === 1 && number === echo);
    const latest = named.at(-1);
    if (!latest) {
      // It may answer one from before the rig began to listen.
      if (at[0] > this.beganMs + CYCLE_MS)
        this.note('cause', { echo: echoing === 1 ? Number(echo) : 'none' });
      return undefined;
    }
    // Of two that came close together, both answers may echo the second.
    const limitMs = this.unit.answerMs;
    const isOwed = (one: Cause): boolean => one.isSure && at[0] - one.at[1] <= limitMs;
    const cause = open.slice(0, open.indexOf(latest)).find(isOwed) ?? named.find(isOwed) ?? latest;
    cause.isSettled = true;
    if (at[0] - cause.at[1] > limitMs && cause.isSure && this.unit.isUp(cause.at[0], at[1]))
      this.note('answer', { to: cause.number, came: `after ${formatDuration(at[0] - cause.at[1])}` });
    return {
      ...latest,
      at: [cause.at[0], latest.at[1]],
      used: [cause, ...named].flatMap(({ used }) => used),
    };
  }

  private judgeEcho({ echo, echoing }: Raws, at: Interval): void {
    const dueMs = at[0] - CYCLE_MS - JITTER_MS - this.unit.marginMs;
    const index = this.causes.findLastIndex((cause) => cause.isSure && cause.at[1] < dueMs);
    if (index < 0 || !this.unit.isUp(this.causes[index]!.at[0], at[1])) return;
    const due = this.causes.slice(index).map(({ number }) => number);
    this.departures.compare('echo', `the echo to ${this.partner}`, echoing === 1 ? echo : 'none', due);
  }

  private judgeGap(first: Interval, second: Interval): void {
    const slackMs = JITTER_MS + this.unit.marginMs;
    const [leastMs, mostMs] = [second[0] - first[1], second[1] - first[0]];
    const gapMs = leastMs > CYCLE_MS + slackMs ? leastMs : mostMs < CYCLE_MS - slackMs ? mostMs : undefined;
    if (gapMs !== undefined && !this.unit.works(first[1] - CYCLE_MS, second[1]).includes(false))
      this.note('period', { gap: formatDuration(gapMs) });
  }
}

function keep<T>(items: T[], item: T): void {
  if (items.push(item) > KEPT) items.shift();
}
