// Plans a train's journey.
import { InputError } from '../../core/input-error.js';
import { isOutside, lieBetween, waysAfter, type Line, type Points, type Way } from '../model/line.js';
import { positionsOf, type Position } from '../model/lookup.js';
import { pathsFrom } from '../model/paths.js';
import type { Lie } from '../model/schema.js';
import type { Journey } from './driving.js';

export interface Plan extends Journey {
  /** From the one that the front is in. */
  ways: Way[];
  /** Points that no route of the journey covers, which are set by hand before it. */
  byHand: { points: Points; lie: Lie }[];
}

/** The shortest journey. With signals it keeps to the line's routes, and leaves by an open end that it is sent to. */
export function planJourney(line: Line, from: Position, to: string, isSignalled: boolean): Plan {
  const goals = positionsOf(line, to);
  const stepsFrom = (way: Way): Way[][] =>
    isSignalled && way.signal
      ? way.signal.routes.map(({ ways }) => ways)
      : waysAfter(way)
          .filter((next) => !isOutside(next))
          .map((next) => [next]);
  const isGoal = (way: Way): boolean => goals.some((goal) => goal.way === way && goal.intoM > 0);

  let path: Way[] | undefined = goals.some(({ way, intoM }) => way === from.way && intoM > from.intoM + 1)
    ? []
    : undefined;
  let goalWay = from.way;
  for (const { last, path: pathOf } of path ? [] : pathsFrom(from.way, stepsFrom)) {
    if (!last.some(isGoal)) continue;
    [path, goalWay] = [pathOf(), last.find(isGoal)!];
    break;
  }
  if (!path)
    throw new InputError(
      `no way leads to "${to}" for a train heading ${from.way.heading} on "${from.way.segment.track.name}".`,
    );

  const ways = [from.way, ...path];
  const plan: Plan = { ways, routes: [], byHand: [] };
  let isCovered = false;
  ways.slice(0, -1).forEach((way, index) => {
    const route = isSignalled
      ? way.signal?.routes.find((one) => one.ways.every((own, at) => own === ways[index + 1 + at]))
      : undefined;
    isCovered ||= route !== undefined;
    if (route?.entry.type === 'controlled') plan.routes.push(route);
    if (way.points && !isCovered)
      plan.byHand.push({ points: way.points, lie: lieBetween(way, ways[index + 1]!) });
  });
  const { intoM } = goals.find(({ way }) => way === goalWay)!;
  const isExit =
    isSignalled && /\.(start|end)$/.test(to) && goalWay.next !== undefined && isOutside(goalWay.next);
  return { ...plan, destination: { way: goalWay, intoM, name: to, isExit } };
}
