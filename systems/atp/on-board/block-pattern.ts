// The ground gives the speeds at both ends of a block, and the unit joins them by an even deceleration.
import { ComputedProfile, MARGIN_M } from '../../supervision/patterns.js';
import type { Profile } from '../../supervision/profile.js';
import type { Word } from '../layouts.js';
import { Pattern } from './pattern.js';
import type { Moment } from './supervision.js';

const TOP_KMH = 300;

export class BlockPattern extends Pattern {
  private block: number | undefined;
  /** Unknown in the block in which the unit woke. */
  protected startM: number | undefined;

  protected profileOf(word: Word, { runM }: Moment): Profile | undefined {
    const { block = 0, entry = 0, exit = 0, length = 0 } = word;
    if (block === 0 || exit > entry || entry > TOP_KMH || length <= MARGIN_M) return undefined;
    if (this.block !== undefined && block !== this.block) this.startM = runM;
    this.block = block;
    // A unit that has not seen the start of its block may be at the very end.
    const startM = this.startM ?? runM - length + MARGIN_M;
    const mps2 = ((entry / 3.6) ** 2 - (exit / 3.6) ** 2) / (2 * (length - MARGIN_M));
    return new ComputedProfile(
      [
        { atM: startM, kmh: entry, reason: 'limit' },
        { atM: startM + length, kmh: exit, reason: 'stopping-point' },
      ],
      { mps2, delayS: 0 },
    );
  }
}
