import { parse } from 'csv-parse/sync';
import type { Concern, RequirementRecord } from '../rig/core/journal/journal.js';
import { packageFile } from '../rig/core/files/package-files.js';
import { readTextFile } from '../rig/core/files/text-file.js';

export interface Requirement extends Omit<RequirementRecord, 'applies' | 'cases' | 'isRequired'> {
  /** The kinds of device that it is about. A user's own requirement names none. */
  kinds: string[];
}

/** The requirements of the shipped suites. */
export const catalogue: Requirement[] = parse<Record<'id' | 'suite' | 'kind' | 'concern' | 'text', string>>(
  readTextFile(packageFile('features', 'requirements.csv')),
  { columns: true },
).map(({ kind, concern, ...rest }) => ({
  ...rest,
  kinds: kind.split(' '),
  concern: (concern || undefined) as Concern | undefined,
}));

/** The suites that have requirements, and so seeded defects. */
export const catalogued = [...new Set(catalogue.map(({ suite }) => suite))];

export const shippedSuites = [...catalogued, 'line'];

/** A tag can hold no space and no further `@`. */
export const tagFor = (id: string): string => `@req:${id.replace(/[\s@]+/g, '_')}`;
