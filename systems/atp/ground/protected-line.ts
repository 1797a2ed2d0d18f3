// A railway with the ground equipment of one system at all its signals.
import { every, InputError } from 'safeside';
import type { Railway, Signal, Train } from 'safeside/line';
import type { Cab } from '../../supervision/cab.js';
import { agreed } from '../../supervision/voter.js';
import { VEHICLE_MS, WORD_MS, type Word } from '../layouts.js';
import type { Spot, System } from '../protection.js';
import { vehicleOf, type Vehicle } from '../vehicle.js';
import { CrossingTimer } from './crossing-timer.js';
import { outlookOf, type Outlook } from './outlook.js';

const REFLEX_MS = 2000;
const MOST_TRAINS = 255;

/** The unit on one train. In its cab, `isApproaching` is the alarm. */
export interface OnBoard {
  readonly cab: Cab;
  /** It says that the train will call at the next station. */
  readonly isStopping: boolean;
  hearWord(word: Word): void;
  hearVehicle(vehicle: Vehicle): void;
}

/** What a train's driver does with its unit. */
export interface Habits {
  /** Confirms every alarm by reflex, without braking. */
  confirms: boolean;
  calls: boolean;
}

interface Fitted extends Habits {
  unit: OnBoard;
  number: number;
  /** How far the train had run at the last sample. */
  runM: number;
  alarmMs?: number;
}

export class ProtectedLine {
  /** Signals that the protection takes for at stop, though the monitors do not. An overrun of one can be measured. */
  readonly held = new Set<Signal>();
  /** The channels of the ground equipment that work out wrong words, counted from 1. */
  readonly upset = new Set<number>();
  readonly watchers: ((train: Train, cab: Cab) => void)[] = [];
  private readonly fitted = new Map<Train, Fitted>();
  private readonly crossings: CrossingTimer | undefined;

  constructor(
    readonly railway: Railway,
    readonly system: System,
  ) {
    if (railway.line.signals.length === 0)
      throw new InputError(`${system.title} needs a line with signals, and "${railway.line.name}" has none.`);
    this.crossings = system.announces ? new CrossingTimer(railway) : undefined;
    every(railway, VEHICLE_MS, () => this.fitted.forEach((fitted, train) => this.sample(train, fitted)));
    if ('word' in system.transmission)
      every(railway, WORD_MS, () => this.fitted.forEach((_, train) => this.inform(train)));
  }

  fit(train: Train, unit: OnBoard, habits: Habits): void {
    if (train.enforced !== undefined) throw new InputError(`the train "${train.name}" is protected already.`);
    if (train.speedMps > 0)
      throw new InputError(`the train "${train.name}" must stand while its unit is switched on.`);
    if (this.fitted.size === MOST_TRAINS)
      throw new InputError(`there are numbers for only ${MOST_TRAINS} trains.`);
    const fitted = { ...habits, unit, number: this.fitted.size + 1, runM: train.runM };
    this.fitted.set(train, fitted);
    this.sample(train, fitted);
  }

  habitsOf(train: Train): Habits {
    return this.fitted.get(train)!;
  }

  outlookOf(train: Train): Outlook {
    return outlookOf(this.railway, this.railway.move(train), this.fitted.get(train)!.number, this.held);
  }

  /** Sends a continuous system's word, or the one that another gives a train as it is switched on. */
  inform(train: Train): void {
    const { transmission } = this.system;
    const outlook = this.outlookOf(train);
    const word =
      'word' in transmission
        ? this.vote(transmission.word(outlook), transmission.channels)
        : transmission.first?.(outlook);
    if (word) this.fitted.get(train)!.unit.hearWord(word);
  }

  /** Makes the train obey what its unit now asks for. */
  obey(train: Train): void {
    const cab = this.fitted.get(train)?.unit.cab;
    if (!cab) return;
    if (cab.notch !== train.enforced) this.railway.change(train, () => (train.enforced = cab.notch));
    for (const watcher of this.watchers) watcher(train, cab);
  }

  private vote(word: Word, channels = 1): Word | undefined {
    if (channels === 1) return word;
    const results = Array.from({ length: channels }, (_, index) => index + 1).map((channel) =>
      this.upset.has(channel) ? { wrong: channel } : word,
    );
    return agreed<Word>(results, (result) => result);
  }

  private sample(train: Train, fitted: Fitted): void {
    const { railway, system } = this;
    const nowMs = railway.now();
    const { pulses, runM, speedMps, stock } = railway.move(train);
    fitted.alarmMs = fitted.unit.cab.isApproaching ? (fitted.alarmMs ?? nowMs) : undefined;
    const button = fitted.confirms && speedMps > 0 && nowMs - (fitted.alarmMs ?? nowMs) >= REFLEX_MS;
    fitted.unit.hearVehicle(
      vehicleOf(stock, fitted.number, pulses, nowMs, { button, handle: button, calls: fitted.calls }),
    );
    if ('spots' in system.transmission && runM > fitted.runM)
      this.pass(train, fitted, system.transmission.spots);
    fitted.runM = runM;
    this.crossings?.watch(train);
    this.obey(train);
  }

  /** Gives the unit the words of the spots that the train has passed since the last sample. */
  private pass(train: Train, { unit, runM }: Fitted, spots: readonly Spot[]): void {
    const outlook = this.outlookOf(train);
    const stepM = train.runM - runM;
    for (const { toGoM, isAtStop } of outlook.signals) {
      for (const spot of spots) {
        // The micrometre keeps rounding from losing a spot that lies exactly under a sample.
        const pastM = spot.beforeM - toGoM + 1e-6;
        if (pastM < 0 || pastM >= stepM) continue;
        const timeMs = this.railway.now() - (VEHICLE_MS * pastM) / stepM;
        const word = spot.word({ isAtStop, timeMs }, outlook);
        if (word) unit.hearWord(word);
        this.crossings?.calling[unit.isStopping ? 'add' : 'delete'](train);
      }
    }
  }
}
