import type { DeviceKind } from '../core/device-kind.js';
import { Registry } from '../core/registry.js';
import { protectionUnits } from './atp/unit/interface.js';
import { delayStandard } from './delay-standard/interface.js';
import { logicController } from './digital-atc/logic-controller/interface.js';
import { onBoardUnit } from './digital-atc/on-board-unit/interface.js';
import { transceiver } from './digital-atc/transceiver/interface.js';
import { eulynxKinds } from './eulynx/interface.js';
import { levelCrossing } from './level-crossing/interface.js';
import { boundaryFc, interfaceFc, signalFc } from './nescs/field/interface.js';
import { nescsLc } from './nescs/logic/interface.js';
import { yardProcessor } from './nescs/yard/interface.js';
import { pointMachine } from './point-machine/interface.js';
import { mpu, tpu } from './tis/unit/interface.js';
import { trackCircuit } from './track-circuit/interface.js';
import { transponderReader } from './transponder-reader/interface.js';
import { utcsCentre } from './utcs/centre/interface.js';

export const kinds = new Registry<DeviceKind>('kind', [
  delayStandard,
  pointMachine,
  trackCircuit,
  transponderReader,
  levelCrossing,
  logicController,
  transceiver,
  onBoardUnit,
  nescsLc,
  signalFc,
  interfaceFc,
  boundaryFc,
  yardProcessor,
  mpu,
  tpu,
  ...protectionUnits,
  utcsCentre,
  ...eulynxKinds,
]);

/** The kinds that a `@needs` tag stands for: the one of that name, or those of that family. */
export function kindsNamed(name: string): DeviceKind[] {
  const family = kinds.all().filter(({ families }) => families?.includes(name));
  return family.length > 0 ? family : [kinds.get(name)];
}

/** Adds a kind of device, which profiles can then name in `kind` and features in `@needs`. */
export function defineKind(kind: DeviceKind): void {
  kinds.add(kind);
}
