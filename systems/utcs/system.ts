// Unified train control: a centre that gives trains their paths.
import { defineSystem, packageFile } from 'safeside';
import { utcsCentre } from './centre/interface.js';
import { utcsCentre as model } from './exploration.js';
import { steps as pathsSteps } from './steps/paths.js';
import { steps as networkSteps } from './steps/network.js';
import { steps as limitsSteps } from './steps/stamps.js';
import { steps as trafficSteps } from './steps/traffic.js';

defineSystem({
  name: 'utcs',
  title: 'UTCS',
  uses: ['supervision', 'digital-atc'],
  steps: [pathsSteps, networkSteps, limitsSteps, trafficSteps],
  kinds: [utcsCentre],
  models: [model],
  suites: [packageFile('features', 'utcs')],
});
