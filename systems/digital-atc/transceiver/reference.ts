// The reference unit of docs/interfaces/atc-transceiver.md, with the rails and the tap that the fixture stands
// for.
import { every } from 'safeside';
import { modulate } from 'safeside/protocols';
import { LanDevice } from '../area/lan-device.js';
import { onSides } from '../area/sides.js';
import { codecOf, DETECTION_MS, detectionWord, MESSAGE_MS, partsOf } from '../layouts.js';
import { burstOf, RAIL } from '../rail.js';

export class Transceiver extends LanDevice {
  protected override readonly scanMs: number = 100;
  protected readonly detectionMs: number = DETECTION_MS;
  protected readonly messageMs: number = MESSAGE_MS;
  protected readonly gain: number = 1;
  protected serial = 0;

  protected powerUp(): void {
    this.pins.set(onSides(this.area.perCircuit('level', () => 0)));
    every(this.timers, this.detectionMs, () => this.detect());
    every(this.timers, this.messageMs, () => this.transmit());
  }

  protected scan(): void {}

  protected get isWorking(): boolean {
    return !this.pins.is('fail-half-1') || !this.pins.is('fail-half-2');
  }

  /** Only the circuit's own signal counts. */
  protected measure(fed: string, received: string, percent: number): number {
    return fed === received ? this.gain * percent : 0;
  }

  protected frame(message: Buffer): number[] {
    return burstOf(message);
  }

  protected modulate(bits: number[]): Float64Array {
    return modulate(bits, RAIL);
  }

  protected detect(): void {
    const { pins, isWorking } = this;
    const tapped = pins.amount('tap');
    const fed = detectionWord(this.area.unit, tapped);
    const received = pins.is('foreign') ? detectionWord(this.area.unit, tapped + 1) : fed;
    const levelOf = (number: number): number =>
      number === tapped ? this.measure(fed, received, pins.amount('rail-level')) : 100;
    pins.set(onSides(this.area.perCircuit('level', (number) => (isWorking ? levelOf(number) : 0))));
    if (isWorking && tapped > 0) pins.set({ detection: fed, detections: pins.amount('detections') + 1 });
  }

  protected transmit(): void {
    const { pins } = this;
    const circuit = pins.amount('tap');
    const stop = Number(this.input(`stop-${circuit}`) ?? 0);
    if (stop === 0 || !this.isWorking) return;
    const [stopUnit, stopCircuit] = partsOf(stop);
    const bits = this.frame(
      codecOf('message').encode({
        serial: this.serial++ % 256,
        unit: this.area.unit,
        circuit,
        'stop-unit': stopUnit,
        'stop-circuit': stopCircuit,
        version: Number(this.input('version')),
      }),
    );
    const content = pins.is('waveform')
      ? Array.from(this.modulate(bits), (sample) => Math.round(100 * sample))
      : bits;
    this.send(Buffer.from(content));
  }

  protected send(burst: Buffer): void {
    this.pins.set({ burst: burst.toString('hex').toUpperCase(), messages: this.pins.amount('messages') + 1 });
  }
}
