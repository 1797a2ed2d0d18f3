// Hears all that goes to the centre and comes from it, and has each monitor judge its part.
import type { Railway } from 'safeside/line';
import { CYCLE_MS, idsOf, MOST_RESTRICTIONS, type NetworkName, type Stamped } from '../datagrams.js';
import type { Breach } from '../invariants.js';
import { PathMonitor } from '../path-monitor.js';
import type { Run } from '../run.js';
import { crossingIdOf } from '../site.js';
import { CallMonitor } from './call-monitor.js';
import { CommandMonitor, type PathTerms } from './command-monitor.js';
import { DatagramMonitor, type Cyclic } from './datagram-monitor.js';
import { Inbox, type Allowances } from './inbox.js';
import { Tracking } from './tracking.js';

export interface MonitorTerms extends PathTerms, Allowances {
  /** From the return of power, or from a new site, until the centre speaks. */
  startMs: number;
  breach: Breach;
}

export class CentreMonitor {
  readonly inbox: Inbox;
  readonly paths: PathMonitor;
  /** The most by which a stamp of the centre's has been lower than one before it. */
  setbackMs = 0;
  private readonly tracking: Tracking;
  private readonly datagrams: DatagramMonitor;
  private readonly commands: CommandMonitor;
  private readonly calls: CallMonitor;
  /** The latest of each kind of datagram, so that a copy is not judged against what has followed it. */
  private readonly judged = new Map<string, { sent: number; bytes: Buffer }>();
  /** What the centre must repeat with no train on the line. */
  private readonly fixed: Cyclic[];

  constructor(
    private readonly railway: Railway,
    private readonly runs: ReadonlyMap<number, Run>,
    private readonly terms: MonitorTerms,
  ) {
    const [{ line }, { breach }, hasBlocks] = [railway, terms, terms.terminals === 'digital-atc'];
    const inbox = (this.inbox = new Inbox(railway, terms, hasBlocks));
    this.tracking = new Tracking(railway, inbox, runs, hasBlocks);
    this.paths = new PathMonitor(
      railway,
      () => [...runs.values()],
      terms.marginM,
      hasBlocks,
      inbox.lagMs + CYCLE_MS,
    );
    this.datagrams = new DatagramMonitor(railway, inbox, breach);
    this.calls = new CallMonitor(line, inbox, this.tracking, breach);
    this.commands = new CommandMonitor(inbox, this.tracking, terms, this.calls, breach);
    this.fixed = [
      { name: 'status', id: 0 },
      ...(hasBlocks ? [{ name: 'occupancy-answer', id: 0 } as const] : []),
      ...line.points.map(({ index }) => ({ name: 'points-call', id: index + 1 }) as const),
      ...new Set(line.crossings.map((one) => crossingIdOf(line, one)))
        .values()
        .map((id) => ({ name: 'crossing-call', id }) as const),
    ];
  }

  /** Each datagram that the centre must repeat, once it has the roster. */
  get cyclic(): Cyclic[] {
    return [...this.fixed, ...this.runs.keys().map((id) => ({ name: 'command', id }) as const)];
  }

  /** The centre has no power, or has just been sent a new site. */
  restart(): void {
    for (const part of [this.inbox, this.tracking, this.commands, this.calls]) part.restart();
    this.datagrams.restart(this.terms.startMs);
  }

  forget(id: number): void {
    this.judged.delete(`command ${id}`);
    for (const part of [this.inbox, this.datagrams]) part.forget(id);
  }

  /** Whether the centre may have a train of this number. */
  mayKnow(id: number): boolean {
    return this.inbox.possible('roster', 0).some(({ datagram }) => idsOf(datagram).includes(id));
  }

  toCentre(datagram: Stamped): void {
    this.datagrams.hear(datagram);
    const use = this.inbox.hear(datagram);
    if (use !== 'must not') this.tracking.hear(datagram, use);
  }

  fromCentre(network: NetworkName, datagram: Stamped, bytes: Buffer, site: number): void {
    const { name, id, sent } = datagram;
    const flaw = this.flawIn(datagram, site);
    if (flaw)
      return void (this.inbox.isReliable && !this.inbox.isStarting && this.terms.breach('form', flaw));
    if (!this.inbox.isStarting) this.datagrams.judge(network, datagram, bytes);
    const last = this.judged.get(`${name} ${id}`);
    this.setbackMs = Math.max(this.setbackMs, (last?.sent ?? 0) - sent);
    // Of two that differ under one stamp, a terminal could take either.
    if (last && (sent < last.sent || bytes.equals(last.bytes))) return;
    this.judged.set(`${name} ${id}`, { sent, bytes });
    const [run, isSinceStart] = [this.runs.get(id), !this.inbox.isStarting];
    if (name === 'command' && run) {
      run.commandedMs = this.railway.now();
      this.railway.move(run.train);
      if (isSinceStart) this.commands.judge(run, datagram);
      this.paths.judgeCommand(run, datagram);
    } else if (name === 'points-call') {
      this.paths.judgePointsCall(id, datagram);
      if (isSinceStart) this.calls.judgePoints(datagram);
    } else if (name === 'crossing-call') {
      this.paths.judgeCrossingCall(id, datagram);
      if (isSinceStart) this.calls.judgeCrossing(datagram);
    }
  }

  /** For the deadlines. */
  tick(): void {
    const rosters = this.inbox.settled('roster', 0)?.map(idsOf);
    this.datagrams.tick(
      this.cyclic.filter(({ name, id }) => name !== 'command' || rosters?.every((ids) => ids.includes(id))),
    );
    if (!this.inbox.isReliable) return;
    const { mustKnowAll } = this.tracking;
    for (const part of [this.commands, this.calls]) part.tick(mustKnowAll);
  }

  private flawIn(datagram: Stamped, site: number): string | undefined {
    const { name, id } = datagram;
    if (
      name === 'command' ? !this.mayKnow(id) : !this.fixed.some((one) => one.name === name && one.id === id)
    )
      return `${name} ${id} was sent`;
    if (name === 'status' && datagram.site !== site)
      return `the status had the site ${datagram.site}, and not ${site}`;
    const isOutOfRange =
      (name === 'points-call' && datagram.lie > 2) ||
      (name === 'crossing-call' &&
        (datagram.keep > 1 || new Set(idsOf(datagram)).size < datagram.trains.length)) ||
      (name === 'command' && datagram.restrictions.length > MOST_RESTRICTIONS);
    return isOutOfRange ? `${name} ${id} had a field out of its range` : undefined;
  }
}
