// The replies of an SCPI instrument: lines, numbers, lists, and the blocks of IEEE 488.2.
import type { Framer, FrameSink } from '../core/links/link.js';

export const MOST_POINTS = 1_000_000;
/** Room for that many points as text. */
export const MAX_REPLY_BYTES = 24 * 1024 * 1024;
const LINE_END = 0x0a;
const HEAD_BYTES = 11;

export const BLOCK_TYPES = ['int8', 'uint8', 'int16', 'uint16', 'int32', 'float32', 'float64'] as const;

export type BlockType = (typeof BLOCK_TYPES)[number];

/** Where the data of a block such as `#14abcd` lie. */
function blockIn(head: Buffer): { start: number; end: number } | undefined {
  const [, count, digits] = /^#([1-9])(\d+)/.exec(head.toString('latin1', 0, HEAD_BYTES)) ?? [];
  if (!count || digits!.length < Number(count)) return undefined;
  const start = 2 + Number(count);
  return { start, end: start + Number(digits!.slice(0, Number(count))) };
}

/** A reply ends at the first line end that is not inside a block. One that is too long is noise, and nothing else is. */
export class ReplyFramer implements Framer {
  held = 0;
  private head: Buffer = Buffer.alloc(0);
  private parts: Buffer[] | undefined = [];

  wrap(frame: Buffer): Buffer {
    return Buffer.concat([frame, Buffer.of(LINE_END)]);
  }

  push(bytes: Buffer, sink: FrameSink): void {
    for (let rest = bytes; rest.length > 0;) {
      if (this.held < HEAD_BYTES)
        this.head = Buffer.concat([this.head, rest.subarray(0, HEAD_BYTES - this.held)]);
      const blockEnd = blockIn(this.head)?.end ?? 0;
      const end = rest.indexOf(LINE_END, Math.max(0, blockEnd - this.held));
      const part = end < 0 ? rest : rest.subarray(0, end);
      this.held += part.length;
      this.parts?.push(part);
      if (this.parts && Math.max(this.held, blockEnd) > MAX_REPLY_BYTES) {
        this.parts = undefined;
        sink.noise(this.head);
      }
      if (end < 0) return;
      const whole = this.parts && Buffer.concat(this.parts);
      [this.held, this.head, this.parts, rest] = [0, Buffer.alloc(0), [], rest.subarray(end + 1)];
      if (whole?.length) sink.frame(whole);
    }
  }
}

/** NaN unless the whole text is one number. */
export function numberIn(text: string): number {
  return /^\s*[-+]?(\d+\.?\d*|\.\d+)(e[-+]?\d+)?\s*$/i.test(text) ? Number(text) : NaN;
}

/** The points of a list, which may itself be in a block, or of a block of this type. Throws if it is neither. */
export function pointsIn(reply: Buffer, type: BlockType | 'list', isLittleEndian: boolean): number[] {
  const block = blockIn(reply);
  const data = block ? reply.subarray(block.start, block.end) : reply;
  if (block && reply.toString('latin1', block.end).trim() !== '')
    throw new Error('its block is longer than its header says');
  const size = type === 'list' ? 1 : Number(/\d+/.exec(type)![0]) / 8;
  if (type !== 'list' && (!block || data.length % size !== 0))
    throw new Error(`it is not a block of ${type}`);
  const items =
    type === 'list'
      ? data
          .toString('latin1')
          .replace(/,\s*$/, '')
          .split(',', MOST_POINTS + 1)
      : undefined;
  const length = items?.length ?? data.length / size;
  if (length > MOST_POINTS) throw new Error(`it has more than ${MOST_POINTS} points`);
  if (items) return items.map(numberIn);
  const view = new DataView(data.buffer, data.byteOffset, data.length);
  const getter = `get${type[0]!.toUpperCase()}${type.slice(1)}` as 'getInt16';
  return Array.from({ length }, (_, index) => view[getter](index * size, isLittleEndian));
}
