// Judges whether each call of points or of a crossing has a cause. The path monitor judges whether it is safe.
import { lieBetween, type Line, type Way } from 'safeside/line';
import { idsOf, LIES } from '../datagrams.js';
import type { Breach } from '../invariants.js';
import { SLACK_M } from '../path-monitor.js';
import type { Part } from '../route.js';
import type { Run } from '../run.js';
import { crossingIdOf } from '../site.js';
import type { Inbox, Named } from './inbox.js';
import type { Tracking } from './tracking.js';

export class CallMonitor {
  private readonly lies = new Map<number, number>();
  /** By crossing, its latest call, and the route that each train had when it was first named. */
  private readonly crossings = new Map<
    number,
    { call: Named<'crossing-call'>; routes: Map<number, Run['route'] | undefined> }
  >();

  constructor(
    private readonly line: Line,
    private readonly inbox: Inbox,
    private readonly tracking: Tracking,
    private readonly breach: Breach,
  ) {}

  restart(): void {
    for (const kept of [this.lies, this.crossings]) kept.clear();
  }

  /** The number of the crossing at its end. */
  idOf({ crossing }: Way): number {
    return crossingIdOf(this.line, crossing);
  }

  /** Whether the points or the crossing at the end of this part have been called for the train. */
  isCalled({ id }: Run, { way, next }: Part<Way>): boolean {
    const { points } = way;
    if (points) return LIES[this.lies.get(points.index + 1) ?? 0] === lieBetween(way, next!);
    return this.crossings.get(this.idOf(way))?.routes.has(id) ?? false;
  }

  judgePoints({ id, lie }: Named<'points-call'>): void {
    const [points, last, { tracking }] = [this.line.points[id - 1]!, this.lies.get(id) ?? 0, this];
    this.lies.set(id, lie);
    if (lie === last || !this.inbox.isReliable) return;
    const seen = `the points ${points.name} were called to ${LIES[lie] ?? 'none'}`;
    const needsIt = (run: Run): boolean =>
      run.route
        .between((tracking.sureRearM(run) ?? -Infinity) - SLACK_M, tracking.of(run).routeEndM - SLACK_M)
        .some(({ way, next }) => way.points === points && next && lieBetween(way, next) === LIES[lie]);
    if (!tracking.mayHaveStarted) this.breach('start', seen);
    else if (!tracking.runs.values().some(needsIt)) this.breach('points-calls', seen);
  }

  judgeCrossing(call: Named<'crossing-call'>): void {
    const [crossing, last, { tracking }] = [
      this.line.crossings[call.id - 1]!,
      this.crossings.get(call.id),
      this,
    ];
    const ids = call.keep === 0 ? idsOf(call) : [];
    const routes = new Map(ids.map((id) => [id, last?.routes.get(id) ?? tracking.runs.get(id)?.route]));
    this.crossings.set(call.id, { call, routes });
    if (!this.inbox.isReliable) return;
    if (call.keep === 0 && !tracking.mayHaveStarted)
      this.breach('start', `the crossing ${crossing.name} was not told to keep as it was`);
    if (call.keep !== 0 && last?.call.keep === 0)
      this.breach('crossing-calls', `the crossing ${crossing.name} was told to keep again`);
    for (const [id, route] of last?.routes ?? []) {
      const run = tracking.runs.get(id);
      if (!run || ids.includes(id) || run.route !== route) continue;
      if (run.route.between(run.freedM + SLACK_M, Infinity).some(({ way }) => this.idOf(way) === call.id))
        this.breach(
          'crossing-calls',
          `the crossing ${crossing.name} was released before ${run.train.name} had passed`,
        );
    }
    this.tick(false);
  }

  tick(mustKnowAll: boolean): void {
    for (const [id, { call, routes }] of this.crossings) {
      const crossing = this.line.crossings[id - 1]!;
      if (call.keep !== 0 && mustKnowAll)
        this.breach('crossing-calls', `the crossing ${crossing.name} was still told to keep`);
      for (const train of routes.keys())
        if (!this.mayNeed(train, id))
          this.breach(
            'crossing-calls',
            `the crossing ${crossing.name} was called for ${this.tracking.runs.get(train)?.train.name ?? `number ${train}`}`,
          );
    }
  }

  private mayNeed(train: number, crossing: number): boolean {
    const run = this.tracking.runs.get(train);
    if (!run) return this.inbox.possible('roster', 0).some(({ datagram }) => idsOf(datagram).includes(train));
    const ahead = run.route.between((this.tracking.sureRearM(run) ?? -Infinity) - SLACK_M, Infinity);
    return ahead.some(({ way, next }) => next && this.idOf(way) === crossing) || !this.tracking.hasRoute(run);
  }
}
