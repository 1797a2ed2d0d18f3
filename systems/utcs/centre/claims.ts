// Lets a train past a holding point only if it can go on to one where it is in nobody's way. That keeps out
// deadlock.
import type { Site, TrackedTrain } from './tracked-train.js';

export class Claims {
  constructor(protected readonly site: Site) {}

  /** Claims the train's next stage. Gives whether it could. */
  extend(train: TrackedTrain, others: readonly TrackedTrain[]): boolean {
    const opposed = this.opposedBy(others);
    const ahead = train.route!.between(train.claimedM, Infinity);
    const last = ahead.findIndex(({ way }) => this.site.ways[way]!.holds && !opposed.has(way));
    const stage = last < 0 ? ahead : ahead.slice(0, last + 1);
    const ways = stage.map(({ way }) => way);
    const isOpposed = ways.some((way) => opposed.has(way));
    if (stage.length === 0 || others.some((other) => this.hinders(other, train, ways, isOpposed)))
      return false;
    train.claimedM = stage.at(-1)!.endM;
    return true;
  }

  /** The ways that another train has still to run the other way. */
  protected opposedBy(others: readonly TrackedTrain[]): Set<number> {
    const ways = others.flatMap((other) => other.partsTo(Infinity).map(({ way }) => way ^ 1));
    return new Set(ways.filter((way) => this.site.ways[way]!.block !== 0));
  }

  protected hinders(
    other: TrackedTrain,
    train: TrackedTrain,
    stage: readonly number[],
    isOpposed: boolean,
  ): boolean {
    const { ways } = this.site;
    const held = other.partsTo(other.claimedM).map(({ way }) => way);
    const along = this.alongside(train, other);
    const shares = (key: 'block' | 'diamond', way: number): boolean =>
      ways[way]![key] !== 0 && stage.some((own) => ways[own]![key] === ways[way]![key]);
    if (held.some((way) => !along.includes(way) && (shares('block', way) || shares('diamond', way))))
      return true;

    // To follow a train is fine, unless that could leave this one standing where another must pass.
    const end = other.route!.ways.at(-1)!;
    const endsInside =
      stage.includes(end) && ways[end]!.block !== 0 && stage.some((way) => ways[way]!.points !== 0);
    return (
      (isOpposed || endsInside) && held.some((way) => stage.includes(way)) && !this.isBehind(other, train)
    );
  }

  /** The train's route, and the other's where that leads into its start or goes on from its end. */
  private alongside(train: TrackedTrain, other: TrackedTrain): number[] {
    const [own, its] = [train.route!.ways, other.route!.ways];
    const [first, last] = [its.indexOf(own[0]!), its.indexOf(own.at(-1)!)];
    return [...its.slice(0, Math.max(0, first)), ...own, ...(last < 0 ? [] : its.slice(last))];
  }

  private isBehind(other: TrackedTrain, train: TrackedTrain): boolean {
    const [own] = train.route!.between(train.frontM - 0.001, train.frontM + 0.001);
    const startM = own && other.route!.startOf(own.way);
    return startM !== undefined && startM + train.frontM - own!.startM > other.frontM;
  }
}
