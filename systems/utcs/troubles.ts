// From time to time fails a set of points, and stalls a car on a crossing that is open.
import { after, type Random, type Timer } from 'safeside';
import type { Railway } from 'safeside/line';

const BETWEEN_MS = 4 * 60_000;
const LASTING_MS = [20_000, 90_000] as const;

export class Troubles {
  readonly counts = { 'failed points': 0, obstacles: 0 };
  private readonly timers = new Map<string, Timer>();

  constructor(
    private readonly railway: Railway,
    private readonly random: Random,
    /** It is shortened, so that a short run has some. */
    durationMs: number,
  ) {
    for (const sort of ['failed points', 'obstacles'] as const)
      this.plan(sort, Math.min(BETWEEN_MS, durationMs / 6));
  }

  /** Those that have begun end in their time. */
  lift(): void {
    for (const timer of this.timers.values()) timer.cancel();
  }

  private plan(sort: keyof Troubles['counts'], betweenMs: number): void {
    const { railway } = this;
    const { line, wayside } = railway;
    const pick = <T>(all: T[]): T | undefined => all[Math.floor(this.random() * all.length)];
    const action = (): void => {
      const points =
        sort === 'failed points' && pick(line.points.filter(({ index }) => !wayside.points[index]!.isHanded));
      const crossing =
        sort === 'obstacles' && pick(line.crossings.filter(({ index }) => !wayside.crossings[index]!.isDown));
      const set = (isOn: boolean): void =>
        void (points ? wayside.failPoints(points, isOn) : crossing && wayside.obstruct(crossing, isOn));
      if (points || crossing) {
        this.counts[sort]++;
        set(true);
        after(railway, LASTING_MS[0] + this.random() * (LASTING_MS[1] - LASTING_MS[0]), () => set(false));
      }
      this.plan(sort, betweenMs);
    };
    this.timers.set(sort, after(railway, betweenMs * (0.5 + this.random()), action));
  }
}
