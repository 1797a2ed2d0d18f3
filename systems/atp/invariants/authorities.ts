// What each word allows a train, worked out from the specification and not by the reference unit's code.
import type { Interval } from 'safeside';
import { meaningOf, type CodeTable } from '../codes.js';
import type { Word } from '../layouts.js';
import type { Mark } from './motion.js';
import type { Situation } from './rules.js';
import { YES, type Truth } from './truth.js';

const MARGIN_M = 10;
const ON_SIGHT_KMH = 25;
const PATTERN_TRIP_KMH = 20;

/** A speed for the train's front. Without a start it holds already, and without an end for ever. */
interface Limit {
  kmh: number;
  startM?: number;
  endM?: number;
}

export interface Authority {
  /** Its stopping point comes last. */
  limits: Limit[];
  /** Its distances count from here. */
  from?: Mark;
  mps2?: number;
  delayS?: number;
  /** How far above its speed a train is tripped. */
  tripKmh: number;
  /** A train that moves may be tripped beyond the first, and must be beyond the second. */
  stopM?: Interval;
  /** The service brake may wait until the speed itself. */
  isOnSight?: true;
}

/** Gives each authority that a unit may now hold, or none for a word that is unknown. */
export type Reading = (word: Word, heard: Truth) => Authority[];

/** The speed that a pattern allows at a distance from its stopping point, or from a lower speed. */
export function patternKmh(distanceM: number, mps2: number, delayS: number, targetKmh = 0): number {
  const room = 2 * mps2 * Math.max(0, distanceM - MARGIN_M) + (targetKmh / 3.6) ** 2;
  return Math.max(targetKmh, 3.6 * (Math.sqrt((mps2 * delayS) ** 2 + room) - mps2 * delayS));
}

export const steady = (kmh: number, tripKmh = 0): Authority => ({ limits: [{ kmh }], tripKmh });

export const ON_SIGHT: Authority = { ...steady(ON_SIGHT_KMH, PATTERN_TRIP_KMH), isOnSight: true };
export const NO_COIL = steady(130);

export const codes =
  (table: CodeTable, tripKmh: number): Reading =>
  (word) => {
    const kmh = meaningOf(table, word);
    return kmh === undefined ? [] : [steady(kmh, kmh === 0 && tripKmh < Infinity ? 0 : tripKmh)];
  };

export const coils =
  (table: CodeTable, situation: Situation): Reading =>
  (word) => [
    {
      limits: [...NO_COIL.limits, { kmh: 0, startM: meaningOf(table, word) ?? table.codes[0]![1] }],
      from: situation.motion.mark(situation.nowMs),
      mps2: 0.7,
      delayS: 2,
      tripKmh: 0,
    },
  ];

export const distances =
  (topKmh: number, situation: Situation): Reading =>
  (word) => {
    const { vehicle, motion, nowMs } = situation;
    if (!vehicle) return [];
    const { limit = 0, distance = 0, fall = 0, train = vehicle['train-number'] } = word;
    const mps2 = word.deceleration ?? 0.7 * vehicle['service-brake'] - (9.81 * fall) / 1000;
    if (limit === 0 || mps2 <= 0 || train !== vehicle['train-number']) return [];
    const restrictions = ['slow', 'second'].flatMap((name) => {
      const [kmh, startM = 0, lengthM = 0] = ['speed', 'start', 'length'].map(
        (part) => word[`${name}-${part}`],
      );
      return kmh ? { kmh, startM, endM: startM + lengthM + vehicle['train-length'] } : [];
    });
    return [
      {
        limits: [{ kmh: Math.min(limit, topKmh) }, ...restrictions, { kmh: 0, startM: distance }],
        from: motion.mark(nowMs),
        mps2,
        delayS: 1.25 + vehicle['build-up'] / 2000,
        tripKmh: PATTERN_TRIP_KMH,
        stopM: [distance, distance],
      },
    ];
  };

export function blocks(situation: Situation): Reading {
  let last: { block: number; isHeard: boolean; start?: Mark; isStartSeen?: boolean } | undefined;
  return ({ block = 0, entry = 0, exit = 0, length = 0 }, heard) => {
    if (block === 0 || exit > entry || entry > 300 || length <= MARGIN_M) return [];
    if (last && last.block !== block) {
      const isStartSeen = last.isHeard && heard === YES;
      last = { ...last, block, start: situation.motion.mark(situation.nowMs), isStartSeen };
    }
    last ??= { block, isHeard: false };
    last.isHeard ||= heard === YES;
    const woken: Authority = {
      ...steady(exit, PATTERN_TRIP_KMH),
      stopM: exit === 0 ? [-Infinity, Infinity] : undefined,
    };
    if (!last.start) return [woken];
    const entered: Authority = {
      limits: [{ kmh: entry }, { kmh: exit, startM: length }],
      from: last.start,
      mps2: (entry ** 2 - exit ** 2) / 3.6 ** 2 / (2 * (length - MARGIN_M)),
      tripKmh: PATTERN_TRIP_KMH,
      stopM: exit === 0 && entry > 0 ? [length, length] : woken.stopM,
    };
    return last.isStartSeen ? [entered] : [entered, woken];
  };
}
