// The speeds that a database sets along a path, by the specification alone.
import { speedOn, type CircuitRecord } from '../../patterns/database.js';

export interface Restriction {
  reason: string;
  /** The speed of a limit, or that to which a pattern leads. */
  toKmh: number;
  /** Undefined for a limit that the train is under. */
  pattern?: readonly number[];
  /** From the train to its start. */
  aheadM: number;
}

/** What it permits once the train has run a distance. */
export const kmhOf = ({ pattern, toKmh, aheadM }: Restriction, runM = 0): number =>
  pattern ? 3.6 * speedOn(pattern, toKmh, aheadM - runM) : toKmh;

/** The stopping pattern, the limit under the train, and the patterns of the limits ahead, in that order. */
export function restrictionsOn(path: readonly CircuitRecord[], toGoM: number): Restriction[] {
  const ahead: Restriction[] = [];
  let under: Restriction | undefined;
  let endM = toGoM - path[0]!.lengthM;
  for (const { lengthM, limits } of path) {
    endM += lengthM;
    for (const { fromM, kmh, reason, pattern } of limits) {
      if (!under || endM <= fromM) under = { reason, toKmh: kmh, aheadM: 0 };
      else if (pattern) ahead.push({ reason, toKmh: kmh, pattern, aheadM: endM - fromM });
    }
  }
  return [{ reason: 'stopping-point', toKmh: 0, pattern: path.at(-1)!.stop, aheadM: endM }, under!, ...ahead];
}
