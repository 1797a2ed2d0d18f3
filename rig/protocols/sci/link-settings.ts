// The settings of a link that carries SCI.
import type { RastaSettings } from '../rasta/settings.js';
import type { Dialect } from './telegrams.js';

/** All that one end must know of a `rasta` link. */
export interface LinkSettings extends RastaSettings, Dialect {
  channels: number;
  /** SCI's names: the interlocking's, and that of each element that is not known by its own. */
  interlocking: string;
  names: Readonly<Record<string, string>>;
  version: number;
}

export const sciNameOf = ({ names }: LinkSettings, name: string): string =>
  Object.hasOwn(names, name) ? names[name]! : name;
