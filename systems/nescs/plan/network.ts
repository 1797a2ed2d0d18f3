// The network definition: every ID, address and port, from the system definition alone.
import type { Addressing } from '../link/datagrams.js';
import { MOST_CONTROLLERS, type Definition, type PlacedUnit } from './definition.js';

export const NETWORK_FORMAT = 1;
/** The light that each splitter takes leaves too little for a fifth. */
export const FCS_PER_OPTICAL_PATH = 4;

export const SERVICE_PARTNERS: Addressing['partners'] = {
  monitor: { id: 0xff01, plays: 'monitor' },
  control: { id: 0xff02, plays: 'control' },
  terminal: { id: 0xff03, plays: 'terminal' },
};

const SERVICE_PORT = 50_000;
const CONTROLLER_PORT = 50_000;
const NEIGHBOUR_PORT = 40_000;
const NEIGHBOUR_SUBNET = 250;
const FIRST_FC_HOST = 10;

export interface Socket {
  host: string;
  port: number;
}

interface Node {
  name: string;
  id: number;
  /** Of side a and side b. */
  hosts: string[];
  /** Where it listens on the paths 1 to 4. */
  paths: Socket[];
  service: Socket;
}

export interface PlannedFc extends Node, PlacedUnit {
  opticalPath: string;
}

export interface PlannedController extends Node {
  /** Where it listens to each neighbour, on their two paths. */
  neighbours: Record<string, Socket[]>;
}

export interface Network {
  format: number;
  name: string;
  servers: { name: string; id: number; host: string }[];
  controllers: PlannedController[];
  tracks: { name: string; units: PlannedFc[] }[];
}

export const fcsOf = ({ tracks }: Network, controller?: string): PlannedFc[] =>
  tracks
    .flatMap(({ units }) => units)
    .filter((fc) => (controller ?? fc.controller) === fc.controller)
    .sort((a, b) => a.id - b.id);

export function planNetwork({ name, prefix, controllers, tracks }: Definition): Network {
  const numberOf = (controller: string): number => controllers.indexOf(controller) + 1;
  // Each controller has one subnet for each side. A path joins one side of it to one side of an FC.
  const nodeOf = (
    number: number,
    host: number,
    sides: number[],
    firstPort: number,
  ): Omit<Node, 'name' | 'id'> => {
    const hosts = [0, 1].map((side) => `${prefix}.${2 * number + side}.${host}`);
    return {
      hosts,
      paths: sides.map((side, index) => ({ host: hosts[side]!, port: firstPort + index + 1 })),
      service: { host: hosts[0]!, port: SERVICE_PORT },
    };
  };

  const planFc = (unit: PlacedUnit): PlannedFc => {
    const number = numberOf(unit.controller);
    const along = tracks
      .flatMap(({ units }) => units)
      .filter(({ controller }) => controller === unit.controller);
    const index = along.sort((a, b) => a.atM - b.atM).indexOf(unit);
    return {
      ...unit,
      id: 256 * number + index + 1,
      opticalPath: `${unit.controller}-${Math.floor(index / FCS_PER_OPTICAL_PATH) + 1}`,
      ...nodeOf(number, FIRST_FC_HOST + index + 1, [0, 1, 0, 1], CONTROLLER_PORT + 10 * number),
    };
  };

  const planController = (own: string): PlannedController => {
    const number = numberOf(own);
    const adjacent = controllers.filter(
      (other) =>
        other !== own &&
        tracks.some(({ units }) =>
          units.some(
            ({ controller }, at) =>
              controller === own && [units[at - 1], units[at + 1]].some((one) => one?.controller === other),
          ),
        ),
    );
    const socketsFor = (other: string): Socket[] =>
      [0, 1].map((side) => ({
        host: `${prefix}.${NEIGHBOUR_SUBNET + side}.${number}`,
        port: NEIGHBOUR_PORT + 2 * (MOST_CONTROLLERS * number + numberOf(other)) + side,
      }));
    return {
      name: own,
      id: number,
      ...nodeOf(number, 1, [0, 0, 1, 1], CONTROLLER_PORT),
      neighbours: Object.fromEntries(adjacent.map((other) => [other, socketsFor(other)])),
    };
  };

  return {
    format: NETWORK_FORMAT,
    name,
    servers: Object.entries(SERVICE_PARTNERS).map(([name, { id }], index) => ({
      name,
      id,
      host: `${prefix}.0.${index + 1}`,
    })),
    controllers: controllers.map(planController),
    tracks: tracks.map(({ name, units }) => ({ name, units: units.map(planFc) })),
  };
}

const idOf = ({ controllers }: Network, name: string): number =>
  controllers.find((one) => one.name === name)!.id;

export const fcAddressing = (network: Network, { id, controller }: PlannedFc): Addressing => ({
  id,
  partners: { controller: { id: idOf(network, controller), plays: 'controller' } },
});

export const controllerAddressing = (network: Network, name: string): Addressing => ({
  id: idOf(network, name),
  partners: Object.fromEntries(fcsOf(network, name).map((fc) => [fc.name, { id: fc.id, plays: 'field' }])),
});

export const neighbourAddressing = (network: Network, name: string, other: string): Addressing => ({
  id: idOf(network, name),
  partners: { [other]: { id: idOf(network, other), plays: 'neighbour' } },
});
