// Finds the profile, the features and the steps that a command is to use.
import { existsSync, readdirSync, readFileSync } from 'node:fs';
import { basename, dirname, join, resolve, sep } from 'node:path';
import { parse as parseTags } from '@cucumber/tag-expressions';
import { InputError, messageOf, didYouMean, unknown } from '../rig/core/input-error.js';
import { packageFile } from '../rig/core/files/package-files.js';
import { filesUnder, isFolder, readFeatures, splitLines, type Source } from './features.js';
import { suites } from './catalogue.js';

/** A folder with this file is a bench folder: it is the default profile, and `features` the default features. */
export const BENCH_PROFILE = 'safeside.yaml';
const BENCH_FEATURES = 'features';
const STEP_FOLDERS = ['steps', 'step_definitions', 'support'];

const CATALOGUES = ['requirements.csv', 'requirements.xlsx', 'requirements.reqif', 'requirements.reqifz'];

const isBenchFolder = (): boolean => existsSync(BENCH_PROFILE) && isFolder(BENCH_FEATURES);

export interface Selection {
  features?: readonly string[];
  suite?: readonly string[];
  tags?: readonly string[];
}

export function defaultProfile(): string {
  return process.env.SAFESIDE_PROFILE || (existsSync(BENCH_PROFILE) ? BENCH_PROFILE : 'emulated');
}

/** The files and folders to read. */
export function featurePaths({ features = [], suite = [] }: Selection): readonly string[] {
  if (features.length > 0) return features;
  const isBench = isBenchFolder();
  if (suite.length === 0) return isBench ? [BENCH_FEATURES] : [...suites.values()];
  const own = isBench
    ? readdirSync(BENCH_FEATURES).filter((name) => isFolder(join(BENCH_FEATURES, name)))
    : [];
  return suite.flatMap((name) => {
    const folders = own.includes(name) ? [join(BENCH_FEATURES, name)] : [];
    if (suites.has(name) && !folders.some((folder) => resolve(folder) === suites.get(name)))
      folders.unshift(suites.get(name)!);
    if (folders.length === 0) throw new InputError(unknown('suite', name, [...suites.keys(), ...own]));
    return folders;
  });
}

function withTags(sources: Source[], expression: string): Source[] {
  const tagsOf = ({ pickle }: Source): string[] => pickle.tags.map(({ name }) => name);
  let test: ReturnType<typeof parseTags>;
  try {
    test = parseTags(expression);
  } catch (error) {
    throw new InputError(`--tags: ${messageOf(error)}`);
  }
  // In "@a or @b", a misspelt @b would drop its scenarios in silence.
  const known = new Set(sources.flatMap(tagsOf));
  const stray = expression
    .match(/(?<!not[\s(]*)(?<![^\s(])(?!(?:and|or|not)\b)[^\s()]+/g)
    ?.find((tag) => !known.has(tag));
  if (stray) throw new InputError(`--tags: no scenario has the tag "${stray}".${didYouMean(stray, known)}`);
  return sources.filter((source) => test.evaluate(tagsOf(source)));
}

/** A suite is a folder of features. */
export function select(selection: Selection): Source[] {
  let sources = readFeatures(featurePaths(selection));
  if (selection.features?.length && selection.suite?.length) {
    const foldersOf = ({ pickle }: Source): string[] => dirname(resolve(pickle.uri)).split(sep);
    const stray = selection.suite.find((name) => !sources.some((source) => foldersOf(source).includes(name)));
    if (stray)
      throw new InputError(
        unknown('suite', stray, new Set(sources.map((source) => foldersOf(source).at(-1)!))),
      );
    sources = sources.filter((source) => selection.suite!.some((name) => foldersOf(source).includes(name)));
  }
  const chosen = (selection.tags ?? []).map((expression) => new Set(withTags(sources, expression)));
  return sources.filter((source) => chosen.every((set) => set.has(source)));
}

/** Only a module that imports Safeside or Cucumber is taken for steps, so other scripts are never run. */
function isStepFile(file: string): boolean {
  if (!/\.[cm]?[jt]s$/.test(file) || /\.(d|test|spec)\.[cm]?[jt]s$/.test(file)) return false;
  return /(?:from|import|require)\s*\(?\s*['"](?:safeside|@cucumber\/cucumber)['"]/.test(
    readFileSync(file, 'utf8'),
  );
}

/** The `features` folder that holds a folder, or is it. */
function featuresAbove(folder: string): string | undefined {
  for (let above = folder; above !== dirname(above); above = dirname(above)) {
    if (basename(above) === BENCH_FEATURES) return above;
    if (above === process.cwd()) break;
  }
  return undefined;
}

/** The features that those named belong with: a shipped suite, or else all of the user's `features` folder. */
export function familyOf(paths: readonly string[]): string[] {
  const shipped = packageFile('features') + sep;
  const families = paths.map((argument) => {
    const path = resolve(splitLines(argument).path);
    if (path.startsWith(shipped)) return shipped + path.slice(shipped.length).split(sep)[0];
    return featuresAbove(isFolder(path) ? path : dirname(path)) ?? path;
  });
  return [...new Set([...families, ...(isBenchFolder() ? [resolve(BENCH_FEATURES)] : [])])];
}

/** The catalogues that lie, under their usual name, with a user's features. */
export function findCatalogues(family: readonly string[]): string[] {
  return family
    .map((path) => (isFolder(path) ? path : dirname(path)))
    .filter((folder) => folder !== packageFile('features'))
    .flatMap((folder) => CATALOGUES.map((name) => join(folder, name)))
    .filter((file) => existsSync(file));
}

/** With a shipped suite, a bench folder's own steps and hooks are used too. */
export function stepFilesOf(selection: Selection): string[] {
  const own = selection.suite?.length && isBenchFolder() ? [BENCH_FEATURES] : [];
  return findStepFiles([...featurePaths(selection), ...own]);
}

/** A user's steps lie in the `features` folder above a feature, or else beside the feature. */
export function findStepFiles(paths: readonly string[]): string[] {
  const files = paths.flatMap((argument) => {
    const path = resolve(splitLines(argument).path);
    const folder = isFolder(path) ? path : dirname(path);
    const above = featuresAbove(folder);
    if (above) return filesUnder(above);
    if (isFolder(path)) return filesUnder(path);
    const beside = isFolder(folder) ? readdirSync(folder).sort() : [];
    return beside.flatMap((name) => {
      const entry = join(folder, name);
      return !isFolder(entry) ? [entry] : STEP_FOLDERS.includes(name) ? filesUnder(entry) : [];
    });
  });
  return [...new Set(files)].filter(isStepFile);
}
