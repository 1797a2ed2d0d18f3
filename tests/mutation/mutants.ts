// Has Stryker make the mutants of a system, and draws the sample.
import { createHash } from 'node:crypto';
import { readFileSync } from 'node:fs';
import { Instrumenter } from '@stryker-mutator/instrumenter';
import ts from 'typescript';
import { packageFile } from '../../dist/rig/core/files/package-files.js';
import type { System } from './systems.js';

export interface Mutant {
  /** Stryker's switch, which changes with any edit of the system. */
  id: string;
  /** Made from the mutation itself, so that it outlasts edits elsewhere. */
  key: string;
  file: string;
  line: number;
  mutator: string;
  original: string;
  replacement: string;
}

/** A source as CommonJS, without and with Stryker's switches. */
export type Code = Record<string, { plain: string; switched: string }>;

export const digestOf = (...parts: unknown[]): string =>
  createHash('sha256').update(JSON.stringify(parts)).digest('hex').slice(0, 10);

const silent = { debug() {}, info() {}, warn: console.warn, isDebugEnabled: () => false };

const compile = (source: string): string =>
  ts.transpileModule(source, { compilerOptions: { module: 'commonjs', target: 'es2023' } }).outputText;

const oneLine = (text: string): string => text.replace(/\s+/g, ' ');

/** Stryker counts lines and columns from 0. */
function textAt(source: string, { start, end }): string {
  const lines = source.split('\n').slice(start.line, end.line + 1);
  lines.push(lines.pop()!.slice(0, end.column));
  return lines.join('\n').slice(start.column);
}

/** The first and last line of each export of a file that nothing in the device names, and so only the rig uses. */
function rigLinesOf(file: string, sources: Map<string, string>, { references }: System): number[][] {
  const words = [...[...sources.values()].join().matchAll(/\w+/g)].map(([word]) => word);
  const isUsed = (name: string): boolean =>
    words.indexOf(name) !== words.lastIndexOf(name) || references.some(({ exported }) => exported === name);
  const tree = ts.createSourceFile(file, sources.get(file)!, ts.ScriptTarget.Latest, true);
  return tree.statements.flatMap((statement) => {
    const name = /^export (?:const|function|class) (\w+)/.exec(statement.getText())?.[1];
    if (!name || isUsed(name)) return [];
    return [
      [statement.getStart(), statement.end].map((at) => tree.getLineAndCharacterOfPosition(at).line + 1),
    ];
  });
}

export async function instrument(system: System): Promise<{ mutants: Mutant[]; code: Code }> {
  const sources = new Map(system.files.map((file) => [file, readFileSync(packageFile(file), 'utf8')]));
  const isTable = (file: string): boolean => system.references.some(({ table }) => table?.file === file);
  const made = await new Instrumenter(silent).instrument(
    [...sources].map(([name, content]) => ({ name, content, mutate: !isTable(name) })),
    { plugins: null, excludedMutations: [], ignorers: [] },
  );
  const seen = new Map<string, number>();
  const mutants = made.mutants.map(({ id, fileName: file, location, mutatorName: mutator, replacement }) => {
    const original = oneLine(textAt(sources.get(file)!, location));
    // The keys of survivors.csv, and the seeded samples, were drawn from paths that begin so.
    const change = digestOf(system.name, `rig/${file}`, mutator, original, replacement);
    seen.set(change, (seen.get(change) ?? 0) + 1);
    const key = digestOf(change, seen.get(change));
    return {
      id,
      key,
      file,
      line: location.start.line + 1,
      mutator,
      original,
      replacement: oneLine(replacement),
    };
  });
  const code = made.files.map(({ name, content }) => [
    name,
    { plain: compile(sources.get(name)!), switched: compile(content) },
  ]);
  const rigLines = new Map(system.files.map((file) => [file, rigLinesOf(file, sources, system)]));
  const isRigs = ({ file, line }: Mutant): boolean =>
    rigLines.get(file)!.some(([first, last]) => first <= line && line <= last);
  return { mutants: mutants.filter((mutant) => !isRigs(mutant)), code: Object.fromEntries(code) };
}

/** Each mutant draws its own lot, so a larger sample holds the smaller, and an edit moves few in or out. */
export function sampleOf(mutants: Mutant[], seed: number, size: number): Mutant[] {
  const lots = mutants.map((mutant) => ({ mutant, lot: digestOf(seed, mutant.key) }));
  return lots
    .sort((a, b) => (a.lot < b.lot ? -1 : 1))
    .slice(0, size)
    .map(({ mutant }) => mutant);
}
