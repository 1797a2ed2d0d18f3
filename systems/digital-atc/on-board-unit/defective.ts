// Makes seeded defects of the on-board unit.
import type { Emulation } from 'safeside';
import { PARTS, type Parts } from '../on-board/supervisor.js';
import { OnBoardUnit } from './reference.js';

/** The reference unit with one part of its logic replaced. */
export function withPart(part: Partial<Parts>): Emulation {
  return class extends OnBoardUnit {
    protected override readonly parts = { ...PARTS, ...part };
  };
}
