// RaSTA's two layers on the wire: a datagram holds a redundancy PDU, and that a safety PDU.
import { compileCrc, type Crc } from '../crc.js';
import { md4 } from './md4.js';

export const VERSION = '0303';
export const MAX_MESSAGE_BYTES = 1055;
const [REDUNDANCY_HEADER, SAFETY_HEADER] = [8, 28];

export const TYPES = {
  ConnReq: 6200,
  ConnResp: 6201,
  RetrReq: 6212,
  RetrResp: 6213,
  DiscReq: 6216,
  Heartbeat: 6220,
  Data: 6240,
  RetrData: 6241,
} as const;

export type PduType = keyof typeof TYPES;

/** By their numbers. */
export const REASONS = [
  'user request',
  'unused',
  'unexpected type',
  'wrong sequence number',
  'timeout',
  'service not allowed',
  'wrong version',
  'retransmission failed',
  'protocol sequence error',
] as const;

export type Reason = (typeof REASONS)[number];

export const SAFETY_BYTES = { none: 0, half: 8, full: 16 } as const;

const crcOf = (
  width: number,
  poly: number,
  init: number,
  isReflected: boolean,
): { bytes: number; crc: Crc } => ({
  bytes: width / 8,
  crc: compileCrc({ width, poly, init, refin: isReflected, refout: isReflected, xorout: init }),
});

export const CHECK_CODES = {
  A: { bytes: 0, crc: (): number => 0 },
  B: crcOf(32, 0xee5b42fd, 0, false),
  C: crcOf(32, 0x1edc6f41, 0xffffffff, true),
  D: crcOf(16, 0x1021, 0, true),
  E: crcOf(16, 0x8005, 0, true),
};

export interface Codes {
  safetyCode: keyof typeof SAFETY_BYTES;
  checkCode: keyof typeof CHECK_CODES;
  /** MD4's starting words. */
  words: readonly number[];
}

export interface Pdu {
  type: PduType;
  receiver: number;
  sender: number;
  /** Its sequence number and time stamp, and those of the peer's that it confirms. */
  sn: number;
  cs: number;
  ts: number;
  cts: number;
  body: Buffer;
}

/** How far one 32-bit number is ahead of another. */
export const ahead = (number: number, other: number): number => (number - other) >>> 0;

export const isBehind = (number: number, other: number): boolean => ahead(number, other) >= 2 ** 31;

export function wrap(number: number, safetyPdu: Buffer, { checkCode }: Pick<Codes, 'checkCode'>): Buffer {
  const { bytes, crc } = CHECK_CODES[checkCode];
  const datagram = Buffer.alloc(REDUNDANCY_HEADER + safetyPdu.length + bytes);
  datagram.writeUInt16LE(datagram.length);
  datagram.writeUInt32LE(number, 4);
  const end = REDUNDANCY_HEADER + safetyPdu.copy(datagram, REDUNDANCY_HEADER);
  if (bytes > 0) datagram.writeUIntLE(crc(datagram, 0, end), end, bytes);
  return datagram;
}

/** Undefined for what is no redundancy PDU at all. */
export function unwrap(
  datagram: Buffer,
  { checkCode }: Pick<Codes, 'checkCode'>,
): { number: number; safetyPdu: Buffer; isIntact: boolean } | undefined {
  const { bytes, crc } = CHECK_CODES[checkCode];
  const end = datagram.length - bytes;
  if (end < REDUNDANCY_HEADER + SAFETY_HEADER || datagram.readUInt16LE() !== datagram.length)
    return undefined;
  const isIntact = bytes === 0 || datagram.readUIntLE(end, bytes) === crc(datagram, 0, end);
  return { number: datagram.readUInt32LE(4), safetyPdu: datagram.subarray(REDUNDANCY_HEADER, end), isIntact };
}

export function encodePdu(
  { type, receiver, sender, sn, cs, ts, cts, body }: Pdu,
  { safetyCode, words }: Codes,
): Buffer {
  const end = SAFETY_HEADER + body.length;
  const bytes = Buffer.alloc(end + SAFETY_BYTES[safetyCode]);
  bytes.writeUInt16LE(bytes.length);
  bytes.writeUInt16LE(TYPES[type], 2);
  [receiver, sender, sn, cs, ts, cts].forEach((value, index) =>
    bytes.writeUInt32LE(value >>> 0, 4 + 4 * index),
  );
  body.copy(bytes, SAFETY_HEADER);
  if (safetyCode !== 'none') md4(bytes.subarray(0, end), words).copy(bytes, end);
  return bytes;
}

/** Some stacks put several messages in one PDU. Undefined unless they fill the body exactly. */
export function messagesIn(body: Buffer): Buffer[] | undefined {
  const messages: Buffer[] = [];
  for (let at = 0; at < body.length; at += 2 + messages.at(-1)!.length) {
    const length = at + 2 <= body.length ? body.readUInt16LE(at) : 0;
    if (length === 0 || at + 2 + length > body.length) return undefined;
    messages.push(body.subarray(at + 2, at + 2 + length));
  }
  return messages.length > 0 ? messages : undefined;
}

export const carriesData = (type: PduType): boolean => type === 'Data' || type === 'RetrData';

function fits(type: PduType, body: Buffer): boolean {
  if (carriesData(type)) return messagesIn(body) !== undefined;
  return body.length === (type.startsWith('Conn') ? 14 : type === 'DiscReq' ? 4 : 0);
}

/** Undefined for an unknown type, or a length that does not suit it. */
export function decodePdu(
  bytes: Buffer,
  { safetyCode, words }: Codes,
): (Pdu & { isIntact: boolean }) | undefined {
  const end = bytes.length - SAFETY_BYTES[safetyCode];
  if (end < SAFETY_HEADER || bytes.readUInt16LE() !== bytes.length) return undefined;
  const type = (Object.keys(TYPES) as PduType[]).find((name) => TYPES[name] === bytes.readUInt16LE(2));
  const body = bytes.subarray(SAFETY_HEADER, end);
  if (!type || !fits(type, body)) return undefined;
  const word = (index: number): number => bytes.readUInt32LE(4 + 4 * index);
  const code = bytes.subarray(end);
  const isIntact =
    safetyCode === 'none' || code.equals(md4(bytes.subarray(0, end), words).subarray(0, code.length));
  return {
    type,
    receiver: word(0),
    sender: word(1),
    sn: word(2),
    cs: word(3),
    ts: word(4),
    cts: word(5),
    body,
    isIntact,
  };
}

const short = (value: number): Buffer => Buffer.from([value & 0xff, value >> 8]);

export const dataBody = (message: Buffer): Buffer => Buffer.concat([short(message.length), message]);

export const connectionBody = (version: string, window: number): Buffer =>
  Buffer.concat([Buffer.from(version, 'latin1'), short(window), Buffer.alloc(8)]);

export const connectionIn = (body: Buffer): { version: string; window: number } => ({
  version: body.toString('latin1', 0, 4),
  window: body.readUInt16LE(4),
});

export const disconnectionBody = (reason: Reason): Buffer =>
  Buffer.concat([short(0), short(REASONS.indexOf(reason))]);

export const reasonIn = (body: Buffer): string =>
  REASONS[body.readUInt16LE(2)] ?? `reason ${body.readUInt16LE(2)}`;
