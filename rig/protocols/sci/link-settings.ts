// The settings of a link that carries SCI.
import type { RastaSettings } from '../rasta/settings.js';
import type { Dialect } from './telegrams.js';

/** All that one end must know of a `rasta` link. */
export interface LinkSettings extends RastaSettings, Dialect {
  channels: number;
  /** SCI's names: the interlocking's, and that of each element that is not known by its own. */
  interlocking: string;
  names: Readonly<Record<string, string>>;
  /** The name under which an element's handshake runs, where that is not its own. */
  controllers: Readonly<Record<string, string>>;
  version: number;
}

export const sciNamesOf = (
  settings: LinkSettings,
  name: string,
): { element: string; controller?: string } => ({
  element: sciNameOf(settings, name),
  controller: Object.hasOwn(settings.controllers, name) ? settings.controllers[name] : undefined,
});

export const sciNameOf = ({ names }: LinkSettings, name: string): string =>
  Object.hasOwn(names, name) ? names[name]! : name;
