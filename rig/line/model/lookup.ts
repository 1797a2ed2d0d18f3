// Finds a line's elements and places by name.
import { InputError, unknown } from '../../core/input-error.js';
import { isOutside, type Element, type Line, type Way } from './line.js';
import { parseSpot, type Heading } from './schema.js';

export interface Position {
  way: Way;
  intoM: number;
}

export function named<T extends Element>(what: string, elements: readonly T[], name: string): T {
  const element = elements.find((one) => one.name === name);
  if (!element)
    throw new InputError(
      unknown(
        what,
        name,
        elements.map((one) => one.name),
      ),
    );
  return element;
}

/** Every position that a name means: a station's stops, a signal, a track's end, or a place such as `main 2 km`. */
export function positionsOf(line: Line, text: string): Position[] {
  const atEnd = (way: Way): Position => ({ way, intoM: way.lengthM });
  const station = line.stations.find(({ name }) => name === text);
  if (station) return station.stops.map(atEnd);
  const element = [...line.signals, ...line.crossings, ...line.transponders].find(
    ({ name }) => name === text,
  );
  if (element)
    return 'routes' in element ? [atEnd(element.way)] : [element.way, element.way.next!.opposite].map(atEnd);

  const [, endOf, side] = /^(.+)\.(start|end)$/.exec(text) ?? [];
  const isSpot = endOf !== undefined || /\s[-\d.]\S*(?: ?[a-z]*)$/.test(text);
  if (!isSpot)
    throw new InputError(
      unknown(
        'place',
        text,
        [...line.stations, ...line.signals, ...line.crossings].map(({ name }) => name),
      ),
    );
  const spot = endOf === undefined ? parseSpot(text) : { track: endOf, atM: side === 'end' ? Infinity : 0 };
  const track = named(
    'track',
    line.tracks.map((one, index) => ({ ...one, index })),
    spot.track,
  );
  const atM = endOf === undefined ? spot.atM : Math.min(spot.atM, track.lengthM);
  if (atM < 0 || atM > track.lengthM)
    throw new InputError(`${atM} m is not on "${track.name}", which is ${track.lengthM} m long.`);

  const own = line.ways.filter((way) => way.segment.track.name === track.name && !isOutside(way));
  const positions = own.map((way) => ({
    way,
    intoM: way.heading === 'up' ? atM - way.segment.fromM : way.segment.toM - atM,
  }));
  // At a cut, the position is the end of the way before it.
  return (['up', 'down'] as const).map(
    (heading) =>
      positions
        .filter(({ way, intoM }) => way.heading === heading && intoM >= 0 && intoM <= way.lengthM + 1e-9)
        .sort((a, b) => b.intoM - a.intoM)[0]!,
  );
}

export function positionOf(line: Line, text: string, heading: Heading): Position {
  const position = positionsOf(line, text).find(({ way }) => way.heading === heading);
  if (!position) throw new InputError(`"${text}" faces the other way.`);
  return position;
}
