// The shipped scenarios, one for each device that they run on.
import { loadProfile } from '../../dist/hardware-profiles/profile.js';
import { casesOf } from '../../dist/runner/cases.js';
import { catalogue, suites } from '../../dist/runner/catalogue.js';
import { readFeatures } from '../../dist/runner/features.js';
import { digestOf } from './mutants.js';

export const profile = await loadProfile('emulated');

const sources = readFeatures([...suites.values()]);

export const scenarios = casesOf(sources, profile, catalogue).map((item) => {
  const { file, line, devices } = item.plan;
  const steps = item.pickle.steps.map(({ text, argument }) => [text, argument]);
  return {
    item,
    key: digestOf(file, devices, steps),
    place: `${file}:${line} on ${devices.join(', ')}`,
    kinds: devices.map((name) => profile.devices.get(name).kind),
  };
});
