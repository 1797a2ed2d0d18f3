/**
 * The speed that a block carries under stepped signalling. `ahead` are the blocks after it, up to the
 * stopping point. The last ones carry 0, and each before them what a train can brake from in those that follow.
 */
export function stepBefore<Block extends { lengthM: number }>(
  ahead: readonly Block[],
  stepsMps: readonly number[],
  neededM: (fromMps: number, toMps: number, block: Block) => number,
): number {
  let [speedMps, roomM] = [0, 0];
  for (const block of ahead.toReversed()) {
    roomM += block.lengthM;
    const higher = stepsMps.findLast((step) => step > speedMps && neededM(step, speedMps, block) <= roomM);
    if (higher !== undefined) [speedMps, roomM] = [higher, 0];
  }
  return speedMps;
}
