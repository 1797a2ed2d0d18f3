// One end of one conversation, with the defences of docs/interfaces/nescs.md.
import { after, type Timer, type Timers } from 'safeside';
import type { Decoded, Raws } from 'safeside/protocols';
import { aheadOf, NUMBERS, ROLES, type Role, type RoleName } from './link/datagrams.js';
import { OUR_LAYOUTS, type Layouts } from './link/layouts.js';

const SENT_KEPT = 16;

/** What a unit's logic knows of another. */
export interface Partner {
  /** Its latest content, while that may be used. */
  readonly heard: Raws | undefined;
  /** The content of our datagrams from now on. */
  say(content: Raws): void;
}

export interface Terms {
  timers: Timers;
  id: number;
  partner: { id: number; plays: RoleName };
  firstNumber: number;
  layouts?: Layouts;
  /** In place of the role's. */
  silenceMs?: number;
  send(datagram: Buffer): void;
  /** Called before a datagram is answered, and when the partner is lost. */
  onChange(): void;
}

export class Conversation implements Partner {
  heard: Raws | undefined;
  readonly role: Role;
  protected readonly window: number = 8;
  protected readonly memoryMs: number = 1000;
  protected readonly freshMs: number = 500;
  protected readonly validInARow: number = 3;
  protected readonly silenceMs: number | undefined;
  protected sequence: number;
  protected valid = { number: 0, atMs: -Infinity };
  private content: Raws = {};
  private echo: number | undefined;
  private readonly sentMs = new Float64Array(SENT_KEPT).fill(-Infinity);
  private run = 0;
  private isAnswered = false;
  private watchdog: Timer | undefined;

  constructor(protected readonly terms: Terms) {
    this.role = ROLES[terms.partner.plays];
    this.silenceMs = terms.silenceMs ?? this.role.silenceMs;
    this.sequence = aheadOf(terms.firstNumber, 1);
  }

  say(content: Raws): void {
    this.content = content;
  }

  receive({ raws, flaw }: Decoded): void {
    if (!this.isIntact(flaw) || !this.isFromPartner(raws) || !this.isForUs(raws)) return;
    const number = raws.sequence as number;
    const remembers = this.terms.timers.now() - this.valid.atMs < this.memoryMs;
    if ((!remembers || this.isInTurn(number)) && this.isFresh(raws)) this.accept(raws);
    // Without this, two units that have lost each other would never have anything fresh to echo.
    else if (remembers || number === this.echo) return;
    this.echo = number;
    if (this.role.isAnswered) this.send();
  }

  /** For a partner that answers: it is lost unless it has done so since the last cycle. */
  closeCycle(): void {
    if (this.role.answers && !this.isAnswered) this.lose();
    this.isAnswered = false;
  }

  send(): void {
    const { id, partner, timers, layouts = OUR_LAYOUTS } = this.terms;
    this.sequence = (this.sequence + 1) % NUMBERS;
    this.sentMs[this.sequence % SENT_KEPT] = timers.now();
    this.terms.send(
      layouts.codecOf(this.role.takes).encode({
        source: id,
        destination: partner.id,
        sequence: this.sequence,
        echo: this.echo ?? 0,
        echoing: Number(this.echo !== undefined),
        'time-out': Number(this.isTimedOut()),
        ...this.content,
      }),
    );
  }

  protected isIntact(flaw: Decoded['flaw']): boolean {
    return flaw === undefined;
  }

  protected isFromPartner({ source }: Raws): boolean {
    return source === this.terms.partner.id;
  }

  protected isForUs({ destination }: Raws): boolean {
    return destination === this.terms.id;
  }

  protected isInTurn(number: number): boolean {
    const step = aheadOf(number, this.valid.number);
    return step >= 1 && step <= this.window;
  }

  protected isFresh({ echo, echoing }: Raws): boolean {
    return (
      echoing === 1 &&
      aheadOf(this.sequence, echo as number) < SENT_KEPT &&
      this.terms.timers.now() - this.sentMs[(echo as number) % SENT_KEPT]! <= this.freshMs
    );
  }

  protected isFlagged(raws: Raws): boolean {
    return raws['time-out'] === 1;
  }

  protected isTimedOut(): boolean {
    return this.heard === undefined;
  }

  protected feedWatchdog(): void {
    this.isAnswered = true;
    if (this.silenceMs === undefined) return;
    this.watchdog?.cancel();
    this.watchdog = after(this.terms.timers, this.silenceMs, () => {
      this.lose();
      this.terms.onChange();
    });
  }

  protected lose(): void {
    [this.heard, this.run] = [undefined, 0];
  }

  private accept(raws: Raws): void {
    this.valid = { number: raws.sequence as number, atMs: this.terms.timers.now() };
    this.feedWatchdog();
    if (this.isFlagged(raws)) this.lose();
    else if (++this.run >= this.validInARow) this.heard = raws;
    this.terms.onChange();
  }
}
