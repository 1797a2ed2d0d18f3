// Checks a profile's links.
import { dirname, isAbsolute, join } from 'node:path';
import { z } from 'zod';
import type { Endpoint, LinkType, Shared, Wiring } from '../adapters/link-type.js';
import { linkTypes } from '../adapters/link-types.js';
import type { Settings } from '../rig/core/device-kind.js';
import { InputError, unknown } from '../rig/core/input-error.js';
import type { Path, YamlFile } from '../rig/core/files/yaml-file.js';
import { LOOSENING } from './loosened.js';
import { linkSchema, type LinkSettings } from './schema.js';

/** A link as the profile describes it. */
export interface ProfileLink {
  name: string;
  path: Path;
  type: LinkType;
  settings: LinkSettings;
  /** The same, with each time that can loosen a check as it would be if the profile did not give it. */
  usual: LinkSettings;
  endpoint: Endpoint;
  wiring: Wiring;
  /** The devices with a signal on it. */
  devices: Set<string>;
}

const typed = z.looseObject({ type: z.string() });

export function linkTypeOf(yaml: YamlFile, path: Path, written: Settings): LinkType {
  const { type } = yaml.parse(typed, written, path);
  return yaml.at([...path, 'type'], () => linkTypes.get(type));
}

/** `ofKind` has the settings that the kind of its device gives a link. */
export function compileLink(
  yaml: YamlFile,
  name: string,
  path: Path,
  written: Settings,
  ofKind: Settings,
  shared: Shared,
): ProfileLink {
  const type = linkTypeOf(yaml, path, written);
  const settings = yaml.parse(linkSchema(type), { ...ofKind, ...written }, path);
  const plain = Object.entries(written).filter(([key]) => !(key in LOOSENING));
  const usual = linkSchema(type).safeParse({ ...ofKind, ...Object.fromEntries(plain) }, { jitless: true });
  const locate = (file: string): string => (isAbsolute(file) ? file : join(dirname(yaml.file), file));
  return yaml.at(path, () => {
    const endpoint = type.medium.configure(settings, shared);
    const wiring = type.protocol.configure(settings, endpoint, locate, shared);
    return {
      name,
      path,
      type,
      settings,
      usual: usual.data ?? settings,
      endpoint: wiring.endpoint ?? endpoint,
      wiring,
      devices: new Set(),
    };
  });
}

/** Both links of a bridge know of it, though only one need name the other. */
export function pairBridges(yaml: YamlFile, links: Map<string, { path: Path; settings: Settings }>): void {
  for (const [name, { path, settings }] of links) {
    const { bridge } = settings;
    if (typeof bridge !== 'string') continue;
    yaml.at([...path, 'bridge'], () => {
      const other = links.get(bridge);
      if (!other || bridge === name)
        throw new InputError(
          unknown(
            'link',
            bridge,
            [...links.keys()].filter((one) => one !== name),
          ),
        );
      if ((other.settings.bridge ?? name) !== name)
        throw new InputError(`"${bridge}" is part of another bridge.`);
      const protocols = [linkTypeOf(yaml, path, settings), linkTypeOf(yaml, other.path, other.settings)].map(
        ({ protocol }) => protocol.name,
      );
      if (protocols[0] !== protocols[1]) throw new InputError(`it cannot join ${protocols.join(' to ')}.`);
      other.settings = { ...other.settings, bridge: name };
    });
  }
}

/** The names under which these links are locked. */
export function hardwareOf(links: Iterable<ProfileLink>): Promise<string[]> {
  const endpoints = [...links].map(({ endpoint }) => endpoint).filter(({ address }) => address !== undefined);
  return Promise.all(endpoints.map(async (endpoint) => (await endpoint.identify?.()) ?? endpoint.address!));
}
