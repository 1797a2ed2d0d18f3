// What a fault on a link is.
import type { Timers } from '../time/clock.js';
import type { Random } from '../random.js';
import type { Direction, Values } from '../signals/signal.js';

export type Pass = (frame: Buffer) => void;

/** `faithful` keeps a frame's place and sender, `out-of-turn` breaks its sequence, `stranger` changes its sender. */
export type Forgery = 'faithful' | 'out-of-turn' | 'stranger';

/** What a protocol knows about making wrong frames. */
export interface FrameMutator {
  /** One bit wrong, and the CRC left as it was. */
  corrupt(frame: Buffer, random: Random): Buffer;
  /** Traffic that means nothing. */
  babble(random: Random): Buffer;
  /**
   * A frame with these values and a valid CRC, made from `frame` or else from the latest one that
   * carries them. Undefined when there can be none.
   */
  forge(forgery: Forgery, values: Values, frame?: Buffer): Buffer | undefined;
}

/** What a fault may do to the link that it is on. */
export interface FaultSite {
  /** Ends with the fault. */
  timers: Timers;
  random: Random;
  forger: FrameMutator;
  /** Sends the device a frame of the fault's own. */
  send(frame: Buffer): void;
  /** Tells the rig that the fault changed the traffic. A fault that never does proves nothing. */
  hit(): void;
}

export interface ActiveFault {
  /** Decides what becomes of each frame: pass it on now, later, changed, twice, or not at all. */
  intercept(frame: Buffer, direction: Direction, pass: Pass): void;
}

export interface Fault {
  /** As a noun: `a cut`. */
  text: string;
  /** Set if all that it does is to stop every frame that goes these ways. */
  cuts?: Direction[];
  start(site: FaultSite): ActiveFault;
}

/** Flips one bit at or after the byte `first`. */
export function flipBit(frame: Buffer, random: Random, first = 0, end = frame.length): Buffer {
  const copy = Buffer.from(frame);
  const bit = Math.floor(random() * 8 * (end - first));
  copy[first + (bit >> 3)]! ^= 1 << (bit & 7);
  return copy;
}
