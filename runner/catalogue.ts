// The suites of the shipped systems and of any that a profile adds, with their requirements.
import { basename, dirname, join, resolve } from 'node:path';
import { readColumns } from '../rig/core/files/table-file.js';
import { packageFile } from '../rig/core/files/package-files.js';
import { InputError, unknown } from '../rig/core/input-error.js';
import { CONCERNS, type Concern, type RequirementRecord } from '../rig/core/journal/journal.js';

export interface Requirement extends Omit<RequirementRecord, 'applies' | 'cases' | 'isRequired'> {
  /** The kinds of device that it is about. A user's own requirement names none. */
  kinds: string[];
}

function requirementsIn(folder: string): Requirement[] {
  const file = join(folder, 'requirements.csv');
  const rows = readColumns(file, {
    id: 'id',
    suite: 'suite',
    kind: 'kind',
    concern: 'concern',
    text: 'text',
  });
  return rows.map(({ line, cells: { id, suite, kind, text, concern } }) => {
    if (concern && !CONCERNS.includes(concern as Concern))
      throw new InputError(unknown('concern', concern, CONCERNS), { file, line });
    return {
      id,
      suite,
      text,
      kinds: kind.split(/\s+/).filter(Boolean),
      concern: (concern as Concern) || undefined,
    };
  });
}

export const catalogue = requirementsIn(packageFile('features'));

/** The suites that have requirements, and so seeded defects. */
export const catalogued = [...new Set(catalogue.map(({ suite }) => suite))];

/** The folder of each suite, by its name. */
export const suites = new Map([...catalogued, 'line'].map((name) => [name, packageFile('features', name)]));

/** Those that a user's systems have added. */
export const addedSuites: string[] = [];

export function addSuite(path: string): void {
  const [folder, name] = [resolve(path), basename(path)];
  if (suites.get(name) === folder) return;
  if (suites.has(name)) throw new InputError(`there is already a suite named "${name}".`);
  const file = join(dirname(folder), 'requirements.csv');
  const own = requirementsIn(dirname(folder)).filter(({ suite }) => suite === name);
  if (own.length === 0) throw new InputError(`no requirement has "${name}" as its suite.`, { file });
  for (const requirement of own) {
    if (catalogue.some(({ id }) => id === requirement.id))
      throw new InputError(`there is already a requirement "${requirement.id}".`, { file });
    catalogue.push(requirement);
  }
  suites.set(name, folder);
  catalogued.push(name);
  addedSuites.push(name);
}

/** A tag can hold no space and no further `@`. */
export const tagFor = (id: string): string => `@req:${id.replace(/[\s@]+/g, '_')}`;
