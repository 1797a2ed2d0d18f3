// Cuts streams into frames by delimiters, SLIP or HDLC.
import { after, type Timer, type Timers } from '../core/time/clock.js';
import type { Framer, FrameSink } from '../core/links/link.js';
import { readBits, type BitOrder } from './bits.js';
import { ScanningFramer } from './scanning-framer.js';
import { MAX_FRAME_BYTES } from './telegrams/telegram.js';

const EMPTY: Buffer = Buffer.alloc(0);

/** For a medium that keeps frames apart by itself. */
export const wholeFrames: Framer = {
  held: 0,
  wrap: (frame) => frame,
  push: (bytes, sink) => (bytes.length > MAX_FRAME_BYTES ? sink.noise(bytes) : sink.frame(bytes)),
};

interface Delimiting {
  /** Any of these ends a frame. */
  ends: Buffer[];
  wrap(frame: Buffer): Buffer;
  /** Undefined when the bytes between two ends are no frame. */
  unwrap(bytes: Buffer): Buffer | undefined;
}

/** An overlong frame is dropped up to its end, so that its tail is not taken for a frame. */
class DelimitedFramer implements Framer {
  private buffer = EMPTY;
  private isOverlong = false;

  /** By byte. */
  private readonly opensEnd = new Uint8Array(256);
  private readonly longestEnd: number;

  constructor(private readonly rules: Delimiting) {
    for (const [first] of rules.ends) this.opensEnd[first!] = 1;
    this.longestEnd = Math.max(...rules.ends.map(({ length }) => length));
  }

  get held(): number {
    return this.buffer.length;
  }

  wrap(frame: Buffer): Buffer {
    return this.rules.wrap(frame);
  }

  push(bytes: Buffer, sink: FrameSink): void {
    const { opensEnd, longestEnd } = this;
    const buffer = this.buffer.length > 0 ? Buffer.concat([this.buffer, bytes]) : bytes;
    let start = 0;
    for (let at = Math.max(0, this.buffer.length - longestEnd); at < buffer.length; at++) {
      const end = opensEnd[buffer[at]!] ? this.endAt(buffer, at) : undefined;
      if (!end) continue;
      if (at > start) this.deliver(buffer.subarray(start, at), sink);
      this.isOverlong = false;
      start = at + end.length;
      at = start - 1;
    }
    // Escapes can double a frame.
    if (buffer.length - start > 2 * MAX_FRAME_BYTES + longestEnd) {
      sink.noise(buffer.subarray(start, (start = buffer.length - longestEnd + 1)));
      this.isOverlong = true;
    }
    this.buffer = start === buffer.length ? EMPTY : buffer.subarray(start);
  }

  private endAt(buffer: Buffer, at: number): Buffer | undefined {
    return this.rules.ends.find((mark) =>
      mark.length === 1 ? mark[0] === buffer[at] : mark.equals(buffer.subarray(at, at + mark.length)),
    );
  }

  private deliver(body: Buffer, sink: FrameSink): void {
    const frame = this.isOverlong ? undefined : this.rules.unwrap(body);
    if (frame && frame.length > 0 && frame.length <= MAX_FRAME_BYTES) sink.frame(frame);
    else sink.noise(body);
  }
}

export function delimited(end: Buffer, start = EMPTY): Framer {
  return new DelimitedFramer({
    ends: [end],
    wrap: (frame) => Buffer.concat([start, frame, end]),
    unwrap(bytes) {
      const at = start.length > 0 ? bytes.lastIndexOf(start) : 0;
      return at < 0 ? undefined : bytes.subarray(at + start.length);
    },
  });
}

/** Takes any line end, and sends the one given. */
export function lines(end: Buffer): Framer {
  return new DelimitedFramer({
    ends: [Buffer.from('\r'), Buffer.from('\n')],
    wrap: (frame) => Buffer.concat([frame, end]),
    unwrap: (bytes) => bytes,
  });
}

function stuffed(
  flag: number,
  escape: number,
  hide: (byte: number) => number,
  reveal: (byte: number) => number | undefined,
): Framer {
  return new DelimitedFramer({
    ends: [Buffer.of(flag)],
    // The opening flag ends any noise that came before.
    wrap(frame) {
      const bytes = Buffer.allocUnsafe(2 * frame.length + 2);
      bytes[0] = flag;
      let size = 1;
      for (let at = 0; at < frame.length; at++) {
        const byte = frame[at]!;
        const isSpecial = byte === flag || byte === escape;
        if (isSpecial) bytes[size++] = escape;
        bytes[size++] = isSpecial ? hide(byte) : byte;
      }
      bytes[size] = flag;
      return bytes.subarray(0, size + 1);
    },
    unwrap(bytes) {
      if (!bytes.includes(escape)) return bytes;
      const frame = Buffer.allocUnsafe(bytes.length);
      let size = 0;
      for (let at = 0; at < bytes.length; at++) {
        const byte = bytes[at] !== escape ? bytes[at] : ++at < bytes.length ? reveal(bytes[at]!) : undefined;
        if (byte === undefined) return undefined;
        frame[size++] = byte;
      }
      return frame.subarray(0, size);
    },
  });
}

/** RFC 1055. */
export function slip(): Framer {
  return stuffed(
    0xc0,
    0xdb,
    (byte) => (byte === 0xc0 ? 0xdc : 0xdd),
    (byte) => ({ 0xdc: 0xc0, 0xdd: 0xdb })[byte],
  );
}

/** The flags and escapes of RFC 1662. The frame check is the layout's, so that faults can reach it. */
export function hdlc(): Framer {
  const flip = (byte: number): number => byte ^ 0x20;
  return stuffed(0x7e, 0x7d, flip, flip);
}

export interface SizeRule {
  /** The bytes with which every frame begins. */
  start: Buffer;
  /** A fixed size, or where the frame says it. */
  size: number | { at: number; bytes: number; order: BitOrder; add: number };
  /** Whether a frame is sound. Without it and without `start`, nothing can show where a frame begins. */
  accepts?: (frame: Buffer) => boolean;
  /** `accepts` checks a CRC, so a later sound frame disproves an earlier unfinished one. */
  isChecked: boolean;
}

export function sized({ start: mark, size, accepts, isChecked }: SizeRule): Framer {
  const head = typeof size === 'number' ? 1 : size.at + size.bytes;
  return new ScanningFramer((bytes, start) => {
    const available = bytes.length - start;
    for (let at = 0; at < Math.min(mark.length, available); at++)
      if (bytes[start + at] !== mark[at]) return 'invalid';
    if (available < head) return 'incomplete';
    const length =
      typeof size === 'number'
        ? size
        : readBits(bytes, 8 * (start + size.at), 8 * size.bytes, size.order) + size.add;
    if (length < head || length > MAX_FRAME_BYTES) return 'invalid';
    if (length > available) return 'incomplete';
    return (accepts?.(bytes.subarray(start, start + length)) ?? true) ? length : 'invalid';
  }, isChecked);
}

/** A frame ends when no byte has come for `gapMs`. */
export function idleGap(timers: Timers, gapMs: number): Framer {
  let parts: Buffer[] = [];
  let held = 0;
  let timer: Timer | undefined;
  return {
    get held() {
      return held;
    },
    wrap: (frame) => frame,
    push(bytes, sink) {
      held += bytes.length;
      parts.push(bytes);
      if (held > MAX_FRAME_BYTES) sink.noise(Buffer.concat(parts.splice(0)));
      timer?.cancel();
      timer = after(timers, gapMs, () => {
        const frame = Buffer.concat(parts);
        [parts, held] = [[], 0];
        if (frame.length > 0) sink.frame(frame);
      });
    },
  };
}
