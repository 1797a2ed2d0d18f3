// The kinds of device that profiles and `@needs` tags can name.
import type { DeviceKind } from '../core/device-kind.js';
import { InputError, unknown } from '../core/input-error.js';
import { Registry } from '../core/registry.js';
import { unloaded } from '../core/shipped-systems.js';

export const kinds = new Registry<DeviceKind>('kind', []);

/** The kinds that a `@needs` tag stands for: the one of that name, or those of that family. They may not be loaded. */
export function kindsNamed(name: string): string[] {
  const all = [...[...unloaded.values()].flatMap((system) => system.kinds), ...kinds.all()];
  const family = all.filter(({ families }) => families?.includes(name)).map((kind) => kind.name);
  // A family that is named after one of its kinds has that kind first, whichever was loaded first.
  if (family.length > 0)
    return family.sort((a, b) => Number(b === name) - Number(a === name) || (a < b ? -1 : 1));
  const names = all.map((kind) => kind.name);
  if (!names.includes(name)) throw new InputError(unknown('kind', name, names));
  return [name];
}

/** Adds a kind of device, which profiles can then name in `kind` and features in `@needs`. */
export function defineKind(kind: DeviceKind): void {
  kinds.add(kind);
}
