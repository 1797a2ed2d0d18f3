// The UDP datagrams of a capture in pcap or pcapng.
import { InputError } from '../core/input-error.js';

const [SECTION, INTERFACE, SIMPLE_PACKET, PACKET] = [0x0a0d0d0a, 1, 3, 6];
const RESOLUTION_OPTION = 9;
const UDP = 17;
/** Where IP begins, by link type: loopback, raw IP, and Linux's two cooked forms. Ethernet varies. */
const IP_OFFSETS: Record<number, number> = { 0: 4, 108: 4, 101: 0, 228: 0, 229: 0, 113: 16, 276: 20 };

export interface Datagram {
  /** Its packet's number in the file, from 1. */
  packet: number;
  timeS: number;
  from: string;
  to: string;
  payload: Buffer;
}

interface Packet {
  linkType: number;
  timeS: number;
  bytes: Buffer;
}

const cutShort = (at: number): InputError => new InputError(`it is cut short or damaged, at byte ${at}.`);

function* pcapPackets(file: Buffer, isBig: boolean): Generator<Packet> {
  const word = (at: number): number => (isBig ? file.readUInt32BE(at) : file.readUInt32LE(at));
  const perSecond = word(0) === 0xa1b23c4d ? 1e9 : 1e6;
  for (let at = 24; at < file.length; at += 16 + word(at + 8)) {
    if (at + 16 > file.length || at + 16 + word(at + 8) > file.length) throw cutShort(at);
    yield {
      linkType: word(20) & 0xffff,
      timeS: word(at) + word(at + 4) / perSecond,
      bytes: file.subarray(at + 16, at + 16 + word(at + 8)),
    };
  }
}

function* pcapngPackets(file: Buffer): Generator<Packet> {
  let [isBig, interfaces] = [false, [] as { linkType: number; perSecond: number }[]];
  const word = (at: number): number => (isBig ? file.readUInt32BE(at) : file.readUInt32LE(at));
  const half = (at: number): number => (isBig ? file.readUInt16BE(at) : file.readUInt16LE(at));
  for (let at = 0, end; at < file.length; at = end) {
    if (at + 12 > file.length) throw cutShort(at);
    const type = word(at);
    if (type === SECTION) [isBig, interfaces] = [file[at + 8] === 0x1a, []];
    end = at + word(at + 4);
    if (end > file.length || end - at < (type === PACKET ? 32 : type === INTERFACE ? 20 : 12))
      throw cutShort(at);
    if (type === INTERFACE) {
      let resolution = 6;
      for (let option = at + 16; option + 8 <= end; option += 4 + 4 * Math.ceil(half(option + 2) / 4))
        if (half(option) === RESOLUTION_OPTION) resolution = file[option + 4]!;
      interfaces.push({
        linkType: half(at + 8),
        perSecond: resolution & 0x80 ? 2 ** (resolution & 0x7f) : 10 ** resolution,
      });
    } else if (type === PACKET || type === SIMPLE_PACKET) {
      const source = interfaces[type === PACKET ? word(at + 8) : 0];
      if (!source) throw cutShort(at);
      if (type === SIMPLE_PACKET) yield { ...source, timeS: 0, bytes: file.subarray(at + 12, end - 4) };
      else
        yield {
          ...source,
          timeS: (word(at + 12) * 2 ** 32 + word(at + 16)) / source.perSecond,
          bytes: file.subarray(at + 28, at + 28 + word(at + 20)),
        };
    }
  }
}

function ipOf({ linkType, bytes }: Packet): Buffer | undefined {
  if (linkType !== 1) return linkType in IP_OFFSETS ? bytes.subarray(IP_OFFSETS[linkType]) : undefined;
  let at = 12;
  while (at + 2 <= bytes.length && [0x8100, 0x88a8].includes(bytes.readUInt16BE(at))) at += 4;
  return at + 2 <= bytes.length && [0x0800, 0x86dd].includes(bytes.readUInt16BE(at))
    ? bytes.subarray(at + 2)
    : undefined;
}

/** Fragments, and IPv6 with further headers, are passed over. */
function udpOf(ip: Buffer): Pick<Datagram, 'from' | 'to' | 'payload'> | undefined {
  const isOld = ip[0]! >> 4 === 4;
  const udp = ip.subarray(isOld ? 4 * (ip[0]! & 15) : 40);
  if (ip.length < 28 || udp.length < 8) return undefined;
  if (isOld ? ip[9] !== UDP || ip.readUInt16BE(6) & 0x3fff : ip[0]! >> 4 !== 6 || ip[6] !== UDP)
    return undefined;
  const end = (side: number): string => {
    const host = isOld
      ? ip.subarray(12 + 4 * side, 16 + 4 * side).join('.')
      : `[${ip.toString('hex', 8 + 16 * side, 24 + 16 * side).replace(/(.{4})(?!$)/g, '$1:')}]`;
    return `${host}:${udp.readUInt16BE(2 * side)}`;
  };
  return { from: end(0), to: end(1), payload: udp.subarray(8, udp.readUInt16BE(4)) };
}

export function* datagramsIn(file: Buffer): Generator<Datagram> {
  const magic = file.toString('hex', 0, 4);
  const isPcap = /^(a1b2(c3d4|3c4d)|(d4c3|4d3c)b2a1)$/.test(magic) && file.length >= 24;
  if (!isPcap && magic !== '0a0d0d0a') throw new InputError('it is not a capture in pcap or pcapng.');
  let packet = 0;
  for (const one of isPcap ? pcapPackets(file, magic.startsWith('a1')) : pcapngPackets(file)) {
    const ip = ipOf(one);
    const udp = ip && udpOf(ip);
    packet++;
    if (udp) yield { packet, timeS: one.timeS, ...udp };
  }
}
