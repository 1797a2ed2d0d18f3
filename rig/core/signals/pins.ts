// Where an emulated device meets the protocols that serve it.
import type { Value, Values } from './signal.js';

export type TelegramFlaw = 'crc' | 'sender' | 'sequence';

/** A link on which the device speaks for itself, frame by frame, since its defences are what is tested. */
export interface Socket {
  /** What the device must know of the link, such as its own address. */
  readonly settings: object;
  send(frame: Buffer): void;
  onFrame(frame: Buffer): void;
}

/**
 * The terminals of an emulated device. The device is on one side and the protocol that serves its
 * link on the other, so the same device can be wired by any protocol.
 */
export class Pins {
  private readonly values = new Map<string, Value>();
  private readonly changeListeners: ((name: string) => void)[] = [];
  private readonly heardListeners: ((values: Values) => void)[] = [];
  private readonly plugListeners: ((socket: Socket) => void)[] = [];
  /** False while the device has no power: its own link then neither hears nor speaks. */
  isOnline = true;
  /** The device's own test of each telegram, given what is wrong with it. A device may replace it. */
  accepts: (flaw?: TelegramFlaw) => boolean = (flaw) => flaw === undefined || this.overlooks.has(flaw);
  /** @deprecated Replace `accepts`. */
  readonly overlooks = new Set<TelegramFlaw>();
  /** By telegram: how far its counter may jump, where that is not the usual three. */
  readonly sequenceWindows = new Map<string, number>();

  constructor(initial: Values) {
    for (const [name, value] of Object.entries(initial)) this.values.set(name, value);
  }

  get(name: string): Value {
    const value = this.values.get(name);
    if (value === undefined) throw new Error(`The device has no signal "${name}"`);
    return value;
  }

  is(name: string): boolean {
    return this.get(name) === true;
  }

  amount(name: string): number {
    return Number(this.get(name));
  }

  /** All the values change before any listener hears of one. */
  set(values: Values): void {
    const changed: string[] = [];
    for (const name in values) if (this.get(name) !== values[name]) changed.push(name);
    for (const name of changed) this.values.set(name, values[name]!);
    for (const name of changed) for (const listener of this.changeListeners) listener(name);
  }

  onChange(listener: (name: string) => void): void {
    this.changeListeners.push(listener);
  }

  /** A valid frame for this device has come on a link of its own. A telegram gives all that it carried. */
  heard(values: Values = {}): void {
    for (const listener of this.heardListeners) listener(values);
  }

  plug(socket: Socket): void {
    for (const listener of this.plugListeners) listener(socket);
  }

  onPlug(listener: (socket: Socket) => void): void {
    this.plugListeners.push(listener);
  }

  onHeard(listener: (values: Values) => void): void {
    this.heardListeners.push(listener);
  }
}
