// What the centre has been told since it started. It follows from the datagrams on the wire and the specification alone.
import type { Timers } from 'safeside';
import { OLDEST_MS } from '../correspondent.js';
import { REPORT_MS, type Stamped } from '../datagrams.js';

export type Named<Name> = Extract<Stamped, { name: Name }>;

/** The specification says that the centre must use a datagram, may use it, or must not. */
export type Use = 'must' | 'may' | 'must not';

export interface Allowances {
  reactionMs: number;
  relayMs: number;
  /** An echo that is within this of too old need not be used. */
  echoMs: number;
}

interface Report<Datagram = Stamped> {
  atMs: number;
  datagram: Datagram;
  isSure: boolean;
}

/** What the centre has sent to one correspondent. */
interface Sent {
  /** The last few stamps, and when the last left. */
  stamps: number[];
  atMs: number;
  /** The last stamp that is surely from before the start, and the first that is surely from after it. */
  before: number;
  first?: number;
}

const STAMPS_KEPT = 12;

export class Inbox {
  /** How long the centre and the wires may take to act on a report, or on its lapse. */
  readonly lagMs: number;
  readonly slackMs: number;
  disturbedMs = -Infinity;
  private startMs = -Infinity;
  private readonly sent = new Map<string, Sent>();
  private readonly reports = new Map<string, Report[]>();

  constructor(
    private readonly timers: Timers,
    readonly allowances: Allowances,
    private readonly hasBlocks: boolean,
  ) {
    this.slackMs = allowances.relayMs / 2;
    this.lagMs = allowances.reactionMs + this.slackMs;
  }

  /** No fault on a link, and no stall of the rig, can have lost or delayed a report that still counts. */
  get isReliable(): boolean {
    return this.timers.now() - this.disturbedMs > OLDEST_MS + REPORT_MS + this.lagMs;
  }

  /** Until then, a datagram may have left before the start. */
  get isStarting(): boolean {
    return this.timers.now() - this.startMs <= this.slackMs;
  }

  correspondentOf({ name, id }: Pick<Stamped, 'name' | 'id'>): string {
    if (name === 'roster' || name === 'schedule' || name === 'status') return 'traffic control';
    if (name === 'points-call' || name === 'points-status') return `points ${id}`;
    if (name === 'crossing-call' || name === 'crossing-status') return `crossing ${id}`;
    return this.hasBlocks ? 'the digital ATC terminal' : `train ${id}`;
  }

  restart(): void {
    this.startMs = this.timers.now();
    this.reports.clear();
    for (const sent of this.sent.values()) [sent.before, sent.first] = [sent.stamps.at(-1)!, undefined];
  }

  /** For a train that takes the number of one that has left. */
  forget(id: number): void {
    for (const name of ['schedule', 'position']) this.reports.delete(`${name} ${id}`);
    this.sent.delete(`train ${id}`);
  }

  /** A datagram has left the centre, which may still have another site. */
  noteSent(datagram: Stamped, hasOurSite: boolean): void {
    const sent = this.sent.getOrInsert(this.correspondentOf(datagram), { stamps: [], atMs: 0, before: 0 });
    if (hasOurSite && !this.isStarting) sent.first ??= datagram.sent;
    if (datagram.sent <= (sent.stamps.at(-1) ?? 0)) return;
    if (sent.stamps.push(datagram.sent) > STAMPS_KEPT) sent.stamps.shift();
    sent.atMs = this.timers.now();
  }

  /** What the centre has sent to the sender of this. */
  sentTo(datagram: Stamped): Readonly<Sent> | undefined {
    return this.sent.get(this.correspondentOf(datagram));
  }

  /** By the centre's clock. */
  ageOf(datagram: Stamped): number {
    const sent = this.sentTo(datagram);
    return sent ? this.timers.now() - sent.atMs + sent.stamps.at(-1)! - datagram.echo : Infinity;
  }

  lastUsed({ name, id }: Stamped): Stamped | undefined {
    return this.reports.get(`${name} ${id}`)?.findLast(({ isSure }) => isSure)?.datagram;
  }

  /** For a sound datagram that arrives now. */
  useOf(datagram: Stamped): Use {
    const { name, id, echo } = datagram;
    const [sent, ageMs] = [this.sentTo(datagram), this.ageOf(datagram)];
    if (!sent || echo <= sent.before || ageMs < -this.slackMs || ageMs > OLDEST_MS + this.slackMs)
      return 'must not';
    if (datagram.sent <= (this.lastUsed(datagram)?.sent ?? 0)) return 'must not';
    const isFresh =
      echo >= (sent.first ?? Infinity) &&
      echo <= sent.stamps.at(-1)! &&
      ageMs <= OLDEST_MS - this.allowances.echoMs;
    const isLatest = this.all(name, id).every((other) => other.datagram.sent < datagram.sent);
    // A centre has no use for the schedule of a train that it does not know, or for its position without that.
    const isWanted =
      name === 'schedule'
        ? this.settled('roster', 0)?.every(({ trains }) => trains.some(({ train }) => train === id))
        : name !== 'position' || this.settled('schedule', id);
    return isFresh && isLatest && isWanted && this.isReliable ? 'must' : 'may';
  }

  hear(datagram: Stamped): Use {
    const [use, atMs] = [this.useOf(datagram), this.timers.now()];
    if (use === 'must not') return use;
    const reports = this.reports.getOrInsert(`${datagram.name} ${datagram.id}`, []);
    // The copy from the other network says nothing new.
    const isCopy = reports.some(
      (one) => one.datagram.sent === datagram.sent && atMs - one.atMs < this.slackMs,
    );
    if (!isCopy) reports.push({ atMs, datagram, isSure: use === 'must' });
    reports.splice(0, Math.max(0, this.lastSettled(reports)));
    return use;
  }

  /** Each that the centre may still take for the latest, however old. */
  possible<Name extends Stamped['name']>(name: Name, id: number): Report<Named<Name>>[] {
    const reports = this.all(name, id);
    return reports.slice(Math.max(0, this.lastSettled(reports)));
  }

  /** The same, once the centre has surely had time to act on the first of them. */
  settled<Name extends Stamped['name']>(name: Name, id: number): Named<Name>[] | undefined {
    const reports = this.all(name, id);
    const first = this.lastSettled(reports);
    return first < 0 ? undefined : reports.slice(first).map(({ datagram }) => datagram);
  }

  /** The centre may be acting on such a report. */
  mayHave<Name extends Stamped['name']>(
    name: Name,
    id: number,
    isSo: (one: Named<Name>) => boolean,
  ): boolean {
    const oldestMs = this.timers.now() - REPORT_MS - this.lagMs;
    return this.possible(name, id).some(({ atMs, datagram }) => atMs >= oldestMs && isSo(datagram));
  }

  /** It has had only such reports, with no lapse, for long enough to have acted. */
  mustHave<Name extends Stamped['name']>(
    name: Name,
    id: number,
    isSo: (one: Named<Name>) => boolean,
  ): boolean {
    const reports = this.possible(name, id);
    let nextMs = this.timers.now();
    for (const { atMs, datagram, isSure } of reports.toReversed()) {
      if (!isSo(datagram) || nextMs - atMs > REPORT_MS - this.slackMs) return false;
      if (isSure) nextMs = atMs;
    }
    return this.lastSettled(reports) === 0;
  }

  private all<Name extends Stamped['name']>(name: Name, id: number): Report<Named<Name>>[] {
    return (this.reports.get(`${name} ${id}`) ?? []) as Report<Named<Name>>[];
  }

  private lastSettled(reports: readonly Report[]): number {
    const beforeMs = this.timers.now() - this.lagMs;
    return reports.findLastIndex(({ atMs, isSure }) => isSure && atMs <= beforeMs);
  }
}
