// Frames a stream in which nothing but a frame's own content marks where it starts. After noise it slides along
// byte by byte. With `lookAhead` it does not wait on a start that only might be one, which is sound when frames
// have a check sum.
import type { Framer, FrameSink } from '../core/links/link.js';

const EMPTY: Buffer = Buffer.alloc(0);

/** The length of the valid frame that starts at `start`, or why there is none. */
export type FrameTest = (bytes: Buffer, start: number) => number | 'incomplete' | 'invalid';

export class ScanningFramer implements Framer {
  private buffer = EMPTY;

  constructor(
    private readonly test: FrameTest,
    private readonly lookAhead: boolean,
  ) {}

  get held(): number {
    return this.buffer.length;
  }

  wrap(frame: Buffer): Buffer {
    return frame;
  }

  push(bytes: Buffer, sink: FrameSink): void {
    const buffer = this.buffer.length > 0 ? Buffer.concat([this.buffer, bytes]) : bytes;
    let taken = 0;
    let firstHope: number | undefined;
    for (let start = 0; start < buffer.length;) {
      const length = this.test(buffer, start);
      if (typeof length === 'number') {
        if (start > taken) sink.noise(buffer.subarray(taken, start));
        sink.frame(length === buffer.length ? buffer : buffer.subarray(start, start + length));
        taken = start += length;
        firstHope = undefined;
        continue;
      }
      if (length === 'incomplete') firstHope ??= start;
      if (firstHope !== undefined && !this.lookAhead) break;
      start++;
    }
    const kept = firstHope ?? buffer.length;
    if (kept > taken) sink.noise(buffer.subarray(taken, kept));
    this.buffer = kept === buffer.length ? EMPTY : buffer.subarray(kept);
  }
}
