// The site of the field trial.
import { fileBeside } from 'safeside';
import { readDefinition } from '../plan/definition.js';
import { planNetwork, type Network } from '../plan/network.js';

export const TRIAL_DEFINITION = fileBeside(import.meta.url, 'system.yaml');

/** The units of the field trial that a device under test is set up as. */
export const TRIAL_LC = 'LC1';
export const TRIAL_FC = 'O1';
export const TRIAL_INTERFACE = 'OH';

let network: Network | undefined;

export const trialNetwork = (): Network => (network ??= planNetwork(readDefinition(TRIAL_DEFINITION)));
