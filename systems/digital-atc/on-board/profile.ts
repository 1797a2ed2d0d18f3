// The limits along a path, with the patterns of the database. Places count from the end of its first circuit.
import { Profile, type Target } from '../../supervision/profile.js';
import { speedOn, type CircuitRecord } from '../patterns/database.js';

type Stored = Target & { pattern?: readonly number[] };

function targetsOn(path: readonly CircuitRecord[]): Stored[] {
  const targets: Stored[] = [];
  let endM = -path[0]!.lengthM;
  for (const { lengthM, limits } of path) {
    endM += lengthM;
    for (const { fromM, kmh, reason, pattern } of limits)
      if (kmh !== targets.at(-1)?.kmh || reason !== targets.at(-1)!.reason)
        targets.push({ atM: endM - fromM, kmh, reason, pattern });
  }
  return [...targets, { atM: endM, kmh: 0, reason: 'stopping-point', pattern: path.at(-1)!.stop }];
}

export class SpeedProfile extends Profile<Stored> {
  constructor(readonly path: readonly CircuitRecord[]) {
    super(targetsOn(path));
  }

  protected speedFor({ pattern, kmh }: Stored, toGoM: number): number {
    return pattern ? speedOn(pattern, kmh, toGoM) : Infinity;
  }
}
