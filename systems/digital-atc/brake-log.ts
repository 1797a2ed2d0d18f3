// What ATC did to a train while it was moving, as the line saw it.
import type { Train } from 'safeside/line';
import type { Cab } from '../supervision/cab.js';
import type { AtcLine } from './atc-line.js';
import { stopAhead } from './cab-recorder.js';
import { speedOn, type Database } from './patterns/database.js';

/** Below this speed the brake is eased, and the pattern no longer followed. */
const FOLLOWED_ABOVE_MPS = 10 / 3.6;

export class BrakeLog {
  /** Each change of the brake, with the train's true speed. */
  readonly changes: { atMs: number; notch: Cab['notch']; speedMps: number; place: string }[] = [];
  /** The train's speed less that of the stopping pattern, at its least and most under the brake. */
  readonly deviationMps: [number, number] = [Infinity, -Infinity];

  /** `databases` are those that the rig gave to a unit under test. */
  constructor(
    private readonly atc: AtcLine,
    private readonly train: Train,
    private readonly databases: readonly Database[] = [],
  ) {}

  get applications(): BrakeLog['changes'] {
    return this.changes.filter(({ notch }, at) => notch !== 0 && (this.changes[at - 1]?.notch ?? 0) === 0);
  }

  add({ notch }: Cab): void {
    const { atc, train, changes, deviationMps } = this;
    if (train.speedMps === 0) return;
    if (notch !== (changes[changes.length - 1]?.notch ?? 0))
      changes.push({ atMs: atc.railway.now(), notch, speedMps: train.speedMps, place: train.place });
    const ahead =
      notch !== 0 &&
      this.databases.length > 0 &&
      train.speedMps > FOLLOWED_ABOVE_MPS &&
      stopAhead(atc, atc.railway.move(train));
    if (!ahead) return;
    const record = this.databases
      .flatMap(({ zones }) => zones.flatMap(({ circuits }) => circuits))
      .find(({ name }) => name === ahead.stop.name);
    const excessMps =
      train.speedMps - Math.min(train.stock.topMps, record ? speedOn(record.stop, 0, ahead.toGoM) : 0);
    deviationMps[0] = Math.min(deviationMps[0], excessMps);
    deviationMps[1] = Math.max(deviationMps[1], excessMps);
  }
}
