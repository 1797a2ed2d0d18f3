// Looks ahead for limits, signals and stops, and works the train accordingly.
import type { Route, Signal, Way } from '../model/line.js';
import type { Driving, Journey, Style, Target } from './driving.js';
import { timeToCover } from './motion.js';
import type { Train } from './train.js';

export const USUAL_DWELL_MS = 30_000;
/** The share of the service brake on which a timetable driver plans. */
const COMFORT = 0.8;
const LATE_S = 3;
/** Under train protection, a driver keeps this far below each limit. */
const BELOW_LIMIT_MPS = 3 / 3.6;
const SHORT_OF = { signal: 5, stop: 0.02 };
/** A train this near its stop does not start again for the rest. */
const NEAR_M = 0.5;
/** Routes are asked for this long before they are needed, so that points have time to move. */
const NOTICE_S = 20;

/** What a driver can see of the line, and ask of it. */
export interface Outlook {
  now(): number;
  following(way: Way): Way | undefined;
  /** The train is woken when the answer changes. */
  showsStop(signal: Signal, train: Train): boolean;
  askFor(route: Route, train: Train): void;
}

export class Driver implements Driving {
  target: Target | undefined;
  arrivedMs: number | undefined;
  readonly departedMs: number;
  private readonly targets: Target[] = [];
  private count = 0;
  private stop: { runM: number; way: Way } | undefined;
  private servedM: number;
  private dwellsUntilMs = 0;

  constructor(
    private readonly train: Train,
    private readonly outlook: Outlook,
    public style: Style,
    readonly journey: Journey,
  ) {
    this.departedMs = outlook.now();
    this.servedM = train.runM + NEAR_M;
  }

  get isDwelling(): boolean {
    return this.outlook.now() < this.dwellsUntilMs;
  }

  drive(): number {
    const { train, outlook } = this;
    if (this.stop && train.speedMps === 0 && train.runM > this.stop.runM - NEAR_M) this.arrive(this.stop.way);
    if (this.arrivedMs !== undefined) return train.stand();
    if (this.isDwelling) return Math.min(train.stand(), (this.dwellsUntilMs - outlook.now()) / 1000);
    this.lookAhead();
    if (this.style === 'asleep') return train.hold();

    if (this.style === 'reckless') return train.power(Infinity);

    const { speedMps, runM, stock } = train;
    let ceilingMps = train.limitMps - this.belowMps;
    // Above the limit, it brakes as if for one that it has passed.
    let neededMps2 = speedMps > ceilingMps + 1e-3 ? stock.service.mps2 : 0;
    // Once any target calls for the brake, it is set for the hardest of them all.
    let mustBrake = neededMps2 > 0;
    let chosen: Target | undefined;
    for (let index = 0; index < this.count; index++) {
      const target = this.targets[index]!;
      const toGoM = target.runM - runM;
      const excess = speedMps * speedMps - target.speedMps * target.speedMps;
      const isDue =
        toGoM - excess / (2 * target.mps2) - speedMps * target.lagS < (speedMps === 0 ? NEAR_M : 1e-4);
      if (speedMps <= target.speedMps + 1e-6) {
        if (isDue) ceilingMps = Math.min(ceilingMps, target.speedMps);
      } else {
        mustBrake ||= isDue || (this.target !== undefined && Math.abs(this.target.runM - target.runM) < 1e-3);
        const mps2 = toGoM > 0 ? excess / (2 * toGoM) : Infinity;
        if (mps2 > neededMps2) [neededMps2, chosen] = [mps2, target];
      }
    }

    if (!mustBrake) chosen = undefined;
    if (chosen?.runM !== this.target?.runM) this.target = chosen && { ...chosen };
    if (mustBrake) {
      const isUrgent =
        this.style !== 'late-braking' &&
        chosen !== undefined &&
        speedMps > 0.1 &&
        neededMps2 - train.dragAt(speedMps) > 1.1 * stock.service.mps2;
      return train.decelerate(
        neededMps2,
        chosen?.speedMps ?? ceilingMps,
        isUrgent ? stock.emergency : stock.service,
      );
    }
    return Math.min(ceilingMps === 0 ? train.stand() : train.power(ceilingMps), this.timeToBrakePoint());
  }

  private get belowMps(): number {
    return this.train.enforced === undefined ? 0 : BELOW_LIMIT_MPS;
  }

  private get levelMps2(): number {
    return this.train.stock.service.mps2 * (this.style === 'timetable' ? COMFORT : 1);
  }

  private timeToBrakePoint(): number {
    const { speedMps, mps2, runM } = this.train;
    let seconds = Infinity;
    for (let index = 0; index < this.count; index++) {
      const target = this.targets[index]!;
      const { lagS } = target;
      const slackM =
        target.runM -
        runM -
        (speedMps * speedMps - target.speedMps * target.speedMps) / (2 * target.mps2) -
        speedMps * lagS;
      // The train and the start of its braking distance close on each other.
      const gain = 1 + mps2 / target.mps2;
      if (slackM >= 1e-4)
        seconds = Math.min(seconds, timeToCover(slackM, speedMps * gain + mps2 * lagS, mps2 * gain));
    }
    return seconds;
  }

  private arrive(way: Way): void {
    const { destination, timetable } = this.journey;
    const nowMs = this.outlook.now();
    const { dwellMs = USUAL_DWELL_MS, departsMs = 0 } = timetable?.get(way.station ?? '') ?? {};
    if (way === destination?.way && this.isFinal(way)) this.arrivedMs = nowMs;
    this.dwellsUntilMs = Math.max(nowMs + dwellMs, this.departedMs + departsMs);
    this.servedM = this.train.runM + NEAR_M;
    this.stop = this.target = undefined;
  }

  private isFinal(way: Way): boolean {
    return way === this.journey.destination?.way && !this.journey.destination.isExit;
  }

  private addTarget(runM: number, speedMps: number, mps2: number): void {
    const target = (this.targets[this.count++] ??= { runM, speedMps, mps2, lagS: 0 });
    // Downhill, the train gathers speed until the brake has built up to the gradient.
    const allowance = (this.levelMps2 / mps2) ** 2;
    target.lagS =
      (allowance * this.train.stock.service.buildUpS) / 2 - (this.style === 'late-braking' ? LATE_S : 0);
    target.runM = runM;
    target.speedMps = speedMps;
    target.mps2 = mps2;
  }

  /** Finds the targets up to the first at which the train must stand, as far as it could need to brake. */
  private lookAhead(): void {
    const { train, outlook, journey } = this;
    const { stock, runM } = train;
    const { levelMps2 } = this;
    const fastestMps = Math.max(train.limitMps, train.speedMps);
    const marginM =
      train.frontToGoM +
      SHORT_OF.signal +
      fastestMps * (2 * stock.service.buildUpS + (journey.routes.length > 0 ? NOTICE_S : 0));
    let mps2 = levelMps2;
    this.count = 0;
    // A stop that has been overshot is still braked for.
    if (this.stop && this.stop.runM <= runM && this.style !== 'asleep')
      return this.addTarget(this.stop.runM, 0, mps2);
    this.stop = undefined;

    for (let way = train.way, endM = runM + train.frontToGoM; ;) {
      if (way.slope < 0 && !stock.isRegulated)
        mps2 = Math.min(mps2, Math.max(levelMps2 / 10, levelMps2 + stock.gravityMps2 * way.slope));
      const isFinal = this.isFinal(way);
      const stopM = (isFinal ? endM - way.lengthM + journey.destination!.intoM : endM) - SHORT_OF.stop;
      const isCall =
        way.station !== undefined && (journey.timetable?.has(way.station) ?? this.style !== 'flat-out');
      if ((isFinal || isCall) && stopM > this.servedM) {
        this.stop = { runM: way.signal ? Math.min(stopM, endM - SHORT_OF.signal) : stopM, way };
        return this.addTarget(this.stop.runM, 0, mps2);
      }
      if (way.signal) {
        if (journey.routes[0]?.entry === way.signal) outlook.askFor(journey.routes[0], train);
        if (outlook.showsStop(way.signal, train)) return this.addTarget(endM - SHORT_OF.signal, 0, mps2);
      }
      const next = outlook.following(way);
      if (!next) return this.addTarget(endM - SHORT_OF.signal, 0, mps2);
      if (next.limitMps < fastestMps && next.limitMps < way.limitMps)
        this.addTarget(endM, next.limitMps - this.belowMps, mps2);
      if (endM - runM > marginM + (fastestMps * fastestMps) / (2 * mps2)) return;
      way = next;
      endM += next.lengthM;
    }
  }
}
