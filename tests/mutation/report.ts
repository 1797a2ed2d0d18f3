// The score of each system and the survivors by kind, as Markdown.
import { readFileSync } from 'node:fs';
import { parse } from 'csv-parse/sync';
import type { Fate, Result } from './campaign.js';

export interface SystemResult {
  system: string;
  /** How many mutants the sample was drawn from. */
  population: number;
  results: Result[];
}

const DEATHS: Fate[] = ['fail', 'other verdict', 'hang or crash'];
const FATES: Fate[] = [...DEATHS, 'survived', 'not reached'];

/** Model-labelled. They explain survivors, and have no part in the score. */
const causes = new Map<string, string>(
  parse(readFileSync(new URL('survivors.csv', import.meta.url)), { columns: true }).map(({ key, cause }) => [
    key,
    cause,
  ]),
);

const causeOf = ({ key }: Result): string => causes.get(key) ?? 'not labelled';
const isDead = ({ fate }: Result): boolean => DEATHS.includes(fate);
const percent = (share: number): string => `${(100 * share).toFixed(1)} %`;
const distinct = (names: string[]): string[] => [...new Set(names)].sort();

export const scoreOf = (results: Result[]): number => results.filter(isDead).length / results.length;

const table = (head: string[], rows: unknown[][]): string =>
  [head, head.map(() => '---'), ...rows].map((cells) => `| ${cells.join(' | ')} |`).join('\n');

function scores(systems: SystemResult[]): string {
  const all = {
    system: 'All',
    population: systems.reduce((sum, { population }) => sum + population, 0),
    results: systems.flatMap(({ results }) => results),
  };
  const weighted = systems.reduce((sum, { population, results }) => sum + population * scoreOf(results), 0);
  const rows = [...systems, all].map(({ system, population, results }) => [
    system,
    population,
    results.length,
    ...FATES.map((fate) => results.filter((result) => result.fate === fate).length),
    percent(scoreOf(results)),
  ]);
  return `${table(['system', 'mutants', 'sample', ...FATES, 'score'], rows)}

Weighted by each system's mutants: ${percent(weighted / all.population)}.`;
}

function survivorsByKind(survivors: Result[]): string {
  const columns = distinct(survivors.map(causeOf));
  const rowOf = (name: string, some: Result[]): unknown[] => [
    name,
    ...columns.map((cause) => some.filter((result) => causeOf(result) === cause).length),
    some.length,
  ];
  const rows = distinct(survivors.map(({ mutator }) => mutator)).map((name) =>
    rowOf(
      name,
      survivors.filter(({ mutator }) => mutator === name),
    ),
  );
  return table(['mutator', ...columns, 'all'], [...rows, rowOf('All', survivors)]);
}

export function lineOf(result: Result): string {
  const { key, file, line, original, replacement, fate } = result;
  const cause = isDead(result) ? '' : `, ${causeOf(result)}`;
  return `${key} ${file}:${line} \`${original.slice(0, 80)}\` to \`${replacement.slice(0, 80)}\`: ${fate}${cause}`;
}

export function reportOf(systems: SystemResult[]): string {
  const survivors = systems.flatMap(({ results }) => results).filter((result) => !isDead(result));
  const list = survivors.map((result) => `- ${lineOf(result)}`).join('\n');
  return [list, survivorsByKind(survivors), scores(systems)].join('\n\n');
}
