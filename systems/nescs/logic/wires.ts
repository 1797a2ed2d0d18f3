// The signals between a logic controller and its partners.
import { fcsOf, type Network } from '../plan/network.js';
import { partnerWires, type Wires } from '../wires.js';
import { areaOf } from './area.js';

export const fcWires = (network: Network, controller: string): Wires =>
  Object.assign({}, ...fcsOf(network, controller).map(({ name }) => partnerWires(name, 'field'))) as Wires;

/** Only the tracks that cross between the two have signals, each in the one direction in which it is told of. */
export function neighbourWires(network: Network, controller: string, other: string, port?: string): Wires {
  const area = areaOf(network, controller);
  const keeps = (field: string, isSent: boolean): boolean =>
    area.some(
      ({ track, ahead, rear }) => field.endsWith(`-${track}`) && (isSent ? ahead.name : rear) === other,
    );
  return partnerWires(other, 'neighbour', { port, keeps });
}
