// The equipment beside the track: what is really so, and what each element reports.
import { after, type Timer, type Timers } from '../../core/time/clock.js';
import type { Block, Crossing, Line, Points, Signal } from '../model/line.js';
import type { Heading, Lie } from '../model/schema.js';
import { BALLAST_OHM_KM, receivedShare } from '../rails.js';
import type { Train } from './train.js';

// The simulated equipment.
const CLEARING_MS = 1000;
const DROP_AWAY_SHARE = 0.3;
const PICK_UP_SHARE = 0.4;
const CARRIER_HZ = 1700;
/** A longer block is taken to be cut into circuits of this length. */
const LONGEST_CIRCUIT_M = 400;
const THROW_MS = 4000;
const WARNING_MS = 4000;
const FALL_MS = 4000;

export const ASPECTS = ['stop', 'caution', 'clear'] as const;

export type Aspect = (typeof ASPECTS)[number];

/** What becomes of an order. The simulation has one for each element, until a device takes its place. */
type Equipment<Order> = (order: Order) => void;

export interface BlockState {
  trains: Train[];
  equipment: Equipment<void>;
  isFailed: boolean;
  isHanded?: boolean;
  /** Rust or leaves between wheel and rail. */
  filmOhm: number;
  /** What its receiver reports. */
  showsClear: boolean;
  timer?: Timer;
}

export interface PointsState {
  /** Where the blades really are, and where they last were. */
  truth: Lie | undefined;
  lie: Lie;
  detected: Lie | undefined;
  /** An interlocking under test works them, and the line's own does not. */
  isRemote?: true;
  /** Where they were last called to. */
  called?: Lie;
  equipment: Equipment<Lie>;
  isFailed: boolean;
  isHanded?: boolean;
  timer?: Timer;
}

export interface CrossingState {
  trains: Set<Train>;
  /** Where a centre controls it: the headings of the trains that it is called for. Those in its approach then count for nothing. */
  calls?: Heading[];
  equipment: Equipment<void>;
  /** The barriers are really down. */
  isDown: boolean;
  allowsPassing: boolean;
  isObstructed: boolean;
  isFailed: boolean;
  isHanded?: boolean;
  timer?: Timer;
}

/** The headings of the trains that a crossing must close for. */
export const askersOf = ({ calls, trains }: CrossingState): Heading[] =>
  calls ?? [...trains].map(({ way }) => way.heading);

export interface SignalState {
  ordered: Aspect;
  shown: Aspect;
  isRemote?: true;
  equipment: Equipment<Aspect>;
  isFailed: boolean;
  isHanded?: boolean;
  /** The trains that must hear when it changes. */
  watchers: Train[];
  timer?: Timer;
}

/** Who hears of each change. */
export interface WaysideListener {
  block(block: Block): void;
  points(points: Points): void;
  crossing(crossing: Crossing): void;
  signal(signal: Signal): void;
}

export class Wayside {
  readonly blocks: BlockState[];
  readonly points: PointsState[];
  readonly crossings: CrossingState[];
  readonly signals: SignalState[];
  isWet = false;
  private readonly shares = new Map<string, number>();

  constructor(
    line: Line,
    private readonly timers: Timers,
    private readonly listener: WaysideListener,
  ) {
    this.blocks = line.blocks.map((block) => ({
      trains: [],
      isFailed: false,
      filmOhm: 0,
      showsClear: true,
      equipment: () => this.receive(block),
    }));
    this.points = line.points.map((points) => ({
      truth: 'normal',
      lie: 'normal',
      detected: 'normal',
      isFailed: false,
      equipment: (lie) => this.throwOver(points, lie),
    }));
    this.crossings = line.crossings.map((crossing) => ({
      trains: new Set(),
      isDown: false,
      allowsPassing: false,
      isObstructed: false,
      isFailed: false,
      equipment: () => this.workCrossing(crossing),
    }));
    this.signals = line.signals.map((signal) => ({
      ordered: 'stop',
      shown: 'stop',
      isFailed: false,
      watchers: [],
      equipment: (aspect) => this.show(signal, this.signals[signal.index]!.isFailed ? 'stop' : aspect),
    }));
  }

  /** The best shunt in a block. Undefined when it is empty. */
  shuntOhm(block: Block): number | undefined {
    const { trains, filmOhm } = this.blocks[block.index]!;
    return trains.length === 0
      ? undefined
      : filmOhm + trains.reduce((least, { stock }) => Math.min(least, stock.shuntOhm), Infinity);
  }

  /** The level at a block's receiver, as a share of the full one, with any shunt where it does least. */
  receivedShare(block: Block): number {
    const ohm = this.shuntOhm(block);
    if (ohm === undefined && !this.isWet) return 1;
    const lengthM = Math.min(LONGEST_CIRCUIT_M, 10 * Math.ceil(block.lengthM / 10));
    const key = `${lengthM} ${ohm} ${this.isWet}`;
    let share = this.shares.get(key);
    if (share === undefined) {
      const rails = {
        lengthM,
        carrierHz: CARRIER_HZ,
        ballastOhmKm: BALLAST_OHM_KM[this.isWet ? 'wet' : 'dry'],
      };
      this.shares.set(
        key,
        (share = Math.max(
          ...[0, 0.5, 1].map((position) =>
            receivedShare({ ...rails, shunt: ohm === undefined ? undefined : { ohm, position } }),
          ),
        )),
      );
    }
    return share;
  }

  reportBlock(block: Block, showsClear: boolean): void {
    const state = this.blocks[block.index]!;
    if (state.showsClear === showsClear) return;
    state.showsClear = showsClear;
    this.listener.block(block);
  }

  changePoints(points: Points, change: Partial<Pick<PointsState, 'truth' | 'detected'>>): void {
    const state = this.points[points.index]!;
    if (Object.entries(change).every(([key, value]) => state[key as 'truth'] === value)) return;
    Object.assign(state, change);
    state.lie = state.truth ?? state.lie;
    this.listener.points(points);
  }

  changeCrossing(
    crossing: Crossing,
    change: Partial<Pick<CrossingState, 'isDown' | 'allowsPassing' | 'isObstructed'>>,
  ): void {
    const state = this.crossings[crossing.index]!;
    if (Object.entries(change).every(([key, value]) => state[key as 'isDown'] === value)) return;
    Object.assign(state, change);
    this.listener.crossing(crossing);
  }

  show(signal: Signal, aspect: Aspect): void {
    const state = this.signals[signal.index]!;
    if (state.shown === aspect) return;
    const mattersToTrains = state.shown === 'stop' || aspect === 'stop';
    state.shown = aspect;
    this.listener.signal(signal);
    if (mattersToTrains) for (const train of state.watchers.splice(0)) after(this.timers, 0, train.wake);
  }

  failPoints({ index }: Points, isFailed: boolean): void {
    const state = Object.assign(this.points[index]!, { isFailed });
    state.equipment(state.called ?? state.lie);
  }

  obstruct(crossing: Crossing, isObstructed: boolean): void {
    this.changeCrossing(crossing, { isObstructed });
    this.crossings[crossing.index]!.equipment();
  }

  /** For a line whose trains have their authority from elsewhere. No signal stops a train from now on. */
  retireSignals(): void {
    for (const state of this.signals) Object.assign(state, { shown: 'clear', equipment: () => {} });
  }

  private receive(block: Block): void {
    const state = this.blocks[block.index]!;
    if (state.isFailed || this.receivedShare(block) < (state.showsClear ? DROP_AWAY_SHARE : PICK_UP_SHARE)) {
      state.timer?.cancel();
      state.timer = undefined;
      this.reportBlock(block, false);
    } else if (!state.showsClear) {
      state.timer ??= after(this.timers, CLEARING_MS, () => {
        state.timer = undefined;
        this.reportBlock(block, true);
      });
    }
  }

  private throwOver(points: Points, lie: Lie): void {
    const state = this.points[points.index]!;
    state.timer?.cancel();
    state.called = lie;
    if (state.isFailed) return this.changePoints(points, { detected: undefined });
    if (state.truth === lie) return this.changePoints(points, { detected: lie });
    this.changePoints(points, { truth: undefined, detected: undefined });
    state.timer = after(this.timers, THROW_MS, () =>
      this.changePoints(points, { truth: lie, detected: lie }),
    );
  }

  private workCrossing(crossing: Crossing): void {
    const state = this.crossings[crossing.index]!;
    const isAsked = askersOf(state).length > 0;
    if (!isAsked || state.isFailed) {
      state.timer?.cancel();
      state.timer = undefined;
    } else if (!state.isDown) {
      state.timer ??= after(this.timers, WARNING_MS + FALL_MS, () => {
        this.changeCrossing(crossing, { isDown: true });
        this.workCrossing(crossing);
      });
    }
    const isDown = isAsked && state.isDown;
    this.changeCrossing(crossing, {
      isDown,
      allowsPassing: isDown && !state.isObstructed && !state.isFailed,
    });
  }
}
