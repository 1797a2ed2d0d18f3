// The receiver of a track circuit.
import { defineSystem, packageFile } from 'safeside';
import { blockCoupling } from './coupling.js';
import { trackCircuit as atBench, trackInLine } from './exploration.js';
import { trackCircuit } from './interface.js';
import { invariants } from './invariants.js';
import { steps } from './steps.js';

defineSystem({
  name: 'track-circuit',
  title: 'Track circuit',
  steps: [steps],
  kinds: [trackCircuit],
  couplings: { blocks: blockCoupling },
  invariants: { 'track-circuit': invariants },
  models: [atBench, trackInLine],
  suites: [packageFile('features', 'track-circuit')],
});
