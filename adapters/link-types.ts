import { Registry } from '../rig/core/registry.js';
import { RTU, TCP } from '../rig/protocols/modbus/frames.js';
import type { LinkType } from './link-type.js';
import { modbus } from './modbus/protocol.js';
import { serial } from './serial.js';
import { tcp } from './tcp.js';

export const linkTypes = new Registry<LinkType>('link type', [
  { name: 'modbus-tcp', medium: tcp(502), protocol: modbus(TCP) },
  { name: 'modbus-rtu', medium: serial({ baud: 19200, parity: 'even' }), protocol: modbus(RTU) },
  { name: 'modbus-rtu-over-tcp', medium: tcp(), protocol: modbus(RTU) },
]);

/** Adds a type of link, which profiles can then name in a link's `type`. */
export function defineLinkType(type: LinkType): void {
  linkTypes.add(type);
}

/** A new type can take the medium or the protocol of one that exists. */
export function getLinkType(name: string): LinkType {
  return linkTypes.get(name);
}
