// The types of link that a profile can name.
import { Registry } from '../rig/core/registry.js';
import { ASCII, RTU, TCP } from '../rig/protocols/modbus/frames.js';
import { can } from './can/protocol.js';
import { slcan } from './can/slcan.js';
import { socketcan } from './can/socketcan.js';
import type { LinkType } from './link-type.js';
import { modbus } from './modbus/protocol.js';
import { withModemLines } from './modem-lines.js';
import { scpi, tcpOrSerial } from './scpi/protocol.js';
import { serial } from './serial.js';
import { tcp } from './tcp.js';
import { telegrams } from './telegrams/protocol.js';
import { udp } from './udp.js';
import { websocket } from './websocket.js';

export const linkTypes = new Registry<LinkType>('link type', [
  { name: 'modbus-tcp', medium: tcp(502, 8), protocol: modbus(TCP) },
  { name: 'modbus-rtu', medium: serial({ baud: 19200, parity: 'even' }), protocol: modbus(RTU) },
  { name: 'modbus-rtu-over-tcp', medium: tcp(), protocol: modbus(RTU) },
  {
    name: 'modbus-ascii',
    medium: serial({ baud: 19200, parity: 'even', dataBits: 7 }),
    protocol: modbus(ASCII),
  },
  { name: 'serial', medium: serial({ baud: 9600, parity: 'none' }), protocol: withModemLines(telegrams) },
  { name: 'tcp', medium: tcp(), protocol: telegrams },
  { name: 'udp', medium: udp, protocol: telegrams },
  { name: 'websocket', medium: websocket, protocol: telegrams },
  { name: 'scpi', medium: tcpOrSerial, protocol: scpi },
  { name: 'socketcan', medium: socketcan, protocol: can },
  { name: 'slcan', medium: slcan, protocol: can },
]);

/** Adds a type of link, which profiles can then name in a link's `type`. */
export function defineLinkType(type: LinkType): void {
  linkTypes.add(type);
}

/** A new type can take the medium or the protocol of one that exists. */
export function getLinkType(name: string): LinkType {
  return linkTypes.get(name);
}
