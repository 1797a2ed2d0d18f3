// What ATC did to a train while it was moving, as the line saw it.
import type { Train } from 'safeside/line';
import type { Cab } from '../supervision/cab.js';
import type { AtcLine } from './atc-line.js';
import { stopAhead } from './cab-recorder.js';
import { speedOn, type Database } from './patterns/database.js';

/** Below this speed the brake is eased, and the pattern no longer followed. */
const FOLLOWED_ABOVE_MPS = 10 / 3.6;

export const applicationsIn = (changes: BrakeLog['changes']): BrakeLog['changes'] =>
  changes.filter(({ notch }, at) => notch !== 0 && (changes[at - 1]?.notch ?? 0) === 0);

export class BrakeLog {
  /** Each change of the brake, with the train's true speed. */
  readonly changes: { atMs: number; notch: Cab['notch']; speedMps: number; place: string }[] = [];
  /** The train's speed less that of the stopping pattern, at its least and most under the brake in this run. */
  deviationMps: [number, number] = [Infinity, -Infinity];
  /** How many changes came before this run. */
  private earlier = 0;

  /** `databases` are those that the rig gave to a unit under test. */
  constructor(
    private readonly atc: AtcLine,
    private readonly train: Train,
    private readonly databases: readonly Database[] = [],
  ) {}

  get applications(): BrakeLog['changes'] {
    return applicationsIn(this.changes);
  }

  /** The changes since the rig last started the train from a stand. */
  get run(): BrakeLog['changes'] {
    return this.changes.slice(this.earlier);
  }

  /** What the stopping pattern permits where the train is, if it has a stopping point. */
  get patternMps(): number | undefined {
    const { atc, train } = this;
    const ahead = this.databases.length > 0 && stopAhead(atc, atc.railway.move(train));
    if (!ahead) return undefined;
    const record = this.databases
      .flatMap(({ zones }) => zones.flatMap(({ circuits }) => circuits))
      .find(({ name }) => name === ahead.stop.name);
    return Math.min(train.stock.topMps, record ? speedOn(record.stop, 0, ahead.toGoM) : 0);
  }

  /** Begins a run, so that each stop is judged by itself. The brake is off. */
  beginRun(): void {
    const { atc, train, changes } = this;
    if (changes.at(-1)?.notch)
      changes.push({ atMs: atc.railway.now(), notch: 0, speedMps: 0, place: train.place });
    this.earlier = changes.length;
    this.deviationMps = [Infinity, -Infinity];
  }

  add({ notch }: Cab): void {
    const { atc, train, changes, deviationMps } = this;
    if (train.speedMps === 0) return;
    if (notch !== (changes[changes.length - 1]?.notch ?? 0))
      changes.push({ atMs: atc.railway.now(), notch, speedMps: train.speedMps, place: train.place });
    const patternMps = notch !== 0 && train.speedMps > FOLLOWED_ABOVE_MPS ? this.patternMps : undefined;
    if (patternMps === undefined) return;
    const excessMps = train.speedMps - patternMps;
    deviationMps[0] = Math.min(deviationMps[0], excessMps);
    deviationMps[1] = Math.max(deviationMps[1], excessMps);
  }
}
