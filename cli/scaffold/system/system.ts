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
    ],
  },
  models: [model],
  suites: [fileBeside(import.meta.url, 'features', 'my-system')],
});
