// What a telegram and its codec are.
import type { Carrier, Raw } from '../../core/signals/scaling.js';
import type { Direction } from '../../core/signals/signal.js';

/** No frame is longer. Framers drop as noise whatever would be. */
export const MAX_FRAME_BYTES = 8192;

export type Raws = Record<string, Raw>;

export interface Field extends Carrier {
  /** What is sent when no signal gives it a value. */
  initial?: Raw;
  /** It is in only one of this many frames. */
  rounds?: number;
}

export interface Decoded {
  raws: Raws;
  /** The frame is of this telegram, but fails its CRC, names another sender, or has a value that cannot be read. */
  flaw?: 'crc' | 'sender' | 'value';
}

/** Turns one kind of frame into the raw values of its fields, and back. */
export interface TelegramCodec {
  /** Those that a signal can use. */
  fields: ReadonlyMap<string, Field>;
  hasCrc?: boolean;
  sequence?: { field: string; modulus: number };
  /** The constant that says who sent the frame. `encode` takes another value for it. */
  sender?: { field: string; value: number };
  /** Undefined for a frame of another telegram. */
  decode(frame: Buffer): Decoded | undefined;
  encode(raws: Raws): Buffer;
  /** The length of the sound frame at `start` of a stream, where the telegram itself shows it. */
  measure?(bytes: Buffer, start: number): number | 'incomplete' | 'invalid';
  /** For a multiplexed message: the selector values of each frame needed to carry these fields. */
  pages?(fields: readonly string[]): Raws[];
}

/** When a telegram is sent. */
export interface Schedule {
  direction?: Direction;
  everyMs?: number;
  onChange: boolean;
  /** The telegram that answers this one. */
  reply?: string;
  /** The telegram whose arrival shows that this one's values still hold. */
  heartbeat?: string;
  /** By field: the expression over the request's fields that it must equal. */
  response?: Readonly<Record<string, string>>;
}

export interface Telegram extends Schedule {
  name: string;
  codec: TelegramCodec;
  isText?: boolean;
  /** For a request: the fields that its reply must have. */
  respond?: (asked: Raws) => Raws;
  /** The link's own report, and so no sign that the device is alive. */
  isFromLink?: boolean;
}

/** All that a link without layouts carries. Steps and emulated devices speak on it frame by frame. */
export const ANY_FRAME: Telegram = {
  name: 'frame',
  direction: 'from-device',
  onChange: true,
  codec: { fields: new Map(), decode: () => ({ raws: {} }), encode: () => Buffer.alloc(0) },
};
