// A profile for the units of a planned network.
import { isDeepStrictEqual } from 'node:util';
import { InputError, unknown, type Settings } from 'safeside';
import { areaOf } from '../logic/area.js';
import { Site, siteOf } from '../logic/site.js';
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

/** Such a controller needs no `site`, and the worked examples of the suite apply to it. */
const isTrialController = (network: Network, name: string): boolean =>
  isDeepStrictEqual(areaOf(network, name), siteOf().posts);

/** `site` is the system definition's file, as the profile is to name it. */
export function profileOf(
  network: Network,
  { fixtures }: Definition,
  { site, units = [], isEmulated = false }: { site: string; units?: readonly string[]; isEmulated?: boolean },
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
    const main = link(name, controllerAddressing(network, name), paths, fcsOf(network, name)[0]!.paths);
    const { service, fixture } = common(controller);
    const own = new Site(network, name);
    const others = Object.entries(neighbours).map(([other, sockets]) => {
      const theirs = network.controllers.find((one) => one.name === other)!.neighbours[name];
      const addressing = neighbourAddressing(network, name, other);
      return [own.portOf(other), link(`${name}-${other}`, addressing, sockets, theirs)] as const;
    });
    devices[name] = {
      kind: 'nescs-lc',
      site: isTrialController(network, name) ? undefined : site,
      emulated: isEmulated || undefined,
      link: main,
      ports: { service, ...Object.fromEntries(others) },
      fixture,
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
