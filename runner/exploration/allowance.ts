// Narrows a move to what a profile allows.
import { parseLimits } from '../../rig/core/signals/condition.js';
import { InputError } from '../../rig/core/input-error.js';
import { parseAmount } from '../../rig/core/signals/units.js';
import type { Range } from './lines.js';

/** The part of a move's range that a profile allows. Undefined if there is none. */
export function narrowed(range: Range, allowed: string | boolean | undefined): Range | undefined {
  if (typeof allowed !== 'string') return range;
  const [low, high, unit] = range;
  const limits = parseLimits(allowed, (bound) => parseAmount(bound, unit));
  if (!limits)
    throw new InputError(`write true, or limits such as "between ${low} ${unit} and ${high} ${unit}".`);
  const [from, to] = [Math.max(low, limits[0] ?? low), Math.min(high, limits[1] ?? high)];
  return from <= to ? [from, to, unit] : undefined;
}
