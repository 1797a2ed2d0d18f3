import type { Channel } from './channel.js';
import type { Clock } from './clock.js';
import type { Forger } from './fault.js';
import type { DeviceRecord, FrameEncoding, Journal } from './journal.js';
import type { Signal, Values } from './signal.js';

/** While an output of this name is true, its device is expected to be silent. */
export const POWER_CUT = 'power-cut';

export interface Device extends DeviceRecord {
  /** The device's own link, as opposed to that of the fixture around it. */
  link?: string;
  /** The signal on which it gives each field of its identity. */
  identifiedBy?: Readonly<Record<string, string>>;
  /** The bench lacks it. It is there only so that a scenario's names can be checked. */
  isStandIn?: true;
  /** Its further links, by the kind's name for each. */
  ports?: Readonly<Record<string, string>>;
}

export interface PlannedLink {
  name: string;
  type: string;
  address: string;
  latencyMs: number;
  /** The link to which the rig passes on every frame from this one. */
  bridge?: string;
  encoding?: FrameEncoding;
  /** The protocol's own, where steps need them. */
  settings?: object;
}

/** An element of a line, and the device that works it or the signal behind each of its pins. */
export interface Handing {
  sort: string;
  element: string;
  to: string | Readonly<Record<string, string>>;
}

/** All that steps may know of a bench. Making one touches no hardware. */
export interface BenchPlan {
  name: string;
  time: 'virtual' | 'real';
  devices: ReadonlyMap<string, Device>;
  signals: ReadonlyMap<string, Signal>;
  links: ReadonlyMap<string, PlannedLink>;
  /** The lines that the profile names. */
  lines: ReadonlyMap<string, { file: string; handings: Handing[] }>;
}

/** A stimulus began to leave the rig at `fromMs`, and can have reached the device by `toMs`. */
export interface Delivery {
  fromMs: number;
  toMs: number;
  /** When the device confirmed it, if that was later. */
  confirmedMs?: number;
}

/** Where a driver reports, during one scenario. */
export interface Observer {
  /** `values` held together at some instant from `fromMs` until now. A source always has the same signals. */
  look(source: string, values: Values, fromMs: number): void;
  /** Ends the scenario as an error. */
  trouble(message: string): void;
  /** As the stage's. */
  upset?(message: string, lastsMs: number): void;
}

/** Speaks one protocol on one link, and turns its frames into signals. */
export interface Driver {
  /** Without one, only the faults that need no knowledge of the frames can hit. */
  readonly forger?: Forger;
  /** Begins to observe these signals. When `isReadOnly`, nothing that carries an output may be sent. */
  activate(signals: ReadonlySet<string>, observer: Observer, isReadOnly?: boolean): void;
  deactivate(): void;
  /** A `stimulus` goes out in one frame where it can. Going `safe` tries every output, whatever fails. */
  write(values: Values, purpose: 'stimulus' | 'safe', done: (result: Delivery | Error) => void): void;
}

export interface Connection {
  channel: Channel;
  driver: Driver;
  outputs: readonly Signal[];
  lostAfterMs: number;
  /** For the frames that go out on this link. On a bridge they are those that came in on the other. */
  forger?: Forger;
}

/** A bench that is ready to be driven. */
export interface Bench {
  readonly plan: BenchPlan;
  readonly clock: Clock;
  readonly journal: Journal;
  /** Every outside link, and fresh in-process emulations of those of `devices` that have one. */
  connect(devices: ReadonlySet<string>, onLost: (message: string) => void): Connection[];
  /** Ends what `connect` made for one scenario. */
  release(): Promise<void>;
  close(): Promise<void>;
}
