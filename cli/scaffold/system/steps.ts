// The system's own words. A step says what to check, and the rig decides.
import { namesOfKind, stepGroup } from 'safeside';

export const steps = stepGroup('my-system');
const { Given, When, Then } = steps;
const { signal, limit } = namesOfKind('my-system');

Given('the relay is down', 'Waits for its back contact.', (rig) => rig.waitUntil(signal('back'), true));

When('its coil is switched {word}', '`on` or `off`.', (rig, state: string) => rig.set(signal('coil'), state));

Then(
  'its {word} contact closes in time',
  '`front` or `back`, within the operate time.',
  (rig, contact: string) => rig.becomes(signal(contact), true, limit('operate-time')),
);
