// Who may reach the console, and as what.
import { randomBytes, timingSafeEqual } from 'node:crypto';
import type { IncomingHttpHeaders } from 'node:http';
import { hostname, networkInterfaces } from 'node:os';
import type { Status } from './view.js';

const LOOPBACK = ['localhost', '127.0.0.1', '[::1]'];

export const inUrl = (host: string): string => (host.includes(':') ? `[${host}]` : host).toLowerCase();

export const isLoopback = (host: string): boolean =>
  LOOPBACK.includes(inUrl(host)) || /^127(\.\d+){3}$/.test(host);

export class Access {
  readonly tokens = {
    control: randomBytes(24).toString('base64url'),
    watch: randomBytes(24).toString('base64url'),
  };
  private readonly hosts: Set<string>;

  constructor(host: string) {
    const addresses = Object.values(networkInterfaces()).flatMap((list = []) =>
      list.map(({ address }) => address),
    );
    const own = isLoopback(host) ? [] : [hostname(), `${hostname()}.local`, ...addresses];
    this.hosts = new Set([...LOOPBACK, ...[host, ...own].map(inUrl)]);
  }

  /**
   * Another site's page can send requests here, and can have its own name resolve to this machine.
   * The port is not compared, because a tunnel changes it.
   */
  admits({ host = '', origin }: IncomingHttpHeaders): boolean {
    const name = host.toLowerCase().replace(/:\d+$/, '');
    return (
      this.hosts.has(name) &&
      (origin === undefined || origin.toLowerCase() === `http://${host.toLowerCase()}`)
    );
  }

  roleOf(token: string | null | undefined): Status['role'] | undefined {
    const given = Buffer.from(token ?? '');
    return (['control', 'watch'] as const).find((role) => {
      const own = Buffer.from(this.tokens[role]);
      return own.length === given.length && timingSafeEqual(own, given);
    });
  }
}
