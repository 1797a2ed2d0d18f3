// Chooses where the train of an on-board unit stands on its site, by the patterns that the unit will be given.
import { InputError, type Rig } from 'safeside';
import type { Circuit } from '../circuits.js';
import { databasesFor } from '../fleet.js';
import { kmhOf, restrictionsOn, type Restriction } from '../on-board-unit/expected/speeds.js';
import { STEP_KMH, type CircuitRecord } from '../patterns/database.js';
import { roadsOf, type Road } from './roads.js';
import { Site } from './site.js';

const SURVEY_M = 20;
/** A train is left alone so far below a limit, and so long before a pattern. */
const CLEAR = { kmh: 3, seconds: 6 };
/** Track that rises or falls less than this is level. */
const LEVEL = 0.003;

export interface Spot {
  road: Road;
  atM: number;
  /** How far the train will run. */
  toM: number;
  /** The index of the circuit that is to be its stopping point. */
  stop?: number;
  /** The limit that the scenario is about, with where it begins and a speed at which to approach it. */
  limit?: { kmh: number; atM: number; approachKmh: number };
}

/** How far before its target a pattern permits a speed. */
export function distanceOn(pattern: readonly number[], toKmh: number, kmh: number): number {
  const steps = (kmh - toKmh) / STEP_KMH;
  const [from, to] = [pattern[Math.floor(steps)] ?? NaN, pattern[Math.ceil(steps)] ?? NaN];
  return from + (to - from) * (steps % 1);
}

export const slopesIn = ({ road, atM, toM }: Spot): number[] =>
  road.between(atM, toM).map(({ way }) => way.slope);

export const isLevel = (spot: Spot): boolean => slopesIn(spot).every((slope) => Math.abs(slope) < LEVEL);

export const isDownhill = (spot: Spot): boolean => slopesIn(spot).every((slope) => slope <= -LEVEL);

/** The dry run makes each search, and the run takes its result. */
const found = new WeakMap<object, Map<string, Spot>>();

export class Placement {
  private readonly site: Site;
  private chosen: (Spot & { train: string }) | undefined;
  private records: Map<string, CircuitRecord> | undefined;

  constructor(rig: Rig) {
    this.site = rig.use(Site);
  }

  get spot(): Spot & { train: string } {
    if (!this.chosen) throw new InputError('no train has been given a place on a site yet.');
    return this.chosen;
  }

  recordOf({ name }: Circuit): CircuitRecord {
    this.records ??= new Map(
      databasesFor(this.site.line, this.site.stock)
        .flatMap(({ zones }) => zones.flatMap(({ circuits }) => circuits))
        .map((record) => [record.name, record]),
    );
    return this.records.get(name)!;
  }

  /** At a place, for a train that may run to the end of its road. */
  restrictionsAt(road: Road, atM: number): Restriction[] {
    const index = road.indexAt(atM);
    const beyond = road.indexAt(road.endsM[index]! + road.circuits[index]!.reachM);
    const path = road.circuits.slice(index, beyond < 0 ? undefined : beyond + 1);
    return restrictionsOn(
      path.map((circuit) => this.recordOf(circuit)),
      road.endsM[index]! - atM,
    );
  }

  /** The highest speed at which nothing but the spot's own stopping point brakes the train. */
  freeKmh({ road, atM, toM, stop }: Spot): number {
    let kmh = Infinity;
    for (let hereM = atM; hereM <= toM; hereM += SURVEY_M)
      for (const one of this.restrictionsAt(road, hereM)) {
        const isBeyond = stop !== undefined && one.pattern && hereM + one.aheadM >= road.endsM[stop]! - 1;
        const runM = (CLEAR.seconds * Math.min(kmhOf(one), this.site.stock.topMps * 3.6)) / 3.6;
        if (!isBeyond) kmh = Math.min(kmh, kmhOf(one, runM) - (one.pattern ? CLEAR.kmh : 0));
      }
    return kmh;
  }

  isTooFast(train: string, speedMps: number): boolean {
    const { chosen } = this;
    return chosen?.train === train && !chosen.limit && 3.6 * speedMps > this.freeKmh(chosen) + 1e-6;
  }

  /** Stands the train at the fastest of the spots that `offer` makes of each circuit, up to 90 km/h. */
  async choose(train: string, what: string, offer: (road: Road, index: number) => Spot[]): Promise<Spot> {
    const { site } = this;
    const own = found.getOrInsertComputed(databasesFor(site.line, site.stock), () => new Map());
    const spot = own.getOrInsertComputed(what, () => {
      const spots = roadsOf(site.line)
        .flatMap((road) => road.circuits.flatMap((_, index) => offer(road, index)))
        .filter(({ road, atM, toM }) => atM > site.stock.lengthM && toM <= road.endsM.at(-1)!);
      let best: [Spot, number] | undefined;
      for (const one of spots) {
        const kmh = one.limit ? Infinity : this.freeKmh(one);
        if (kmh > (best?.[1] ?? 0)) best = [one, kmh];
        if (kmh >= 90) break;
      }
      return site.find(what, () => best?.[0]);
    });
    await site.clear(spot.road, spot.atM);
    site.stand(train, spot.road, spot.atM);
    this.chosen = { ...spot, train };
    return spot;
  }
}
