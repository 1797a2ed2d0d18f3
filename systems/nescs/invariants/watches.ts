// Starts all that holds a unit of any kind to its invariants.
import type { Rig, Simulation } from 'safeside';
import { LogicWatch } from '../logic/watch.js';
import { YardWatch } from '../yard/watch.js';
import { FieldWatch } from './field-watch.js';
import { UnitWatch } from './unit-watch.js';

export function watchUnit(rig: Rig, simulation: Simulation, name: string): UnitWatch {
  const watch = new UnitWatch(rig, simulation, name);
  const { kind } = rig.device(name);
  if (kind === 'nescs-lc') new LogicWatch(rig, watch);
  else if (kind === 'nescs-yard-processor') new YardWatch(rig, simulation, watch);
  else new FieldWatch(rig, simulation, watch);
  return watch;
}
