// The UDP medium.
import { createSocket, type Socket } from 'node:dgram';
import { lookup } from 'node:dns';
import { isIP } from 'node:net';
import { z } from 'zod';
import type { Clock } from '../rig/core/time/clock.js';
import type { SettingsOf } from '../rig/core/files/keys.js';
import type { Link, LinkListener } from '../rig/core/links/link.js';
import type { Medium } from './link-type.js';
import { addressOf, ETHERNET, explainSocketError, LOOPBACK, portKey } from './network.js';

/** Node reads this many datagrams in a turn, and leaves the rest to wait. */
const READS_PER_TURN = 32;

export const udpKeys = {
  host: z
    .string()
    .min(1)
    .optional()
    .describe("The device's host name or IP address. Datagrams from other hosts are ignored."),
  port: portKey.optional().describe('The port to which the rig sends.'),
  'local-port': portKey
    .optional()
    .describe('The port at which the rig listens. Without it, the device must reply to the sender.'),
};

function bind(address: string, port: number): Promise<Socket> {
  const family = address.includes(':') ? 6 : 4;
  const socket = createSocket({
    type: `udp${family}`,
    // Node's own sample-up holds each datagram back until the rig has done all else, even for an IP address.
    lookup: (host, _, found) => (isIP(host) ? found(null, host, family) : lookup(host, family, found)),
  });
  return new Promise((resolve, reject) => {
    socket.once('error', (error) => {
      socket.close();
      reject(explainSocketError(error, `${address}:${port}`));
    });
    socket.bind(port, address, () => resolve(socket.removeAllListeners('error')));
  });
}

/** With `follows`, frames go to whoever sent the last one. */
function linkOver(
  socket: Socket,
  clock: Clock,
  peer: { address: string; port?: number },
  follows: boolean,
): Link {
  let listener: LinkListener | undefined;
  let closing: Promise<void> | undefined;
  const turn = { quietMs: 0, sinceMs: 0, reads: 0 };
  const lose = (error: Error): void => {
    const told = listener;
    listener = undefined;
    told?.lost(explainSocketError(error, peer.address).message);
  };
  socket.on('error', lose).on('message', (bytes, { address, port }) => {
    if (follows) Object.assign(peer, { address, port });
    const quietMs = clock.quietAtMs(1);
    if (quietMs !== turn.quietMs)
      Object.assign(turn, {
        quietMs,
        sinceMs: turn.reads >= READS_PER_TURN ? turn.sinceMs : quietMs,
        reads: 0,
      });
    turn.reads++;
    if (address === peer.address) listener?.data(bytes, turn.sinceMs);
  });
  return {
    send(bytes, onLeft) {
      if (!closing && peer.port)
        socket.send(bytes, peer.port, peer.address, (error) => (error ? lose(error) : onLeft?.()));
    },
    listen: (given) => void (listener = given),
    close() {
      listener = undefined;
      return (closing ??= new Promise((resolve) => socket.close(resolve)));
    },
  };
}

export const udp: Medium<SettingsOf<typeof udpKeys>> = {
  encoding: 'udp',
  keys: udpKeys,
  configure: ({ host, port, 'local-port': localPort }) => ({
    address: host === undefined || port === undefined ? undefined : `${host}:${port}`,
    needs: '"host" and "port"',
    isFramed: true,
    wireTime: ETHERNET,
    identify: async () => `UDP ${await addressOf(host!)}:${port}`,
    async dial(clock) {
      const address = await addressOf(host!);
      // A bench on this machine is not opened to the network.
      const local = address.startsWith('127.')
        ? LOOPBACK
        : address === '::1'
          ? address
          : address.includes(':')
            ? '::'
            : '0.0.0.0';
      return linkOver(await bind(local, localPort ?? 0), clock, { address, port }, false);
    },
    async listen(clock, accept) {
      const socket = await bind(await addressOf(host ?? LOOPBACK), port ?? 0);
      // A device that only sends must be told where, so the rig is given a port too.
      let spare = localPort === undefined && port === undefined ? await bind(LOOPBACK, 0) : undefined;
      const rigPort = localPort ?? spare?.address().port;
      const release = (): void => {
        spare?.close();
        spare = undefined;
      };
      const link = linkOver(socket, clock, { address: LOOPBACK, port: rigPort }, true);
      accept(link);
      return {
        settings: {
          host: host ?? LOOPBACK,
          port: socket.address().port,
          ...(rigPort && { 'local-port': rigPort }),
        },
        release,
        close: () => {
          release();
          return link.close();
        },
      };
    },
  }),
};
