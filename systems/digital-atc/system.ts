// Digital ATC and DS-ATC: logic controller, transceiver and on-board unit.
import { defineSystem, packageFile } from 'safeside';
import { commands } from './commands/commands.js';
import { logicController as controllerModel, transceiver as transceiverModel } from './exploration/ground.js';
import { onBoardUnit as onBoardModel } from './exploration/on-board.js';
import { logicController } from './logic-controller/interface.js';
import { ControllerWatch, invariants as controllerInvariants } from './logic-controller/watch.js';
import { onBoardUnit } from './on-board-unit/interface.js';
import { invariants as onBoardInvariants } from './on-board-unit/invariants.js';
import { transceiver } from './transceiver/interface.js';
import { TransceiverWatch } from './transceiver/watch.js';
import { steps as lineSteps } from './steps/line.js';
import { steps as headwaySteps } from './steps/headway.js';
import { steps as databasesSteps } from './steps/databases.js';
import { steps as messagesSteps } from './steps/messages.js';
import { steps as onBoardUnitSteps } from './steps/on-board-unit.js';
import { steps as causesSteps } from './steps/causes.js';
import { steps as placesSteps } from './steps/places.js';
import { steps as recorderSteps } from './steps/recorder.js';
import { steps as logicControllerSteps } from './steps/logic-controller.js';
import { steps as transceiverSteps } from './steps/transceiver.js';
import { steps as areaSteps } from './steps/area.js';
import { steps as ordersSteps } from './steps/orders.js';

defineSystem({
  name: 'digital-atc',
  title: 'Digital ATC and DS-ATC',
  uses: ['supervision'],
  steps: [
    lineSteps,
    headwaySteps,
    databasesSteps,
    messagesSteps,
    onBoardUnitSteps,
    causesSteps,
    placesSteps,
    recorderSteps,
    areaSteps,
    logicControllerSteps,
    ordersSteps,
    transceiverSteps,
  ],
  kinds: [logicController, transceiver, onBoardUnit],
  invariants: { 'atc-on-board': onBoardInvariants, 'atc-logic-controller': controllerInvariants },
  watchers: {
    'atc-logic-controller': (rig, simulation, device) => void new ControllerWatch(rig, simulation, device),
    'atc-transceiver': (rig, simulation, device) => void new TransceiverWatch(rig, simulation, device),
  },
  models: [controllerModel, transceiverModel, onBoardModel],
  commands,
  suites: [packageFile('features', 'digital-atc'), packageFile('features', 'ds-atc')],
});
