// The interface of the logic controller: signals, parameters and usual wiring.
import type { DeviceKind } from 'safeside';
import { controllerAddressing, neighbourAddressing } from '../plan/network.js';
import { TRIAL_LC, trialNetwork } from '../trial/site.js';
import { COMMANDING_ENDS, unitKind } from '../unit-kind.js';
import { defects } from './defects.js';
import { LogicController } from './reference.js';
import { fcWires, neighbourWires } from './wires.js';

export const NEIGHBOUR = 'LC2';

const network = trialNetwork();

export const nescsLc: DeviceKind = unitKind({
  name: 'nescs-lc',
  family: COMMANDING_ENDS,
  addressing: controllerAddressing(network, TRIAL_LC),
  wires: { ...fcWires(network, TRIAL_LC), ...neighbourWires(network, TRIAL_LC, NEIGHBOUR, 'neighbour') },
  ports: {
    neighbour: {
      link: { type: 'nescs' },
      protocol: 'nescs',
      usual: { paths: 2, ...neighbourAddressing(network, TRIAL_LC, NEIGHBOUR) },
    },
  },
  reference: LogicController,
  defects,
});
