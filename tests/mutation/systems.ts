// Finds what the reference devices are made of. A new system that exports its classes needs no entry here.
import { readFileSync } from 'node:fs';
import { posix } from 'node:path';
import { pathToFileURL } from 'node:url';
import { packageFile } from '../../dist/rig/core/files/package-files.js';
import { loadAllSystems } from '../../dist/rig/core/shipped-systems.js';
import { kinds } from '../../dist/rig/device/kinds.js';
import { filesUnder } from '../../dist/runner/features.js';

await loadAllSystems();

const SYSTEMS = 'systems';

/** These define an interface or the test site for both ends, and are not the device's behaviour. */
const LEFT_OUT = [
  /\/(layouts|datagrams|pins|outline|figures|site)\.ts$/,
  /\/digital-atc\/(rail|patterns\/database)\.ts$/,
  /\/supervision\/patterns\.ts$/,
  /\/transponder-reader\/air-gap\.ts$/,
  /\/atp\/(ground|invariants)\//,
];

interface Export {
  file: string;
  exported: string;
}

/** A class, or else a function that makes one from the kind's row of a table. */
type Origin = Export & { table?: Export };

/** A table describes the ground too, so it is copied with the device but not mutated. */
const FACTORIES: Required<Origin>[] = [
  {
    file: `${SYSTEMS}/atp/unit/reference.ts`,
    exported: 'unitOf',
    table: { file: `${SYSTEMS}/atp/systems.ts`, exported: 'systems' },
  },
];

export interface System {
  /** Its folder in `systems`. */
  name: string;
  references: (Origin & { kind: string })[];
  /** The sources that its devices are made of, from the package's root. */
  files: string[];
}

export const builtFile = (file: string): string => packageFile('dist', file.replace(/\.ts$/, '.js'));

export const importBuilt = (file: string) => import(pathToFileURL(builtFile(file)).href);

export const resolveImport = (file: string, specifier: string): string =>
  posix.join(posix.dirname(file), specifier).replace(/\.js$/, '.ts');

/** Read from the built file, which has lost the imports that are only types. */
export function importsOf(file: string): string[] {
  const statements = readFileSync(builtFile(file), 'utf8').matchAll(/^(?:import|export) .* from '(.*)';$/gm);
  return [...statements].map(([, specifier]) => specifier);
}

function madeOf(roots: string[]): string[] {
  const files = new Set(roots);
  for (const file of files) {
    for (const specifier of importsOf(file)) {
      const part = resolveImport(file, specifier);
      const isOwn = specifier.startsWith('.') && part.startsWith(SYSTEMS);
      if (isOwn && !LEFT_OUT.some((pattern) => pattern.test(part))) files.add(part);
    }
  }
  return [...files].sort();
}

/** By the class, or by the name of a kind that a factory makes. */
async function findOrigins(): Promise<Map<unknown, Origin>> {
  const origins = new Map<unknown, Origin>();
  for (const path of filesUnder(packageFile(SYSTEMS)).filter((name) => /(?<!\.test)\.ts$/.test(name))) {
    const file = SYSTEMS + path.slice(packageFile(SYSTEMS).length).replaceAll('\\', '/');
    for (const [exported, value] of Object.entries(await importBuilt(file)))
      if (typeof value === 'function') origins.set(value, { file, exported });
  }
  for (const factory of FACTORIES) {
    const { file, exported } = factory.table;
    for (const { name } of (await importBuilt(file))[exported]) origins.set(name, factory);
  }
  return origins;
}

export async function findSystems(): Promise<System[]> {
  const origins = await findOrigins();
  const references = kinds
    .all()
    .filter(({ reference }) => reference)
    .map(({ name, reference }) => {
      const origin = origins.get(reference) ?? origins.get(name);
      if (!origin) throw new Error(`No file exports the reference device of ${name}. Add it to FACTORIES.`);
      return { kind: name, ...origin };
    });
  const folderOf = ({ file }: Export): string => file.split('/')[1];
  return [...new Set(references.map(folderOf))].map((name) => {
    const own = references.filter((reference) => folderOf(reference) === name);
    const roots = own.flatMap(({ file, table }) => (table ? [file, table.file] : [file]));
    return { name, references: own, files: madeOf(roots) };
  });
}
