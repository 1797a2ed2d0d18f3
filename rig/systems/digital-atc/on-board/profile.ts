import { speedOn, type CircuitRecord, type Limit } from '../patterns/database.js';

/** The brake goes on this far below a limit, so that the train never exceeds it. */
const LIMIT_MARGIN_MPS = 1.5 / 3.6;

export type Restriction = 'stopping-point' | 'no-position' | Limit['reason'];

/** What holds the train's speed down at some place. */
export interface Permission {
  speedMps: number;
  /** The speed above which the brake goes on. */
  triggerMps: number;
  reason: Restriction;
  /** The speed that the pattern leads to. Undefined under a steady limit. */
  toKmh: number | undefined;
}

interface Target {
  atM: number;
  kmh: number;
  reason: Restriction;
  pattern?: readonly number[];
}

/** The limits and patterns along a path. Places count from the end of its first circuit. */
export class SpeedProfile {
  readonly stopM: number;
  protected targets: Target[] = [];

  constructor(readonly path: readonly CircuitRecord[]) {
    let endM = -path[0]!.lengthM;
    for (const { lengthM, limits } of path) {
      endM += lengthM;
      for (const { fromM, kmh, reason, pattern } of limits)
        if (kmh !== this.targets.at(-1)?.kmh) this.targets.push({ atM: endM - fromM, kmh, reason, pattern });
    }
    this.stopM = endM;
    this.targets.push({ atM: endM, kmh: 0, reason: 'stopping-point', pattern: path.at(-1)!.stop });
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
      const patternMps = target.pattern ? this.speedFor(target, target.atM - atM) : Infinity;
      const marginMps = target.kmh > 0 ? LIMIT_MARGIN_MPS : 0;
      if (patternMps - marginMps >= triggerMps) continue;
      lowest = target;
      speedMps = patternMps;
      triggerMps = patternMps - marginMps;
      toKmh = target.kmh;
    }
    return { speedMps, triggerMps, reason: lowest.reason, toKmh };
  }

  protected speedFor({ pattern, kmh }: Target, toGoM: number): number {
    return speedOn(pattern!, kmh, toGoM);
  }
}
