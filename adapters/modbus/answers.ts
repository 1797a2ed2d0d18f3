// Reads a Modbus request as its server must, and makes the reply.
// modbus-serial's own serial server is not used, because it does not check the CRC.
import type { Message } from '../../rig/protocols/modbus/frames.js';
import { isBitTable, type Point, type Span, type Table } from './points.js';

export const EXCEPTION = { function: 1, address: 2, value: 3, busy: 6, absent: 11 };
export const READ_AND_WRITE = 23;

/** By function code: the table, and the most that one request may name. */
const FUNCTIONS: Record<number, [Table, number] | undefined> = {
  1: ['coil', 2000],
  2: ['discrete-input', 2000],
  3: ['holding-register', 125],
  4: ['input-register', 125],
  5: ['coil', 1],
  6: ['holding-register', 1],
  15: ['coil', 1968],
  16: ['holding-register', 123],
};

/** The write comes first, where a request has both. */
export interface Asked {
  write?: Span & { block: Buffer };
  read?: Span;
}

/** The data of a write as a block, or undefined when it is malformed. */
function writtenBlock(request: Message, { table, count }: Span): Buffer | undefined {
  const code = request[1]!;
  if (code === 6) return request.subarray(4);
  if (code === 5) return { 0xff00: Buffer.of(0, 1), 0: Buffer.of(0, 0) }[request.readUInt16BE(4)];
  const size = isBitTable(table) ? Math.ceil(count / 8) : 2 * count;
  if (request[6] !== size || request.length !== 7 + size) return undefined;
  if (code === 16) return request.subarray(7);
  const block = Buffer.alloc(2 * count);
  for (let index = 0; index < count; index++)
    block[2 * index + 1] = (request[7 + (index >> 3)]! >> (index & 7)) & 1;
  return block;
}

/** Gives the code of an exception where the request is at fault. */
export function askedIn(request: Message): Asked | number {
  const [unit, code] = [request[0]!, request[1]!];
  if (code === READ_AND_WRITE) {
    const parts = [
      Buffer.of(unit, 3, ...request.subarray(2, 6)),
      Buffer.of(unit, 16, ...request.subarray(6)),
    ];
    const asked = parts.map(askedIn);
    return asked.find((part) => typeof part === 'number') ?? (Object.assign({}, ...asked) as Asked);
  }
  const [table, most] = FUNCTIONS[code] ?? [];
  if (!table || !most) return EXCEPTION.function;
  if (code <= 6 ? request.length !== 6 : request.length < 8) return EXCEPTION.value;
  const count = most === 1 ? 1 : request.readUInt16BE(4);
  const span = { unit, table, address: request.readUInt16BE(2), count };
  if (count < 1 || count > most) return EXCEPTION.value;
  if (span.address + count > 0x10000) return EXCEPTION.address;
  if (code <= 4) return { read: span };
  const block = writtenBlock(request, span);
  return block ? { write: { ...span, block } } : EXCEPTION.value;
}

export const refusal = (request: Message, exception: number): Message =>
  Buffer.of(request[0]!, request[1]! | 0x80, exception);

/** `block` has what was read, if anything was. */
export function replyTo(request: Message, { read }: Asked, block?: Buffer): Message {
  if (!read || !block) return request.subarray(0, 6);
  const data = isBitTable(read.table) ? Buffer.alloc(Math.ceil(read.count / 8)) : block;
  if (isBitTable(read.table))
    for (let index = 0; index < read.count; index++)
      data[index >> 3]! |= block[2 * index + 1]! << (index & 7);
  return Buffer.concat([Buffer.of(request[0]!, request[1]!, data.length), data]);
}

export const overlaps = (point: Point, { table, address, count }: Span): boolean =>
  point.table === table && point.address < address + count && point.address + point.count > address;

/** A request may take part of a wide value, so this is a block with room for the rest at both ends, and the part asked for. */
export function roomFor(span: Span, points: readonly Point[]): { wide: Span; block: Buffer; asked: Buffer } {
  const room = points.reduce((most, { count }) => Math.max(most, count), 1);
  const block = Buffer.alloc(2 * (span.count + 2 * room));
  return {
    wide: { ...span, address: span.address - room },
    block,
    asked: block.subarray(2 * room, -2 * room),
  };
}
