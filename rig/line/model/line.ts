// The model of a line.
import type { Heading, Lie, Stretch } from './schema.js';

export interface Track {
  name: string;
  lengthM: number;
  /** Where its start lies on the axis that charts use, and which way it runs there. */
  chainageM: number;
  sense: 1 | -1;
}

/** A piece of track on which nothing changes. */
export interface Segment {
  index: number;
  track: Track;
  fromM: number;
  toM: number;
  /** Undefined beyond an open end. */
  block?: Block;
  zone?: string;
}

/** A segment, taken in one direction. What it lists lies at its far end. */
export interface Way {
  segment: Segment;
  heading: Heading;
  lengthM: number;
  limitMps: number;
  /** Rise for each metre, and the resistance of a curve in the same terms. */
  slope: number;
  curve: number;
  opposite: Way;
  /** Undefined at a buffer stop. */
  next: Way | undefined;
  /** Where facing points lead in reverse. */
  branch: Way | undefined;
  points: Points | undefined;
  /** At trailing points, how they must lie for this way. */
  trails: Lie | undefined;
  signal: Signal | undefined;
  station: string | undefined;
  transponders: Transponder[];
  crossing: Crossing | undefined;
  diamond: Element | undefined;
  /** The crossings for which a train on this way asks. */
  approaches: Crossing[];
}

export interface Element {
  index: number;
  name: string;
}

export interface Block extends Element {
  segments: Segment[];
  lengthM: number;
}

export interface Points extends Element {
  /** The way that ends at them, facing. */
  toe: Way;
}

export interface Signal extends Element {
  type: 'controlled' | 'automatic' | 'other';
  /** The way that ends at it. */
  way: Way;
  routes: Route[];
  /** The blocks in which a train may already have seen it clear. */
  approach: Block[];
}

export interface Transponder extends Element {
  data: number;
  way: Way;
}

export interface Crossing extends Element {
  way: Way;
}

export interface Route extends Element {
  entry: Signal;
  /** Undefined where it ends with the track. */
  exit: Signal | undefined;
  ways: Way[];
  blocks: Block[];
  points: { points: Points; lie: Lie }[];
  crossings: Crossing[];
}

/** A checked line. Nothing in it changes while trains run. */
export interface Line {
  name: string;
  tracks: Track[];
  segments: Segment[];
  ways: Way[];
  blocks: Block[];
  points: Points[];
  signals: Signal[];
  routes: Route[];
  transponders: Transponder[];
  crossings: Crossing[];
  diamonds: Element[];
  /** Each with the ways at whose ends trains stop. */
  stations: (Element & { stops: Way[] })[];
  zones: (Element & { owner: string; covers: Stretch[]; version: number })[];
  /** The geographic version of whatever lies in no zone. */
  version: number;
  approachReleaseMs: number;
}

export const isOutside = ({ segment }: Way): boolean => segment.block === undefined;

export function waysAfter({ next, branch }: Way): Way[] {
  return [next, branch].filter((way) => way !== undefined);
}

export function waysBefore({ opposite }: Way): Way[] {
  return waysAfter(opposite).map((way) => way.opposite);
}

/** The place on its track, this far into a way. */
export function placeOn({ segment, heading }: Way, intoM: number): number {
  return heading === 'up' ? segment.fromM + intoM : segment.toM - intoM;
}

export function chainageOf(way: Way, intoM = way.lengthM): number {
  return way.segment.track.chainageM + way.segment.track.sense * placeOn(way, intoM);
}

export function describePlace(way: Way, intoM = way.lengthM): string {
  const { track, zone } = way.segment;
  return `${track.name} ${Math.round(10 * placeOn(way, intoM)) / 10 + 0} m${zone ? ` (zone ${zone})` : ''}`;
}

/** How the points at the end of one way must lie for a train to go on to the other. */
export function lieBetween(way: Way, following: Way): Lie {
  return way.trails ?? (following === way.branch ? 'reverse' : 'normal');
}
