// What defines a kind of device.
import type { Timers } from './time/clock.js';
import type { Pins } from './signals/pins.js';
import type { Direction, SignalType, Value } from './signals/signal.js';

export interface KindSignal extends SignalType {
  direction: Direction;
  safe?: Value;
  /** A physical stimulus or output, which goes through the test fixture and not the device's own link. */
  fixture?: true;
  /** Others of its family have it, and this kind has no wire for it. */
  isAbsent?: true;
  /** One of the kind's `ports`, for a signal that is not on the device's own link. */
  port?: string;
  description: string;
}

/** Keys as a profile would give them. */
export type Settings = Readonly<Record<string, unknown>>;

/** How a kind is wired by one protocol when the profile does not say. */
export interface KindWiring {
  link?: Settings;
  /** The same for the link of each port. */
  ports?: Readonly<Record<string, Settings>>;
  signals: Readonly<Record<string, Settings>>;
}

export interface DeviceContext {
  timers: Timers;
  pins: Pins;
  /** One of the kind's parameters, as the profile has it. */
  parameter(name: string, unit: string): number;
  /** The line or train that a parameter names, as `loadLine` or `loadStock` takes it. */
  file(name: string): string;
}

export interface EmulatedDevice {
  start(): void;
}

export type Emulation = new (context: DeviceContext) => EmulatedDevice;

export interface Defect {
  /** The requirement whose scenarios must catch it. */
  requirement: string;
  description: string;
  device: Emulation;
}

export interface KindParameter {
  value: string;
  description: string;
  /** It is one of these words, and not an amount. */
  choices?: readonly string[];
  /** It names a shipped line or train, or a file beside the profile. */
  names?: 'line' | 'train';
}

export interface DeviceKind {
  name: string;
  /** Names that it shares with kinds that must pass the same scenarios. `@needs` takes one, as it takes a kind. */
  families?: readonly string[];
  signals: Readonly<Record<string, KindSignal>>;
  /** The limits that its suite uses, each with its default. */
  parameters: Readonly<Record<string, KindParameter>>;
  /** The links that an emulated device gets when the profile names none. */
  links: { own: Settings; fixture?: Settings };
  /** The same for each further link of the device itself, by name. */
  ports?: Readonly<Record<string, Settings>>;
  /** By protocol, such as `modbus`. */
  wiring: Readonly<Record<string, KindWiring>>;
  reference?: Emulation;
  defects?: Readonly<Record<string, Defect>>;
  /** For a kind whose signals follow from where it stands: the kind as it is for the device that names this `site` file. */
  onSite?(file: string, device: string): DeviceKind & { site: object };
}
