// The UDP medium.
import { z } from 'zod';
import type { Clock } from '../rig/core/time/clock.js';
import type { SettingsOf } from '../rig/core/files/keys.js';
import { InputError } from '../rig/core/input-error.js';
import type { Link } from '../rig/core/links/link.js';
import type { Medium, Shared } from './link-type.js';
import { addressOf, ETHERNET, LOOPBACK, portKey } from './network.js';
import { bind, UdpPort } from './udp-port.js';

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
  'local-host': z.string().min(1).optional().describe("The rig's own address, which chooses the network."),
};

type Settings = SettingsOf<typeof udpKeys>;

/** The links of a profile that listen at one local port. */
interface Sharers {
  all: Settings[];
  port?: Promise<UdpPort>;
}

function sharersOf(settings: Settings, shared: Shared): Sharers {
  const { host, 'local-port': localPort, 'local-host': localHost } = settings;
  if (localPort === undefined || host === undefined) return { all: [settings] };
  const hosts = shared.getOrInsert(`UDP ${localPort}`, new Map()) as Map<string | undefined, Sharers>;
  const sharers = hosts.getOrInsert(localHost, { all: [] });
  if (hosts.size > 1 && hosts.has(undefined))
    throw new InputError(
      `of the links with "local-port: ${localPort}", give "local-host" to all or to none.`,
    );
  sharers.all.push(settings);
  return sharers;
}

async function dial(
  { host, port, 'local-port': localPort, 'local-host': localHost }: Settings,
  sharers: Sharers,
  clock: Clock,
): Promise<Link> {
  const [address, ...all] = await Promise.all(
    [host, ...sharers.all.map((one) => one.host)].map((name) => addressOf(name!)),
  );
  const neighbours = sharers.all.filter((_, index) => all[index] === address);
  if (neighbours.filter((one) => one.port === port).length > 1)
    throw new Error(
      `another link of this profile has the same host, port and local-port, so nothing tells them apart`,
    );
  // A bench on this machine is not opened to the network.
  const isNear = all.every((one) => /^127\.|^::1$/.test(one));
  const [near, anywhere] = address!.includes(':') ? ['::1', '::'] : [LOOPBACK, '0.0.0.0'];
  const local = localHost === undefined ? (isNear ? near : anywhere) : await addressOf(localHost);
  for (;;) {
    const opening = (sharers.port ??= bind(local, localPort ?? 0).then(
      (socket) => new UdpPort(socket, clock),
    ));
    const opened = await opening.catch((error: unknown) => {
      sharers.port = undefined;
      throw error;
    });
    if (!opened.closing)
      return opened.linkTo({ address: address!, port, isKnownByPort: neighbours.length > 1 });
    await opened.closing;
    if (sharers.port === opening) sharers.port = undefined;
  }
}

export const udp: Medium<Settings> = {
  encoding: 'udp',
  keys: udpKeys,
  configure(settings, shared = new Map()) {
    const { host, port, 'local-port': localPort } = settings;
    const sharers = sharersOf(settings, shared);
    return {
      address: host === undefined || port === undefined ? undefined : `${host}:${port}`,
      needs: '"host" and "port"',
      isFramed: true,
      wireTime: ETHERNET,
      identify: async () => `UDP ${await addressOf(host!)}:${port}`,
      dial: (clock) => dial(settings, sharers, clock),
      async listen(clock, accept) {
        const socket = await bind(await addressOf(host ?? LOOPBACK), port ?? 0);
        // A device that only sends must be told where, so the rig is given a port too.
        let spare = localPort === undefined && port === undefined ? await bind(LOOPBACK, 0) : undefined;
        const rigPort = localPort ?? spare?.address().port;
        const release = (): void => {
          spare?.close();
          spare = undefined;
        };
        const link = new UdpPort(socket, clock).linkTo({ address: LOOPBACK, port: rigPort, follows: true });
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
    };
  },
};
