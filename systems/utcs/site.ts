// Describes a line for the centre.
import { InputError } from 'safeside';
import type { Element, Line, Way } from 'safeside/line';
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

const siteWays = new WeakMap<Way, SiteWay>();

export const siteWayOf = (way: Way): SiteWay => siteWays.getOrInsertComputed(way, describe);

const describe = (way: Way): SiteWay => ({
  length: toMm(way.lengthM),
  limit: Math.min(FASTEST_KMH, Math.floor(3.6 * way.limitMps + 1e-6)),
  fall: Math.min(255, Math.max(0, Math.ceil(-1000 * way.slope - 1e-6))),
  block: idOf(way.segment.block),
  points: idOf(way.points),
  branch: way.branch ? numberOf(way.branch) : NO_WAY,
  trails: LIES.indexOf(way.trails),
  crossing: idOf(way.crossing),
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
    ways: line.ways.slice(part * perPart, (part + 1) * perPart).map(siteWayOf),
  }));
}
