// What a type of link is made of: a medium that moves bytes, and a protocol that carries signals.
import type { z } from 'zod';
import type { Driver } from '../rig/core/bench.js';
import type { Channel } from '../rig/core/links/channel.js';
import type { Clock, Timers } from '../rig/core/time/clock.js';
import type { FrameEncoding } from '../rig/core/journal/journal.js';
import type { Framer, Link, WireTime } from '../rig/core/links/link.js';
import type { Pins } from '../rig/core/signals/pins.js';
import type { Code } from '../rig/core/signals/codes.js';
import type { Carrier, Raw, Scaling } from '../rig/core/signals/scaling.js';
import type { Direction, Value } from '../rig/core/signals/signal.js';

/** Where a link's bytes go: one socket address or one port. */
export interface Endpoint {
  /** Undefined when the profile gives none, which only emulated devices can do without. */
  address: string | undefined;
  /** The keys that would give an address. */
  needs: string;
  wireTime: WireTime;
  /** It keeps frames apart by itself, as a stream does not. */
  isFramed?: boolean;
  /** A close by the device is ordinary. */
  reconnects?: boolean;
  /** One name for the hardware, however the profile spells it. The default is the address. */
  identify?(): Promise<string>;
  dial(clock: Clock): Promise<Link>;
  /**
   * Plays the device's end, at a free address if there is none. A port that exists already is the
   * rig's end of someone else's cable, unless `isDeviceEnd` says that it is ours to open.
   */
  listen(clock: Clock, accept: (link: Link, host?: string) => void, isDeviceEnd?: boolean): Promise<Listener>;
}

export interface Listener {
  /** The profile keys with which the rig can reach this end. */
  settings: Record<string, unknown>;
  /** Frees a port that it has kept for the rig. Until all links listen, another could be given that port. */
  release?(): void;
  close(): Promise<void>;
}

/** Thrown by `listen` when another program is already at the address. */
export class AddressTaken extends Error {}

/** One for each profile. Its links keep here what they have in common, such as a port. */
export type Shared = Map<string, unknown>;

/** A way to move bytes. `keys` checks its part of a link's entry in the profile. */
export interface Medium<Settings = object> {
  /** How exports show its frames, unless the protocol says. */
  encoding?: FrameEncoding;
  keys: z.ZodRawShape;
  configure(settings: Settings, shared?: Shared): Endpoint;
}

export interface WireOwner {
  /** `device.signal` */
  name: string;
  device: string;
  /** The name within its device. */
  pin: string;
  direction: Direction;
  isFixture: boolean;
  /** The device's address on a shared bus. */
  unitId?: number;
}

export interface Wire extends WireOwner {
  scaling: Scaling;
  safe?: Value;
  code?: Code;
}

/** What a wire carries, given the values of its own signal and of those that are other codes of its number. */
export function rawOf(wire: Wire, valueOf: (signal: { name: string; pin: string }) => Value): Raw {
  const { code, scaling } = wire;
  if (!code) return scaling.clamp(valueOf(wire));
  // An emulated device's defect may show two codes at once.
  return code.numberFor(valueOf) ?? code.sharers.find(valueOf)!.codes[0]!;
}

/** For two wires in the same place. Gives whether they are codes of one number, and if so has each know of the other. */
export function shareCode(a: Wire, b: Wire): boolean {
  if (!a.code || !b.code || a.device !== b.device || a.direction !== b.direction) return false;
  a.code.share(b.code);
  return true;
}

/** One link's signals, and both ends of the conversation about them. */
export interface Wiring<Keys = object> {
  /** In place of the medium's, where the link shares its connection. */
  readonly endpoint?: Endpoint;
  /** By field of a device's identity: the keys of the input on which every device of this protocol gives it. */
  readonly identity?: Readonly<Record<string, Keys>>;
  /** Merely opening the link changes an output, as it raises a serial port's RTS and DTR. */
  readonly drivesOnOpening?: boolean;
  /** Its device speaks only in answer to frames that carry outputs. */
  readonly isMuteUnlessDriven?: boolean;
  /** What steps must know to speak on the link themselves. The journal records it. */
  readonly settings?: object;
  /** Settings that are allowed, but unlikely to work. They are printed before a run. */
  readonly cautions?: readonly string[];
  /** A frame in words, for the journal. One that `isIdle` only shows that its sender is alive. */
  describe?(frame: Buffer): { text: string; isIdle?: true };
  /** A kind's usual keys for a signal, where this link needs them otherwise. */
  fromKind?(keys: Keys): Keys;
  /** Where the keys themselves show which way a signal goes. */
  directionOf?(keys: Keys): Direction | undefined;
  /** Places a signal. Throws an InputError when its keys make no sense. */
  add(keys: Keys, owner: WireOwner, makeWire: (carrier: Carrier) => Wire): void;
  /** The longest gap between samples of a signal that is normal on this link. */
  maxGapMs(signal: string): number;
  framer(end: 'rig' | 'device', timers: Timers): Framer;
  driver(channel: Channel, timers: Timers): Driver;
  /** Plays the devices that have pins. Returns what handles each frame that comes for them. */
  serve(
    send: (frame: Buffer) => void,
    timers: Timers,
    pins: ReadonlyMap<string, Pins>,
  ): (frame: Buffer) => void;
}

/** A way to carry signals in frames. */
export interface Protocol<Settings = object, Keys = object> {
  /** Chooses a kind's default wiring. */
  name: string;
  /** How exports show its frames. */
  encoding?: FrameEncoding;
  keys: z.ZodRawShape;
  signalKeys: z.ZodRawShape;
  /** `locate` finds a file that the profile names. */
  configure(
    settings: Settings & { latency: number; bridge?: string; 'max-gap'?: number },
    endpoint: Endpoint,
    locate: (file: string) => string,
    shared?: Shared,
  ): Wiring<Keys>;
}

/** What a link's `type` names. */
export interface LinkType {
  name: string;
  medium: Medium;
  protocol: Protocol;
}

/** Allows for two missed cycles, and for the stalls of an ordinary computer. */
export function usualMaxGapMs(cycleMs: number, latencyMs: number): number {
  return Math.ceil(100 + 3 * cycleMs + latencyMs);
}
