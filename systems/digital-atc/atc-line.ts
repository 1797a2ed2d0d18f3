// A railway under ATC.
import { every, InputError } from 'safeside';
import type { Railway, Train } from 'safeside/line';
import type { Cab } from '../supervision/cab.js';
import type { Circuit } from './circuits.js';
import { Ground } from './ground/ground.js';
import { MESSAGE_MS, type Fix } from './layouts.js';

export const TACHOMETER_MS = 100;

/** The equipment on one train. It gets what its antennas and tachometer would, and keeps `cab` up to date. */
export interface OnBoard {
  readonly cab: Cab;
  hearRails(circuit: Circuit): void;
  hearFix(fix: Fix): void;
  hearTachometer(pulses: number, timeMs: number): void;
}

export class AtcLine {
  readonly ground: Ground;
  readonly units = new Map<Train, OnBoard>();
  /** The transponders that trains pass without reading. */
  readonly dead = new Set<string>();
  /** Each is called for each tachometer sample, and each change of the brake. */
  readonly watchers: ((train: Train, cab: Cab) => void)[] = [];

  constructor(readonly railway: Railway) {
    this.ground = new Ground(railway);
    railway.listeners.push({ transponder: (train, { name }) => this.dead.has(name) || this.fix(train) });
    every(railway, MESSAGE_MS, () => this.units.forEach((_, train) => this.transmit(train)));
    every(railway, TACHOMETER_MS, () => this.units.forEach((_, train) => this.sample(train)));
  }

  fit(train: Train, unit: OnBoard): void {
    if (this.units.has(train)) throw new InputError(`the train "${train.name}" is under ATC already.`);
    if (!this.ground.circuitOf(train))
      throw new InputError(`there is no ATC for a train heading ${train.way.heading} at ${train.place}.`);
    if (train.speedMps > 0)
      throw new InputError(`the train "${train.name}" must stand while its ATC is switched on.`);
    this.units.set(train, unit);
    this.sample(train);
    this.transmit(train);
  }

  transmit(train: Train): void {
    const circuit = this.ground.circuitOf(train);
    if (circuit) this.units.get(train)!.hearRails(circuit);
  }

  /** As if the train's front were passing a transponder. */
  fix(train: Train): void {
    const fix = this.units.has(train) && this.ground.fixFor(train);
    if (fix) this.units.get(train)!.hearFix(fix);
  }

  /** Makes the train obey what its unit now asks for. */
  obey(train: Train): void {
    const { cab } = this.units.get(train)!;
    if (cab.notch !== train.enforced) this.railway.change(train, () => (train.enforced = cab.notch));
    for (const watcher of this.watchers) watcher(train, cab);
  }

  private sample(train: Train): void {
    const { pulses } = this.railway.move(train);
    this.units.get(train)!.hearTachometer(pulses % 2 ** 32, Math.round(this.railway.now()) % 2 ** 16);
    this.obey(train);
  }
}
