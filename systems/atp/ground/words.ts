// The words that the ground equipment sends.
import { brakingM, patternMps } from '../../supervision/patterns.js';
import { stepBefore } from '../../supervision/steps.js';
import { codeFor, type CodeTable } from '../codes.js';
import type { Word } from '../layouts.js';
import { RESTRICTIONS } from '../on-board/authority-pattern.js';
import { HORIZON_M, type Outlook } from './outlook.js';

const LONGEST_BLOCK_M = 5110;
const TOP_KMH = 300;

// Whatever a field cannot hold is rounded to the safe side.
const down = (value: number, step: number): number => step * Math.floor(value / step + 1e-6);
const up = (value: number, step: number): number => step * Math.ceil(value / step - 1e-6) + 0;

const lineKmh = ({ blocks, limits }: Outlook): number =>
  Math.min(TOP_KMH, Math.max(blocks[0]!.kmh, ...limits.map(({ kmh }) => kmh)));

/** The code of the train's block. None is higher than it takes to allow the line speed. */
export const stepWord =
  (table: CodeTable) =>
  (outlook: Outlook): Word => {
    const all = table.codes.map(([, kmh]) => kmh);
    const topKmh = all.find((kmh) => kmh >= lineKmh(outlook)) ?? Infinity;
    const stepsMps = all.filter((kmh) => kmh <= topKmh).map((kmh) => kmh / 3.6);
    const neededM = (fromMps: number, toMps: number): number => brakingM(outlook.braking, fromMps, toMps);
    return codeFor(table, 3.6 * stepBefore(outlook.blocks.slice(1), stepsMps, neededM));
  };

/** The speeds at both ends of the train's block. */
export function blockWord({ blocks, stopM, braking }: Outlook): Word {
  const { index, fromM, lengthM } = blocks[0]!;
  const kmhAt = (atM: number): number => {
    let speedMps = Math.min(TOP_KMH / 3.6, patternMps(braking, stopM - atM));
    for (const block of blocks)
      speedMps = Math.min(speedMps, patternMps(braking, block.fromM - atM, block.kmh / 3.6));
    return down(3.6 * speedMps, 2.5);
  };
  return {
    block: 1 + ((index + 15) % 15),
    entry: kmhAt(fromM),
    exit: kmhAt(fromM + lengthM),
    length: down(Math.min(LONGEST_BLOCK_M, lengthM), 10),
  };
}

/** The room in a layout that carries an authority. */
export interface AuthorityFormat {
  restrictions: number;
  stepM?: number;
  reachM?: number;
}

/** The authority ends at the first restriction that the word has no room for. */
export function authorityWord(
  outlook: Outlook,
  { restrictions, stepM = 1, reachM = HORIZON_M }: AuthorityFormat,
): Word {
  const limit = lineKmh(outlook);
  const slower = outlook.limits.filter(({ kmh, fromM }) => kmh < limit && fromM < reachM);
  const distanceM = Math.max(0, Math.min(outlook.stopM, reachM, slower[restrictions]?.fromM ?? Infinity));
  const word: Record<string, number> = { limit: down(limit, 5), distance: down(distanceM, stepM) };
  RESTRICTIONS.slice(0, restrictions).forEach((name, index) => {
    const { fromM = 0, lengthM = 0, kmh = 0 } = slower[index] ?? {};
    const startM = down(Math.max(0, fromM), stepM);
    word[`${name}-start`] = startM;
    word[`${name}-length`] = up(Math.min(reachM, Math.max(0, fromM + lengthM - startM)), stepM);
    word[`${name}-speed`] = kmh === 0 ? 0 : Math.max(5, down(kmh, 5));
  });
  return word;
}

/** An authority with the gradient, for a unit that knows its own brakes. */
export const trackDataWord =
  (format: AuthorityFormat, stepPerMille: number) =>
  (outlook: Outlook): Word => ({
    ...authorityWord(outlook, format),
    fall: up(1000 * outlook.fall, stepPerMille),
  });

/** An authority for one train, with the deceleration that the ground has worked out for it. */
export const loopWord = (outlook: Outlook): Word => ({
  ...authorityWord(outlook, { restrictions: 1 }),
  train: outlook.number,
  deceleration: down(outlook.braking.mps2, 0.01),
});
