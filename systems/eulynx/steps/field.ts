// Steps of RaSTA and SCI: an interlocking over SCI.
import { stepGroup, type State } from 'safeside';
import type { Sort } from '../field.js';
import { FieldSimulator } from './field-simulator.js';

export const steps = stepGroup('An interlocking over SCI');
const { Given, Then } = steps;

Given(
  '{string} controls the {element} {string} over SCI',
  "The rig plays its object controller toward that device. The line's own interlocking no longer works it.",
  (rig, device: string, sort: Sort, name: string) => rig.use(FieldSimulator).play(device, sort, name),
);

Given(
  '{string} controls the whole line over SCI',
  'The same for all points, signals and blocks, over one connection.',
  (rig, device: string) => {
    const { points, signals, blocks } = rig.line.railway.line;
    for (const [sort, all] of [
      ['points', points],
      ['signal', signals],
      ['block', blocks],
    ] as const)
      for (const { name } of all) rig.use(FieldSimulator).play(device, sort, name);
  },
);

Then(
  'every such element is initialised within {duration}',
  'Each has had its version checked and its status asked for.',
  (rig, duration: string) =>
    rig.within(duration, ...rig.use(FieldSimulator).uninitialised.map((signal): State => [signal, 'none'])),
);
