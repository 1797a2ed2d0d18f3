// Sets, locks and releases routes, and works the automatic block.
import { after, type Timer, type Timers } from '../../core/time/clock.js';
import type { Block, Crossing, Line, Points, Route, Signal } from '../model/line.js';
import type { Lie } from '../model/schema.js';
import type { Aspect } from './wayside.js';

/** All that the interlocking knows of the line: reports, which may be wrong, and never the truth. */
export interface Field {
  showsClear(block: Block): boolean;
  detected(points: Points): Lie | undefined;
  allowsPassing(crossing: Crossing): boolean;
  call(points: Points, lie: Lie): void;
  order(signal: Signal, aspect: Aspect): void;
  changed(route: Route, state: RouteState): void;
  /** So many of its first blocks have been released behind a train. */
  released?(route: Route, count: number): void;
}

export type RouteState = 'free' | 'set' | 'entered' | 'cancelled';

interface Locking {
  state: RouteState;
  hasCleared: boolean;
  /** How many of its blocks have been released, and the furthest that has shown occupied. */
  released: number;
  reached: number;
  timer?: Timer;
}

export class Interlocking {
  /** Called when something has been released, so that a refused route may now be set. */
  onRelease: () => void = () => {};
  private readonly lockings: Locking[];
  private readonly holders: (Route | undefined)[];
  private readonly aspects: Aspect[];
  private readonly setFrom: (Route | undefined)[];
  private readonly routesOver: Route[][];
  private readonly routesTo: Route[][];

  constructor(
    private readonly line: Line,
    private readonly timers: Timers,
    private readonly field: Field,
  ) {
    this.lockings = line.routes.map(() => ({ state: 'free', hasCleared: false, released: 0, reached: -1 }));
    this.holders = line.blocks.map(() => undefined);
    this.aspects = line.signals.map(() => 'stop');
    this.setFrom = line.signals.map(({ type, routes }) => (type === 'automatic' ? routes[0] : undefined));
    this.routesOver = line.blocks.map(() => []);
    this.routesTo = line.signals.map(() => []);
    for (const route of line.routes) {
      for (const { index } of route.blocks) this.routesOver[index]!.push(route);
      if (route.exit) this.routesTo[route.exit.index]!.push(route);
    }
  }

  /** Clears the automatic signals. */
  start(): void {
    for (const signal of this.line.signals) this.review(signal);
  }

  stateOf(route: Route): RouteState {
    return this.lockings[route.index]!.state;
  }

  /** Gives the reason when it is refused. */
  set(route: Route): string | undefined {
    if (route.entry.type === 'automatic' || this.stateOf(route) === 'set') return undefined;
    const rival =
      this.setFrom[route.entry.index] ??
      route.blocks.map(({ index }) => this.holders[index]).find(Boolean) ??
      this.opponentOf(route);
    if (rival) return `the route ${rival.name} is locked`;
    const occupied = [
      ...route.blocks,
      ...route.points
        .filter(({ points, lie }) => this.field.detected(points) !== lie)
        .map(({ points }) => points.toe.segment.block!),
    ].find((block) => !this.field.showsClear(block));
    if (occupied) return `the block ${occupied.name} shows occupied`;

    for (const { index } of route.blocks) this.holders[index] = route;
    this.setFrom[route.entry.index] = route;
    Object.assign(this.lockings[route.index]!, { hasCleared: false, released: 0, reached: -1 });
    this.become(route, 'set');
    for (const { points, lie } of route.points)
      if (this.field.detected(points) !== lie) this.field.call(points, lie);
    this.review(route.entry);
    return undefined;
  }

  /** The signal goes to stop at once. The route stays locked for a time if a train may be unable to stop at it. */
  cancel(route: Route): void {
    const locking = this.lockings[route.index]!;
    if (locking.state === 'free' || locking.timer) return;
    const isApproached =
      locking.hasCleared && route.entry.approach.some((block) => !this.field.showsClear(block));
    if (locking.state === 'set' && !isApproached) return this.free(route);
    if (locking.state === 'set') this.become(route, 'cancelled');
    locking.timer = after(this.timers, this.line.approachReleaseMs, () => {
      locking.timer = undefined;
      if (route.blocks.slice(locking.released).every((block) => this.field.showsClear(block)))
        this.free(route);
    });
    this.review(route.entry);
  }

  /** Moves points by themselves. Gives the reason when it is refused. */
  call(points: Points, lie: Lie): string | undefined {
    const holder = this.line.routes.find(
      (route) =>
        route.points.some((one) => one.points === points) &&
        route.blocks.some((block) => this.holders[block.index] === route && this.touches(block, points)),
    );
    if (holder) return `the route ${holder.name} is locked`;
    const block = points.toe.segment.block!;
    if (!this.field.showsClear(block)) return `the block ${block.name} shows occupied`;
    this.field.call(points, lie);
    return undefined;
  }

  blockChanged(block: Block): void {
    const holder = this.holders[block.index];
    if (holder) this.follow(holder);
    for (const route of this.routesOver[block.index]!) this.review(route.entry);
    if (this.field.showsClear(block)) this.onRelease();
  }

  /** After a change of points or of a crossing. */
  reviewAll(isAffected: (route: Route) => boolean): void {
    for (const route of this.setFrom) if (route && isAffected(route)) this.review(route.entry);
  }

  private touches(block: Block, { toe }: Points): boolean {
    return [toe, toe.next!, toe.branch!].some(({ segment }) => segment.block === block);
  }

  /** A route that crosses this one at a diamond, and so shares no block with it. */
  private opponentOf(route: Route): Route | undefined {
    if (this.line.diamonds.length === 0) return undefined;
    const own = new Set(route.ways.flatMap(({ diamond }) => diamond ?? []));
    return this.line.routes.find(
      (other) =>
        this.stateOf(other) !== 'free' && other.ways.some(({ diamond }) => diamond && own.has(diamond)),
    );
  }

  private become(route: Route, state: RouteState): void {
    this.lockings[route.index]!.state = state;
    this.field.changed(route, state);
  }

  private free(route: Route): void {
    const locking = this.lockings[route.index]!;
    locking.timer?.cancel();
    locking.timer = undefined;
    for (const { index } of route.blocks) if (this.holders[index] === route) this.holders[index] = undefined;
    if (this.setFrom[route.entry.index] === route) this.setFrom[route.entry.index] = undefined;
    this.become(route, 'free');
    this.review(route.entry);
    this.onRelease();
  }

  /** Each block is released when it has cleared behind a train that has been seen further on. */
  private follow(route: Route): void {
    const locking = this.lockings[route.index]!;
    const { blocks } = route;
    while (locking.reached + 1 < blocks.length && !this.field.showsClear(blocks[locking.reached + 1]!))
      locking.reached++;
    if (locking.reached < 0) return;
    if (locking.state !== 'entered') this.become(route, 'entered');
    while (locking.released < locking.reached && this.field.showsClear(blocks[locking.released]!)) {
      this.holders[blocks[locking.released++]!.index] = undefined;
      this.setFrom[route.entry.index] =
        this.setFrom[route.entry.index] === route ? undefined : this.setFrom[route.entry.index];
      this.field.released?.(route, locking.released);
    }
    // The train itself then holds the last block.
    if (locking.released === blocks.length - 1 && !this.field.showsClear(blocks.at(-1)!)) this.free(route);
  }

  private isProved(route: Route): boolean {
    const { field } = this;
    for (const block of route.blocks)
      if (!field.showsClear(block) || (this.holders[block.index] ?? route) !== route) return false;
    for (const { points, lie } of route.points) if (field.detected(points) !== lie) return false;
    for (const crossing of route.crossings) if (!field.allowsPassing(crossing)) return false;
    return route.entry.type === 'automatic' || this.stateOf(route) === 'set';
  }

  private review(signal: Signal): void {
    const route = this.setFrom[signal.index];
    const isLast = route?.exit
      ? this.aspects[route.exit.index] === 'stop'
      : route?.ways.at(-1)?.next === undefined;
    const aspect = !route || !this.isProved(route) ? 'stop' : isLast ? 'caution' : 'clear';
    const before = this.aspects[signal.index];
    if (aspect === before) return;
    this.aspects[signal.index] = aspect;
    if (route && aspect !== 'stop') this.lockings[route.index]!.hasCleared = true;
    this.field.order(signal, aspect);
    if (aspect === 'stop' || before === 'stop')
      for (const { entry } of this.routesTo[signal.index]!) this.review(entry);
  }
}
