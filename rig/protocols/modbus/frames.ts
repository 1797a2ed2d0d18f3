// Modbus frames over RTU, ASCII and TCP.
import type { Framer } from '../../core/links/link.js';
import { compileCrc } from '../crc.js';
import { ScanningFramer, type FrameTest } from '../scanning-framer.js';

const crc = compileCrc({ width: 16, poly: 0x8005, init: 0xffff, refin: true, refout: true, xorout: 0 });
const MAX_RTU_BYTES = 256;
const MBAP_BYTES = 6;

/** A unit id, a function code and its data: what all frames have in common. */
export type Message = Buffer;

/** One of the ways to carry a message. */
export interface Envelope {
  /** Whether a reply says which request it answers. */
  readonly isNumbered: boolean;
  readonly name: 'rtu' | 'ascii' | 'tcp';
  wrap(message: Message, transaction: number): Buffer;
  unwrap(frame: Buffer): { message: Message; transaction: number };
  framer(expects: 'requests' | 'replies'): Framer;
}

/** The length of a message from its first bytes, where its function code fixes one. */
function messageLength(bytes: Buffer, start: number, expects: 'requests' | 'replies'): number | undefined {
  const code = bytes[start + 1]!;
  if (expects === 'requests') {
    if (code >= 1 && code <= 6) return 6;
    if (code === 23) return 11 + (bytes[start + 10] ?? 0);
    return code === 15 || code === 16 ? 7 + (bytes[start + 6] ?? 0) : undefined;
  }
  if (code > 0x80) return 3;
  if (code >= 1 && code <= 4) return 3 + (bytes[start + 2] ?? 0);
  return [5, 6, 15, 16].includes(code) ? 6 : undefined;
}

function rtuTest(expects: 'requests' | 'replies'): FrameTest {
  return (bytes, start) => {
    const available = bytes.length - start;
    if (available < 4) return 'incomplete';
    const known = messageLength(bytes, start, expects);
    // A request for a function that we do not know still deserves its exception, if it came by itself.
    const length = known ?? (expects === 'requests' && start === 0 ? available - 2 : Infinity);
    if (length + 2 > MAX_RTU_BYTES) return 'invalid';
    if (length + 2 > available) return 'incomplete';
    return crc(bytes, start, start + length) === bytes.readUInt16LE(start + length) ? length + 2 : 'invalid';
  };
}

export const RTU: Envelope = {
  name: 'rtu',
  isNumbered: false,
  wrap(message) {
    const frame = Buffer.allocUnsafe(message.length + 2);
    message.copy(frame);
    frame.writeUInt16LE(crc(message), message.length);
    return frame;
  },
  unwrap: (frame) => ({ message: frame.subarray(0, -2), transaction: 0 }),
  framer: (expects) => new ScanningFramer(rtuTest(expects), true),
};

const COLON = 0x3a;
const MAX_ASCII_BYTES = 2 * MAX_RTU_BYTES + 1;
const sumOf = (bytes: Buffer): number => bytes.reduce((sum, byte) => sum + byte, 0) & 0xff;
const bytesIn = (frame: Buffer): Buffer => Buffer.from(frame.toString('latin1', 1, frame.length - 2), 'hex');

const asciiTest: FrameTest = (bytes, start) => {
  if (bytes[start] !== COLON) return 'invalid';
  const text = bytes.toString('latin1', start, start + MAX_ASCII_BYTES);
  const [whole] = /^:(?:[\dA-F]{2}){3,}\r\n/i.exec(text) ?? [];
  if (whole)
    return sumOf(bytesIn(bytes.subarray(start, start + whole.length))) === 0 ? whole.length : 'invalid';
  return text.length < MAX_ASCII_BYTES && /^:[\dA-F]*\r?$/i.test(text) ? 'incomplete' : 'invalid';
};

/** A colon, the message and its LRC in hexadecimal, and a line end. */
export const ASCII: Envelope = {
  name: 'ascii',
  isNumbered: false,
  wrap: (message) =>
    Buffer.from(
      `:${Buffer.of(...message, -sumOf(message))
        .toString('hex')
        .toUpperCase()}\r\n`,
    ),
  unwrap: (frame) => ({ message: bytesIn(frame).subarray(0, -1), transaction: 0 }),
  framer: () => new ScanningFramer(asciiTest, false),
};

const mbapTest: FrameTest = (bytes, start) => {
  if (bytes.length - start < MBAP_BYTES) return 'incomplete';
  const length = bytes.readUInt16BE(start + 4);
  if (bytes.readUInt16BE(start + 2) !== 0 || length < 2 || length > MAX_RTU_BYTES - 2) return 'invalid';
  return bytes.length - start < MBAP_BYTES + length ? 'incomplete' : MBAP_BYTES + length;
};

export const TCP: Envelope = {
  name: 'tcp',
  isNumbered: true,
  wrap(message, transaction) {
    const frame = Buffer.allocUnsafe(MBAP_BYTES + message.length);
    frame.writeUInt16BE(transaction, 0);
    frame.writeUInt32BE(message.length, 2);
    message.copy(frame, MBAP_BYTES);
    return frame;
  },
  unwrap: (frame) => ({ message: frame.subarray(MBAP_BYTES), transaction: frame.readUInt16BE(0) }),
  framer: () => new ScanningFramer(mbapTest, false),
};

const EXCEPTIONS: Record<number, string> = {
  1: 'illegal function',
  2: 'illegal data address',
  3: 'illegal data value',
  4: 'server device failure',
  5: 'acknowledge',
  6: 'server device busy',
  7: 'negative acknowledge',
  8: 'memory parity error',
  10: 'gateway path unavailable',
  11: 'gateway target device failed to respond',
};

export function describeException(code: number): string {
  return `Modbus exception ${code} (${EXCEPTIONS[code] ?? 'not a standard code'})`;
}
