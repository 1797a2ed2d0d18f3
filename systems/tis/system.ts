// A train information system: a processing unit in each car, on a double ring.
import { defineSystem, packageFile } from 'safeside';
import { commands } from './commands.js';
import { tisUnit } from './exploration.js';
import { mpu, tpu } from './unit/interface.js';
import { steps as trainSteps } from './steps/train.js';
import { steps as masterSteps } from './steps/master.js';
import { steps as slaveSteps } from './steps/slave.js';
import { steps as commandSteps } from './steps/commands.js';
import { steps as changeSteps } from './steps/changes.js';
import { steps as bypassSteps } from './steps/bypass.js';
import { steps as tasksSteps } from './steps/tasks.js';
import { steps as cardSteps } from './steps/card.js';
import { steps as panelSteps } from './steps/panel.js';
import { steps as deadlineSteps } from './steps/deadline.js';

defineSystem({
  name: 'tis',
  title: 'Train information system',
  steps: [
    trainSteps,
    masterSteps,
    slaveSteps,
    commandSteps,
    bypassSteps,
    tasksSteps,
    changeSteps,
    cardSteps,
    panelSteps,
    deadlineSteps,
  ],
  kinds: [mpu, tpu],
  models: [tisUnit],
  commands,
  suites: [packageFile('features', 'tis')],
});
