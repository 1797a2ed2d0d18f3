import type { Model } from './model.js';
import { logicController, transceiver } from './models/atc-ground.js';
import { onBoardUnit } from './models/atc-on-board.js';
import { coilUnits } from './models/atp-coils.js';
import { speedUnits } from './models/atp-speeds.js';
import { levelCrossing } from './models/level-crossing.js';
import { nescsLogic, nescsSignal } from './models/nescs-signalling.js';
import { nescsUnit } from './models/nescs-unit.js';
import { pointMachine } from './models/point-machine.js';
import { rastaPeer } from './models/rasta.js';
import { sciElement, sciInterlocking, sciSection, sciSignal } from './models/sci.js';
import { tisUnit } from './models/tis.js';
import { trackCircuit } from './models/track-circuit.js';
import { crossingInLine, pointsInLine, trackInLine } from './models/traffic.js';
import { transponderReader } from './models/transponder-reader.js';
import { utcsCentre } from './models/utcs.js';

export const models: readonly Model[] = [
  pointMachine,
  pointsInLine,
  trackCircuit,
  trackInLine,
  transponderReader,
  levelCrossing,
  crossingInLine,
  logicController,
  transceiver,
  onBoardUnit,
  nescsUnit,
  nescsSignal,
  nescsLogic,
  tisUnit,
  coilUnits,
  speedUnits,
  utcsCentre,
  rastaPeer,
  sciElement,
  sciSection,
  sciSignal,
  sciInterlocking,
];
