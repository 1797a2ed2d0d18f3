// What the ground equipment sees ahead of a train.
import { isOutside, type Block, type Railway, type Signal, type Train, type Way } from 'safeside/line';
import { delayS, patternMps2, type Braking } from '../../supervision/patterns.js';

/** No authority is longer. */
export const HORIZON_M = 16_000;

/** A length of line and the lowest limit in it. Distances count from the train's front. */
export interface Stretch {
  fromM: number;
  lengthM: number;
  kmh: number;
}

/** What the ground knows of the line from a train to its stopping point. */
export interface Outlook {
  /** The train's number. */
  number: number;
  stopM: number;
  signals: { toGoM: number; isAtStop: boolean }[];
  /** The train's own comes first. */
  blocks: (Stretch & { index: number })[];
  /** From under the train's rear onwards, one for each change of the limit. */
  limits: Stretch[];
  /** The steepest, as a positive slope. */
  fall: number;
  /** What the ground allows for this train's brakes on that gradient. */
  braking: Braking;
}

/** `held` are signals that the protection takes for at stop, whatever they show. */
export function outlookOf(
  railway: Railway,
  train: Train,
  number: number,
  held: ReadonlySet<Signal>,
): Outlook {
  const { stock } = train;
  const [signals, blocks, limits]: [Outlook['signals'], Outlook['blocks'], Stretch[]] = [[], [], []];
  let [endM, fall] = [train.startsM[0]! - train.runM, 0];
  let block: Block | undefined;
  let way: Way | undefined = train.ways[0];
  for (let count = 1; way && endM < HORIZON_M; way = train.ways[count++] ?? railway.following(way)) {
    const isAhead = count >= train.ways.length;
    if (isAhead && isOutside(way)) {
      // Beyond an open end, the line is taken to be clear.
      blocks.push({
        index: -1,
        fromM: endM,
        lengthM: HORIZON_M,
        kmh: limits.at(-1)?.kmh ?? 3.6 * stock.topMps,
      });
      endM = HORIZON_M;
      break;
    }
    const { lengthM, signal, segment } = way;
    const kmh = Math.round(3.6 * Math.min(way.limitMps, stock.topMps));
    if (limits.at(-1)?.kmh === kmh) limits.at(-1)!.lengthM += lengthM;
    else if (!isOutside(way)) limits.push({ fromM: endM, lengthM, kmh });
    endM += lengthM;
    fall = Math.max(fall, -way.slope);
    if (!isAhead) continue;

    if (segment.block !== block) {
      block = segment.block!;
      blocks.push({ index: block.index, fromM: 0, lengthM: block.lengthM, kmh });
    }
    const last = blocks.at(-1)!;
    last.fromM = endM - last.lengthM;
    last.kmh = Math.min(last.kmh, kmh);
    if (!signal) continue;
    const isAtStop = held.has(signal) || railway.wayside.signals[signal.index]!.shown === 'stop';
    signals.push({ toGoM: endM, isAtStop });
    if (isAtStop) break;
  }
  blocks[0]!.kmh = Math.min(blocks[0]!.kmh, Math.round(3.6 * train.limitMps));
  const mps2 = Math.max(0.01, patternMps2(stock) - (stock.isRegulated ? 0 : stock.gravityMps2 * fall));
  const stopM = Math.max(0, Math.min(HORIZON_M, endM));
  return { number, stopM, signals, blocks, limits, fall, braking: { mps2, delayS: delayS(stock) } };
}
