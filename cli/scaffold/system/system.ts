// All that this system adds to the rig. The example is a signalling relay with a front and a back contact.
import { defineSystem, fileBeside } from 'safeside';
import { model } from './exploration.js';
import { kind } from './interface.js';
import { steps } from './steps.js';

defineSystem({
  name: 'my-system',
  kinds: [kind],
  steps: [steps],
  invariants: {
    'my-system': [
      {
        name: 'Its two contacts are never made together',
        concern: 'safety',
        never: [
          ['front', true],
          ['back', true],
        ],
      },
      {
        name: 'With its coil on it is up',
        when: { held: ['coil', true], for: 'operate-time' },
        then: [['front', true]],
      },
      {
        name: 'With its coil off it is down',
        concern: 'safety',
        when: { held: ['coil', false], for: 'operate-time' },
        then: [['front', false]],
      },
    ],
  },
  models: [model],
  suites: [fileBeside(import.meta.url, 'features', 'my-system')],
});
