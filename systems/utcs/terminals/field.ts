// Works a point machine, simulated or real, as the centre calls it.
import type { Crossing, Heading, Lie, Points, Railway } from 'safeside/line';
import { OLDEST_MS } from '../correspondent.js';
import { idsOf, LIES, trainsOf, type Stamped } from '../datagrams.js';
import type { Network } from '../network.js';
import { Terminal } from './terminal.js';

/** Points that have not come to where they were called are tried again after this long. */
const RETRY_MS = 15_000;

export class PointsTerminal extends Terminal {
  /** It takes no call, or takes each and leaves the blades where they are. */
  fault: 'deaf' | 'stuck' | undefined;
  private called: Lie | undefined;
  private calledMs = 0;

  constructor(
    private readonly railway: Railway,
    network: Network,
    private readonly points: Points,
  ) {
    super(railway, network, 3 * points.index);
  }

  tick(): void {
    const { detected } = this.railway.wayside.points[this.points.index]!;
    this.centre.say('points-status', this.points.index + 1, {
      called: LIES.indexOf(this.called),
      detected: LIES.indexOf(detected),
    });
  }

  override mend(): void {
    super.mend();
    if (this.fault) [this.fault, this.calledMs] = [undefined, -Infinity];
  }

  protected obey(datagram: Stamped): void {
    const lie = datagram.name === 'points-call' && this.fault !== 'deaf' ? LIES[datagram.lie] : undefined;
    const state = this.railway.wayside.points[this.points.index]!;
    if (!lie || (lie === this.called && this.timers.now() - this.calledMs < RETRY_MS)) return;
    const isThere = state.detected === lie && (this.called ?? lie) === lie;
    [this.called, this.calledMs] = [lie, this.timers.now()];
    if (!isThere && this.fault !== 'stuck') state.equipment(lie);
  }
}

/** Closes a crossing for the trains that the centre names, and also when the centre is lost. */
export class CrossingTerminal extends Terminal {
  trains: number[] = [];
  /** Trains that it lists before those that the centre has named. */
  strangers: number[] = [];
  private isHeld = false;

  constructor(
    private readonly railway: Railway,
    network: Network,
    private readonly road: readonly Crossing[],
    private readonly headingOf: (train: number) => Heading,
  ) {
    super(railway, network, 3 + road[0]!.index);
    this.call([]);
  }

  get allows(): boolean {
    return this.road.every(({ index }) => this.railway.wayside.crossings[index]!.allowsPassing);
  }

  tick(): void {
    if (this.timers.now() - this.heardMs > OLDEST_MS && this.trains.length === 0) this.call(['up']);
    this.centre.say('crossing-status', this.road[0]!.index + 1, {
      allows: Number(this.allows),
      trains: trainsOf([...this.strangers, ...this.trains]),
    });
  }

  protected obey(datagram: Stamped): void {
    if (datagram.name !== 'crossing-call' || datagram.keep !== 0 || this.isHeld) return;
    this.trains = idsOf(datagram);
    this.call(this.trains.map(this.headingOf));
  }

  /** It closes for a train that the centre has not named, and heeds no call. */
  hold(train: number): void {
    [this.isHeld, this.trains] = [true, [train]];
    this.call(['up']);
  }

  override mend(): void {
    super.mend();
    [this.isHeld, this.strangers] = [false, []];
  }

  private call(headings: Heading[]): void {
    for (const { index } of this.road) {
      const state = this.railway.wayside.crossings[index]!;
      if (state.calls?.join() === headings.join()) continue;
      state.calls = headings;
      state.equipment();
    }
  }
}
