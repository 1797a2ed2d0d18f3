// Turns an endpoint round, so that the rig listens and the device connects.
import { z } from 'zod';
import { InputError } from '../rig/core/input-error.js';
import type { SettingsOf } from '../rig/core/files/keys.js';
import type { Link, LinkListener } from '../rig/core/links/link.js';
import { every, type Clock } from '../rig/core/time/clock.js';
import type { Endpoint, Listener } from './link-type.js';
import { addressOf, CONNECT_TIMEOUT_MS } from './network.js';

const REDIAL_MS = 100;

export const roleKey = z
  .enum(['client', 'server'])
  .default('client')
  .describe(
    "The rig's. As [the server](#the-rig-as-a-server) it waits for the device, and on Modbus is the slave.",
  );

export const serverKeys = {
  role: roleKey,
  peer: z.string().min(1).optional().describe('For a server, the only host that may connect.'),
};

/** Every connection to a port as one link. What the rig sends goes to the connection that spoke last. */
class Connections implements Link {
  server: Listener | undefined;
  /** The one that spoke last comes last. */
  private readonly all = new Map<Link, string>();
  private listener: LinkListener | undefined;

  constructor(private readonly most: number) {}

  accept(link: Link, host: string): void {
    const [[idlest, itsHost] = []] = this.all;
    if (this.most === 1 && idlest) {
      void link.close();
      // A device that has restarted cannot have closed its old connection.
      if (host === itsHost) this.lose(`${host} made a second connection`);
      return;
    }
    if (this.all.size >= this.most && this.all.delete(idlest!)) void idlest!.close();
    this.all.set(link, host);
    if (this.listener) this.hear(link, host);
  }

  send(bytes: Buffer, onLeft?: () => void): void {
    [...this.all.keys()].at(-1)?.send(bytes, onLeft);
  }

  listen(listener: LinkListener): void {
    this.listener = listener;
    for (const [link, host] of [...this.all]) this.hear(link, host);
  }

  async close(): Promise<void> {
    this.listener = undefined;
    await Promise.all([...this.all.keys()].map((link) => link.close()));
    await this.server?.close();
  }

  private hear(link: Link, host: string): void {
    link.listen({
      data: (bytes, sinceMs) => {
        this.all.delete(link);
        this.all.set(link, host);
        this.listener?.data(bytes, sinceMs, link);
      },
      lost: (cause) => (this.most === 1 ? this.lose(cause) : this.all.delete(link)),
    });
  }

  private lose(cause: string): void {
    const { listener } = this;
    this.listener = undefined;
    listener?.lost(cause);
  }
}

async function awaitDevice(endpoint: Endpoint, clock: Clock, most: number, peer?: string): Promise<Link> {
  let allowed = peer && (await addressOf(peer));
  const connections = new Connections(most);
  const first = Promise.withResolvers<boolean>();
  let stranger = '';
  connections.server = await endpoint.listen(clock, (link, from = '') => {
    const host = from.replace(/^::ffff:/, '');
    allowed ??= host;
    if (host !== allowed) {
      stranger = `. ${host} tried, but is not the "peer"`;
      return void link.close();
    }
    connections.accept(link, host);
    first.resolve(true);
  });
  // A master may connect for each request, so its link is open with or without it.
  if (most > 1) return connections;
  const timer = setTimeout(first.resolve, CONNECT_TIMEOUT_MS, false);
  if (await first.promise.finally(() => clearTimeout(timer))) return connections;
  await connections.close();
  throw new Error(`nothing connected to ${endpoint.address}${stranger}`);
}

/** An emulated device connects until it is stopped. */
function keepDialling(endpoint: Endpoint, clock: Clock, accept: (link: Link) => void): Listener {
  let current: Promise<Link | undefined> | undefined;
  const dial = async (): Promise<Link> => {
    const link = await endpoint.dial(clock);
    accept({
      send: (bytes, onLeft) => link.send(bytes, onLeft),
      close: () => link.close(),
      listen: (listener) =>
        link.listen({
          data: (bytes, sinceMs) => listener.data(bytes, sinceMs),
          lost: (cause) => ((current = undefined), listener.lost(cause)),
        }),
    });
    return link;
  };
  const timer = every(clock, REDIAL_MS, () => void (current ??= dial().catch(() => (current = undefined))));
  return { settings: {}, close: async () => (timer.cancel(), (await current)?.close()) };
}

/** `most` is how many connections the device may have at once. */
export function inRole(
  endpoint: Endpoint,
  { role, peer }: SettingsOf<typeof serverKeys>,
  most = 1,
): Endpoint {
  if (role === 'client' && peer !== undefined) throw new InputError('"peer" needs "role: server".');
  if (role === 'client') return endpoint;
  return {
    ...endpoint,
    dial: (clock) => awaitDevice(endpoint, clock, most, peer),
    listen: (clock, accept) =>
      endpoint.address === undefined
        ? Promise.reject(new Error(`a server on real ports needs ${endpoint.needs}`))
        : Promise.resolve(keepDialling(endpoint, clock, accept)),
  };
}
