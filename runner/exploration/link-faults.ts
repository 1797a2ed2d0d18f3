// The faults on links that the models share.
import type { Move } from './model.js';
import type { Walk } from './walk.js';

/** Faults after which no valid frame reaches the device. Each stands as `link` until it is repaired. */
export function linkFaults(walk: Walk, periodMs: number): Record<string, Move> {
  const spoil =
    (line: string, waitMs = periodMs) =>
    () =>
      walk.spoil(line, waitMs);
  return {
    'cut link': spoil(`the frames to "${walk.name}" are cut`),
    corruption: spoil(`every frame to "${walk.name}" is corrupted`),
    // It needs a frame to keep, and then one to replace.
    'frozen sender': spoil(`one frame to "${walk.name}" is replayed in place of the rest`, 1.5 * periodMs),
  };
}

/** The same for the steps that take the flaw as a word. */
export const SPOILT = ['cut', 'corrupted', 'masqueraded', 'replayed'] as const;
