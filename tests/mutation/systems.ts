// Finds what the reference devices are made of, so that a new system needs no entry here.
import { readFileSync } from 'node:fs';
import { posix } from 'node:path';
import { pathToFileURL } from 'node:url';
import { packageFile } from '../../dist/rig/core/package-files.js';
import { kinds } from '../../dist/rig/systems/kinds.js';
import { filesUnder } from '../../dist/runner/features.js';

const SYSTEMS = 'rig/systems';

/** These define an interface or the test site for both ends, and are not the device's behaviour. */
const LEFT_OUT = [
  /\/(layouts|layout-files|datagrams|pins|outline|figures|site)\.ts$/,
  /\/digital-atc\/(rail|patterns\/database)\.ts$/,
  /\/supervision\/patterns\.ts$/,
  /\/transponder-reader\/air-gap\.ts$/,
];

export interface System {
  /** Its folder in `rig/systems`. */
  name: string;
  references: { kind: string; file: string; exported: string }[];
  /** The sources that are mutated, from the package's root. */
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

export async function findSystems(): Promise<System[]> {
  const homes = new Map<unknown, { file: string; exported: string }>();
  for (const path of filesUnder(packageFile(SYSTEMS)).filter((name) => /(?<!\.test)\.ts$/.test(name))) {
    const file = SYSTEMS + path.slice(packageFile(SYSTEMS).length).replaceAll('\\', '/');
    for (const [exported, value] of Object.entries(await importBuilt(file)))
      homes.set(value, { file, exported });
  }
  const references = kinds
    .all()
    .filter(({ reference }) => reference)
    .map(({ name, reference }) => {
      if (!homes.has(reference)) throw new Error(`No file exports the reference device of ${name}.`);
      return { kind: name, ...homes.get(reference)! };
    });
  const folderOf = ({ file }: { file: string }): string => file.split('/')[2];
  return [...new Set(references.map(folderOf))].map((name) => {
    const own = references.filter((reference) => folderOf(reference) === name);
    return { name, references: own, files: madeOf(own.map(({ file }) => file)) };
  });
}
