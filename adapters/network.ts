// What the network media share: addresses, and what their errors mean.
import { lookup } from 'node:dns/promises';
import { z } from 'zod';
import { wireTimeAt } from '../rig/core/links/link.js';
import { AddressTaken } from './link-type.js';

export const LOOPBACK = '127.0.0.1';
export const CONNECT_TIMEOUT_MS = 2000;

/** 100 Mbit/s Ethernet, with the headers of a typical packet. */
export const ETHERNET = wireTimeAt(100e6, 8, 78 * 8);

export const portKey = z.int().min(1).max(65535);

const CAUSES: Record<string, string> = {
  ECONNREFUSED: 'nothing is listening there. Check the port, and that the device has started',
  EHOSTUNREACH: 'the host cannot be reached. Check the address and the cable',
  ENETUNREACH: 'there is no route to it. Check that the network interface is up',
  ENOTFOUND: 'the host name is unknown',
  EAI_AGAIN: 'the host name could not be looked up',
  EADDRNOTAVAIL: 'this machine does not have that address',
  EACCES: 'permission was denied. Ports below 1024 need privileges',
};

/** Says what a socket error most likely means at a bench. */
export function explainSocketError(error: NodeJS.ErrnoException, address: string): Error {
  if (error.code === 'EADDRINUSE') return new AddressTaken(`${address} is in use by another program`);
  return new Error(`${address}: ${CAUSES[error.code ?? ''] ?? error.message}`);
}

/** A host's IP address, or its name when that cannot be looked up. */
export function addressOf(host: string): Promise<string> {
  return lookup(host, { family: host.includes(':') ? 6 : 4 }).then(
    ({ address }) => address,
    () => host,
  );
}
