// Says what each shipped system offers without loading it, and loads one when it is first needed.
import { existsSync, readFileSync } from 'node:fs';
import { packageFile } from './files/package-files.js';

/** The build writes it from the systems' own definitions. */
const INDEX_FILE = packageFile('dist', 'systems', 'index.json');

export interface ListedStep {
  pattern: string;
  about?: string;
  keyword?: 'Given' | 'When' | 'Then';
  /** The heading under which the step is listed. */
  group?: string;
  /** An earlier wording, which works but is not listed. */
  isUnlisted?: true;
  /** It came after the first release, so a user's step of the same words takes its place. */
  givesWay?: true;
}

export interface SystemEntry {
  name: string;
  title?: string;
  kinds: { name: string; families?: readonly string[] }[];
  /** The names by which a profile, a tag or the command line asks for it. */
  offers: Record<'kind' | 'link type' | 'coupling' | 'command', string[]>;
  steps: ListedStep[];
}

/** Those that have not been defined yet. A user's system of the same name takes one's place. */
export const unloaded = new Map(
  (existsSync(INDEX_FILE) ? (JSON.parse(readFileSync(INDEX_FILE, 'utf8')) as SystemEntry[]) : []).map(
    (entry) => [entry.name, entry],
  ),
);

export async function loadSystem(name: string): Promise<void> {
  if (unloaded.has(name)) await import(/* @vite-ignore */ `../../systems/${name}/system.js`);
}

export async function loadAllSystems(): Promise<void> {
  for (const name of [...unloaded.keys()]) await loadSystem(name);
}

export async function loadSystemsWith(
  what: keyof SystemEntry['offers'],
  names: readonly unknown[],
): Promise<void> {
  for (const { name, offers } of [...unloaded.values()])
    if (offers[what].some((offer) => names.includes(offer))) await loadSystem(name);
}

/** For the message that says what a misspelt name may have meant. */
export const unloadedOffers = (what: string): string[] =>
  [...unloaded.values()].flatMap(({ offers }) => offers[what as keyof typeof offers] ?? []);
