import type { Delivery } from './bench.js';
import type { Timers } from './clock.js';
import type { Journal } from './journal.js';
import type { Lifeline } from './lifeline.js';
import type { Look, Values } from './signal.js';

/** What a simulation needs to run behind a scenario's steps, with devices in its loop. */
export interface Backdrop {
  /** They end with the steps. */
  readonly timers: Timers;
  readonly journal: Journal;
  readonly lifeline: Lifeline;
  /** Sets outputs without waiting, and without becoming the stimulus that checks count from. */
  drive(values: Values): void;
  /** The same for cyclic traffic, which the journal shows only as frames. Undefined if it could not be sent. */
  feed(values: Values): Promise<Delivery | undefined>;
  watch(watcher: (look: Look) => void): void;
  /** Hears each frame from a link, which cannot have ended before `sinceMs`. Gives what sends one. */
  tap(link: string, onFrame: (frame: Buffer, sinceMs: number) => void): (frame: Buffer) => void;
  /** Whether a fault or a power cut of the rig's own may be why this link is silent. */
  isExcused(link: string): boolean;
  /** Called once, after the last step and before the outputs go safe. */
  onEnd(action: () => void): void;
}
