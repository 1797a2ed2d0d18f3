// What the centre may know, and what it must know, of where each train is.
import type { Timers } from 'safeside';
import { isOutside, type Block, type Way } from 'safeside/line';
import { idsOf, type Stamped } from '../datagrams.js';
import type { Part } from '../route.js';
import type { Run } from '../run.js';
import { numberOf } from '../site.js';
import type { Inbox, Named, Use } from './inbox.js';

export interface Known {
  mayBeLocated: boolean;
  /** When it surely was. */
  locatedMs: number;
  /** The end of the longest route that the centre may have taken. */
  routeEndM: number;
  /** With track circuits, the blocks that may be its own, and the start of the last. */
  own: Set<Block | undefined>;
  enteredM: number;
}

export const showsClear = ({ clear }: Named<'occupancy'>, { segment }: Way): boolean => {
  const { index } = segment.block!;
  return (parseInt(clear.slice(2 * (index >> 3), 2 * (index >> 3) + 2), 16) & (1 << (index & 7))) !== 0;
};

const onTrack = (run: Run, fromM: number, toM: number): Part<Way>[] =>
  run.route.between(fromM, toM).filter(({ way }) => !isOutside(way));

export class Tracking {
  /** Since its start, it may have known where every train was. */
  mayHaveStarted = false;
  private known = new WeakMap<Run, Known>();

  constructor(
    private readonly timers: Timers,
    private readonly inbox: Inbox,
    readonly runs: ReadonlyMap<number, Run>,
    readonly hasBlocks: boolean,
  ) {}

  /** One that has left the line since the roster was sent holds nothing up. */
  get mayKnowAll(): boolean {
    const mayBeLocated = (id: number): boolean =>
      !this.runs.has(id) || this.of(this.runs.get(id)!).mayBeLocated;
    return this.inbox.mayHave('roster', 0, (roster) => idsOf(roster).every(mayBeLocated));
  }

  get mustKnowAll(): boolean {
    const { inbox, runs } = this;
    const isTrue = ({ trains }: Named<'roster'>): boolean =>
      trains.length === runs.size && trains.every(({ train }) => runs.has(train));
    return inbox.mustHave('roster', 0, isTrue) && runs.values().every((run) => this.isLocated(run));
  }

  of(run: Run): Known {
    return this.known.getOrInsertComputed(run, () => ({
      mayBeLocated: false,
      locatedMs: Infinity,
      routeEndM: -Infinity,
      own: new Set(),
      enteredM: -Infinity,
    }));
  }

  isLocated(run: Run): boolean {
    return this.timers.now() - this.of(run).locatedMs > this.inbox.lagMs;
  }

  restart(): void {
    [this.known, this.mayHaveStarted] = [new WeakMap(), false];
  }

  /** The centre surely has the route that the rig has. */
  hasRoute({ id, scheduled: { ways } }: Run): boolean {
    const isTrue = ({ route }: Named<'schedule'>): boolean =>
      route.length === ways.length && route.every(({ way }, index) => way === numberOf(ways[index]!));
    return this.inbox.settled('schedule', id)?.every(isTrue) ?? false;
  }

  /** The centre surely knows that the rear has come so far. */
  sureRearM(run: Run): number | undefined {
    if (!this.isLocated(run)) return undefined;
    if (!this.hasBlocks) {
      const [oldest] = this.inbox.settled('position', run.id) ?? [];
      return oldest && frontOf(run, oldest) - run.train.stock.lengthM;
    }
    const under = new Set(run.train.ways.map(({ segment }) => segment.block));
    const parts = onTrack(run, -Infinity, run.train.runM);
    const showsIt = (report: Named<'occupancy'>): boolean =>
      parts.every(({ way }) => showsClear(report, way) !== under.has(way.segment.block));
    if (!this.inbox.mustHave('occupancy', 0, showsIt)) return undefined;
    return parts.find(({ way }) => under.has(way.segment.block))?.startM;
  }

  /** For a datagram that the centre may use. */
  hear(datagram: Stamped, use: Use): void {
    const run = this.runs.get(datagram.id);
    if (datagram.name === 'occupancy') for (const one of this.runs.values()) this.follow(one, datagram);
    else if (datagram.name === 'schedule' && run) this.hearSchedule(run, datagram, use);
    else if (datagram.name === 'position' && run)
      this.locate(run, frontOf(run, datagram) - run.train.stock.lengthM, use === 'must');
    this.mayHaveStarted ||= this.mayKnowAll;
  }

  private hearSchedule(run: Run, { route, stands }: Named<'schedule'>, use: Use): void {
    const known = this.of(run);
    const last = route.findLast(({ way }) => run.partOf(way));
    known.routeEndM = Math.max(known.routeEndM, run.partOf(last?.way ?? NaN)?.endM ?? -Infinity);
    if (!this.hasBlocks || stands !== 1) return;
    const under = run.train.ways.filter((way) => !isOutside(way));
    const isBorneOut = (report: Named<'occupancy'>): boolean => !under.some((way) => showsClear(report, way));
    if (!this.inbox.mayHave('occupancy', 0, isBorneOut)) return;
    for (const { segment } of under) known.own.add(segment.block);
    this.locate(run, run.rearM, use === 'must' && this.inbox.mustHave('occupancy', 0, isBorneOut));
  }

  private locate(run: Run, rearM: number, isSure: boolean): void {
    const known = this.of(run);
    known.mayBeLocated = true;
    if (isSure) known.locatedMs = Math.min(known.locatedMs, this.timers.now());
    if (rearM > run.freedM) run.freedM = rearM;
  }

  private follow(run: Run, report: Named<'occupancy'>): void {
    const known = this.of(run);
    const parts = onTrack(run, run.freedM, Math.max(run.heldM, run.train.runM));
    const first = parts.findIndex(({ way }) => !showsClear(report, way));
    if (first < 0) return;
    run.freedM = Math.max(run.freedM, Math.min(run.rearM, parts[first]!.startM));
    for (const { way, startM } of parts.slice(first)) {
      if (showsClear(report, way)) break;
      if (!known.own.has(way.segment.block)) known.enteredM = Math.max(known.enteredM, startM);
      known.own.add(way.segment.block);
    }
    // A centre may keep a schedule until the track circuits bear it out.
    const [schedule] = this.inbox.possible('schedule', run.id).slice(-1);
    if (schedule && !known.mayBeLocated) this.hearSchedule(run, schedule.datagram, 'may');
  }
}

export const frontOf = (run: Run, { way, front }: Named<'position'>): number =>
  (run.partOf(way)?.startM ?? NaN) + front / 1000;
