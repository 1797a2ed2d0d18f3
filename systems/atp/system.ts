// The family of train protection systems, from AWS to ETCS.
import { defineSystem, packageFile } from 'safeside';
import { coilUnits } from './exploration/coils.js';
import { speedUnits } from './exploration/speeds.js';
import { invariantsOf } from './invariants/invariants.js';
import { systems } from './systems.js';
import { protectionUnits } from './unit/interface.js';
import { steps as standSteps } from './steps/stand.js';
import { steps as responsesSteps } from './steps/responses.js';
import { steps as lineSteps } from './steps/line.js';
import { steps as comparisonSteps } from './steps/comparison.js';

defineSystem({
  name: 'atp',
  title: 'Train protection',
  uses: ['supervision', 'digital-atc', 'utcs'],
  steps: [standSteps, responsesSteps, lineSteps, comparisonSteps],
  kinds: protectionUnits,
  invariants: Object.fromEntries(systems.map((system) => [system.name, invariantsOf(system)])),
  models: [coilUnits, speedUnits],
  suites: [packageFile('features', 'atp')],
});
