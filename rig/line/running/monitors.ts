// Judges from where the trains and blades really are, and what drivers really see. It never asks the
// interlocking.
import { after, type Timers } from '../../core/time/clock.js';
import {
  chainageOf,
  describePlace,
  type Block,
  type Crossing,
  type Element,
  type Line,
  type Points,
  type Signal,
  type Way,
} from '../model/line.js';
import { timeToCover } from './motion.js';
import type { Train } from './train.js';
import { ASPECTS, type Wayside } from './wayside.js';

export const OVERSPEED_MPS = 1 / 3.6;
/** A receiver has this long to show a train. */
export const DETECTION_MS = 500;
const TOUCH_M = 1e-6;

export type Monitor =
  'collision' | 'authority overrun' | 'overspeed' | 'points' | 'open crossing' | 'train detection' | 'path';

export interface Breach {
  monitor: Monitor;
  atMs: number;
  chainageM: number;
  /** What happened, and where. */
  text: string;
}

export class Monitors {
  readonly graceMs: number[];
  /** The trains on each segment. */
  private readonly trainsOn: Train[][];
  /** The trains on each set of points, crossing and diamond. */
  private readonly trainsAt = new Map<Element, Train[]>();
  private readonly occupiedMs: number[];

  constructor(
    line: Line,
    private readonly timers: Timers,
    private readonly wayside: Wayside,
    private readonly onBreach: (breach: Breach) => void,
  ) {
    this.trainsOn = line.segments.map(() => []);
    this.graceMs = line.blocks.map(() => DETECTION_MS);
    this.occupiedMs = line.blocks.map(() => 0);
  }

  /** The front is about to pass the end of a way. */
  passing(train: Train, way: Way, isSignalled: boolean): void {
    const { signal, points, crossing, diamond } = way;
    if (!way.next)
      this.trip('authority overrun', way, `the train ${train.name} hit the buffer stop at ${speedOf(train)}`);
    if (signal && isSignalled && this.wayside.signals[signal.index]!.shown === 'stop')
      this.trip(
        'authority overrun',
        way,
        `the train ${train.name} passed the signal ${signal.name} at stop, at ${speedOf(train)}`,
      );
    const truth = points && this.wayside.points[points.index]!.truth;
    if (points && truth !== (way.trails ?? truth ?? 'normal')) {
      this.trip(
        'points',
        way,
        `the train ${train.name} ${truth ? `ran through the points ${points.name}, which lay ${truth}` : `ran onto the points ${points.name} with their blades open`}`,
      );
    }
    const rival = diamond && this.trainsAt.get(diamond)?.[0];
    if (rival)
      this.trip(
        'collision',
        way,
        `the train ${train.name} ran into ${rival.name} on the diamond ${diamond.name}`,
      );
    this.straddle(train, way);
    if (crossing && isSignalled) this.crossingChanged(crossing);
  }

  /** The train lies over the end of a way. */
  straddle(train: Train, way: Way): void {
    if (!(way.points ?? way.crossing ?? way.diamond)) return;
    for (const element of [way.points, way.crossing, way.diamond])
      if (element) this.trainsAt.set(element, [...(this.trainsAt.get(element) ?? []), train]);
  }

  entered(train: Train, { segment }: Way): void {
    if (segment.block) this.trainsOn[segment.index]!.push(train);
  }

  left(train: Train, way: Way): void {
    const trains = this.trainsOn[way.segment.index]!;
    if (trains.length === 1) trains.pop();
    else if (trains.length > 1) trains.splice(trains.indexOf(train), 1);
    if (!(way.points ?? way.crossing ?? way.diamond)) return;
    for (const element of [way.points, way.crossing, way.diamond])
      if (element)
        this.trainsAt.set(
          element,
          (this.trainsAt.get(element) ?? []).filter((other) => other !== train),
        );
  }

  trainsAround({ segment }: Way): readonly Train[] {
    return this.trainsOn[segment.index]!;
  }

  isUnder(element: Element): boolean {
    return (this.trainsAt.get(element)?.length ?? 0) > 0;
  }

  /** Checks a train's speed and the gap ahead, and gives the seconds until either could be breached. */
  watch(train: Train): number {
    const excessMps = train.speedMps - train.limitMps - OVERSPEED_MPS;
    if (excessMps > -1e-9)
      this.trip(
        'overspeed',
        train.way,
        `the train ${train.name} ran at ${speedOf(train)}, where its limit is ${Math.round(train.limitMps * 3.6)} km/h`,
        train.intoM,
      );
    let seconds = train.mps2 > 0 ? Math.max(0, -excessMps / train.mps2) : Infinity;
    const trains = this.trainsOn[train.way.segment.index]!;
    if (trains.length > 1)
      for (const other of trains)
        if (other !== train) seconds = Math.min(seconds, this.timeToHit(train, other));
    return seconds;
  }

  pointsChanged(points: Points): void {
    const [train] = this.trainsAt.get(points) ?? [];
    if (train && !this.wayside.points[points.index]!.truth)
      this.trip('points', points.toe, `the points ${points.name} moved under the train ${train.name}`);
  }

  crossingChanged(crossing: Crossing): void {
    const [train] = this.trainsAt.get(crossing) ?? [];
    const { isDown, isObstructed } = this.wayside.crossings[crossing.index]!;
    if (train && isObstructed)
      this.trip(
        'collision',
        crossing.way,
        `the train ${train.name} met an obstacle on the crossing ${crossing.name}`,
      );
    if (train && !isDown)
      this.trip(
        'open crossing',
        crossing.way,
        `the train ${train.name} was on the crossing ${crossing.name} with its barriers not down`,
      );
  }

  /** For a signal that is a device, which has `graceMs` to obey. */
  watchAspect(signal: Signal, graceMs: number): void {
    const state = this.wayside.signals[signal.index]!;
    const isAbove = (): boolean => ASPECTS.indexOf(state.shown) > ASPECTS.indexOf(state.ordered);
    if (!isAbove()) state.timer?.cancel();
    state.timer = !isAbove()
      ? undefined
      : (state.timer ??
        after(this.timers, graceMs, () =>
          this.trip(
            'authority overrun',
            signal.way,
            `the signal ${signal.name} showed ${state.shown} though it was ordered to ${state.ordered}`,
          ),
        ));
  }

  occupied(block: Block): void {
    this.occupiedMs[block.index] = this.timers.now();
    if (this.wayside.blocks[block.index]!.showsClear)
      after(this.timers, this.graceMs[block.index]! + 0.001, () => this.blockChanged(block));
  }

  blockChanged(block: Block): void {
    const { trains, showsClear } = this.wayside.blocks[block.index]!;
    const [train] = trains;
    const sinceMs = this.timers.now() - this.occupiedMs[block.index]!;
    if (!train || !showsClear || sinceMs <= this.graceMs[block.index]!) return;
    const way = train.ways.find(({ segment }) => segment.block === block)!;
    this.trip(
      'train detection',
      way,
      `the block ${block.name} showed clear, though the train ${train.name} had been in it for ${Math.round(sinceMs)} ms`,
      0,
    );
  }

  /** For a train whose figures are up to date, and another on the segment of its front. */
  timeToHit(train: Train, other: Train): number {
    const { way, intoM } = train;
    const index = other.ways.findIndex(({ segment }) => segment === way.segment);
    const elapsedS = (this.timers.now() - other.atMs) / 1000;
    const speedMps = other.speedMps + other.mps2 * elapsedS;
    const frontM = other.runAt(this.timers.now()) - other.startsM[index]!;
    // Both ends of the other train, as distances into our way.
    const sense = other.ways[index] === way ? 1 : -1;
    const nearM = sense > 0 ? frontM - other.stock.lengthM : way.lengthM - frontM;
    if (intoM > nearM + other.stock.lengthM) return Infinity;
    if (nearM - intoM < TOUCH_M)
      this.trip(
        'collision',
        way,
        `the train ${train.name} ran into ${other.name} at ${speedOf(train)}`,
        intoM,
      );
    return timeToCover(nearM - intoM, train.speedMps - sense * speedMps, train.mps2 - sense * other.mps2);
  }

  /** For a monitor that belongs to a signalling system. */
  report(monitor: Monitor, way: Way, what: string): void {
    this.trip(monitor, way, what);
  }

  private trip(monitor: Monitor, way: Way, what: string, intoM = way.lengthM): void {
    this.onBreach({
      monitor,
      atMs: this.timers.now(),
      chainageM: chainageOf(way, intoM),
      text: `${what}, at ${describePlace(way, intoM)}`,
    });
  }
}

function speedOf({ speedMps }: Train): string {
  return `${Math.round(speedMps * 36) / 10} km/h`;
}
