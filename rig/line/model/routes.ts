// Lays out a line's routes.
import { collectProblems, InputError, unknown, within } from '../../core/input-error.js';
import { isOutside, lieBetween, waysAfter, type Line, type Route, type Signal, type Way } from './line.js';
import { pathsFrom } from './paths.js';
import type { Lie, LineSpec } from './schema.js';

const isLast = (way: Way): boolean => way.signal !== undefined || !way.next || isOutside(way.next);

/** The next signal's name, or that of the track end. */
const exitName = (way: Way): string =>
  way.signal?.name ?? `${way.segment.track.name}.${way.heading === 'up' ? 'end' : 'start'}`;

/** The shortest way from a signal to each next signal or track end, with these points as given. */
function exitsOf({ way: start }: Signal, lies: Readonly<Record<string, Lie>> = {}): Map<string, Way[]> {
  const exits = new Map<string, Way[]>();
  let isFirst = true;
  const stepsFrom = (way: Way): Way[][] => {
    const following = isLast(way) && !isFirst ? [] : waysAfter(way);
    isFirst = false;
    return following
      .filter(
        (next) => !way.points || (lies[way.points.name] ?? lieBetween(way, next)) === lieBetween(way, next),
      )
      .map((next) => [next]);
  };
  for (const { last, path } of pathsFrom(start, stepsFrom))
    if (isLast(last[0]!)) exits.set(exitName(last[0]!), path());
  return exits;
}

function routeOf(name: string, entry: Signal, ways: Way[], line: Line): Route {
  const from = [entry.way, ...ways.slice(0, -1)];
  const route: Route = {
    index: line.routes.length,
    name,
    entry,
    exit: ways.at(-1)!.signal,
    ways,
    blocks: [...new Set(ways.flatMap(({ segment }) => segment.block ?? []))],
    points: from.flatMap((way, index) =>
      way.points ? [{ points: way.points, lie: lieBetween(way, ways[index]!) }] : [],
    ),
    crossings: from.flatMap(({ crossing }) => crossing ?? []),
  };
  const unasked = route.crossings.find((crossing) => !entry.way.approaches.includes(crossing));
  if (unasked)
    throw new InputError(
      `"${entry.name}" protects the crossing "${unasked.name}" but stands outside its approach, so it could never clear.`,
    );
  line.routes.push(route);
  entry.routes.push(route);
  return route;
}

function checkAutomatic(signal: Signal, opposed: ReadonlySet<Way>): void {
  const [route, other] = signal.routes;
  if (!route || other || route.points.length > 0)
    throw new InputError('an automatic signal cannot have points in its block. Make it controlled.');
  if (route.ways.some((way) => opposed.has(way) || (way.diamond && way !== route.ways.at(-1)))) {
    throw new InputError(
      'an automatic signal cannot lead onto track that is also signalled the other way, or crossed. Make it controlled.',
    );
  }
}

export function layRoutes(spec: LineSpec, line: Line): void {
  const stops = line.signals.filter(({ type }) => type !== 'other');
  collectProblems(Object.entries(spec.routes), ([name, { from, to, points }]) =>
    within(['routes', name], () => {
      const entry = stops.find((signal) => signal.name === from);
      if (!entry)
        throw new InputError(
          unknown(
            'signal',
            from,
            stops.map((signal) => signal.name),
          ),
        );
      const exits = exitsOf(entry, points);
      if (!exits.has(to)) throw new InputError(unknown(`exit from "${from}"`, to, exits.keys()));
      const passed = routeOf(name, entry, exits.get(to)!, line).points.map((one) => one.points.name);
      const stray = Object.keys(points).find((one) => !passed.includes(one));
      if (stray !== undefined) throw new InputError(unknown('points of this route', stray, passed));
    }),
  );
  collectProblems(
    stops.filter(({ routes }) => routes.length === 0),
    (signal) =>
      within(['signals', signal.name], () => {
        for (const [exit, ways] of exitsOf(signal)) routeOf(`${signal.name}-${exit}`, signal, ways, line);
      }),
  );
  const opposed = new Set(line.routes.flatMap(({ ways }) => ways.map(({ opposite }) => opposite)));
  collectProblems(
    stops.filter(({ type }) => type === 'automatic'),
    (signal) => within(['signals', signal.name], () => checkAutomatic(signal, opposed)),
  );
}
