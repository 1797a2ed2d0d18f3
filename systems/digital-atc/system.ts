// Digital ATC and DS-ATC: logic controller, transceiver and on-board unit.
import { defineSystem, packageFile } from 'safeside';
import { commands } from './commands/commands.js';
import { logicController as controllerModel, transceiver as transceiverModel } from './exploration/ground.js';
import { onBoardUnit as onBoardModel } from './exploration/on-board.js';
import { logicController } from './logic-controller/interface.js';
import { onBoardUnit } from './on-board-unit/interface.js';
import { invariants as onBoardInvariants } from './on-board-unit/invariants.js';
import { transceiver } from './transceiver/interface.js';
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
    logicControllerSteps,
    transceiverSteps,
  ],
  kinds: [logicController, transceiver, onBoardUnit],
  invariants: { 'atc-on-board': onBoardInvariants },
  models: [controllerModel, transceiverModel, onBoardModel],
  commands,
  suites: [packageFile('features', 'digital-atc'), packageFile('features', 'ds-atc')],
});
