// The roads of a line: the runs of circuits on which a scenario can put a train and let it go.
import { lieBetween, type Line, type Position, type Route, type Way } from 'safeside/line';
import { circuitsOf, type Circuit } from '../circuits.js';

/** Places on it are metres from the start of its first circuit. */
export class Road {
  /** Where each circuit ends. */
  readonly endsM: number[];
  private readonly stretches: { way: Way; fromM: number; toM: number }[];

  /** `routes` are those that must be set for it, by the index of the circuit at whose end each begins. */
  constructor(
    readonly circuits: readonly Circuit[],
    readonly routes: ReadonlyMap<number, Route>,
  ) {
    let [endM, toM] = [0, 0];
    this.endsM = circuits.map(({ lengthM }) => (endM += lengthM));
    this.stretches = circuits
      .flatMap(({ ways }) => ways)
      .map((way) => ({ way, fromM: toM, toM: (toM += way.lengthM) }));
  }

  /** The index of the circuit at a place, or -1 beyond the end. */
  indexAt(atM: number): number {
    return this.endsM.findIndex((endM) => atM <= endM);
  }

  positionAt(atM: number): Position {
    const { way, fromM } = this.stretches.find(({ toM }) => atM <= toM)!;
    return { way, intoM: atM - fromM };
  }

  /** The ways that lie between two places, each with where it begins and ends. */
  between(fromM: number, toM: number): { way: Way; fromM: number; toM: number }[] {
    return this.stretches.filter((one) => one.toM > fromM && one.fromM < toM);
  }
}

const isStraight = ({ points }: Route): boolean => points.every(({ lie }) => lie === 'normal');

/** Goes straight on, except by the route `turning`. It ends at a level crossing, which a flying start would find open. */
function follow(first: Circuit, turning?: Route): Road {
  const circuits = [first];
  const routes = new Map<number, Route>();
  for (const [index, { ways, next }] of circuits.entries()) {
    const last = ways.at(-1)!;
    if (last.signal?.type === 'controlled') {
      const route = last.signal === turning?.entry ? turning : last.signal.routes.find(isStraight);
      if (!route || route.crossings.length > 0) break;
      routes.set(index, route);
    }
    const onward = next.find((one) => isPassable([last, ...one.ways], turning));
    if (onward && !circuits.includes(onward)) circuits.push(onward);
  }
  return new Road(circuits, routes);
}

function isPassable(ways: Way[], turning?: Route): boolean {
  return ways.every((way, at) => {
    const lie = turning?.points.find(({ points }) => points === way.points)?.lie ?? 'normal';
    const following = ways[at + 1];
    return !way.crossing && (!way.points || !following || lieBetween(way, following) === lie);
  });
}

const known = new WeakMap<Line, Road[]>();

/** First the straight ones, and then one for each route that turns off them. */
export function roadsOf(line: Line): Road[] {
  if (known.has(line)) return known.get(line)!;
  const all = circuitsOf(line)
    .filter(({ ways }) => isPassable(ways))
    .map((circuit) => follow(circuit))
    .sort((a, b) => b.circuits.length - a.circuits.length);
  const straight: Road[] = [];
  for (const road of all)
    if (!straight.some(({ circuits }) => circuits.includes(road.circuits[0]!))) straight.push(road);
  const turning = straight.flatMap(({ circuits }) =>
    circuits
      .flatMap(({ ways }) => ways.at(-1)!.signal?.routes ?? [])
      .filter((route) => route.entry.type === 'controlled' && !isStraight(route))
      .map((route) => follow(circuits[0]!, route)),
  );
  known.set(line, [...straight, ...turning]);
  return known.get(line)!;
}
