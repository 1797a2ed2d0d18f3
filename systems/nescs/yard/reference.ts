// The reference yard processor. It decides nothing: that is the interlocking's job.
import { FreshInputs, type Value, type Values } from 'safeside';
import type { Raws } from 'safeside/protocols';
import { namesOf } from '../link/datagrams.js';
import { Unit } from '../unit.js';

export const DEVICES = ['D1', 'D2'];
export const CONTROLS = ['aspect', 'ats-p', 'ats-s', 'relay-1', 'relay-2'];
export const INDICATIONS = [
  'obeying',
  'lamps-proved',
  'own-clear',
  'rear-clear',
  'input-1',
  'input-2',
  'input-3',
];

const rawOf = (value: Value = 0): number =>
  typeof value === 'string' ? namesOf('command', 'aspect').indexOf(value) : Number(value);

export class YardProcessor extends Unit {
  protected readonly sides: [number, number] = [0b0011, 0b1100];
  protected readonly staleMs: number = this.context.parameter('controls-time-out', 'ms');
  private readonly inputs = new FreshInputs(this.context.timers);

  override start(): void {
    this.pins.onHeard((values) => this.inputs.hear(values));
    super.start();
  }

  protected override cycle(): void {
    for (const device of DEVICES) this.partner(device).say(this.isWorking ? this.controlsOf(device) : {});
    this.refresh();
  }

  protected refresh(): void {
    for (const device of DEVICES) {
      const heard = this.feedbackOf(device);
      this.indicate(
        Object.fromEntries(
          INDICATIONS.map((field) => [`indicated-${device}-${field}`, heard?.[field] === 1]),
        ),
      );
    }
  }

  protected indicate(values: Values): void {
    this.pins.set(values);
  }

  protected controlsOf(device: string): Raws {
    return Object.fromEntries(
      CONTROLS.map((field) => [field, rawOf(this.inputs.get(`wanted-${device}-${field}`, this.staleMs))]),
    );
  }

  protected feedbackOf(device: string): Raws | undefined {
    return this.isWorking ? this.partner(device).heard : undefined;
  }
}
