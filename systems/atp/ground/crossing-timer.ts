// Leaves a level crossing open for a train that has said that it will call before it, until that train stands.
import type { Crossing, Railway, Train, Way } from 'safeside/line';

export class CrossingTimer {
  /** The trains that last said so. */
  readonly calling = new Set<Train>();
  private readonly waiting = new Map<Train, Crossing>();

  constructor(private readonly railway: Railway) {
    for (const crossing of railway.line.crossings) {
      const state = railway.wayside.crossings[crossing.index]!;
      const work = state.equipment;
      state.equipment = () => {
        for (const train of state.trains) {
          if (!this.calling.has(train) || train.speedMps === 0 || !this.hasStationBefore(train, crossing))
            continue;
          state.trains.delete(train);
          this.waiting.set(train, crossing);
        }
        work();
      };
    }
  }

  /** Call as the train moves. Its signal stays at stop meanwhile, so one that fails to call is stopped there. */
  watch(train: Train): void {
    const crossing = this.waiting.get(train);
    if (!crossing || train.speedMps > 0) return;
    this.waiting.delete(train);
    const state = this.railway.wayside.crossings[crossing.index]!;
    state.trains.add(train);
    state.equipment();
  }

  private hasStationBefore(train: Train, crossing: Crossing): boolean {
    // Once the crossing has begun to close for a train, it stays so.
    if (!this.waiting.has(train) && train.ways.at(-2)?.approaches.includes(crossing)) return false;
    let way: Way | undefined = train.way;
    for (; way?.approaches.includes(crossing) && way.crossing !== crossing; way = this.railway.following(way))
      if (way.station !== undefined) return true;
    return false;
  }
}
