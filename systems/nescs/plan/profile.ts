// A profile for the units of a planned network.
import { isDeepStrictEqual } from 'node:util';
import { InputError, unknown, type Settings } from 'safeside';
import { areaOf } from '../logic/area.js';
import { fcWires, neighbourWires } from '../logic/wires.js';
import { TRIAL_LC, trialNetwork } from '../trial/site.js';
import { SERVICE_WIRES } from '../unit-kind.js';
import type { Wires } from '../wires.js';
import type { Definition } from './definition.js';
import {
  controllerAddressing,
  fcAddressing,
  fcsOf,
  neighbourAddressing,
  SERVICE_PARTNERS,
  type Network,
  type Socket,
} from './network.js';

const MOST_MODBUS_UNITS = 247;

/** The shipped suite knows one controller's signals: those of LC1 in the field trial. */
export function isTrialController(network: Network, name: string): boolean {
  return isDeepStrictEqual(areaOf(network, name), areaOf(trialNetwork(), TRIAL_LC));
}

/** For a controller without a kind, whose signals must be spelt out. */
function spelt(wires: Wires, link?: string): Settings {
  return Object.fromEntries(
    Object.entries(wires).map(([pin, { signal, wiring }]) => [
      pin,
      { link, direction: signal.direction, safe: signal.safe, ...wiring },
    ]),
  );
}

export function profileOf(
  network: Network,
  { fixtures }: Definition,
  { units = [], isEmulated = false }: { units?: readonly string[]; isEmulated?: boolean },
): Settings {
  const all = [...network.controllers, ...fcsOf(network)];
  const stray = units.find((name) => !all.some((one) => one.name === name));
  if (stray !== undefined)
    throw new InputError(
      `--unit: ${unknown(
        'unit',
        stray,
        all.map(({ name }) => name),
      )}`,
    );
  const isChosen = ({ name }: { name: string }): boolean => units.length === 0 || units.includes(name);
  const links: Record<string, Settings> = {};
  const devices: Record<string, Settings> = {};

  /** `own` are the sockets to which the unit sends, where it speaks first. */
  const link = (name: string, addressing: object, sockets: Socket[], own?: Socket[]): string => {
    const paths = sockets.map((socket, index) => ({ ...socket, 'local-port': own?.[index]!.port }));
    links[name] = { type: 'nescs', ...addressing, paths: isEmulated ? paths.length : paths };
    return name;
  };
  const common = (unit: (typeof all)[number]): { service: string; fixture?: Settings } => {
    const service = link(`${unit.name}-service`, { id: unit.id, partners: SERVICE_PARTNERS }, [unit.service]);
    const number = all.indexOf(unit) + 1;
    if (!fixtures || isEmulated || number > MOST_MODBUS_UNITS) return { service };
    links.fixtures = { type: 'modbus-tcp', ...fixtures, poll: '10 ms' };
    return { service, fixture: { link: 'fixtures', unit: number } };
  };

  for (const controller of network.controllers.filter(isChosen)) {
    const { name, paths, neighbours } = controller;
    const hasKind = isTrialController(network, name);
    if (isEmulated && !hasKind) {
      if (units.length > 0)
        throw new InputError(
          `--unit: only a controller like ${TRIAL_LC} of the field trial can be emulated.`,
        );
      continue;
    }
    const main = link(name, controllerAddressing(network, name), paths, fcsOf(network, name)[0]!.paths);
    const { service, fixture } = common(controller);
    const others = Object.entries(neighbours).map(([other, sockets]) => {
      const theirs = network.controllers.find((one) => one.name === other)!.neighbours[name];
      return [
        other,
        link(`${name}-${other}`, neighbourAddressing(network, name, other), sockets, theirs),
      ] as const;
    });
    devices[name] = hasKind
      ? {
          kind: 'nescs-lc',
          emulated: isEmulated || undefined,
          link: main,
          ports: { service, neighbour: others[0]![1] },
          fixture,
        }
      : {
          link: main,
          signals: Object.assign(
            spelt(fcWires(network, name)),
            ...others.map(([other, own]) => spelt(neighbourWires(network, name, other), own)),
            spelt(SERVICE_WIRES, service),
          ) as Settings,
        };
  }
  for (const fc of fcsOf(network).filter(isChosen)) {
    const main = link(fc.name, fcAddressing(network, fc), fc.paths);
    const { service, fixture } = common(fc);
    const kind = fc.sort === 'signal' ? 'nescs-fc' : 'nescs-interface-fc';
    devices[fc.name] = { kind, emulated: isEmulated || undefined, link: main, ports: { service }, fixture };
  }
  return { version: 1, name: network.name, emulation: isEmulated ? 'loopback' : undefined, links, devices };
}
