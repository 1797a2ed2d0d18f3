// Finds and reads feature files.
import { existsSync, readdirSync, statSync } from 'node:fs';
import { basename, join, relative, resolve, sep } from 'node:path';
import { AstBuilder, compile, GherkinClassicTokenMatcher, Parser } from '@cucumber/gherkin';
import { IdGenerator, type GherkinDocument, type Location, type Pickle } from '@cucumber/messages';
import { RUN_FILES } from '../reports/files.js';
import { collectProblems, InputError, messageOf } from '../rig/core/input-error.js';
import { readTextFile, straightenQuotes } from '../rig/core/files/text-file.js';

/** One scenario, or one row of an outline, as Cucumber takes it. */
export interface Source {
  gherkinDocument: GherkinDocument;
  pickle: Pickle;
  location: Location;
}

interface Node {
  id?: string;
  location?: Location;
  keyword?: string;
}

const nodesByDocument = new WeakMap<GherkinDocument, Map<string, Node>>();

/** Every part of a document that has an id. */
export function nodesOf(document: GherkinDocument): ReadonlyMap<string, Node> {
  const nodes = nodesByDocument.getOrInsert(document, new Map());
  const visit = (node: unknown): void => {
    if (typeof node !== 'object' || node === null) return;
    if ('id' in node) nodes.set(String(node.id), node as Node);
    Object.values(node).forEach(visit);
  };
  if (nodes.size === 0) visit(document);
  return nodes;
}

/** The files under a folder, in a fixed order, without hidden folders, installed packages and the copies in runs. */
export function filesUnder(folder: string): string[] {
  return readdirSync(folder)
    .filter((name) => !name.startsWith('.') && name !== 'node_modules')
    .sort()
    .map((name) => join(folder, name))
    .flatMap((path) => (!isFolder(path) ? [path] : isCopy(path) ? [] : filesUnder(path)));
}

function isCopy(folder: string): boolean {
  return basename(folder) === RUN_FILES.inputs && existsSync(join(folder, '..', RUN_FILES.record));
}

export function featureFiles(path: string): string[] {
  return isFolder(path) ? filesUnder(path).filter((file) => /\.feature$/i.test(file)) : [path];
}

export function isFolder(path: string): boolean {
  try {
    return statSync(path).isDirectory();
  } catch {
    return false;
  }
}

/** The shortest way to name a file to the user. */
export function shownPath(path: string): string {
  const near = relative(process.cwd(), path);
  return near.split(sep)[0] === '..' ? resolve(path) : near || '.';
}

/** `file:12:30` names the scenarios on those lines. */
export function splitLines(argument: string): { path: string; lines: number[] } {
  const [, path, lines] = /^(.*?)((?::\d+)*)$/s.exec(argument)!;
  return { path: path!, lines: lines!.split(':').slice(1).map(Number) };
}

function explainSyntax(error: Error): string {
  const message = error.message.replace(/^\(\d+:\d+\): /, '');
  const got = /^expected: .*, got '(.*)'$/s.exec(message)?.[1];
  if (got === undefined) return `this is not valid Gherkin: ${message.replace(/, expected: .*/s, '')}.`;
  const wanted = message.includes('#FeatureLine')
    ? '"Feature:"'
    : 'a step (Given, When, Then, And), a table row, a tag or "Scenario:"';
  return `this is not valid Gherkin: expected ${wanted}, but found "${got.slice(0, 80)}".`;
}

function parseFeature(file: string, newId: IdGenerator.NewId): Source[] {
  const uri = shownPath(file);
  const text = straightenQuotes(readTextFile(uri));
  let gherkinDocument: GherkinDocument;
  try {
    gherkinDocument = {
      ...new Parser(new AstBuilder(newId), new GherkinClassicTokenMatcher()).parse(text),
      uri,
    };
  } catch (error) {
    const [first = error] = (error as { errors?: unknown[] }).errors ?? [];
    const line = (first as { location?: Location }).location?.line;
    throw new InputError(first instanceof Error ? explainSyntax(first) : messageOf(first), {
      file: uri,
      line,
    });
  }
  const nodes = nodesOf(gherkinDocument);
  const pickles = compile(gherkinDocument, uri, newId);
  if (pickles.length === 0) throw new InputError('it has no scenario.', { file: uri });
  return pickles.map((pickle) => ({
    gherkinDocument,
    pickle,
    location: nodes.get(pickle.astNodeIds.at(-1)!)!.location!,
  }));
}

/** Reads files and folders of features. A scenario that is named twice is taken once. */
export function readFeatures(paths: readonly string[]): Source[] {
  const newId = IdGenerator.incrementing();
  const parsed = new Map<string, Source[]>();
  const sourcesIn = (file: string): Source[] => {
    if (!parsed.has(resolve(file))) parsed.set(resolve(file), parseFeature(file, newId));
    return parsed.get(resolve(file))!;
  };
  const named = collectProblems(paths, (argument) => {
    const { path, lines } = splitLines(argument);
    const files = featureFiles(path);
    if (files.length === 0) throw new InputError('there is no .feature file in this folder.', { file: path });
    const sources = collectProblems(files, sourcesIn).flat();
    if (lines.length === 0) return sources;
    return lines.flatMap((line) => {
      const there = sources.filter(({ gherkinDocument, pickle }) =>
        pickle.astNodeIds.some((id) => nodesOf(gherkinDocument).get(id)?.location?.line === line),
      );
      if (there.length === 0) throw new InputError('no scenario begins on this line.', { file: path, line });
      return there;
    });
  });
  return [...new Set(named.flat())];
}
