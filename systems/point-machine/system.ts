// A point machine with detection and locking.
import { defineSystem, packageFile } from 'safeside';
import { pointsCoupling } from './coupling.js';
import { pointMachine as atBench, pointsInLine } from './exploration.js';
import { pointMachine } from './interface.js';
import { invariants } from './invariants.js';
import { steps } from './steps.js';

defineSystem({
  name: 'point-machine',
  title: 'Point machine',
  steps: [steps],
  kinds: [pointMachine],
  couplings: { points: pointsCoupling },
  invariants: { 'point-machine': invariants },
  models: [atBench, pointsInLine],
  suites: [packageFile('features', 'point-machine')],
});
