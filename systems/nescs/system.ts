// Network-based signalling: logic controllers, field controllers and a yard processor.
import { defineSystem, packageFile } from 'safeside';
import { nescsSignal } from './exploration/signalling.js';
import { nescsUnit } from './exploration/unit.js';
import { boundaryFc, interfaceFc, signalFc } from './field/interface.js';
import { invariants } from './invariants/wires.js';
import { nescsLink } from './link/protocol.js';
import { nescsLogic } from './logic/exploration.js';
import { nescsLc } from './logic/interface.js';
import { commands } from './plan/command.js';
import { yardProcessor } from './yard/interface.js';
import { steps as transmissionSteps } from './steps/transmission.js';
import { steps as serviceSteps } from './steps/service.js';
import { steps as monitoringSteps } from './steps/monitoring.js';
import { steps as limitSteps } from './steps/limits.js';
import { steps as sweepSteps } from './steps/sweeps.js';
import { steps as boundarySteps } from './steps/boundary.js';
import { steps as fieldSteps } from './steps/field.js';
import { steps as temperatureSteps } from './steps/temperature.js';
import { steps as logicSteps } from './steps/logic.js';
import { steps as areaSteps } from './steps/area.js';
import { steps as yardSteps } from './steps/yard.js';
import { steps as pairSteps } from './steps/pair.js';
import { steps as planSteps } from './steps/plan.js';
import { steps as trialSteps } from './steps/trial.js';

defineSystem({
  name: 'nescs',
  title: 'NESCS',
  steps: [
    transmissionSteps,
    serviceSteps,
    monitoringSteps,
    fieldSteps,
    limitSteps,
    sweepSteps,
    boundarySteps,
    temperatureSteps,
    logicSteps,
    areaSteps,
    yardSteps,
    pairSteps,
    planSteps,
    trialSteps,
  ],
  kinds: [nescsLc, signalFc, interfaceFc, boundaryFc, yardProcessor],
  invariants,
  linkTypes: [nescsLink],
  models: [nescsUnit, nescsSignal, nescsLogic],
  commands,
  suites: [packageFile('features', 'nescs')],
});
