// All that the centre knows of one train. Places count along its route.
import type { Braking } from '../../supervision/patterns.js';
import type { Contents, SiteWay, Terminals } from '../datagrams.js';
import { Route, type Part } from '../route.js';

export interface Site {
  number: number;
  terminals: Terminals;
  ways: readonly SiteWay[];
}

export class TrackedTrain {
  route: Route<number> | undefined;
  isLocated = false;
  lengthM = 0;
  topMps = 0;
  braking: Braking = { mps2: 0, delayS: 0 };
  /** Unknown where track circuits detect it. */
  speedMps = Infinity;
  powerMps2 = 0;
  /** Its rear has surely passed the first, and its front the second. The front may have reached the third. */
  rearM = 0;
  frontM = 0;
  furthestM = 0;
  /** The furthest that any path of it has reached. No other train gets that track until it has passed. */
  reservedM = 0;
  /** Up to here, trains that would cross or meet it must wait. */
  claimedM = 0;
  /** How far path search has looked, which never shrinks. */
  soughtM = 0;
  /** The crossings that have been called for it, with their places. */
  readonly crossings = new Map<number, number>();
  private stoodM = 0;

  constructor(
    readonly id: number,
    protected readonly site: Site,
  ) {}

  /** The track from its rear up to a place. */
  partsTo(toM: number): Part<number>[] {
    return this.route!.between(this.rearM, toM);
  }

  schedule({ length, top, braking, delay, route }: Contents['schedule']): boolean {
    const ways = route.map(({ way }) => way);
    if (ways.length === 0 || ways.some((way) => !this.site.ways[way]) || !this.reroute(ways)) return false;
    [this.lengthM, this.topMps] = [length / 1000, top / 3.6];
    this.braking = { mps2: braking / 1000, delayS: delay / 1000 };
    return true;
  }

  /** By its own report. */
  hearPosition({ way, front, holds, speed, power }: Contents['position']): void {
    const startM = this.route?.startOf(way);
    if (startM === undefined) return;
    this.frontM = this.furthestM = startM + front / 1000;
    this.rearM = this.frontM - this.lengthM;
    [this.speedMps, this.powerMps2] = [speed / 100, power / 1000];
    this.locate(this.frontM + holds / 1000);
  }

  /** By traffic control's word, which the track circuits must bear out. */
  standsAt(frontM: number, isClear: (block: number) => boolean): void {
    const parts = this.route!.between(frontM - this.lengthM, frontM);
    if (parts.length === 0 || parts.some(({ way }) => this.blockOf(way) !== 0 && isClear(this.blockOf(way))))
      return;
    [this.rearM, this.frontM, this.stoodM] = [frontM - this.lengthM, frontM, frontM];
    this.locate(frontM);
    this.follow(isClear);
  }

  /** By track circuits. A block is given up only when the train has been seen further on in its own path. */
  follow(isClear: (block: number) => boolean): void {
    const parts = this.partsTo(this.reservedM).filter(({ way }) => this.blockOf(way) !== 0);
    const first = parts.findIndex(({ way }) => !isClear(this.blockOf(way)));
    if (first < 0) return;
    const beyond = parts.findIndex(({ way }, index) => index > first && isClear(this.blockOf(way)));
    const last = parts.at(beyond < 0 ? -1 : beyond - 1)!;
    const entered = parts.find(({ way }) => this.blockOf(way) === this.blockOf(last.way))!;
    if (first > 0) this.rearM = parts[first]!.startM;
    // A block that fails and recovers must not leave the front beyond the train.
    this.frontM = Math.max(this.stoodM, entered.startM);
    this.furthestM = Math.min(this.reservedM, last.endM);
  }

  blockOf(way: number): number {
    return this.site.ways[way]!.block;
  }

  protected locate(holdsM: number): void {
    this.reservedM = this.isLocated ? Math.max(this.reservedM, holdsM) : holdsM;
    this.claimedM = this.isLocated ? Math.max(this.claimedM, holdsM) : holdsM;
    this.soughtM = this.isLocated ? this.soughtM : holdsM;
    this.isLocated = true;
  }

  /** A new route must have all the track that the train holds. Places stay as they were. */
  private reroute(ways: number[]): boolean {
    const lengthOf = (way: number): number => this.site.ways[way]!.length / 1000;
    if (ways.join() === this.route?.ways.join()) return true;
    let route = new Route(ways, lengthOf);
    if (this.isLocated) {
      const held = this.route!.between(Math.max(this.rearM, this.frontM - 0.001), this.reservedM);
      if (held.length === 0 || !held.every(({ way }) => ways.includes(way))) return false;
      route = new Route(ways, lengthOf, held[0]!.startM - route.startOf(held[0]!.way)!);
      this.claimedM = this.soughtM = this.reservedM;
      for (const [crossing, atM] of this.crossings) if (atM > this.reservedM) this.crossings.delete(crossing);
    }
    this.route = route;
    return true;
  }
}
