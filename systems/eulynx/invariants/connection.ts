// Follows one RaSTA connection as the device has it, and notes what the device sends that it may not.
import {
  ahead,
  connectionIn,
  isBehind,
  messagesIn,
  reasonIn,
  VERSION,
  type LinkSettings,
  type Pdu,
} from 'safeside/protocols';
import type { Note } from './departures.js';

/** A PDU with its datagram's count. It was at the device between the two times. */
export type Passing = Pdu & { count: number; fromMs: number; toMs: number };

/** `slackMs` is how late the device's timers and datagrams may be. */
export type Limits = LinkSettings & { slackMs: number };

const isTimed = ({ type }: Pdu): boolean => type === 'Heartbeat' || type.endsWith('Data');
export const messagesOf = ({ type, body }: Pdu): Buffer[] => (type.endsWith('Data') ? messagesIn(body)! : []);

export class Connection {
  /** All that it was given was sound, timely and in sequence, so it has surely taken each at once. */
  isClean = true;
  /** It has been given a disconnection, which it may have dropped. */
  mayBeOver = false;
  /** From when it is surely over. */
  overMs = Infinity;
  last: Passing;
  private isUp = false;
  /** From the one that the device last confirmed. */
  private given: Passing[] = [];
  private window = Infinity;
  /** Of the device's PDUs, the latest whose confirmation it has surely had, and the latest time stamp that it may have had back. */
  private confirmed: number;
  private returnedTs: number;
  /** Since when it has had room to send, and has not. */
  private quietMs = Infinity;
  /** Since when it has had MWA PDUs to confirm. */
  private owingMs = Infinity;
  private unconfirmed: Passing[] = [];
  private requests: Passing[] = [];
  /** What is left of a retransmission. */
  private owed: Buffer[] | undefined = [];

  /** `first` is the device's request, or its response to `request`. */
  constructor(
    readonly first: Passing,
    request: Passing | undefined,
    private readonly limits: Limits,
    private readonly note: Note,
  ) {
    [this.last, this.confirmed, this.returnedTs] = [first, ahead(first.sn, 1), first.ts];
    if (request) [this.given, this.window] = [[request], connectionIn(request.body).window];
  }

  /** Whether the device has shown that it took this PDU, and no other of its number. */
  hasTaken(pdu: Passing): boolean {
    return !isBehind(this.last.cs, pdu.sn) && this.given.filter(({ sn }) => sn === pdu.sn).length === 1;
  }

  /** For a PDU with the right codes and ids. */
  give(pdu: Passing): void {
    this.isClean &&= this.isInTurn(pdu) && !this.mayHaveTimedOut(pdu.toMs);
    if (pdu.type === 'ConnResp' && this.given.length === 0) this.window = connectionIn(pdu.body).window;
    if (pdu.type === 'RetrReq') this.requests.push(pdu);
    if (pdu.type === 'DiscReq') this.mayBeOver = true;
    if (pdu.type === 'DiscReq' && this.isClean)
      this.overMs = Math.min(this.overMs, pdu.toMs + this.limits.slackMs);
    if (!isBehind(pdu.cts, this.returnedTs) && !isBehind(this.last.ts, pdu.cts)) this.returnedTs = pdu.cts;
    if (this.isClean) this.confirm(pdu.cs, pdu.toMs);
    if (this.isClean && this.quietMs < Infinity && ahead(pdu.sn, this.last.cs) >= this.limits.confirmAfter)
      this.owingMs = Math.min(this.owingMs, pdu.toMs);
    this.given.push(pdu);
  }

  /** `mayHangUp` says that the device's application has a reason to end the connection. */
  hear(pdu: Passing, mayHangUp: (reason: string) => boolean): void {
    const { last, limits, note } = this;
    const { type, sn, count } = pdu;
    if (ahead(sn, last.sn) !== 1 || count !== last.count + 1)
      note('numbering', { type, sn, count, before: `sn ${last.sn}, count ${last.count}` });
    const stepMs = (pdu.ts - last.ts) | 0;
    const [leastMs, mostMs] = [pdu.fromMs - last.toMs, pdu.toMs - last.fromMs];
    if (stepMs < Math.max(0, leastMs - limits.slackMs) || stepMs > mostMs + limits.slackMs)
      note('clock', { type, step: stepMs, elapsed: Math.round(pdu.toMs - last.toMs) });
    this.expectBy(pdu.fromMs);
    this.isClean &&= !this.mayHaveTimedOut(pdu.toMs);
    const reason = type === 'DiscReq' ? reasonIn(pdu.body) : undefined;
    if (this.isClean && !this.mayBeOver && (reason ? !mayHangUp(reason) : type.startsWith('Retr')))
      note('cause', { type, ...(reason && { reason }) });
    const hasExpired = ahead(pdu.ts, this.returnedTs) > limits.maxAgeMs + limits.slackMs;
    if (pdu.fromMs > this.overMs || (hasExpired && !reason)) note('silence', { type, sn });
    [this.last, this.owingMs] = [pdu, Infinity];
    if (reason) [this.mayBeOver, this.overMs] = [true, Math.min(this.overMs, pdu.toMs)];
    else this.carryOn(pdu);
  }

  /** Nothing more has come by this time. */
  expectBy(atMs: number): void {
    const silentMs = atMs - this.quietMs;
    const lateMs = Math.max(silentMs - this.limits.heartbeatMs, atMs - this.owingMs);
    if (!this.mayBeOver && lateMs > this.limits.slackMs)
      this.note('period', { silence: `${Math.round(silentMs)} ms`, after: this.last.type });
  }

  private carryOn(pdu: Passing): void {
    const { type, sn, cs, cts } = pdu;
    const named = this.given.filter((one) => one.sn === cs);
    // Stacks differ in the time stamp that they confirm around a set-up or a retransmission.
    if (!named.some((one) => one.ts === cts || !isTimed(one) || !isTimed(pdu)) && this.given.length > 0)
      this.note('confirmation', { type, cs, cts });
    if (named.length === 1 && isTimed(named[0]!)) this.confirm(named[0]!.cs, pdu.toMs);
    const index = this.given.indexOf(named[0]!);
    // A few older ones show whether a number has been used before.
    this.given.splice(0, index - 2 * this.limits.window);
    if (this.isClean && ahead(sn, this.confirmed) > this.window)
      this.note('window', { type, unconfirmed: ahead(sn, this.confirmed), window: this.window });
    this.followRetransmission(pdu);
    this.isUp ||= isTimed(pdu);
    this.quietMs = this.isUp && ahead(sn, this.confirmed) < this.window ? pdu.toMs : Infinity;
  }

  private followRetransmission(pdu: Passing): void {
    if (pdu.type === 'RetrResp') {
      const [request, other] = this.requests.splice(0);
      const lost = this.unconfirmed.splice(0).filter(({ sn }) => request && isBehind(request.cs, sn));
      // With a second request, or in the middle of a retransmission, it is not known what is asked for.
      this.owed = other || this.owed?.length !== 0 ? undefined : lost.flatMap(messagesOf);
      if (!request) this.note('cause', { type: pdu.type });
    } else if (pdu.type === 'RetrData') {
      if (!messagesOf(pdu).every((message) => !this.owed || this.owed.shift()?.equals(message)))
        this.note('retransmission', { sn: pdu.sn, flaw: 'it was not the next that was due' });
    } else if (isTimed(pdu)) {
      if (this.owed?.length) this.note('retransmission', { missing: this.owed.length });
      this.owed = [];
    }
    if (pdu.type.endsWith('Data')) this.unconfirmed.push(pdu);
  }

  private confirm(cs: number, atMs: number): void {
    if (!isBehind(this.confirmed, cs)) return;
    this.confirmed = cs;
    this.unconfirmed = this.unconfirmed.filter(({ sn }) => isBehind(cs, sn));
    if (this.isUp && ahead(this.last.sn, cs) < this.window) this.quietMs = Math.min(this.quietMs, atMs);
  }

  /** Some stacks count the age of a time stamp twice. */
  private mayHaveTimedOut(atMs: number): boolean {
    const ageMs = ahead(this.last.ts, this.returnedTs) + atMs - this.last.fromMs;
    return ageMs > this.limits.maxAgeMs / 2;
  }

  private isInTurn(pdu: Passing): boolean {
    const before = this.given.at(-1);
    if (!before) {
      const isResponse = pdu.type === 'ConnResp' && pdu.count === 0 && pdu.cs === this.first.sn;
      return isResponse && connectionIn(pdu.body).version >= VERSION;
    }
    const types = before.type === 'ConnReq' ? ['Heartbeat'] : ['Heartbeat', 'Data', 'DiscReq'];
    return (
      types.includes(pdu.type) &&
      pdu.count === before.count + 1 &&
      ahead(pdu.sn, before.sn) === 1 &&
      ahead(pdu.cs, this.confirmed) <= ahead(this.last.sn, this.confirmed) &&
      ahead(pdu.ts, before.ts) < this.limits.maxAgeMs / 2 &&
      ahead(pdu.cts, this.returnedTs) <= ahead(this.last.ts, this.returnedTs)
    );
  }
}
