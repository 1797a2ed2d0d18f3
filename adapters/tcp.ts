// The TCP medium.
import { connect, createServer, type AddressInfo, type Socket } from 'node:net';
import { z } from 'zod';
import type { Clock } from '../rig/core/time/clock.js';
import type { Link } from '../rig/core/links/link.js';
import type { SettingsOf } from '../rig/core/files/keys.js';
import type { Endpoint, Listener, Medium } from './link-type.js';
import { inRole, serverKeys } from './listening.js';
import { addressOf, CONNECT_TIMEOUT_MS, ETHERNET, explainSocketError, LOOPBACK, portKey } from './network.js';
import { arrivalByTurns, StreamLink } from './stream-link.js';

const keys = {
  host: z
    .string()
    .min(1)
    .optional()
    .describe("The device's host name or IP address, or where a server listens."),
  port: portKey.optional().describe('The TCP port there.'),
  ...serverKeys,
  reconnect: z
    .boolean()
    .default(false)
    .describe('A close by the device is ordinary. The rig connects again, and is blind until it has.'),
};

function linkOver(socket: Socket, clock: Clock): Link {
  socket.setNoDelay(true);
  // A polite close would wait for ever on a dead peer.
  const close = (): Promise<void> => Promise.resolve(void socket.destroy());
  return new StreamLink(socket, { arrival: arrivalByTurns(clock, 1, 65536), close });
}

function dial(host: string, port: number, clock: Clock): Promise<Link> {
  return new Promise((resolve, reject) => {
    const socket = connect({ host, port, timeout: CONNECT_TIMEOUT_MS });
    socket.once('timeout', () =>
      socket.destroy(new Error('it did not answer. Check the address and the cable')),
    );
    socket.once('error', (error) => reject(explainSocketError(error, `${host}:${port}`)));
    socket.once('connect', () => resolve(linkOver(socket.setTimeout(0), clock)));
  });
}

function listen(
  host: string,
  port: number,
  clock: Clock,
  accept: (link: Link, host?: string) => void,
): Promise<Listener> {
  const sockets = new Set<Socket>();
  const server = createServer((socket) => {
    sockets.add(socket.once('close', () => sockets.delete(socket)));
    accept(linkOver(socket, clock), socket.remoteAddress);
  });
  const close = (): Promise<void> => {
    for (const socket of sockets) socket.destroy();
    return new Promise((resolve) => server.close(() => resolve()));
  };
  return new Promise((resolve, reject) => {
    server.once('error', (error) => reject(explainSocketError(error, `${host}:${port}`)));
    server.listen(port, host, () =>
      resolve({ settings: { host, port: (server.address() as AddressInfo).port }, close }),
    );
  });
}

/** `mostConnections` is what a device may have to the rig as its server. */
export function tcp(usualPort?: number, mostConnections = 1): Medium<SettingsOf<typeof keys>> {
  return {
    keys,
    configure({ host, port = host === undefined ? undefined : usualPort, reconnect, ...server }) {
      const endpoint: Endpoint = {
        address: host === undefined || port === undefined ? undefined : `${host}:${port}`,
        needs: '"host" and "port"',
        wireTime: ETHERNET,
        reconnects: reconnect,
        identify: async () => `TCP ${await addressOf(host!)}:${port}`,
        dial: (clock) => dial(host!, port!, clock),
        listen: (clock, accept) => listen(host ?? LOOPBACK, port ?? 0, clock, accept),
      };
      return inRole(endpoint, server, mostConnections);
    },
  };
}
