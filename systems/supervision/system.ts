// What the on-board systems share: odometer, patterns, speed steps, brake control and voter.
import { defineSystem } from 'safeside';

defineSystem({
  name: 'supervision',
});
