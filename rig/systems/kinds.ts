import type { DeviceKind } from '../core/device-kind.js';
import { Registry } from '../core/registry.js';
import { pointMachine } from './point-machine/interface.js';

export const kinds = new Registry<DeviceKind>('kind', [pointMachine]);

/** Adds a kind of device, which profiles can then name in `kind` and features in `@needs`. */
export function defineKind(kind: DeviceKind): void {
  kinds.add(kind);
}
