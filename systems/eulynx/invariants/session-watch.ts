// Follows one element's SCI telegrams both ways: how far its handshake is, what it has been told, and what it reports.
import { fieldNameIn, SciCodec, sciNamesOf, type Heard, type LinkSettings } from 'safeside/protocols';
import type { Passing } from './connection.js';
import type { Note } from './departures.js';
import type { Application } from './link-watch.js';
import type { Orders } from './orders.js';
import type { Sort } from './sorts.js';

/** An element may send these at any time. */
const FREE = ['available', 'unavailable', 'status-complete', 'ability'];

export class SessionWatch implements Application {
  /** It has sent this in its turn. */
  onReport: (telegram: Heard, pdu: Passing) => void = () => {};
  /** As the element has shown it. It is `unknown` where the specification, or a lost PDU, leaves that open. */
  private stage: 'unknown' | 'idle' | 'checked' | 'reporting' | 'established' = 'unknown';
  private readonly latest = new Map<string, Heard['fields']>();
  /** The versions in the checks that it has yet to answer. */
  private checks: number[] = [];
  private isAskedForStatus = false;
  /** It has had a telegram that it may answer with a reset or a disconnection. */
  private isProvoked = false;
  /** The same for a connection that has ended, since its reset may have been on the way. */
  private wasProvoked = false;
  /** Until when what it sent before a close may still come. */
  private graceMs = -Infinity;
  private readonly sci: SciCodec;
  private readonly names: ReturnType<typeof sciNamesOf>;

  constructor(
    private readonly settings: LinkSettings & { device: string; reactionMs: number },
    private readonly sort: Sort,
    private readonly orders: Orders,
    private readonly note: Note,
  ) {
    [this.sci, this.names] = [new SciCodec(settings), sciNamesOf(settings, settings.device)];
  }

  /** A field of its status, or `nothing` while the interlocking cannot rely on that. */
  reported(telegram: string, field: string): string {
    return this.stage === 'established' ? String(this.latest.get(telegram)?.[field] ?? 'nothing') : 'nothing';
  }

  mayHangUp(reason: string): boolean {
    return this.isProvoked || (reason === 'user request' && this.stage !== 'established');
  }

  settle(): void {
    this.orders.settle();
  }

  lose(isSure: boolean): void {
    this.wasProvoked ||= this.isProvoked;
    if (isSure) [this.checks, this.isProvoked] = [[], false];
    this.end(isSure);
  }

  give(message: Buffer, pdu: Passing, isTaken: () => boolean): void {
    const [telegram, { stage, settings }] = [this.sci.decode(message), this];
    this.wasProvoked = false;
    if (!telegram || telegram.flaw || !this.isBetween(telegram, telegram.receiver, telegram.sender))
      return void (this.isProvoked = true);
    const { name, fields } = telegram;
    const isChecked = stage !== 'idle' || this.checks.includes(settings.version);
    if (this.sci.isCommand(telegram)) {
      const isSure = stage === 'established' && !this.isAskedForStatus && this.checks.length === 0;
      if (stage === 'established' || stage === 'unknown' || stage === 'reporting' || this.isAskedForStatus)
        this.orders.give(telegram, pdu, () => isSure && isTaken(), this.isProvoked);
      this.isProvoked ||= !isSure;
    } else if (name === 'version-check') {
      this.checks.push(Number(fields.version));
      this.isProvoked ||= stage !== 'idle' || fields.version !== settings.version;
    } else if (name === 'initialise') {
      this.isProvoked ||= stage !== 'checked' || this.isAskedForStatus;
      this.isAskedForStatus ||= isChecked;
    } else {
      this.isProvoked = true;
      this.graceMs = pdu.toMs + settings.reactionMs;
      this.end(name === 'close' && isTaken());
    }
  }

  hear(message: Buffer, pdu: Passing): void {
    const telegram = this.sci.decode(message);
    // Other elements may share the connection.
    if (telegram && telegram.sender !== fieldNameIn(telegram.name, this.names)) return;
    const isSound =
      telegram && !telegram.flaw && this.isBetween(telegram, telegram.sender, telegram.receiver);
    if (!isSound || this.sci.layouts.get(telegram.name)!.direction !== 'from-device')
      return this.note('telegram', { bytes: message.toString('hex'), name: telegram?.name ?? 'none' });
    const { stage } = this;
    if (this.advance(telegram)) this.onReport(telegram, pdu);
    else if (stage !== 'unknown' && pdu.fromMs > this.graceMs)
      this.note(telegram.name === 'reset' ? 'reset' : 'turn', {
        name: telegram.name,
        stage,
        ...telegram.fields,
      });
  }

  /** Gives whether it came in its turn. */
  private advance({ name, fields }: Heard): boolean {
    const { stage, settings } = this;
    if (name === 'reset') return (this.end(true), this.isProvoked || this.wasProvoked);
    if (name === 'version-answer') {
      const matches = fields.result === 'matches';
      const index = this.checks.findIndex((asked) => (asked === settings.version) === matches);
      this.checks.splice(0, index + 1);
      if (stage !== 'idle') this.end(stage === 'checked' && !this.isAskedForStatus);
      if (matches) this.stage = 'checked';
      return index >= 0 && fields.version === settings.version;
    }
    if (name === 'status-begins') {
      if (!this.isAskedForStatus) return false;
      [this.stage, this.isAskedForStatus] = ['reporting', false];
      this.latest.clear();
    } else if (name === 'initialised') {
      if (stage !== 'reporting') return false;
      this.stage = 'established';
      return this.sort.status.every(({ telegram }) => this.latest.has(telegram));
    } else if (!FREE.includes(name)) {
      this.latest.set(name, fields);
      return stage === 'reporting' || stage === 'established';
    }
    return true;
  }

  private end(isSure: boolean): void {
    [this.stage, this.isAskedForStatus] = [isSure ? 'idle' : 'unknown', false];
    this.orders.release(isSure);
  }

  private isBetween({ name, protocol }: Heard, element: string, interlocking: string): boolean {
    return (
      protocol === this.sort.protocol &&
      element === fieldNameIn(name, this.names) &&
      interlocking === this.settings.interlocking
    );
  }
}
