// What a bench is to the core: its devices, links and signals, and the drivers behind them.
import type { Channel } from './links/channel.js';
import type { Clock } from './time/clock.js';
import type { FrameMutator } from './links/fault.js';
import type { DeviceRecord, FrameEncoding, Journal } from './journal/journal.js';
import type { Signal, Values } from './signals/signal.js';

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
  /** The full path of each line or train that the profile gives as a parameter. */
  files?: Readonly<Record<string, string>>;
  /** What its kind made of the profile's `site`. Without it, the device stands on its kind's usual site. */
  site?: object;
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

/** The rig answers requests on it, and makes none. */
export const isSlave = ({ settings = {} }: Pick<PlannedLink, 'settings'>): boolean => 'isSlave' in settings;

/** An element of a line, and the device that works it or the signal behind each of its pins. */
export interface Allocation {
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
  lines: ReadonlyMap<string, { file: string; allocations: Allocation[] }>;
}

/** A stimulus began to leave the rig at `fromMs`, and can have reached the device by `toMs`. */
export interface Delivery {
  fromMs: number;
  toMs: number;
  /** When the device confirmed it, if that was later. */
  confirmedMs?: number;
  /** The scenario's own fault kept its frame from the device, or held it back or changed it. */
  isStopped?: true;
}

/** The delivery of a stimulus that went in several frames. */
export function spanOf(deliveries: readonly Delivery[]): Delivery {
  if (deliveries.length === 1) return deliveries[0]!;
  return {
    fromMs: Math.min(...deliveries.map(({ fromMs }) => fromMs)),
    toMs: Math.max(...deliveries.map(({ toMs }) => toMs)),
    confirmedMs: Math.max(...deliveries.map(({ toMs, confirmedMs = toMs }) => confirmedMs)),
    isStopped: deliveries.find(({ isStopped }) => isStopped)?.isStopped,
  };
}

/** An instrument's own record of a signal, in the signal's unit. A point with no value is NaN. */
export interface Waveform {
  intervalMs: number;
  points: Float64Array;
}

export type Purpose = 'stimulus' | 'safe';

/** Where a driver reports, during one scenario. */
export interface Observer {
  /** `values` held together at some instant from `fromMs` until now. A source always has the same signals. */
  look(source: string, values: Values, fromMs: number): void;
  /** Ends the scenario as an error. */
  trouble(message: string): void;
  /** Ends the scenario as inconclusive. */
  doubt?(message: string): void;
  /** As the context's. */
  upset?(message: string, lastsMs: number): void;
}

/** Speaks one protocol on one link, and turns its frames into signals. */
/** A sound frame to a device, as the outputs that it carries. */
export interface Carried {
  values: Values;
  counter?: [value: number, modulus: number];
}

export interface Driver {
  /** Without one, only the faults that need no knowledge of the frames can hit. */
  readonly forger?: FrameMutator;
  /** Begins to observe these signals. When `isReadOnly`, nothing that carries an output may be sent. */
  activate(signals: ReadonlySet<string>, observer: Observer, isReadOnly?: boolean): void;
  deactivate(): void;
  /**
   * `done` gets an error unless the link took the values, or a `stimulus` met the scenario's own fault.
   * With `isHurried` other outputs are waiting, and a slow device will be tried again.
   */
  write(
    values: Values,
    purpose: Purpose,
    done: (result: Delivery | Error) => void,
    isHurried?: boolean,
  ): void;
  /** Reads a frame that goes to the device. Undefined if it is damaged, or none of the link's. */
  decode?(frame: Buffer): Carried | undefined;
  /** Parts these outputs into those that travel in one frame. Without it they are written together. */
  frames?(outputs: readonly string[], purpose: Purpose): string[][];
  /** Whether a new value of this output waits for the link's next cycle, or for the device to ask. */
  waitsForTurn?(output: string): boolean;
  /** Asks for an input now, and not at its next turn. False where the rig cannot ask. */
  sample?(input: string): boolean;
  /** Polls an input that is asked for only on demand, until the function that it gives is called. */
  follow?(input: string): () => void;
  capture?(input: string, done: (result: Waveform | Error) => void): void;
  /** From now on it sends nothing, of its own accord, that is only for other devices. */
  keepTo?(devices: ReadonlySet<string>): void;
  /** Asked after the last step. While it is true, the link has yet to show that what passed stands. It must end, if only in a doubt. */
  isConfirming?(): boolean;
  /** What the guardian's driver must know to speak in this one's place, such as counters. */
  handOver?(): Record<string, number>;
  takeOver?(handed: Record<string, number>, driven: readonly string[]): void;
}

export interface Connection {
  channel: Channel;
  driver: Driver;
  outputs: readonly Signal[];
  lostAfterMs: number;
  /** For the frames that go out on this link. On a bridge they are those that came in on the other. */
  forger?: FrameMutator;
}

/** A bench that is ready to be driven. */
export interface Bench {
  readonly plan: BenchPlan;
  readonly clock: Clock;
  readonly journal: Journal;
  /** The links to devices that would outlive this process. */
  readonly lasting: readonly Connection[];
  /** Every outside link, and fresh in-process emulations of those of `devices` that have one. */
  connect(devices: ReadonlySet<string>, onLost: (message: string) => void): Connection[];
  /** Ends what `connect` made for one scenario. */
  release(): Promise<void>;
  close(): Promise<void>;
}
