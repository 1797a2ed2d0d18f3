// Redundant UDP paths, each with a socket of its own.
import { z } from 'zod';
import { InputError } from '../rig/core/input-error.js';
import { strict, type SettingsOf } from '../rig/core/files/keys.js';
import type { Link } from '../rig/core/links/link.js';
import { bundle, MAX_PATHS } from '../rig/core/links/paths.js';
import type { Listener, Medium } from './link-type.js';
import { ETHERNET } from './network.js';
import { udp, udpKeys } from './udp.js';

export const pathKeys = {
  paths: z
    .union([z.int().min(1).max(MAX_PATHS), z.array(strict(udpKeys)).min(1).max(MAX_PATHS)])
    .default(MAX_PATHS)
    .describe(
      'A list of up to four, each with the keys of a `udp` link. For an emulated device, their number.',
    ),
};

export const countOf = ({ paths }: SettingsOf<typeof pathKeys>): number =>
  typeof paths === 'number' ? paths : paths.length;

type Open = { close(): Promise<void> };

const closeAll = async (all: Open[]): Promise<void> =>
  void (await Promise.all(all.map((one) => one.close())));

/** Opens them in turn, and leaves none open if one fails. */
async function openAll<T extends Open>(openers: (() => Promise<T>)[]): Promise<T[]> {
  const opened: T[] = [];
  try {
    for (const open of openers) opened.push(await open());
    return opened;
  } catch (error) {
    await closeAll(opened);
    throw error;
  }
}

export const udpPaths: Medium<SettingsOf<typeof pathKeys>> = {
  encoding: 'udp-paths',
  keys: pathKeys,
  configure({ paths }, shared) {
    const ends = (typeof paths === 'number' ? Array.from({ length: paths }, () => ({})) : paths).map((path) =>
      udp.configure(path, shared),
    );
    const addresses = ends.flatMap(({ address }) => address ?? []);
    if (new Set(addresses).size < addresses.length)
      throw new InputError('two of its paths have the same host and port, so they would be one.');
    return {
      address: addresses.length === ends.length ? addresses.join(' ') : undefined,
      needs: '"paths", each with a "host" and a "port",',
      isFramed: true,
      wireTime: ETHERNET,
      identify: () => ends[0]!.identify!(),
      dial: async (clock) => bundle(await openAll(ends.map((end) => () => end.dial(clock)))),
      async listen(clock, accept) {
        const links: Link[] = [];
        const listeners = await openAll<Listener>(
          ends.map((end) => () => end.listen(clock, (link) => links.push(link))),
        );
        accept(bundle(links));
        return {
          settings: { paths: listeners.map(({ settings }) => settings) },
          release: () => listeners.forEach((one) => one.release?.()),
          close: () => closeAll(listeners),
        };
      },
    };
  },
};
