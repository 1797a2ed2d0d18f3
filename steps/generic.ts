// Adds the steps that belong to no system, and lists those of the shipped systems without loading them.
import { unloaded } from '../rig/core/shipped-systems.js';
import { addSteps, addUnloadedSteps, GENERIC } from './define.js';
import { steps as faults } from './vocabulary/faults.js';
import { steps as line } from './vocabulary/line.js';
import { steps as measuring } from './vocabulary/measuring.js';
import { steps as signals } from './vocabulary/signals.js';
import { steps as trains } from './vocabulary/trains.js';

addSteps([signals, faults, measuring, line, trains], GENERIC);
for (const system of unloaded.values()) addUnloadedSteps(system);
