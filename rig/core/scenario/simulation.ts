// What a simulator gets from its scenario, so that it can play the surroundings of a device.
import type { Carried, Delivery } from '../bench.js';
import type { MessageMark } from '../checks/sequence-rules.js';
import type { Entry, JournalEvent } from '../journal/journal.js';
import type { LineEntry } from '../journal/line-events.js';
import type { Direction, Fields, Sample, Values } from '../signals/signal.js';
import type { Timers } from '../time/clock.js';
import type { Derivation } from './derived-signals.js';

/** What a simulator may add to the evidence, beside samples and messages. */
export type Note = LineEntry | Extract<Entry, { type: 'plot' | 'comparison' | 'notice' }>;

/** Decoded messages, which go into the journal for `sequence` checks. */
export interface MessageStream {
  /** It crossed its link between these times, which are both now by default. Gives the mark just before it. */
  publish(fields: Fields, fromMs?: number, toMs?: number): MessageMark;
  /** From here on, for a check to begin at. */
  mark(): MessageMark;
}

/** In a dry run no timer fires, no frame comes or goes, and every wait ends at once. */
export interface Simulation {
  /** They end with the steps. */
  readonly timers: Timers;
  /** For work that the rig knows nothing of, such as a request to a server. */
  readonly signal: AbortSignal;
  /** Hears each frame from a link, which cannot have ended before `sinceMs`. Gives what sends one. */
  port(link: string, onFrame: (frame: Buffer, sinceMs: number) => void): (frame: Buffer) => void;
  /** Only listens, to the frames both ways as the device has them, whatever the faults. Each was at the device between the two times. */
  overhear(
    link: string,
    onFrame: (frame: Buffer, direction: Direction, fromMs: number, toMs: number) => void,
  ): void;
  /** Reads a telegram to the device by the bench's own layouts. Undefined if it is damaged, or none of the link's. */
  decode(link: string, frame: Buffer): Carried | undefined;
  /** Sets outputs without becoming the stimulus that checks count from. Undefined if they could not be sent. */
  drive(values: Values): Promise<Delivery | undefined>;
  /** The same for cyclic traffic, which the journal shows only as frames. */
  feed(values: Values): Promise<Delivery | undefined>;
  watch(watcher: (sample: Sample) => void): void;
  /** Hears each event of the journal, such as a stimulus, a fault, or a frame as it left the rig. It may only take notes. */
  watchJournal(listener: (event: JournalEvent) => void): void;
  /** The same for one whom no step waits on, so that a stall of the rig spoils only the checks that could see it. */
  overhearSamples(listener: (sample: Sample) => void): void;
  /** Tells of the outputs set so far, and then of each write: as it begins, and again with its delivery. */
  overhearWrites(listener: (values: Values, delivery?: Delivery) => void): void;
  /** Gives whether it came to be so in time. It is asked after every timer, frame and sample. */
  until(isSo: () => unknown, patienceMs: number): Promise<boolean>;
  /** Says that a step has changed what a wait or a derived signal reads. */
  changed(): void;
  /** Adds a signal, named `device.signal`, that any step can read and check. */
  derive(name: string, derivation: Derivation): void;
  /** A sample of derived signals that have no `read`. They held together at some instant since `fromMs`. */
  publish(values: Values, fromMs?: number): void;
  /** The stream of this name, which is `device.stream`. */
  messages(name: string): MessageStream;
  record(note: Note, timeMs?: number): void;
  /** Whether a fault or a power cut of the rig's own may be why this link is silent. */
  isExcused(link: string): boolean;
  /** Whether a fault of the rig's own has lately hit a frame on this link. */
  isFaulted(link: string): boolean;
  /** When the rig last gave a link's device its power back. It is Infinity while that is cut, and -Infinity before any cut. */
  poweredMs(link: string): number;
  /** Ends the scenario. */
  halt(message: string, verdict: 'fail' | 'error' | 'inconclusive'): void;
  /** Called once, after the last step and before the outputs go safe. */
  onEnd(action: () => void): void;
}

const nothing = (): void => {};

/** That of a dry run. `ports` gets the links that it would speak on. */
export function idleSimulation(derive: Simulation['derive'], ports: Set<string>): Simulation {
  return {
    timers: { now: () => 0, at: () => ({ cancel: nothing }) },
    signal: new AbortController().signal,
    port(link) {
      ports.add(link);
      return nothing;
    },
    overhear: (link) => void ports.add(link),
    decode: () => undefined,
    drive: () => Promise.resolve(undefined),
    feed: () => Promise.resolve(undefined),
    watch: nothing,
    watchJournal: nothing,
    overhearSamples: nothing,
    overhearWrites: nothing,
    until: () => Promise.resolve(true),
    changed: nothing,
    derive,
    publish: nothing,
    messages(stream) {
      const mark = (): MessageMark => ({ stream, first: 0, fromMs: 0 });
      return { publish: mark, mark };
    },
    record: nothing,
    isExcused: () => false,
    isFaulted: () => false,
    poweredMs: () => -Infinity,
    halt: nothing,
    onEnd: nothing,
  };
}
