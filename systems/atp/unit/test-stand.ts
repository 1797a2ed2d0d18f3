// Plays a train and its ground to a unit, with no line. The speed is what a step sets, whatever the unit does.
import { every, formatDuration, type Delivery, type Simulation, type Values } from 'safeside';
import type { Stock } from 'safeside/line';
import { VEHICLE_MS, WORD_MS, type Word } from '../layouts.js';
import { pulseM, vehicleOf, type Controls, type Vehicle } from '../vehicle.js';

export const TRAIN_NUMBER = 7;
/** A wheel that slowed faster would be taken to be sliding. */
const SLOWING_MPS2 = 1;
/** After a longer gap in the rig's telegrams, a good unit may be about to brake. */
const LONGEST_GAP_MS = 600;
/** The count wraps after so many pulses, and its time after so long, so that most scenarios meet both. */
const [PULSES_TO_WRAP, WRAP_MS] = [700, 2500];

export class TestStand {
  readonly controls: Controls = { handle: false, button: false, calls: false };
  /** What the vehicle says in place of its stock's own figures. */
  readonly figures: Partial<Vehicle> = {};
  /** What a continuous system's ground repeats. */
  word: Word | undefined;
  /** The tachometer's last count and time are sent again and again. */
  isFrozen = false;
  private speedMps = 0;
  private wantedMps = 0;
  private pulses = 2 ** 32 - PULSES_TO_WRAP;
  private readonly clockMs: number;
  private movedMs: number;
  private counted: Pick<Vehicle, 'pulses' | 'pulse-time'> | undefined;

  constructor(
    private readonly device: string,
    private readonly stock: Stock,
    private readonly simulation: Simulation,
  ) {
    this.movedMs = simulation.timers.now();
    this.clockMs = 2 ** 16 - WRAP_MS - this.movedMs;
    every(simulation.timers, VEHICLE_MS, () => void this.sendVehicle());
    every(simulation.timers, WORD_MS, () => void this.sendWord());
  }

  /** The speed rises at once, and falls at once only to a stand. Gives how long the change takes. */
  runAt(speedMps: number): number {
    this.move();
    this.wantedMps = speedMps;
    if (speedMps === 0 || speedMps > this.speedMps) this.speedMps = speedMps;
    return (1000 * (this.speedMps - speedMps)) / SLOWING_MPS2;
  }

  sendWord(word = this.word): Promise<Delivery | undefined> {
    return word ? this.send(word) : Promise.resolve(undefined);
  }

  sendVehicle(): Promise<Delivery | undefined> {
    this.move();
    const { stock, pulses, controls } = this;
    const vehicle = vehicleOf(stock, TRAIN_NUMBER, Math.floor(pulses), this.clockMs + this.movedMs, controls);
    if (!this.isFrozen) this.counted = { pulses: vehicle.pulses, 'pulse-time': vehicle['pulse-time'] };
    return this.send({ ...vehicle, ...this.figures, ...this.counted });
  }

  private move(): void {
    const nowMs = this.simulation.timers.now();
    const elapsedMs = nowMs - this.movedMs;
    if (elapsedMs > LONGEST_GAP_MS)
      this.simulation.halt(
        `The rig left the unit without its tachometer for ${formatDuration(elapsedMs)}.`,
        'inconclusive',
      );
    const speedMps = Math.max(this.wantedMps, this.speedMps - (SLOWING_MPS2 * elapsedMs) / 1000);
    const pulseMm = this.figures['pulse-length'] ?? 1000 * pulseM(this.stock);
    this.pulses += ((this.speedMps + speedMps) * elapsedMs) / 2 / pulseMm;
    [this.speedMps, this.movedMs] = [speedMps, nowMs];
  }

  private send(values: Values): Promise<Delivery | undefined> {
    const named = Object.entries(values).map(([pin, value]) => [`${this.device}.${pin}`, value] as const);
    return this.simulation.feed(Object.fromEntries(named));
  }
}
