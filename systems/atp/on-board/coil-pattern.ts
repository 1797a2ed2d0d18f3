// A coil chooses one of a few stored patterns, which are the same for every train. Above it, the train is
// stopped.
import { patternMps, type Braking } from '../../supervision/patterns.js';
import { meaningOf, type CodeTable } from '../codes.js';
import type { Word } from '../layouts.js';
import type { Moment, Ruling, Supervision } from './supervision.js';

const TOP_MPS = 130 / 3.6;

export class CoilPattern implements Supervision {
  protected readonly braking: Braking = { mps2: 0.7, delayS: 2 };
  private stopM = Infinity;

  /** Each code means the length of its pattern. */
  constructor(private readonly table: CodeTable) {}

  hear(word: Word, { runM }: Moment): boolean {
    this.stopM = runM + (meaningOf(this.table, word) ?? this.table.codes[0]![1]);
    return true;
  }

  supervise({ runM, speedMps, isPressed }: Moment): Ruling {
    // No coil could lift the pattern from a train that stands at its end.
    if (isPressed && speedMps === 0) this.stopM = Infinity;
    const permittedMps = Math.min(TOP_MPS, this.speedFor(this.stopM - runM));
    return { permittedMps, trip: speedMps > permittedMps ? 'overspeed' : undefined };
  }

  protected speedFor(toGoM: number): number {
    return patternMps(this.braking, toGoM);
  }
}
