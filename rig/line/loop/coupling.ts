// How a device takes the place of an element of a line.
import type { Delivery } from '../../core/bench.js';
import type { Value, Values } from '../../core/signals/signal.js';
import type { Railway } from '../running/railway.js';

/** The device that an element of the line has been handed to, by the names that a coupling knows. */
export interface Port {
  has(pin: string): boolean;
  /**
   * Leaves out the pins that the device lacks, and the values that already stand. The rest may need
   * a frame each, and reach the device in the order given.
   */
  set(values: Values): void;
  /** Sends one frame, whether or not its values have changed. */
  send(values: Values): Promise<Delivery | undefined>;
  /** Undefined is a report that a fault has hidden. */
  watch(pin: string, listener: (value: Value | undefined) => void): void;
  /** The longest that a stimulus and its response can take to pass through the rig. */
  readonly lagMs: number;
}

/** How a device takes the place of one sort of element. */
export interface Coupling {
  /** As a sentence names it. */
  what: string;
  /** The pins that a device must have, and those that are used if it has them. */
  needs: readonly string[];
  takes: readonly string[];
  /** The inputs that say what is really so. The monitors rely on them, so they may never be hidden. */
  truths: readonly string[];
  /** What to set, and then to wait for, before the device is put in the loop. */
  start(parameter: (name: string, unit: string) => number | undefined): Values;
  ready: Values;
  attach(railway: Railway, name: string, port: Port): void;
}
