// The interface of the logic controller: signals, parameters and usual wiring, which follow from its site.
import type { DeviceKind, Emulation } from 'safeside';
import { COMMANDING_PARAMETERS } from '../commanding-end.js';
import { readDefinition } from '../plan/definition.js';
import { controllerAddressing, neighbourAddressing, planNetwork } from '../plan/network.js';
import { COMMANDING_ENDS, unitKind } from '../unit-kind.js';
import { partnerWires, type Wires } from '../wires.js';
import { defects } from './defects.js';
import { LogicController } from './reference.js';
import { Site, siteOf } from './site.js';

/** Only the tracks that cross between the two have signals, each in the one direction in which it is told of. */
function neighbourWires(site: Site, other: string): Wires {
  const keeps = (field: string, isSent: boolean): boolean =>
    site.posts.some(
      ({ track, ahead, rear }) => field.endsWith(`-${track}`) && (isSent ? ahead.name : rear) === other,
    );
  return partnerWires(other, 'neighbour', { port: site.portOf(other), keeps });
}

function kindOn(site: Site): DeviceKind {
  const { network, controller, fcs, neighbours } = site;
  const placed = (Device: Emulation): Emulation =>
    class extends (Device as typeof LogicController) {
      override area = site.posts;
    };
  return unitKind({
    name: 'nescs-lc',
    family: COMMANDING_ENDS,
    addressing: controllerAddressing(network, controller),
    wires: Object.assign(
      {},
      ...fcs.map(({ name }) => partnerWires(name, 'field')),
      ...neighbours.map((other) => neighbourWires(site, other)),
    ) as Wires,
    ports: Object.fromEntries(
      neighbours.map((other) => [
        site.portOf(other),
        {
          link: { type: 'nescs' },
          protocol: 'nescs',
          usual: { paths: 2, ...neighbourAddressing(network, controller, other) },
        },
      ]),
    ),
    parameters: COMMANDING_PARAMETERS,
    reference: placed(LogicController),
    defects: Object.fromEntries(
      Object.entries(defects).map(([name, one]) => [name, { ...one, device: placed(one.device) }]),
    ),
  });
}

export const nescsLc: DeviceKind = {
  ...kindOn(siteOf()),
  reference: LogicController,
  defects,
  onSite(file, device) {
    const site = new Site(planNetwork(readDefinition(file)), device);
    return { ...kindOn(site), site };
  },
};
