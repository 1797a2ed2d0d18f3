// Holds each train's latest command between the longest path that the reports allow and the shortest that they demand.
import { isOutside, lieBetween, type Way } from 'safeside/line';
import { idsOf, LIES, MOST_RESTRICTIONS, NO_WAY, type Stamped } from '../datagrams.js';
import type { Breach } from '../invariants.js';
import { metres, SLACK_M } from '../path-monitor.js';
import type { Part } from '../route.js';
import type { Run } from '../run.js';
import { siteWayOf } from '../site.js';
import type { CallMonitor } from './call-monitor.js';
import type { Inbox, Named } from './inbox.js';
import { frontOf, showsClear, type Tracking } from './tracking.js';

const LEAST_REACH_M = 300;
const PATTERN_MARGIN_M = 10;
const WEAKEST_MPS2 = 0.05;
const MPS2_PER_MILLE = 0.0098;

export interface PathTerms {
  marginM: number;
  /** A path may end so much sooner than it could. */
  toleranceM: number;
  terminals: string;
}

interface Given {
  command: Named<'command'>;
  originM: number;
  limitM: number;
  /** Of all since the start. */
  furthestM: number;
}

type Holds = <Name extends Stamped['name']>(
  name: Name,
  id: number,
  isSo: (one: Named<Name>) => boolean,
) => boolean;

export class CommandMonitor {
  private given = new WeakMap<Run, Given>();

  constructor(
    private readonly inbox: Inbox,
    private readonly tracking: Tracking,
    private readonly terms: PathTerms,
    private readonly calls: CallMonitor,
    private readonly breach: Breach,
  ) {}

  restart(): void {
    this.given = new WeakMap();
  }

  /** Before the path monitor has added it to what the train holds. */
  judge(run: Run, command: Named<'command'>): void {
    const [before, originM, of] = [this.given.get(run), run.originOf(command), pathOf(run)];
    if (command.way === NO_WAY && before) this.breach('shortest-path', `${of} was taken away`);
    if (originM === undefined) return;
    const limitM = originM + command.limit / 1000;
    const given = { command, originM, limitM, furthestM: Math.max(limitM, before?.furthestM ?? limitM) };
    this.given.set(run, given);
    if (!this.inbox.isReliable) return;
    // It has stood until now, which may be past a deadline.
    if (before) this.judgeLongest(run, before);
    const { mayBeLocated, routeEndM } = this.tracking.of(run);
    if (!this.tracking.mayHaveStarted || !mayBeLocated || routeEndM === -Infinity)
      this.breach('start', `${of} was given`);
    if (limitM > run.heldM + SLACK_M) this.judgeExtension(run, limitM);
    this.judgeRestrictions(run, given);
    this.judgeLongest(run, given);
    this.judgeShortest(run, this.tracking.mustKnowAll);
  }

  tick(mustKnowAll: boolean): void {
    for (const run of this.tracking.runs.values()) {
      const given = this.given.get(run);
      if (given) this.judgeLongest(run, given);
      this.judgeShortest(run, mustKnowAll);
    }
  }

  private judgeExtension(run: Run, limitM: number): void {
    const of = pathOf(run);
    if (!this.tracking.mayKnowAll) this.breach('extension', `${of} grew by ${metres(limitM - run.heldM)}`);
    if (limitM > this.tracking.of(run).routeEndM + SLACK_M)
      this.breach('longest-path', `${of} went beyond each schedule that could be used`);
    const isAtEnd = ({ way, next, endM }: Part<Way>): boolean =>
      (way.signal !== undefined || !next || Math.abs(endM - this.tracking.of(run).routeEndM) < SLACK_M) &&
      Math.abs(endM - limitM) <= this.terms.toleranceM;
    if (this.terms.terminals === 'cellphone' && !run.route.between(run.rearM, Infinity).some(isAtEnd))
      this.breach('longest-path', `${of} was extended by cellphone, but to no holding point`);
  }

  /** The path monitor has those that allow too much. */
  private judgeRestrictions(run: Run, { command: { restrictions, fall }, originM, limitM }: Given): void {
    const of = pathOf(run);
    if (restrictions.some(({ from }, index) => from < (restrictions[index - 1]?.from ?? 0)))
      this.breach('commands', `${of} had its restrictions out of order`);
    for (const { way, startM, endM } of run.route.between(originM + SLACK_M, limitM - SLACK_M)) {
      const middleMm = 500 * (startM + Math.min(endM, limitM)) - 1000 * originM;
      const [{ limit = 0 } = {}, site] = [
        restrictions.findLast(({ from }) => from <= middleMm),
        siteWayOf(way),
      ];
      if (limit < Math.min(site.limit, Math.floor(3.6 * run.train.stock.topMps)))
        this.breach('commands', `${of} allowed ${limit} km/h where the limit is ${site.limit} km/h`);
    }
    const parts = run.route.between(originM, Math.max(limitM, run.heldM) + this.terms.marginM);
    if (parts.every(({ way }) => siteWayOf(way).fall < fall))
      this.breach('commands', `${of} had a fall of ${fall} ‰, which the line does not have`);
  }

  private judgeLongest(run: Run, { command, limitM }: Given): void {
    const { own, enteredM } = this.tracking.of(run);
    const mayHave: Holds = this.inbox.mayHave.bind(this.inbox);
    const frontM = Math.max(run.train.runM, enteredM);
    // A centre that still has a shorter route cannot look beyond its end.
    const untilM = this.tracking.hasRoute(run) ? limitM : limitM - this.terms.marginM - SLACK_M;
    const [what, atM] =
      this.firstObstacle(run, frontM, untilM, mayHave, (way) => own.has(way.segment.block)) ?? [];
    // A limit cannot lie behind the start of its way.
    if (what && command.limit > 0 && atM! - limitM < this.terms.marginM - SLACK_M)
      this.breach(
        'longest-path',
        `${pathOf(run)} ended ${metres(Math.abs(atM! - limitM))} ${atM! < limitM ? 'beyond' : 'before'} ${what}`,
      );
  }

  private judgeShortest(run: Run, mustKnowAll: boolean): void {
    const { inbox, tracking, terms } = this;
    const [given, of] = [this.given.get(run), pathOf(run)];
    if (!given) return void (mustKnowAll && this.breach('shortest-path', `${of} was not given`));
    const rearM = tracking.sureRearM(run);
    if (rearM === undefined || !tracking.hasRoute(run)) return;
    if (run.partOf(given.command.way)!.endM < rearM + (tracking.hasBlocks ? SLACK_M : -SLACK_M))
      this.breach('commands', `${of} began in a way that its rear had left`);
    if (given.command.restrictions.length >= MOST_RESTRICTIONS) return;

    const [position] = inbox.settled('position', run.id) ?? [];
    const frontM = position ? frontOf(run, position) : rearM;
    const isFree = mustKnowAll && terms.terminals !== 'cellphone' && this.isAlone(run, rearM);
    const neededM = isFree ? frontM + this.reachOf(run, position, given.command.fall) : -Infinity;
    const wantedM = Math.min(Math.max(given.furthestM, neededM), run.route.endM);
    if (given.limitM >= wantedM - terms.toleranceM - SLACK_M) return;
    const isUnder = ({ segment }: Way): boolean =>
      run.train.ways.some((way) => way.segment.block === segment.block);
    const [what, atM = Infinity, field] =
      this.firstObstacle(run, frontM - SLACK_M, wantedM, inbox.mustHave.bind(inbox), isUnder) ?? [];
    if (
      field?.next &&
      run.train.runM < atM &&
      atM < neededM - terms.toleranceM &&
      !this.calls.isCalled(run, field)
    )
      this.breach('shortest-path', `${of} waited for a call of ${what}`);
    const shortM = Math.min(wantedM, atM - terms.marginM) - given.limitM;
    if (shortM > terms.toleranceM + SLACK_M)
      this.breach('shortest-path', `${of} ended ${metres(shortM)} too soon`);
  }

  /** The nearest points, crossing or block, from a train's front until the margin beyond a place, with no such report. */
  private firstObstacle(
    { id, route }: Run,
    frontM: number,
    untilM: number,
    has: Holds,
    isOwn: (way: Way) => boolean,
  ): [what: string, atM: number, field?: Part<Way>] | undefined {
    for (const part of route.between(frontM, untilM + this.terms.marginM)) {
      const { way, next, startM, endM } = part;
      const { points, crossing, segment } = way;
      const isForeign = this.tracking.hasBlocks && startM >= frontM && !isOutside(way) && !isOwn(way);
      if (isForeign && !has('occupancy', 0, (report) => showsClear(report, way)))
        return [`the block ${segment.block!.name}`, startM];
      const lie = points && next ? LIES.indexOf(lieBetween(way, next)) : NaN;
      if (
        points &&
        !has('points-status', points.index + 1, (one) => one.called === lie && one.detected === lie)
      )
        return [`the points ${points.name}`, endM, part];
      const allows = (one: Named<'crossing-status'>): boolean =>
        !!next && one.allows === 1 && idsOf(one).includes(id);
      if (crossing && !has('crossing-status', this.calls.idOf(way), allows))
        return [`the crossing ${crossing.name}`, endM, part];
    }
    return undefined;
  }

  /** No other train could hold or claim anything on its route. */
  private isAlone(run: Run, rearM: number): boolean {
    const mine = new Set(run.route.between(rearM, Infinity).flatMap(({ way }) => placesOf(way)));
    return this.tracking.runs.values().every((other) => {
      const parts =
        other === run ? [] : other.route.between(this.tracking.sureRearM(other) ?? -Infinity, Infinity);
      return parts.every(({ way }) => placesOf(way).every((place) => !mine.has(place)));
    });
  }

  private reachOf({ id }: Run, position: Named<'position'> | undefined, fall: number): number {
    const { braking, delay } = this.inbox.settled('schedule', id)![0]!;
    const slowestMps = Math.min(
      ...this.inbox.possible('position', id).map(({ datagram }) => datagram.speed / 100),
    );
    const [mps, mps2] = [
      position ? slowestMps : 0,
      Math.max(WEAKEST_MPS2, braking / 1000 - MPS2_PER_MILLE * fall),
    ];
    return Math.max(LEAST_REACH_M, PATTERN_MARGIN_M + (mps * delay) / 1000 + mps ** 2 / (2 * mps2));
  }
}

const pathOf = ({ train }: Run): string => `the path of the train ${train.name}`;

/** What trains can compete for on a way. Beyond an open end, that is the way itself. */
const placesOf = ({ segment, diamond, points, opposite }: Way): object[] =>
  [segment.block ?? segment, diamond, points, opposite.diamond, opposite.points].filter(
    (place) => place !== undefined,
  );
