// The console's HTTP and WebSocket server.
import { createServer, type IncomingMessage } from 'node:http';
import type { AddressInfo } from 'node:net';
import { hostname } from 'node:os';
import { setTimeout as delay } from 'node:timers/promises';
import { WebSocketServer } from 'ws';
import { InputError, messageOf } from '../../rig/core/input-error.js';
import { Access, inUrl, isLoopback } from './access.js';
import type { Desk } from './desk.js';
import { refuse, sendAsset, sendRunFile } from './files.js';
import { MAX_REQUEST_BYTES } from './requests.js';
import { Viewer } from './viewer.js';

const VIEW_MS = 100;
/** Of each role, so that watchers cannot keep the operator out. */
const MOST_VIEWERS = 16;
const FAREWELL_MS = 400;

export interface Listening {
  port?: number;
  host?: string;
}

export interface ConsoleServer {
  /** What to print: the two addresses. */
  lines: string[];
  close(): Promise<void>;
}

function urlOf({ url = '/' }: IncomingMessage): URL | undefined {
  try {
    return new URL(url, 'http://localhost');
  } catch {
    return undefined;
  }
}

export async function serveConsole(
  desk: Desk,
  { port = 0, host = '127.0.0.1' }: Listening,
): Promise<ConsoleServer> {
  const access = new Access(host);
  const viewers = new Set<Viewer>();
  const sockets = new WebSocketServer({ noServer: true, maxPayload: MAX_REQUEST_BYTES });
  const server = createServer((request, response) => {
    const path = urlOf(request)?.pathname;
    if (!path || !access.admits(request.headers))
      return refuse(response, 403, 'Open the address that Safeside printed.');
    if (request.method !== 'GET') return refuse(response, 405, 'Only GET is served.');
    const [, token, name] = /^\/(?:run|token)\/([^/]*)\/(.*)$/.exec(path) ?? [];
    if (name === undefined) return sendAsset(response, path);
    if (!access.roleOf(token)) return refuse(response, 403, 'The token is wrong.');
    // A browser does not tell a page why its socket was refused, so the page asks here.
    if (path.startsWith('/token/')) response.writeHead(204).end();
    else sendRunFile(response, desk.timeline?.folder, name);
  });

  server.on('upgrade', (request, socket, head) => {
    socket.on('error', () => {});
    const role = access.admits(request.headers) && access.roleOf(urlOf(request)?.searchParams.get('token'));
    const isFull = [...viewers].filter((viewer) => viewer.role === role).length >= MOST_VIEWERS;
    if (!role || isFull)
      return void socket.end(`HTTP/1.1 ${role ? '503 Service Unavailable' : '403 Forbidden'}\r\n\r\n`, () =>
        socket.destroy(),
      );
    sockets.handleUpgrade(request, socket, head, (opened) => {
      const viewer = new Viewer(opened, role, desk, `/run/${access.tokens.watch}/`);
      viewers.add(viewer);
      opened.on('close', () => viewers.delete(viewer));
    });
  });

  await new Promise<void>((resolve, reject) =>
    server.once('error', reject).listen(port, host, resolve),
  ).catch((error) => {
    throw new InputError(`The console cannot listen on ${host}, port ${port}: ${messageOf(error)}.`);
  });
  const ticker = setInterval(() => {
    desk.update();
    for (const viewer of viewers) viewer.update();
  }, VIEW_MS);

  const shown = host === '0.0.0.0' || host === '::' ? hostname() : host;
  const address = (token: string): string =>
    `http://${inUrl(shown)}:${(server.address() as AddressInfo).port}/?token=${token}`;
  return {
    lines: [
      `Console, to control: ${address(access.tokens.control)}`,
      `Console, to watch:   ${address(access.tokens.watch)}`,
      ...(isLoopback(host)
        ? []
        : ['The connection is not encrypted: whoever can read this network can take a token.']),
    ],
    async close() {
      if (viewers.size > 0) await delay(FAREWELL_MS);
      clearInterval(ticker);
      for (const socket of sockets.clients) socket.terminate();
      server.close();
      server.closeAllConnections();
    },
  };
}
