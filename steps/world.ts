// The rig as plain Cucumber steps get it.
import type { IWorld } from '@cucumber/cucumber';
import type { Rig } from './rig.js';

/** `this` in a plain Cucumber step or hook. The rig lasts for one scenario. */
export interface World extends IWorld {
  rig: Rig;
}
