// The WebSocket medium.
import { isUtf8 } from 'node:buffer';
import { createServer } from 'node:http';
import type { AddressInfo } from 'node:net';
import type { WebSocket } from 'ws';
import { z } from 'zod';
import type { Clock } from '../rig/core/time/clock.js';
import { InputError } from '../rig/core/input-error.js';
import type { SettingsOf } from '../rig/core/files/keys.js';
import type { Link, LinkListener } from '../rig/core/links/link.js';
import { MAX_FRAME_BYTES } from '../rig/protocols/telegrams/telegram.js';
import type { Endpoint, Listener, Medium } from './link-type.js';
import { inRole, serverKeys } from './listening.js';
import { CONNECT_TIMEOUT_MS, ETHERNET, explainSocketError, LOOPBACK, portKey } from './network.js';
import { MAX_UNSENT_BYTES } from './stream-link.js';

const OPTIONS = { maxPayload: MAX_FRAME_BYTES, perMessageDeflate: false };

const NORMAL_CLOSURE = 1000;
const CLOSE_TIMEOUT_MS = 500;
/** Those that have not yet shaken hands count too. */
const MOST_SOCKETS = 16;

const keys = {
  url: z
    .url({ protocol: /^wss?$/, error: 'it must be a URL such as ws://127.0.0.1:8080/model.' })
    .optional()
    .describe('Where the model listens.'),
  host: z.string().min(1).optional().describe('With `port`, in place of a URL.'),
  port: portKey.optional(),
  ...serverKeys,
  text: z.boolean().default(false).describe('Send text messages and not binary ones. Either is received.'),
};

function linkOver(socket: WebSocket, clock: Clock, isText: boolean): Link {
  let listener: LinkListener | undefined;
  const lose = (cause: string): void => {
    const told = listener;
    listener = undefined;
    socket.terminate();
    told?.lost(cause);
  };
  socket.on('error', (error) => lose(error.message)).on('close', () => lose('the other end closed it'));
  return {
    send(bytes, onLeft) {
      if (socket.bufferedAmount > MAX_UNSENT_BYTES) return lose('the other end has stopped reading');
      socket.send(bytes, { binary: !isText || !isUtf8(bytes) }, (error) => error || onLeft?.());
    },
    listen(given) {
      listener = given;
      socket.on('message', (bytes: Buffer) => listener?.data(bytes, clock.quietAtMs(2))).resume();
    },
    async close() {
      listener = undefined;
      if (socket.readyState === socket.CLOSED) return;
      const timer = setTimeout(() => socket.terminate(), CLOSE_TIMEOUT_MS);
      const closed = new Promise((resolve) => socket.once('close', resolve));
      // The other end's answer must be read.
      socket.resume();
      socket.close(NORMAL_CLOSURE);
      await closed;
      clearTimeout(timer);
    },
  };
}

async function dial(url: string, clock: Clock, isText: boolean): Promise<Link> {
  const { WebSocket } = await import('ws');
  const socket = new WebSocket(url, { ...OPTIONS, handshakeTimeout: CONNECT_TIMEOUT_MS });
  return new Promise((resolve, reject) => {
    socket.once('error', (error) => reject(explainSocketError(error, new URL(url).host)));
    socket.once('open', () => {
      // A greeting must not come before anyone listens.
      socket.pause();
      resolve(linkOver(socket, clock, isText));
    });
  });
}

async function listen(
  url: URL,
  clock: Clock,
  isText: boolean,
  accept: (link: Link, host?: string) => void,
): Promise<Listener> {
  const { WebSocketServer } = await import('ws');
  const http = createServer((_, response) => response.writeHead(426).end());
  http.maxConnections = MOST_SOCKETS;
  const server = new WebSocketServer({ ...OPTIONS, server: http });
  server.on('connection', (socket, request) => {
    socket.pause();
    accept(linkOver(socket, clock, isText), request.socket.remoteAddress);
  });
  http.listen(Number(url.port || 80), url.hostname.replace(/^\[|\]$/g, ''));
  await new Promise((resolve, reject) =>
    server.once('listening', resolve).once('error', (error) => reject(explainSocketError(error, url.host))),
  );
  url.port = String((server.address() as AddressInfo).port);
  const close = (): Promise<void> => {
    for (const socket of server.clients) socket.terminate();
    http.closeAllConnections();
    return new Promise((resolve) => http.close(() => resolve()));
  };
  return { settings: { url: url.href }, close };
}

export const websocket: Medium<SettingsOf<typeof keys>> = {
  keys,
  configure({ host, port, text, url: written, ...server }) {
    if ((host === undefined) !== (port === undefined) || (host && written))
      throw new InputError('give "url", or both "host" and "port".');
    const url = host ? `ws://${host.includes(':') ? `[${host}]` : host}:${port}` : written;
    if (server.role === 'server' && url?.startsWith('wss'))
      throw new InputError('as a server the rig has no TLS.');
    const endpoint: Endpoint = {
      // A password in the URL stays out of the evidence.
      address: url && `${new URL(url).origin}${new URL(url).pathname}`,
      needs: server.role === 'server' ? '"host" and "port"' : '"url"',
      isFramed: true,
      wireTime: ETHERNET,
      dial: (clock) => dial(url!, clock, text),
      listen: (clock, accept) => listen(new URL(url ?? `ws://${LOOPBACK}:0`), clock, text, accept),
    };
    return inRole(endpoint, server);
  },
};
