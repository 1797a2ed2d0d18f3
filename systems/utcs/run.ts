// A train under UTCS, as the rig knows it. Places are how far the train will have run when its front is there.
import { InputError } from 'safeside';
import type { Plan, Train, Way } from 'safeside/line';
import { MOST_WAYS_IN_ROUTE, NO_WAY, type Contents } from './datagrams.js';
import { Route } from './route.js';
import { numberOf } from './site.js';

/** A route goes on this far beyond the place where its train stops, so that the pattern does not stop it sooner. */
const OVERRUN_M = 60;

const lengthOf = ({ lengthM }: Way): number => lengthM;

export class Run {
  route: Route<Way>;
  plan: Plan | undefined;
  /** The end of the path in the centre's latest command, and the furthest in any. */
  limitM: number | undefined;
  heldM: number;
  /** When the centre's latest command came, changed or not. */
  commandedMs: number | undefined;
  /** The way in which that command had its rear. */
  trackedWay: Way | undefined;

  constructor(
    readonly id: number,
    readonly train: Train,
  ) {
    this.route = new Route([...train.ways], lengthOf, train.startsM[0]);
    this.heldM = train.runM;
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
  }

  /** Where a command's places count from. Undefined if it has no path, or names a way that is not in the route. */
  originOf({ way }: Contents['command']): number | undefined {
    const found = way === NO_WAY ? undefined : this.route.ways.find((one) => numberOf(one) === way);
    return found && this.route.startOf(found);
  }
}
