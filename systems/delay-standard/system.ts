// A device with known delays, against which the rig is qualified.
import { defineSystem } from 'safeside';
import { delayStandard } from './interface.js';

defineSystem({
  name: 'delay-standard',
  kinds: [delayStandard],
});
