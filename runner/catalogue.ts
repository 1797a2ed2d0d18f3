import { parse } from 'csv-parse/sync';
import { packageFile } from '../rig/core/package-files.js';
import { readTextFile } from '../rig/core/text-file.js';

export interface Requirement {
  id: string;
  suite: string;
  /** The kinds of device that it is about. */
  kinds: string[];
  text: string;
}

/** The requirements of the shipped suites. */
export const catalogue: Requirement[] = parse<Omit<Requirement, 'kinds'> & { kind: string }>(
  readTextFile(packageFile('features', 'requirements.csv')),
  { columns: true },
).map(({ kind, ...rest }) => ({ ...rest, kinds: kind.split(' ') }));

/** The suites that have requirements, and so seeded defects. */
export const catalogued = [...new Set(catalogue.map(({ suite }) => suite))];

export const shippedSuites = [...catalogued, 'line'];
