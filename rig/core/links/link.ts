// What carries a link's bytes, and what cuts them into frames.

export interface LinkListener {
  /** The bytes had surely not arrived at `sinceMs`. A link of several streams says which they belong to. */
  data(bytes: Buffer, sinceMs: number, stream?: object): void;
  /** Called at most once, and not after `close`. */
  lost(cause: string): void;
  /** The link's own hardware has refused a frame that it was given. */
  rejected?(cause: string): void;
}

export interface ModemLines {
  set(lines: { rts: boolean; dtr: boolean }): Promise<void>;
  get(): Promise<{ cts: boolean; dsr: boolean; dcd: boolean }>;
}

/** An open connection that carries bytes: a socket, a serial port, or their twin in memory. */
export interface Link {
  /** `onLeft` is called once the bytes have been handed to the operating system. */
  send(bytes: Buffer, onLeft?: () => void): void;
  listen(listener: LinkListener): void;
  /** For hardware that can reject a frame: how long after the frame left that is known at the latest. */
  readonly rejectsWithinMs?: number;
  /** Only a serial port has them. */
  readonly modem?: ModemLines;
  /** Always settles, however dead the other end is. */
  close(): Promise<void>;
}

export interface FrameSink {
  frame(bytes: Buffer): void;
  /** Bytes that belong to no valid frame. */
  noise(bytes: Buffer): void;
}

/** Cuts a stream into frames, however its bytes are split between reads. */
export interface Framer {
  wrap(frame: Buffer): Buffer;
  push(bytes: Buffer, sink: FrameSink): void;
  /** How many bytes wait for the rest of their frame. */
  readonly held: number;
}

/** How long this many bytes take on the wire. */
export type WireTime = (byteCount: number) => number;

export function wireTimeAt(bitsPerSecond: number, bitsPerByte: number, overheadBits = 0): WireTime {
  return (byteCount) => ((byteCount * bitsPerByte + overheadBits) * 1000) / bitsPerSecond;
}
