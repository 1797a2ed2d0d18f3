import { defineStep } from 'safeside';

defineStep({
  pattern: 'the motor of {string} is at rest',
  action: (rig, device: string) => rig.stays(`${device}.current`, 'at most 0.05 A', '500 ms'),
});
