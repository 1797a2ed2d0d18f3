// A level crossing with lights and barriers.
import { defineSystem, packageFile } from 'safeside';
import { crossingCoupling } from './coupling.js';
import { crossingInLine, levelCrossing as atBench } from './exploration.js';
import { levelCrossing } from './interface.js';
import { invariants } from './invariants.js';
import { steps } from './steps.js';

defineSystem({
  name: 'level-crossing',
  title: 'Level crossing',
  steps: [steps],
  kinds: [levelCrossing],
  couplings: { crossings: crossingCoupling },
  invariants: { 'level-crossing': invariants },
  models: [atBench, crossingInLine],
  suites: [packageFile('features', 'level-crossing')],
});
