// A train's reader of transponders.
import { defineSystem, packageFile } from 'safeside';
import { readerCoupling } from './coupling.js';
import { transponderReader as atBench } from './exploration.js';
import { transponderReader } from './interface.js';
import { invariants } from './invariants.js';
import { steps } from './steps.js';

defineSystem({
  name: 'transponder-reader',
  title: 'Transponder reader',
  steps: [steps],
  kinds: [transponderReader],
  couplings: { readers: readerCoupling },
  invariants: { 'transponder-reader': invariants },
  models: [atBench],
  suites: [packageFile('features', 'transponder-reader')],
});
