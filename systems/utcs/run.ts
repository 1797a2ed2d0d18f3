// A train under UTCS, as the rig knows it. Places are how far the train will have run when its front is there.
import { InputError } from 'safeside';
import type { Plan, Train, Way } from 'safeside/line';
import { MOST_WAYS_IN_ROUTE, type Contents } from './datagrams.js';
import { Route, type Part } from './route.js';
import { numberOf } from './site.js';

/** A route goes on this far beyond the place where its train stops, so that the pattern does not stop it sooner. */
const OVERRUN_M = 60;

const lengthOf = ({ lengthM }: Way): number => lengthM;

export class Run {
  route: Route<Way>;
  /** The part of it that traffic control sends, which leaves out what the train had passed when it was routed. */
  scheduled: Route<Way>;
  plan: Plan | undefined;
  /** The end of the path in the centre's latest command, and the furthest in any. */
  limitM: number | undefined;
  heldM: number;
  /** The centre may have been told that its rear has come so far. */
  freedM: number;
  /** Where it last stood with no path. */
  stoodM: number;
  /** When the centre first gave it a path. */
  firstPathMs = Infinity;
  /** When the centre's latest command came, changed or not. */
  commandedMs: number | undefined;
  /** The way in which that command had its rear. */
  trackedWay: Way | undefined;

  constructor(
    readonly id: number,
    readonly train: Train,
  ) {
    this.route = this.scheduled = new Route([...train.ways], lengthOf, train.startsM[0]);
    [this.heldM, this.stoodM, this.freedM] = [train.runM, train.runM, this.rearM];
  }

  get rearM(): number {
    return this.train.runM - this.train.stock.lengthM;
  }

  follow(plan: Plan): void {
    const { train, route } = this;
    const ways = [...route.between(-Infinity, train.startsM.at(-1)!).map(({ way }) => way), ...plan.ways];
    const destination = plan.destination!;
    ways.length = ways.indexOf(destination.way) + 1;
    for (
      let beyondM = destination.way.lengthM - destination.intoM;
      beyondM < OVERRUN_M;
      beyondM += ways.at(-1)!.lengthM
    ) {
      const { next, branch } = ways.at(-1)!;
      if (!next || branch || ways.includes(next)) break;
      ways.push(next);
    }
    if (route.between(train.runM, this.heldM).some(({ way }) => !ways.includes(way)))
      throw new InputError(
        `the train "${train.name}" already has a path that does not lead to ${destination.name}.`,
      );
    if (ways.length > MOST_WAYS_IN_ROUTE || new Set(ways).size < ways.length)
      throw new InputError(
        `a route has at most ${MOST_WAYS_IN_ROUTE} ways, and none twice. Send the train "${train.name}" less far.`,
      );
    [this.route, this.plan] = [new Route(ways, lengthOf, route.startOf(route.ways[0]!)), plan];
    const rest = ways.slice(Math.max(0, ways.indexOf(this.trackedWay!)));
    this.scheduled = new Route(rest, lengthOf, this.route.startOf(rest[0]!));
  }

  /** Where a command's places count from. Undefined if it has no path, or names a way that is not in the route. */
  originOf({ way }: Contents['command']): number | undefined {
    return this.partOf(way)?.startM;
  }

  /** By the way's number on the wire. */
  partOf(number: number): Part<Way> | undefined {
    return this.route.parts.find(({ way }) => numberOf(way) === number);
  }
}
