import { z } from 'zod';
import type { Endpoint, LinkType, Wiring } from '../adapters/link-type.js';
import { linkTypes } from '../adapters/link-types.js';
import type { Settings } from '../rig/core/device-kind.js';
import type { Path, YamlFile } from '../rig/core/yaml-file.js';
import { linkSchema, type LinkSettings } from './schema.js';

/** A link as the profile describes it. */
export interface ProfileLink {
  name: string;
  path: Path;
  type: LinkType;
  settings: LinkSettings;
  endpoint: Endpoint;
  wiring: Wiring;
  /** The devices with a signal on it. */
  devices: Set<string>;
}

export function linkTypeOf(yaml: YamlFile, path: Path, written: Settings): LinkType {
  const { type } = yaml.parse(z.looseObject({ type: z.string() }), written, path);
  return yaml.at([...path, 'type'], () => linkTypes.get(type));
}

export function compileLink(yaml: YamlFile, name: string, path: Path, written: Settings): ProfileLink {
  const type = linkTypeOf(yaml, path, written);
  const settings = yaml.parse(linkSchema(type), written, path);
  return yaml.at(path, () => {
    const endpoint = type.medium.configure(settings);
    return {
      name,
      path,
      type,
      settings,
      endpoint,
      wiring: type.protocol.configure(settings, endpoint),
      devices: new Set(),
    };
  });
}
