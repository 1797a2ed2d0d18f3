// A local UDP port, which several links may share.
import { createSocket, type Socket } from 'node:dgram';
import { lookup } from 'node:dns';
import { isIP } from 'node:net';
import type { Link, LinkListener } from '../rig/core/links/link.js';
import type { Clock } from '../rig/core/time/clock.js';
import { explainSocketError } from './network.js';

/** Node reads this many datagrams in a turn, and leaves the rest to wait. */
const READS_PER_TURN = 32;

export interface Peer {
  address: string;
  port?: number;
  /** Another link has the same host, so only the port that a datagram came from tells them apart. */
  isKnownByPort?: boolean;
  /** Frames go to whoever sent the last one. */
  follows?: boolean;
}

export function bind(address: string, port: number): Promise<Socket> {
  const family = address.includes(':') ? 6 : 4;
  const socket = createSocket({
    type: `udp${family}`,
    // Node's own look-up holds each datagram back until the rig has done all else, even for an IP address.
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

export class UdpPort {
  /** Set once its last link has closed. */
  closing: Promise<void> | undefined;
  private readonly links = new Map<Peer, LinkListener | undefined>();

  constructor(
    private readonly socket: Socket,
    clock: Clock,
  ) {
    const turn = { quietMs: 0, sinceMs: 0, reads: 0 };
    socket.on('error', (error) => [...this.links.keys()].forEach((peer) => this.lose(peer, error)));
    socket.on('message', (bytes, { address, port }) => {
      const quietMs = clock.quietAtMs(1);
      if (quietMs !== turn.quietMs)
        Object.assign(turn, {
          quietMs,
          sinceMs: turn.reads >= READS_PER_TURN ? turn.sinceMs : quietMs,
          reads: 0,
        });
      turn.reads++;
      for (const [peer, listener] of this.links) {
        if (peer.follows) Object.assign(peer, { address, port });
        if (address === peer.address && (!peer.isKnownByPort || port === peer.port))
          listener?.data(bytes, turn.sinceMs);
      }
    });
  }

  linkTo(peer: Peer): Link {
    const { socket, links } = this;
    links.set(peer, undefined);
    return {
      send: (bytes, onLeft) => {
        if (links.has(peer) && peer.port)
          socket.send(bytes, peer.port, peer.address, (error) =>
            error ? this.lose(peer, error) : onLeft?.(),
          );
      },
      listen: (listener) => void (links.has(peer) && links.set(peer, listener)),
      close: async () => {
        links.delete(peer);
        if (links.size === 0) await (this.closing ??= new Promise((resolve) => socket.close(resolve)));
      },
    };
  }

  private lose(peer: Peer, error: Error): void {
    const listener = this.links.get(peer);
    if (listener) this.links.set(peer, undefined);
    listener?.lost(explainSocketError(error, peer.address).message);
  }
}
