// Runs a line with its trains.
import type { Timer, Timers } from '../../core/time/clock.js';
import { InputError } from '../../core/input-error.js';
import { TimerQueue } from '../../core/time/timer-queue.js';
import {
  isOutside,
  type Block,
  type Crossing,
  type Line,
  type Points,
  type Route,
  type Signal,
  type Transponder,
  type Way,
} from '../model/line.js';
import type { Position } from '../model/lookup.js';
import { brakeAt, type Stock } from '../model/stock.js';
import { Driver, type Outlook } from './driver.js';
import { type Journey, type Style } from './driving.js';
import { Interlocking, type RouteState } from './interlocking.js';
import type { Plan } from './journey.js';
import { Monitors, type Breach } from './monitors.js';
import { timeToCover } from './motion.js';
import { Train } from './train.js';
import { Wayside } from './wayside.js';

const REACHED_M = 1e-7;

/** Whoever watches the railway. Each call comes at the exact time of its event. */
export interface RailwayListener {
  train?(train: Train): void;
  /** The front has passed the end of a way. */
  passed?(train: Train, way: Way): void;
  transponder?(train: Train, transponder: Transponder): void;
  block?(block: Block): void;
  points?(points: Points): void;
  crossing?(crossing: Crossing): void;
  signal?(signal: Signal): void;
  route?(route: Route, state: RouteState): void;
  released?(route: Route, count: number): void;
}

/**
 * A line with its trains, equipment, interlocking and monitors. It has no time step: it goes from one
 * event to the next, and each train's next event is worked out from its motion. A breach stops it.
 */
export class Railway implements Timers, Outlook {
  readonly trains = new Map<string, Train>();
  readonly listeners: RailwayListener[] = [];
  /** For each train whose reader is a device: the telegrams that it has passed, and those reported. */
  readonly readers = new Map<string, { passed: string[]; read: string[] }>();
  readonly wayside: Wayside;
  readonly interlocking: Interlocking;
  readonly monitors: Monitors;
  breach: Breach | undefined;
  private readonly queue = new TimerQueue();
  /** The trains whose next route has been refused, in the order of their asking. */
  private readonly waiting = new Set<Train>();

  /** Without `isSignalled`, trains heed neither signals nor crossings, as for a running time. */
  constructor(
    readonly line: Line,
    private nowMs = 0,
    readonly isSignalled = true,
  ) {
    const wayside = (this.wayside = new Wayside(line, this, {
      block: (block) => {
        for (const listener of this.listeners) listener.block?.(block);
        this.monitors.blockChanged(block);
        this.interlocking.blockChanged(block);
      },
      points: (points) => {
        for (const listener of this.listeners) listener.points?.(points);
        this.monitors.pointsChanged(points);
        this.interlocking.reviewAll((route) => route.points.some((one) => one.points === points));
      },
      crossing: (crossing) => {
        for (const listener of this.listeners) listener.crossing?.(crossing);
        if (isSignalled) this.monitors.crossingChanged(crossing);
        this.interlocking.reviewAll(({ crossings }) => crossings.includes(crossing));
      },
      signal: (signal) => this.listeners.forEach((listener) => listener.signal?.(signal)),
    }));
    this.monitors = new Monitors(line, this, wayside, (breach) => (this.breach ??= breach));
    this.interlocking = new Interlocking(line, this, {
      showsClear: ({ index }) => wayside.blocks[index]!.showsClear,
      detected: ({ index }) => wayside.points[index]!.detected,
      allowsPassing: ({ index }) => wayside.crossings[index]!.allowsPassing,
      call: ({ index }, lie) => wayside.points[index]!.isRemote ?? wayside.points[index]!.equipment(lie),
      order: ({ index }, aspect) =>
        wayside.signals[index]!.isRemote ??
        wayside.signals[index]!.equipment((wayside.signals[index]!.ordered = aspect)),
      changed: (route, state) => this.listeners.forEach((listener) => listener.route?.(route, state)),
      released: (route, count) => this.listeners.forEach((listener) => listener.released?.(route, count)),
    });
    this.interlocking.onRelease = () => this.waiting.forEach((train) => this.at(this.nowMs, train.wake));
    this.interlocking.start();
  }

  get nextEventMs(): number {
    return this.breach ? Infinity : this.queue.nextTimeMs();
  }

  now(): number {
    return this.nowMs;
  }

  at(timeMs: number, action: () => void): Timer {
    return this.queue.add(timeMs, action);
  }

  advanceTo(timeMs: number): void {
    for (let dueMs; (dueMs = this.nextEventMs) <= timeMs;) {
      this.nowMs = dueMs;
      this.queue.runNext();
    }
    if (!this.breach) this.nowMs = Math.max(this.nowMs, timeMs);
  }

  following(way: Way): Way | undefined {
    return way.branch && this.wayside.points[way.points!.index]!.lie === 'reverse' ? way.branch : way.next;
  }

  showsStop(signal: Signal, train: Train): boolean {
    if (train.enforced !== undefined) return false;
    const { shown, watchers } = this.wayside.signals[signal.index]!;
    if (!watchers.includes(train)) watchers.push(train);
    return shown === 'stop' && this.isSignalled;
  }

  askFor(route: Route, train: Train): void {
    // Only the train nearest to a signal may have a route from it.
    const toGoM = (one: Train): number =>
      this.distanceTo(one, [{ way: route.entry.way, intoM: route.entry.way.lengthM }]) ?? Infinity;
    const ownM = toGoM(train);
    const isBehind = [...this.trains.values()].some(
      (other) => other !== train && !other.hasLeft && toGoM(other) >= 0 && toGoM(other) < ownM,
    );
    if (isBehind || this.interlocking.set(route) !== undefined) return void this.waiting.add(train);
    this.waiting.delete(train);
    train.driver!.journey.routes.shift();
  }

  place(name: string, stock: Stock, { way, intoM }: Position, speedMps = 0, needsRoom = false): Train {
    if (this.trains.has(name)) throw new InputError(`there is already a train "${name}".`);
    const train = new Train(name, stock);
    Object.assign(train, { speedMps, atMs: this.nowMs, wake: () => this.update(train) });
    for (let under: Way | undefined = way, startM = -intoM; ; startM -= under.lengthM) {
      train.ways.unshift(under);
      train.startsM.unshift(startM);
      if (startM <= -stock.lengthM) break;
      under = this.following(under.opposite)?.opposite;
      if (!under || train.ways.includes(under))
        throw new InputError(`the train "${name}" is ${stock.lengthM} m long, and does not fit there.`);
    }
    const other = needsRoom && [...this.trains.values()].find((one) => train.overlaps(this.move(one)));
    if (other) throw new InputError(`the train "${name}" cannot be placed there, since "${other.name}" is.`);
    this.trains.set(name, train);
    for (const under of train.ways) this.enter(train, under);
    for (const under of train.ways.slice(0, -1)) this.monitors.straddle(train, under);
    train.survey();
    this.update(train);
    return train;
  }

  /** Takes a train off the line and forgets it, so that a long run keeps no more than it needs. */
  remove(train: Train): void {
    train.timer?.cancel();
    train.hasLeft = true;
    for (const way of train.ways) this.monitors.left(train, way);
    for (const state of this.wayside.blocks.filter(({ trains }) => trains.includes(train))) {
      state.trains.splice(state.trains.indexOf(train), 1);
      state.equipment();
    }
    for (const state of this.wayside.crossings) if (state.trains.delete(train)) state.equipment();
    for (const { watchers } of this.wayside.signals)
      if (watchers.includes(train)) watchers.splice(watchers.indexOf(train), 1);
    this.trains.delete(train.name);
  }

  dispatch(train: Train, style: Style, journey: Journey | Plan = { routes: [] }): void {
    for (const { points, lie } of 'byHand' in journey ? journey.byHand : []) {
      const { truth, isHanded } = this.wayside.points[points.index]!;
      if (truth !== lie && (isHanded || this.monitors.isUnder(points)))
        throw new InputError(
          `the points "${points.name}" lie against the train "${train.name}", and no signal ahead of it can call them.`,
        );
      if (truth !== lie) this.wayside.changePoints(points, { truth: lie, detected: lie });
    }
    this.change(train, () => {
      this.waiting.delete(train);
      train.braking = undefined;
      train.driver = new Driver(train, this, style, journey);
    });
  }

  /** Brings a train up to now, changes something about it, and plans its motion anew. */
  change(train: Train, action: () => void = () => {}): Train {
    this.move(train);
    action();
    this.update(train);
    return train;
  }

  /** From a train's front to the nearest of these, as the points lie. Negative for one that the train lies over. */
  distanceTo(train: Train, positions: readonly Position[]): number | undefined {
    let startM = train.startsM[0]! - train.runM;
    for (
      let way = train.ways[0], count = 1;
      way && count <= this.line.ways.length;
      way = train.ways[count++] ?? this.following(way)
    ) {
      const found = positions.find((position) => position.way === way);
      if (found) return startM + found.intoM;
      startM += way.lengthM;
    }
    return undefined;
  }

  move(train: Train): Train {
    train.advance((this.nowMs - train.atMs) / 1000);
    train.atMs = this.nowMs;
    return train;
  }

  private update(train: Train): void {
    if (train.hasLeft || this.breach) return;
    train.timer?.cancel();
    this.move(train);
    while (train.speedMps > 0 && train.frontToGoM < REACHED_M && !this.breach) this.advanceFront(train);
    while (train.ways.length > 1 && train.rearToGoM < REACHED_M) this.advanceRear(train);
    train.hasLeft = train.ways.length === 1 && isOutside(train.way) && !train.way.next;

    if (train.hasLeft && train.driver?.journey.destination?.isExit) train.driver.arrivedMs = this.nowMs;
    let seconds = train.hasLeft ? train.stand() : this.control(train);
    const { speedMps, mps2 } = train;
    seconds = Math.min(
      seconds,
      this.monitors.watch(train),
      timeToCover(Math.max(REACHED_M, Math.min(train.frontToGoM, train.rearToGoM)), speedMps, mps2),
    );
    // Rounding must not leave a train at one instant for ever.
    if (seconds < Infinity)
      train.timer = this.queue.add(this.nowMs + Math.max(1e-6, 1000 * seconds), train.wake);
    for (const listener of this.listeners) listener.train?.(train);
    this.warnNeighbours(train);
  }

  private control(train: Train): number {
    const { enforced, stock } = train;
    return enforced
      ? train.withBrake(...brakeAt(enforced, stock), () => this.drive(train))
      : this.drive(train);
  }

  private drive(train: Train): number {
    const { braking, driver, stock } = train;
    if (braking) return train.applyBrake(...brakeAt(braking.notch, stock));
    return driver ? driver.drive() : train.hold();
  }

  /** A train that shares a segment with this one may now meet it sooner than it had worked out. */
  private warnNeighbours(train: Train): void {
    for (const way of train.ways) {
      const trains = this.monitors.trainsAround(way);
      if (trains.length < 2) continue;
      for (const other of trains) {
        const seconds =
          other !== train && other.way.segment === way.segment
            ? this.monitors.timeToHit(this.move(other), train)
            : Infinity;
        if (seconds < Infinity) this.at(this.nowMs + Math.max(1e-6, 1000 * seconds), other.wake);
      }
    }
  }

  private advanceFront(train: Train): void {
    const { way } = train;
    this.monitors.passing(train, way, this.isSignalled);
    const next = this.following(way);
    if (!next) return;
    train.startsM.push(train.startsM[train.startsM.length - 1]! + way.lengthM);
    train.ways.push(next);
    train.survey();
    for (const listener of this.listeners) {
      listener.passed?.(train, way);
      for (const transponder of way.transponders) listener.transponder?.(train, transponder);
    }
    this.enter(train, next);
  }

  private enter(train: Train, way: Way): void {
    this.monitors.entered(train, way);
    const { block } = way.segment;
    const state = block && this.wayside.blocks[block.index]!;
    if (state && !state.trains.includes(train)) {
      state.trains.push(train);
      state.equipment();
      if (state.trains.length === 1) this.monitors.occupied(block);
    }
    for (const { index } of way.approaches) {
      const crossing = this.wayside.crossings[index]!;
      if (crossing.trains.size < crossing.trains.add(train).size) crossing.equipment();
    }
  }

  private advanceRear(train: Train): void {
    const way = train.ways.shift()!;
    train.startsM.shift();
    train.survey();
    this.monitors.left(train, way);
    const { block } = way.segment;
    if (block && train.ways.every(({ segment }) => segment.block !== block)) {
      const state = this.wayside.blocks[block.index]!;
      state.trains.splice(state.trains.indexOf(train), 1);
      state.equipment();
    }
    for (const crossing of way.approaches) {
      const state = this.wayside.crossings[crossing.index]!;
      if (train.ways.every(({ approaches }) => !approaches.includes(crossing)) && state.trains.delete(train))
        state.equipment();
    }
  }
}
