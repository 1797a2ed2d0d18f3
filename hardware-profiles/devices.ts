// Checks a profile's devices and their signals.
import { dirname, resolve } from 'node:path';
import { TABLES } from '../adapters/modbus/points.js';
import type { Device } from '../rig/core/bench.js';
import type { DeviceKind, Emulation, KindSignal, Settings } from '../rig/core/device-kind.js';
import { InputError, unknown } from '../rig/core/input-error.js';
import type { Carrier } from '../rig/core/signals/scaling.js';
import type { Signal } from '../rig/core/signals/signal.js';
import { convert, parseQuantity } from '../rig/core/signals/units.js';
import type { Path, YamlFile } from '../rig/core/files/yaml-file.js';
import { findFile, loadLine, loadStock } from '../rig/line/load.js';
import { certificatesOf } from './certificates.js';
import type { ListedSignal } from './io-list.js';
import type { ProfileLink } from './links.js';
import {
  commonSignalKeys,
  expressionSignal,
  manualSignal,
  signalSchema,
  type DeviceOutline,
  type SignalSettings,
} from './schema.js';
import { expressionInput, makeSignal, manualOutput, refusalCount, unwiredSignal } from './signals.js';

/** A protocol's keys that leave a signal where its kind has it. */
const NOT_PLACING = ['unit-id', 'read-back'];

/** A device of the profile, with the names of its links worked out. */
export interface DeviceEntry {
  name: string;
  outline: DeviceOutline;
  kind: (DeviceKind & Pick<Device, 'site'>) | undefined;
  /** The rows of its I/O list. */
  listed?: ReadonlyMap<string, ListedSignal>;
  own: { link?: string; unit?: number };
  fixture: { link?: string; unit?: number };
  ports: Record<string, { link?: string; unit?: number }>;
}

export interface ProfileDevice extends Device {
  signals: readonly Signal[];
  /** The documents of its certificates, by their names in a run's folder. */
  documents: Map<string, Buffer>;
  /** What plays the device when it is emulated. */
  emulation?: Emulation;
  /** The process that plays it on real ports. Those that name none share one. */
  process?: string;
  /** The only moves that exploration may make, each with its limits if it has any. */
  explore?: DeviceOutline['explore'];
}

function parametersOf(yaml: YamlFile, { name, outline, kind }: DeviceEntry): Device['parameters'] {
  const defaults = kind?.parameters ?? {};
  const parameters: Device['parameters'] = {};
  for (const [key, { value }] of Object.entries(defaults)) parameters[key] = { value };
  for (const [key, written] of Object.entries(outline.parameters)) {
    const usual = Object.hasOwn(defaults, key) ? defaults[key]!.value : undefined;
    yaml.at(['devices', name, 'parameters', key], () => {
      if (kind && !usual) throw new InputError(unknown('parameter', key, Object.keys(defaults)));
      if (usual && defaults[key]!.names) return;
      const choices = usual === undefined ? undefined : defaults[key]!.choices;
      if (choices?.includes(String(written))) return;
      if (choices) throw new InputError(unknown('choice', String(written), choices));
      const quantity = parseQuantity(String(written));
      if (usual && convert(quantity, parseQuantity(usual).unit) <= 0)
        throw new InputError('it must be above 0.');
    });
    parameters[key] = { value: String(written), default: usual === written ? undefined : usual };
  }
  return parameters;
}

function filesOf(yaml: YamlFile, { name, outline, kind }: DeviceEntry): Device['files'] {
  const files: Record<string, string> = {};
  for (const [key, written] of Object.entries(outline.parameters)) {
    const what = kind?.parameters[key]?.names;
    if (!what) continue;
    const find = (): string => findFile(what, String(written), dirname(yaml.file));
    files[key] = resolve(yaml.at(['devices', name, 'parameters', key], find));
    (what === 'line' ? loadLine : loadStock)(files[key]);
  }
  return files;
}

function emulationOf(
  yaml: YamlFile,
  { name, outline: { emulated, defect }, kind }: DeviceEntry,
): Emulation | undefined {
  return yaml.at(['devices', name, defect === undefined ? 'emulated' : 'defect'], () => {
    if (defect !== undefined && !emulated)
      throw new InputError('only a device with "emulated: true" can have a seeded defect.');
    if (!emulated) return undefined;
    if (!kind?.reference)
      throw new InputError('an emulated device needs a "kind" that has a reference device.');
    if (defect === undefined) return kind.reference;
    const defects = new Map(Object.entries(kind.defects ?? {}));
    if (!defects.has(defect)) throw new InputError(unknown('defect', defect, defects.keys()));
    return defects.get(defect)!.device;
  });
}

/** Where its protocol has every device say what it is. A calibrated instrument must give that serial number. */
export function addIdentity(
  { outline, own }: DeviceEntry,
  links: ReadonlyMap<string, ProfileLink>,
  serial?: string,
): void {
  const fields = Object.entries(links.get(own.link!)?.wiring.identity ?? {});
  if (fields.length === 0 || outline.emulated || outline.identity?.read) return;
  for (const [field, keys] of fields)
    outline.signals[`identity-${field}`] = { direction: 'from-device', ...keys };
  const read = Object.fromEntries(fields.map(([field]) => [field, `identity-${field}`]));
  outline.identity = { ...(serial && { serial }), ...outline.identity, read };
}

function identityOf(
  yaml: YamlFile,
  { name, outline }: DeviceEntry,
  signals: readonly Signal[],
): Pick<Device, 'identity' | 'identifiedBy'> {
  if (!outline.identity) return {};
  const { read = {}, ...written } = outline.identity;
  const inputs = signals.flatMap((signal) =>
    signal.direction === 'from-device' && signal.link ? signal.name.slice(name.length + 1) : [],
  );
  const fields = Object.entries(read).map(([field, pin]) => {
    if (inputs.includes(pin)) return [field, `${name}.${pin}`] as const;
    const path = ['devices', name, 'identity', 'read', field];
    throw new InputError([yaml.problem(path, unknown('input', pin, inputs))]);
  });
  return {
    identity: written,
    identifiedBy: fields.length > 0 ? Object.fromEntries(fields) : undefined,
  };
}

export function compileDevice(yaml: YamlFile, entry: DeviceEntry, signals: readonly Signal[]): ProfileDevice {
  const { name, outline, kind, own } = entry;
  const { emulated, defect, process } = outline;
  if (process !== undefined && !emulated)
    throw new InputError([
      yaml.problem(['devices', name, 'process'], 'only a device with "emulated: true" runs in a process.'),
    ]);
  return {
    name,
    kind: kind?.name,
    site: kind?.site,
    emulated,
    defect,
    signals,
    ...identityOf(yaml, entry, signals),
    ...certificatesOf(yaml, name, outline.certificates),
    link: own.link,
    ports: Object.fromEntries(
      Object.entries(entry.ports).flatMap(([port, { link }]) => (link === undefined ? [] : [[port, link]])),
    ),
    parameters: parametersOf(yaml, entry),
    files: filesOf(yaml, entry),
    emulation: emulationOf(yaml, entry),
    process,
    explore: outline.explore,
  };
}

export function findLink(links: ReadonlyMap<string, ProfileLink>, name: string): ProfileLink {
  const link = links.get(name);
  if (!link) throw new InputError(unknown('link', name, links.keys()));
  return link;
}

/** The names of codes, and the safe value of a text, stay as typed though they may look like numbers. */
function withText(yaml: YamlFile, path: Path, settings: SignalSettings, { raw }: Carrier): SignalSettings {
  const typed = <T>(value: T, ...keys: (string | number)[]): T | string =>
    typeof value === 'number' ? (yaml.typed([...path, ...keys]) ?? value) : value;
  const names = Object.entries(settings.values ?? {}).map(
    ([key, value]) => [key, /^-?\d+$/.test(key) ? typed(value, 'values', key) : value] as const,
  );
  return {
    ...settings,
    ...(raw.form === 'text' && { safe: typed(settings.safe, 'safe') }),
    invalid: settings.invalid?.map((value, index) => typed(value, 'invalid', index)),
    ...(settings.values && { values: Object.fromEntries(names) }),
  };
}

/** With an I/O list, a signal that it lacks has no wire, since the kind's usual address may be another's. */
function writtenOf({ outline, listed }: DeviceEntry, pin: string, ofKind?: KindSignal): Settings | 'none' {
  const [row, own] = [
    listed?.get(pin)?.keys,
    Object.hasOwn(outline.signals, pin) ? outline.signals[pin] : undefined,
  ];
  if (own === undefined)
    return row ?? (ofKind?.isAbsent || (listed && !ofKind?.fixture && !ofKind?.port) ? 'none' : {});
  const isElsewhere =
    own === 'none' || ['manual', 'expression', 'register', ...TABLES].some((key) => key in own);
  return isElsewhere ? own : { ...row, ...own };
}

export function compileSignal(
  yaml: YamlFile,
  entry: DeviceEntry,
  pin: string,
  links: ReadonlyMap<string, ProfileLink>,
  wired: ReadonlyMap<string, Signal>,
): Signal {
  const { name: device, outline, kind } = entry;
  const name = `${device}.${pin}`;
  const path: Path = ['devices', device, 'signals', pin];
  const ofKind = kind && Object.hasOwn(kind.signals, pin) ? kind.signals[pin] : undefined;
  const written = writtenOf(entry, pin, ofKind);

  return yaml.at(path, () => {
    const isManual = written !== 'none' && written.manual !== undefined;
    if (isManual && outline.emulated) throw new InputError('an operator cannot reach an emulated device.');
    if (written !== 'none' && written.expression !== undefined)
      return expressionInput(name, device, yaml.parse(expressionSignal, written, path), ofKind, wired);
    if (
      kind &&
      !ofKind &&
      (written === 'none' || !(written.refused ?? (written.direction && !outline.emulated)))
    ) {
      throw new InputError(unknown(`${kind.name} signal`, pin, Object.keys(kind.signals)));
    }
    if (isManual) return manualOutput(name, device, yaml.parse(manualSignal, written, path), ofKind);
    const port = ofKind?.port ? entry.ports[ofKind.port]! : ofKind?.fixture ? entry.fixture : entry.own;
    const linkName =
      written === 'none'
        ? undefined
        : (yaml.parse(commonSignalKeys.link, written.link, [...path, 'link']) ?? port.link);
    if (linkName === undefined || written === 'none') {
      if (ofKind && (written === 'none' || (port !== entry.own && Object.keys(written).length === 0)))
        return unwiredSignal(name, device, ofKind);
      throw new InputError(
        `it needs a "link", its own or the device's${ofKind?.fixture ? ' "fixture"' : ''}.`,
      );
    }

    const link = yaml.at([...path, 'link'], () => findLink(links, linkName));
    // A profile that gives a signal its own place replaces the kind's wiring of it, scale and all.
    const isPlaced = Object.keys(written).some(
      (key) => key in link.type.protocol.signalKeys && !NOT_PLACING.includes(key),
    );
    const kinds: Settings | undefined = isPlaced
      ? undefined
      : kind?.wiring[link.type.protocol.name]?.signals[pin];
    const usual = kinds && (link.wiring.fromKind?.(kinds) ?? kinds);
    const settings = yaml.parse(signalSchema(link.type), { ...usual, ...written }, path);
    if (settings.refused) {
      link.devices.add(device);
      return refusalCount(name, device, link.name, settings);
    }
    const direction = settings.direction ?? ofKind?.direction ?? link.wiring.directionOf?.(settings);
    if (!direction) throw new InputError('it needs a "direction": to-device or from-device.');
    if (ofKind && direction !== ofKind.direction)
      throw new InputError(`on a ${kind!.name} its direction is ${ofKind.direction}.`);

    const unitId = link.name === port.link ? port.unit : undefined;
    const owner = { name, device, pin, direction, unitId, isFixture: ofKind?.fixture ?? false };
    let signal!: Signal;
    link.wiring.add(settings, owner, (carrier) => {
      // RaSTA has an "is" of its own, which its protocol has dealt with.
      const common = 'is' in link.type.protocol.signalKeys ? { ...settings, is: undefined } : settings;
      const made = makeSignal(owner, withText(yaml, path, common, carrier), carrier, ofKind);
      signal = { ...made.signal, link: link.name };
      return made.wire;
    });
    link.devices.add(device);
    return signal;
  });
}
