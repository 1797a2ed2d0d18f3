// Describes a line for the centre.
import { InputError } from 'safeside';
import type { Crossing, Element, Line, Way } from 'safeside/line';
import {
  LIES,
  NO_WAY,
  TERMINALS,
  WAYS_PER_PART,
  type SitePart,
  type SiteWay,
  type Terminals,
} from './datagrams.js';

/** For a way with no limit, beyond an open end. */
const FASTEST_KMH = 500;

/** A way and its opposite differ only in the lowest bit. */
export const numberOf = ({ segment, heading }: Way): number => 2 * segment.index + Number(heading === 'down');

export const toMm = (lengthM: number): number => Math.max(0, Math.round(1000 * lengthM));

const idOf = (element: Element | undefined): number => (element ? element.index + 1 : 0);

const roadOf = ({ name }: Crossing): string => name.split('/')[0]!;

/** Crossings whose names are the same up to a slash are one road over several tracks. The centre knows it as the first. */
export const crossingIdOf = (line: Line, crossing: Crossing | undefined): number =>
  idOf(crossing && line.crossings.find((one) => roadOf(one) === roadOf(crossing)));

const siteWays = new WeakMap<Way, Omit<SiteWay, 'crossing'>>();

export const siteWayOf = (way: Way): Omit<SiteWay, 'crossing'> => siteWays.getOrInsertComputed(way, describe);

const describe = (way: Way): Omit<SiteWay, 'crossing'> => ({
  length: toMm(way.lengthM),
  limit: Math.min(FASTEST_KMH, Math.floor(3.6 * way.limitMps + 1e-6)),
  fall: Math.min(255, Math.max(0, Math.ceil(-1000 * way.slope - 1e-6))),
  block: idOf(way.segment.block),
  points: idOf(way.points),
  branch: way.branch ? numberOf(way.branch) : NO_WAY,
  trails: LIES.indexOf(way.trails),
  diamond: idOf(way.diamond),
  holds: Number(way.signal !== undefined),
});

/** A line, as the centre is given it. */
export function siteOf(
  line: Line,
  terminals: Terminals,
  number: number,
  perPart = WAYS_PER_PART,
): SitePart[] {
  const total = line.ways.length;
  if (total >= NO_WAY)
    throw new InputError(`"${line.name}" has ${total} ways, and UTCS can number ${NO_WAY}.`);
  return Array.from({ length: Math.ceil(total / perPart) }, (_, part) => ({
    name: 'site',
    number,
    terminals: TERMINALS.indexOf(terminals),
    total,
    first: part * perPart,
    ways: line.ways
      .slice(part * perPart, (part + 1) * perPart)
      .map((way) => ({ ...siteWayOf(way), crossing: crossingIdOf(line, way.crossing) })),
  }));
}
