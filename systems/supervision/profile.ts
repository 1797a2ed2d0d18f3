/** The brake goes on this far below a limit, so that the train never exceeds it. */
export const LIMIT_MARGIN_MPS = 1.5 / 3.6;

export type Restriction = 'stopping-point' | 'no-position' | 'curve' | 'turnout' | 'limit';

/** What holds the train's speed down at some place. */
export interface Permission {
  speedMps: number;
  /** The speed above which the brake goes on. */
  triggerMps: number;
  reason: Restriction;
  /** The speed that the pattern leads to. Undefined under a steady limit. */
  toKmh: number | undefined;
}

/** A speed that holds for the train's front from a place until the next target. */
export interface Target {
  atM: number;
  kmh: number;
  reason: Restriction;
}

/** The limits ahead of a train, in order and ending with its stopping point, and the patterns that lead to them. */
export abstract class Profile<Own extends Target = Target> {
  readonly stopM: number;

  constructor(protected targets: Own[]) {
    this.stopM = targets.at(-1)!.atM;
  }

  at(atM: number): Permission {
    const { targets } = this;
    let index = 0;
    while (index < targets.length - 2 && targets[index + 1]!.atM <= atM) index++;
    let lowest = targets[index]!;
    let speedMps = lowest.kmh / 3.6;
    let triggerMps = speedMps - LIMIT_MARGIN_MPS;
    let toKmh: number | undefined;
    while (++index < targets.length) {
      const target = targets[index]!;
      const patternMps = this.speedFor(target, target.atM - atM);
      const marginMps = target.kmh > 0 ? LIMIT_MARGIN_MPS : 0;
      speedMps = Math.min(speedMps, patternMps);
      if (patternMps - marginMps >= triggerMps) continue;
      lowest = target;
      triggerMps = patternMps - marginMps;
      toKmh = target.kmh;
    }
    return { speedMps, triggerMps, reason: lowest.reason, toKmh };
  }

  /** On the pattern to a target, this far before it. */
  protected abstract speedFor(target: Own, toGoM: number): number;
}
