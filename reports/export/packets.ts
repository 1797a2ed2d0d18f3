// What goes in front of a journal's frame, so that Wireshark chooses the right dissector.
import { isSlave } from '../../rig/core/bench.js';
import { datagramOf, pathsIn } from '../../rig/core/links/paths.js';
import type { Link } from './frames.js';

export const LINKTYPE = { can: 227, ipv4: 228, exportedPdu: 252 };

const PORT = { rig: 49152, udp: 49153, 'modbus-tcp': 502, 'modbus-rtu': 5020 };
const TAG = {
  end: 0,
  dissector: 12,
  source: 20,
  destination: 21,
  portType: 24,
  sourcePort: 25,
  destinationPort: 26,
};
const TCP_PORTS = 2;
const [IP_BYTES, UDP_BYTES] = [20, 8];

export interface Wrapper {
  linkType: number;
  /** A frame that took several paths is several packets. */
  wrap(frame: Buffer, isSent: boolean): Buffer[];
}

interface End {
  address: number;
  port: number;
}

/** From 198.18.0.0/15, which is set aside for test benches. The sender is first. */
function endsOf(index: number, path: number, port: number, isSent: boolean, isServer = false): [End, End] {
  const network = 0xc6120000 + 256 * (index % 512) + 10 * path;
  const [rig, device] = [
    { address: network + 1, port: isServer ? port : PORT.rig },
    { address: network + 2, port: isServer ? PORT.rig : port },
  ];
  return isSent ? [rig, device] : [device, rig];
}

function tag(code: number, value: number | string): Buffer {
  const length = typeof value === 'number' ? 4 : 4 * Math.ceil(value.length / 4);
  const bytes = Buffer.alloc(4 + length);
  bytes.writeUInt16BE(code);
  bytes.writeUInt16BE(length, 2);
  if (typeof value === 'number') bytes.writeUInt32BE(value, 4);
  else bytes.write(value, 4);
  return bytes;
}

function exported(dissector: string, ends?: (isSent: boolean) => [End, End]): Wrapper {
  const addressed = ([from, to]: [End, End]): Buffer[] => [
    tag(TAG.source, from.address),
    tag(TAG.destination, to.address),
    tag(TAG.portType, TCP_PORTS),
    tag(TAG.sourcePort, from.port),
    tag(TAG.destinationPort, to.port),
  ];
  const headers = [false, true].map((isSent) =>
    Buffer.concat([
      tag(TAG.dissector, dissector),
      ...(ends ? addressed(ends(isSent)) : []),
      tag(TAG.end, ''),
    ]),
  );
  return {
    linkType: LINKTYPE.exportedPdu,
    wrap: (frame, isSent) => [Buffer.concat([headers[Number(isSent)]!, frame])],
  };
}

function datagram([from, to]: [End, End], data: Buffer): Buffer {
  const bytes = Buffer.allocUnsafe(IP_BYTES + UDP_BYTES + data.length).fill(0);
  // Version 4 with no options; 64 hops; UDP, without a checksum of its own.
  [bytes[0], bytes[8], bytes[9]] = [0x45, 64, 17];
  bytes.writeUInt16BE(Math.min(bytes.length, 0xffff), 2);
  bytes.writeUInt32BE(from.address, 12);
  bytes.writeUInt32BE(to.address, 16);
  let sum = 0;
  for (let at = 0; at < IP_BYTES; at += 2) sum += bytes.readUInt16BE(at);
  bytes.writeUInt16BE(0xffff - (sum % 0xffff || 0xffff), 10);
  bytes.writeUInt16BE(from.port, IP_BYTES);
  bytes.writeUInt16BE(to.port, IP_BYTES + 2);
  bytes.writeUInt16BE(Math.min(UDP_BYTES + data.length, 0xffff), IP_BYTES + 4);
  data.copy(bytes, IP_BYTES + UDP_BYTES);
  return bytes;
}

export const PLAIN = exported('data');

/** `index` is the link's place in the run. */
export function wrapperOf({ encoding, address, settings }: Link, index: number): Wrapper {
  const ports = address.split(' ').map((one) => Number(/:(\d+)$/.exec(one)?.[1]) % 0x10000);
  const over = (path: number, data: Buffer, isSent: boolean): Buffer =>
    datagram(endsOf(index, path, ports[Math.max(0, path - 1)] || PORT.udp, isSent), data);
  switch (encoding) {
    case 'can':
      return { linkType: LINKTYPE.can, wrap: (frame) => [frame] };
    case 'udp':
      return { linkType: LINKTYPE.ipv4, wrap: (frame, isSent) => [over(0, frame, isSent)] };
    case 'udp-paths':
      return {
        linkType: LINKTYPE.ipv4,
        wrap: (frame, isSent) => pathsIn(frame[0] ?? 0).map((path) => over(path, datagramOf(frame), isSent)),
      };
    case 'modbus-tcp':
    case 'modbus-rtu':
      return exported(encoding === 'modbus-tcp' ? 'mbtcp' : 'mbrtu', (isSent) =>
        endsOf(index, 0, PORT[encoding], isSent, isSlave({ settings })),
      );
    default:
      return PLAIN;
  }
}
