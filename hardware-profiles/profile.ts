// Reads and checks a hardware profile.
import { existsSync, readdirSync, statSync } from 'node:fs';
import { basename, dirname, extname, isAbsolute, join, resolve } from 'node:path';
import type { BenchPlan } from '../rig/core/bench.js';
import { collectProblems, InputError, unknown } from '../rig/core/input-error.js';
import type { Loosened } from '../rig/core/journal/journal.js';
import { packageFile } from '../rig/core/files/package-files.js';
import { YamlFile } from '../rig/core/files/yaml-file.js';
import { kinds } from '../rig/device/kinds.js';
import { loadSystemsWith } from '../rig/core/shipped-systems.js';
import { SORTS } from '../rig/line/loop/couplings.js';
import { addIdentity, compileDevice, type DeviceEntry, type ProfileDevice } from './devices.js';
import { compileSignals, setAllowedGaps } from './device-signals.js';
import { readIoList } from './io-list.js';
import { compileLines } from './lines.js';
import { compileLink, linkTypeOf, pairBridges, type ProfileLink } from './links.js';
import { loosenedOf, loosenedOfLink } from './loosened.js';
import {
  commonLinkKeys,
  profileOutline,
  USUAL_HUNG_AFTER_MS,
  type DeviceOutline,
  type ProfileOutline,
} from './schema.js';
import { importUserModule } from './user-module.js';

/** A user's requirements, and which of their columns has the id and which the wording. */
export interface CatalogueFile {
  file: string;
  sheet?: string;
  id?: string;
  text?: string;
}

/** A checked profile. Making one touches no hardware. */
export interface Profile extends BenchPlan, Pick<ProfileOutline, 'description' | 'instruments' | 'report'> {
  file: string;
  placeOf: YamlFile['placeOf'];
  catalogues: CatalogueFile[];
  settleMs: number;
  hungAfterMs: number;
  loosened: Loosened[];
  cautions: string[];
  devices: ReadonlyMap<string, ProfileDevice>;
  wired: ReadonlyMap<string, ProfileLink>;
  /** The links on which every device is emulated. */
  emulatedLinks: ProfileLink[];
  /** Whether emulated devices run in this process, behind links in memory. */
  isInProcess: boolean;
}

/** Takes a file, or the name of a shipped profile. */
export function findProfile(nameOrFile: string): string {
  if (existsSync(nameOrFile) && statSync(nameOrFile).isFile()) return nameOrFile;
  const folder = packageFile('hardware-profiles');
  const shipped = readdirSync(folder).flatMap((file) =>
    extname(file) === '.yaml' ? basename(file, '.yaml') : [],
  );
  if (shipped.includes(nameOrFile)) return resolve(folder, `${nameOrFile}.yaml`);
  if (/[./\\]/.test(nameOrFile)) throw new InputError('there is no such profile file.', { file: nameOrFile });
  throw new InputError(unknown('profile', nameOrFile, shipped));
}

function kindOf(yaml: YamlFile, name: string, { kind, site }: DeviceOutline): DeviceEntry['kind'] {
  const usual = kind === undefined ? undefined : yaml.at(['devices', name, 'kind'], () => kinds.get(kind));
  if (site === undefined) return usual;
  return yaml.at(['devices', name, 'site'], () => {
    if (!usual?.onSite)
      throw new InputError(`${kind ? `the kind "${kind}"` : 'a device of no kind'} takes no site.`);
    return usual.onSite(isAbsolute(site) ? site : join(dirname(yaml.file), site), name);
  });
}

function entryOf(yaml: YamlFile, name: string, outline: DeviceOutline): DeviceEntry {
  const kind = kindOf(yaml, name, outline);
  const fixture =
    typeof outline.fixture === 'object' ? outline.fixture : { link: outline.fixture, unit: undefined };
  const ports = Object.keys(kind?.ports ?? {});
  const stray = Object.keys(outline.ports).find((port) => !ports.includes(port));
  if (stray !== undefined)
    throw new InputError([yaml.problem(['devices', name, 'ports', stray], unknown('port', stray, ports))]);
  const list = outline['io-list'];
  return {
    name,
    outline,
    kind,
    listed: list && readIoList(isAbsolute(list.file) ? list.file : join(dirname(yaml.file), list.file), list),
    ports: Object.fromEntries(ports.map((port) => [port, { link: outline.ports[port] }])),
    own: { link: outline.link, unit: outline.unit },
    fixture: { link: fixture.link, unit: fixture.unit },
  };
}

/** The profile's links, and those that emulated devices get when they name none. */
function compileLinks(
  yaml: YamlFile,
  outline: ProfileOutline,
  entries: DeviceEntry[],
): Map<string, ProfileLink> {
  const written = new Map(
    Object.entries(outline.links).map(([name, settings]) => [
      name,
      { path: ['links', name], settings: settings },
    ]),
  );
  for (const { name: device, outline, kind, own, fixture, ports: further } of entries) {
    const ports = [
      ...Object.entries(further).map(
        ([name, port]) => [port, kind!.ports![name], `${device}-${name}`] as const,
      ),
      [own, kind?.links.own, device],
      [fixture, kind?.links.fixture, `${device}-fixture`],
    ] as const;
    for (const [port, settings, name] of ports) {
      if (port.link !== undefined || !outline.emulated || !settings) continue;
      if (written.has(name))
        throw new InputError([
          yaml.problem(
            ['devices', device],
            `there is a link named "${name}". Say whether this device uses it.`,
          ),
        ]);
      written.set((port.link = name), { path: ['devices', device], settings });
    }
  }
  pairBridges(yaml, written);
  const shared = new Map<string, unknown>();
  const links = collectProblems([...written], ([name, { path, settings }]) => {
    const { protocol, medium } = linkTypeOf(yaml, path, settings);
    const [usual] = entries.flatMap(({ own, ports, kind }) => {
      const wiring = kind?.wiring[protocol.name];
      const port = Object.keys(ports).find((one) => ports[one]!.link === name);
      return (own.link === name ? wiring?.link : port && wiring?.ports?.[port]) || [];
    });
    // A kind's baud rate means nothing to a serial server.
    const fitting = Object.entries(usual ?? {}).filter(([key]) =>
      [commonLinkKeys, medium.keys, protocol.keys].some((keys) => key in keys),
    );
    const ofKind = Object.fromEntries(fitting);
    // The link that an emulated device is given is wholly its kind's.
    return compileLink(
      yaml,
      name,
      path,
      settings,
      path[0] === 'links' ? ofKind : { ...ofKind, ...settings },
      shared,
    );
  });
  return new Map(links.map((link) => [link.name, link]));
}

function checkAddresses(
  yaml: YamlFile,
  links: ProfileLink[],
  devices: ReadonlyMap<string, ProfileDevice>,
): void {
  collectProblems(links, ({ path, endpoint, settings, devices: names }) =>
    yaml.at(path, () => {
      const isBridge = settings.bridge !== undefined;
      if (isBridge && [...names].some((name) => devices.get(name)!.emulated))
        throw new InputError('a bridge is between two real devices.');
      if (isBridge && endpoint.address === undefined) throw new InputError(`it needs ${endpoint.needs}.`);
      const real = [...names].filter((name) => !devices.get(name)!.emulated);
      if (real.length > 0 && real.length < names.size)
        throw new InputError(`"${real[0]}" is real, so it cannot share a link with an emulated device.`);
      const [first = '', ...others] = names;
      const apart = others.find((name) => devices.get(name)!.process !== devices.get(first)!.process);
      if (apart !== undefined)
        throw new InputError(
          `"${first}" and "${apart}" are in different processes, so they cannot share a link.`,
        );
      if (real.length > 0 && endpoint.address === undefined)
        throw new InputError(`it needs ${endpoint.needs} to reach "${real[0]}".`);
    }),
  );
}

function readOutline(file: string): { yaml: YamlFile; outline: ProfileOutline } {
  const yaml = new YamlFile(file, /^(links|instruments|devices|devices\.[^.]*\.signals)$/);
  return { yaml, outline: yaml.parse(profileOutline, yaml.data) };
}

async function importExtensions(file: string, { extensions }: ProfileOutline): Promise<void> {
  for (const extension of extensions) await importUserModule(resolve(dirname(file), extension));
}

/** For a command that needs what a profile's extensions define, and not its bench. */
export async function loadExtensions(nameOrFile: string): Promise<void> {
  const file = findProfile(nameOrFile);
  await importExtensions(file, readOutline(file).outline);
}

async function loadSystemsOf({ devices, links, lines }: ProfileOutline): Promise<void> {
  await loadSystemsWith(
    'kind',
    Object.values(devices).map(({ kind }) => kind),
  );
  const usual = Object.values(devices).flatMap(({ kind }) => kinds.all().filter(({ name }) => name === kind));
  const all = [
    ...Object.values(links),
    ...usual.flatMap(({ links, ports = {} }) => [...Object.values(links), ...Object.values(ports)]),
  ];
  await loadSystemsWith(
    'link type',
    all.map(({ type }) => type),
  );
  await loadSystemsWith(
    'coupling',
    SORTS.filter((sort) => Object.values(lines).some((line) => Object.keys(line[sort]).length > 0)),
  );
}

/** `adjust` may change the profile as read, before it is checked against its kinds and links. */
export async function loadProfile(
  nameOrFile: string,
  adjust?: (outline: ProfileOutline) => void,
): Promise<Profile> {
  const file = findProfile(nameOrFile);
  const { yaml, outline } = readOutline(file);
  adjust?.(outline);
  await importExtensions(file, outline);
  await loadSystemsOf(outline);

  const entries = collectProblems(Object.entries(outline.devices), ([name, device]) =>
    entryOf(yaml, name, device),
  );
  const links = compileLinks(yaml, outline, entries);
  const compiled = collectProblems(entries, (entry) => {
    addIdentity(entry, links, outline.instruments[entry.name]?.serial);
    const signals = compileSignals(yaml, entry, links);
    return { signals, device: compileDevice(yaml, entry, signals) };
  });
  const devices = new Map(compiled.map(({ device }) => [device.name, device]));
  const signals = new Map(compiled.flatMap(({ signals }) => signals.map((signal) => [signal.name, signal])));
  setAllowedGaps([...signals.values()], links);

  const used = [...links.values()].filter(
    (link) => link.devices.size > 0 || link.settings.bridge !== undefined,
  );
  checkAddresses(yaml, used, devices);
  const emulatedLinks = used.filter((link) => [...link.devices].some((name) => devices.get(name)!.emulated));
  const isInProcess =
    outline.emulation === 'in-process' &&
    emulatedLinks.every(({ endpoint }) => endpoint.address === undefined);
  const addressOf = ({ endpoint }: ProfileLink): string =>
    endpoint.address ?? (isInProcess ? 'in memory' : 'loopback');
  return {
    file,
    placeOf: (path) => yaml.placeOf(path),
    name: outline.name ?? basename(file, extname(file)),
    time:
      isInProcess &&
      emulatedLinks.length === used.length &&
      [...devices.values()].every(({ emulated }) => emulated)
        ? 'virtual'
        : 'real',
    description: outline.description,
    instruments: outline.instruments,
    report: outline.report,
    catalogues: outline.requirements
      .map((entry) => (typeof entry === 'string' ? { file: entry } : entry))
      .map((entry) => ({ ...entry, file: resolve(dirname(file), entry.file) })),
    settleMs: outline.settle,
    hungAfterMs: outline['hung-after'],
    cautions: used.flatMap(
      ({ name, wiring }) =>
        wiring.cautions?.map((caution) => `Warning: on the link "${name}", ${caution}`) ?? [],
    ),
    loosened: [
      ...used.flatMap((link) => loosenedOfLink(link, [...signals.values()])),
      ...loosenedOf('the bench', outline, { 'hung-after': USUAL_HUNG_AFTER_MS }),
    ],
    devices,
    signals,
    links: new Map(
      used.map((link) => [
        link.name,
        {
          name: link.name,
          type: link.type.name,
          address: addressOf(link),
          latencyMs: link.settings.latency,
          bridge: link.settings.bridge,
          settings: link.wiring.settings,
          encoding: link.type.protocol.encoding ?? link.type.medium.encoding,
        },
      ]),
    ),
    wired: new Map(used.map((link) => [link.name, link])),
    lines: compileLines(yaml, outline.lines, { devices, signals }),
    emulatedLinks,
    isInProcess,
  };
}
