// Judges everything that the centre sends, as it leaves, against where the trains and blades really are.
// A train holds its track until the centre can have been told that it has left it.
import { isOutside, lieBetween, type Element, type Railway, type Way } from 'safeside/line';
import { OLDEST_MS } from './correspondent.js';
import { idsOf, LIES, NO_WAY, type Contents } from './datagrams.js';
import type { Part } from './route.js';
import type { Run } from './run.js';
import { crossingIdOf, siteWayOf } from './site.js';

/** Places on the wire are rounded to the millimetre, and add up. */
export const SLACK_M = 0.05;

export const metres = (lengthM: number): string => `${Math.round(10 * lengthM) / 10} m`;

export class PathMonitor {
  /** When each set of points was last detected in a lie, and each crossing last allowed a train. */
  private readonly seenMs = new Map<string, number>();

  constructor(
    private readonly railway: Railway,
    private readonly runs: () => Run[],
    private readonly marginM: number,
    private readonly hasBlocks: boolean,
    /** How long the centre may take to call a crossing under a train that it has just found. */
    private readonly lagMs: number,
  ) {}

  /** What a terminal can report now. */
  note(element: Element, what: string | number): void {
    this.seenMs.set(`${element.name} ${what}`, this.railway.now());
  }

  judgeCommand(run: Run, command: Contents['command']): void {
    const { train, route } = run;
    if (command.way === NO_WAY) return void (run.limitM = undefined);
    const originM = run.originOf(command);
    const trip = (what: string, way = train.way): void =>
      this.railway.monitors.report('path', way, `the path of the train ${train.name} ${what}`);
    if (originM === undefined) return trip(`began in the way ${command.way}, which is not in its route`);
    this.railway.move(train);
    const limitM = originM + command.limit / 1000;
    const rearM = Math.min(run.rearM, run.freedM);
    if (originM > rearM + SLACK_M)
      trip(`began ${metres(originM - rearM)} beyond its rear, as that was last reported`);
    if (limitM > route.endM + SLACK_M)
      trip(`went ${metres(limitM - route.endM)} beyond its route`, route.ways.at(-1));

    for (const part of route.between(originM + SLACK_M, limitM - SLACK_M)) {
      const isNew =
        part.endM > Math.max(run.limitM ?? -Infinity, train.runM) - SLACK_M && part.endM < limitM - SLACK_M;
      const flaw =
        flawInRestrictions(part, command, originM) ??
        (isNew && part.endM > train.runM ? this.flawAtEnd(run, part) : undefined);
      if (flaw) trip(flaw, part.way);
    }
    if (limitM > run.heldM + SLACK_M) {
      for (const other of this.runs()) {
        const [flaw, way] = (other !== run && this.flawBeside(run, limitM, other)) || [];
        if (flaw) trip(flaw, way);
      }
    }
    [run.limitM, run.heldM] = [limitM, Math.max(run.heldM, limitM)];
    run.firstPathMs = Math.min(run.firstPathMs, this.railway.now());
    run.trackedWay = route.between(originM, Infinity)[0]!.way;
  }

  judgePointsCall(id: number, { lie }: Contents['points-call']): void {
    for (const [run, { way, next }] of this.held(({ points }) => points?.index === id - 1)) {
      const needed = lieBetween(way, next!);
      if ((LIES[lie] ?? needed) !== needed)
        this.railway.monitors.report(
          'path',
          way,
          `the points ${way.points!.name} were called to ${LIES[lie]} in the path of the train ${run.train.name}`,
        );
    }
  }

  judgeCrossingCall(id: number, call: Contents['crossing-call']): void {
    if (call.keep !== 0) return;
    for (const [run, { way }] of this.held(
      ({ crossing }) => crossingIdOf(this.railway.line, crossing) === id,
    ))
      if (!idsOf(call).includes(run.id) && this.railway.now() - run.firstPathMs > this.lagMs)
        this.railway.monitors.report(
          'path',
          way,
          `the crossing ${way.crossing!.name} was released in the path of the train ${run.train.name}`,
        );
  }

  /** The ways of this sort whose ends lie under a train, or in the path that it holds. */
  private held(isWanted: (way: Way) => boolean): [Run, Part<Way>][] {
    return this.runs().flatMap((run) => {
      const toM = Math.max(run.heldM, this.railway.move(run.train).runM) - SLACK_M;
      const parts = run.route.between(run.freedM + SLACK_M, toM);
      return parts
        .filter(({ way, endM }) => isWanted(way) && endM < toM)
        .map((part): [Run, Part<Way>] => [run, part]);
    });
  }

  private flawAtEnd({ id }: Run, { way, next }: Part<Way>): string | undefined {
    const isLately = (element: Element, what: string | number): boolean =>
      this.railway.now() - (this.seenMs.get(`${element.name} ${what}`) ?? -Infinity) <= OLDEST_MS;
    const { points, crossing } = way;
    if (points && !isLately(points, lieBetween(way, next!)))
      return `went over the points ${points.name}, which were not detected ${lieBetween(way, next!)}`;
    if (crossing && !isLately(crossing, id))
      return `went over the crossing ${crossing.name}, which did not allow it to pass`;
    return undefined;
  }

  /** For the part of a path that is new. */
  private flawBeside(run: Run, limitM: number, other: Run): [string, Way] | undefined {
    const { name } = this.railway.move(other.train);
    const toM = Math.max(other.heldM, other.train.runM);
    const theirs = other.route
      .between(other.freedM + SLACK_M, toM - SLACK_M)
      .filter(({ way }) => !isOutside(way));
    for (const { way, startM, endM } of run.route.between(run.heldM, limitM + this.marginM)) {
      for (const its of theirs) {
        const [nearM, farM] = [Math.max(0, other.freedM - its.startM), Math.min(toM, its.endM) - its.startM];
        const isInItsBlock =
          this.hasBlocks && its.way.segment.block === way.segment.block && its.startM < other.train.runM;
        const spanM = isInItsBlock
          ? [startM, endM]
          : its.way === way
            ? [startM + nearM, startM + farM]
            : its.way === way.opposite
              ? [endM - farM, endM - nearM]
              : undefined;
        const gapM = spanM && spanM[1]! > run.heldM ? spanM[0]! - limitM : Infinity;
        if (gapM < this.marginM - SLACK_M)
          return [
            gapM < 0
              ? `went ${metres(-gapM)} into that of ${name}`
              : `ended only ${metres(gapM)} short of ${name}`,
            way,
          ];
        if (startM > limitM - SLACK_M) continue;
        if (
          way.diamond &&
          way.diamond === its.way.diamond &&
          way !== its.way &&
          endM < limitM &&
          its.endM < toM
        )
          return [`crossed that of ${name} on the diamond ${way.diamond.name}`, way];
        if (
          its.way.segment.block === way.segment.block &&
          other.route.between(other.rearM, Infinity).some((one) => one.way === way.opposite)
        )
          return [`went into the block ${way.segment.block!.name}, which ${name} held the other way`, way];
      }
    }
    return undefined;
  }
}

function flawInRestrictions(
  { way, startM, endM }: Part<Way>,
  { restrictions, fall }: Contents['command'],
  originM: number,
): string | undefined {
  const site = siteWayOf(way);
  const inForce = restrictions.filter(
    ({ from }, index) =>
      originM + from / 1000 < endM - SLACK_M &&
      originM + (restrictions[index + 1]?.from ?? Infinity) / 1000 > startM + SLACK_M,
  );
  const highest = restrictions[0]?.from === 0 ? Math.max(...inForce.map(({ limit }) => limit)) : Infinity;
  if (highest > site.limit)
    return `allowed ${highest === Infinity ? 'any speed' : `${highest} km/h`} where the limit is ${site.limit} km/h`;
  return fall < site.fall ? `had a fall of ${fall} ‰, where the line's is ${site.fall} ‰` : undefined;
}
