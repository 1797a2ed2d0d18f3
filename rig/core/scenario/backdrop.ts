import type { Delivery } from '../bench.js';
import type { Timers } from '../time/clock.js';
import type { Journal } from '../journal/journal.js';
import type { Lifeline } from './lifeline.js';
import type { Look, Values } from '../signals/signal.js';

/** What a simulation needs to run behind a scenario's steps, with devices in its loop. */
export interface Backdrop {
  /** They end with the steps. */
  readonly timers: Timers;
  readonly journal: Journal;
  readonly lifeline: Lifeline;
  /** Sets outputs without becoming the stimulus that checks count from. Undefined if they could not be sent. */
  drive(values: Values): Promise<Delivery | undefined>;
  /** The same for cyclic traffic, which the journal shows only as frames. */
  feed(values: Values): Promise<Delivery | undefined>;
  watch(watcher: (look: Look) => void): void;
  /** Hears each frame from a link, which cannot have ended before `sinceMs`. Gives what sends one. */
  tap(link: string, onFrame: (frame: Buffer, sinceMs: number) => void): (frame: Buffer) => void;
  /** Whether a fault or a power cut of the rig's own may be why this link is silent. */
  isExcused(link: string): boolean;
  /** Called once, after the last step and before the outputs go safe. */
  onEnd(action: () => void): void;
}
