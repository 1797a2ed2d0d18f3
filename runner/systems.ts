// A signalling system as a plug-in: all that it adds to the rig, in one definition.
import type { LinkType } from '../adapters/link-type.js';
import { linkTypes } from '../adapters/link-types.js';
import type { DeviceKind } from '../rig/core/device-kind.js';
import { Registry } from '../rig/core/registry.js';
import { unloaded, type SystemEntry } from '../rig/core/shipped-systems.js';
import { kinds } from '../rig/device/kinds.js';
import type { Coupling } from '../rig/line/loop/coupling.js';
import { couplings, type Sort } from '../rig/line/loop/couplings.js';
import { addSteps, type StepGroup } from '../steps/define.js';
import { addSuite } from './catalogue.js';
import type { Invariant } from '../steps/invariants.js';
import type { Rig } from '../steps/rig.js';
import type { Simulation } from '../rig/core/scenario/simulation.js';
import type { Model } from './exploration/model.js';

export interface CommandOption {
  /** Such as `--cars <n>`. */
  flags: string;
  description: string;
  /** It is text, or a switch, unless this says otherwise. */
  type?: 'whole number' | 'list';
  usual?: string | number;
  isRequired?: true;
}

export interface Command {
  /** The words after `safeside`. One that has further commands under it comes before them, with no `run`. */
  name: string;
  description: string;
  /** It is run when the command above it is given alone. */
  isDefault?: true;
  arguments?: [name: string, description?: string][];
  options?: CommandOption[];
  /** Gets the arguments and then the options, and gives the exit code. */
  run?: (...given: never[]) => number | Promise<number>;
}

export type Watcher = (rig: Rig, simulation: Simulation, device: string) => void;

export interface System {
  name: string;
  /** The heading under which its steps are listed. */
  title?: string;
  /** The sibling systems that it may import. */
  uses?: readonly string[];
  kinds?: readonly DeviceKind[];
  linkTypes?: readonly LinkType[];
  steps?: readonly StepGroup[];
  /** How a device takes the place of each sort of element in a line. */
  couplings?: Partial<Record<Sort, Coupling>>;
  /** By kind. They watch every scenario that uses such a device, and can never make it pass. */
  invariants?: Readonly<Record<string, readonly Invariant[]>>;
  /** By kind. Each is called before the first frame of every scenario that uses such a device. It only listens, and the kind's invariants may name what it derives. */
  watchers?: Readonly<Record<string, Watcher>>;
  /** For exploration. */
  models?: readonly Model[];
  commands?: readonly Command[];
  /** Folders of features. Their requirements are in `requirements.csv`, in the folder above. */
  suites?: readonly string[];
}

export const systems = new Registry<System>('system', []);

/** Adds a system. A profile names the module that calls this in its `extensions`. */
export function defineSystem(system: System): void {
  unloaded.delete(system.name);
  systems.add(system);
  for (const kind of system.kinds ?? []) kinds.add(kind);
  for (const kind of Object.keys({ ...system.invariants, ...system.watchers })) kinds.get(kind);
  for (const type of system.linkTypes ?? []) linkTypes.add(type);
  for (const [name, coupling] of Object.entries(system.couplings ?? {})) couplings.add({ ...coupling, name });
  for (const folder of system.suites ?? []) addSuite(folder);
  addSteps(system.steps ?? [], system);
}

export const invariantsOf = (kind = ''): Invariant[] =>
  systems.all().flatMap(({ invariants = {} }) => (Object.hasOwn(invariants, kind) ? invariants[kind]! : []));

export const watchersOf = (kind = ''): Watcher[] =>
  systems.all().flatMap(({ watchers = {} }) => (Object.hasOwn(watchers, kind) ? watchers[kind]! : []));

/** What the index of the shipped systems says of one. */
export function entryOf(system: System): SystemEntry {
  const { name, title, kinds = [], linkTypes = [], couplings = {}, commands = [], steps = [] } = system;
  const namesOf = (things: readonly { name: string }[]): string[] => things.map((thing) => thing.name);
  return {
    name,
    title,
    kinds: kinds.map(({ name, families }) => ({ name, families })),
    offers: {
      kind: namesOf(kinds),
      'link type': namesOf(linkTypes),
      coupling: Object.keys(couplings),
      command: namesOf(commands),
    },
    steps: steps.flatMap(({ definitions }) =>
      definitions.map(({ pattern, about, keyword, group, isUnlisted, givesWay }) => ({
        pattern,
        about,
        keyword,
        group,
        isUnlisted,
        givesWay,
      })),
    ),
  };
}
