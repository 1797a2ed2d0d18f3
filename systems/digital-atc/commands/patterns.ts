// The commands for pattern databases.
import { collectProblems, EXIT, InputError, patternPlot, put, putAll, say, tell, unknown } from 'safeside';
import { loadLine, loadStock } from 'safeside/line';
import { buildDatabases } from '../patterns/build.js';
import {
  checksumOf,
  patternsOf,
  readDatabase,
  STEP_KMH,
  textOf,
  type Database,
  type Pattern,
} from '../patterns/database.js';
import { disagreements, verifyDatabases, type Verification } from '../patterns/verify.js';

const patternsIn = ({ zones }: Database): Pattern[] => [
  ...new Map(
    zones.flatMap(({ circuits }) => circuits.flatMap(patternsOf)).map((pattern) => [pattern.name, pattern]),
  ).values(),
];

function conclude(
  databases: Database[],
  files: (string | undefined)[],
  problems: string[],
  verified: Verification | undefined,
  json?: boolean,
): number {
  const rows = databases.map((database, index) => ({
    file: files[index],
    owner: database.owner,
    company: database.company,
    zones: database.zones.map(({ name, version }) => ({ name, version })),
    patterns: patternsIn(database).length,
    checksum: checksumOf(textOf(database)),
  }));
  const closestM = verified && Math.floor(10 * verified.closestM) / 10;
  if (json) {
    put(
      `${JSON.stringify({ databases: rows, patterns: verified?.patterns, runs: verified?.runs, closestM, problems })}\n`,
      undefined,
    );
  } else {
    say([
      ...rows.map(({ file, owner, zones, patterns, checksum }) => {
        const versions = zones.map(({ name, version }) => `${name} version ${version}`.trim()).join(', ');
        return `${file ?? owner}: ${patterns} patterns, ${versions}, checksum ${checksum}`;
      }),
      ...problems,
      problems.length > 0
        ? 'These databases must not be used.'
        : verified
          ? `The train was run down all ${verified.patterns} patterns${databases.length > 1 ? ' (those of an overlap count once)' : ''}, in ${verified.runs} runs. The closest had ${closestM} m to spare.`
          : 'The checksums are right, and no overlap disagrees. Without --line and --train, no pattern was run.',
    ]);
  }
  return problems.length > 0 ? EXIT.fail : EXIT.pass;
}

export function build(options: { line: string; train: string; out?: string; json?: boolean }): number {
  const [{ line, notes }, { stock, notes: more }] = [loadLine(options.line), loadStock(options.train)];
  tell([...notes, ...more]);
  const databases = buildDatabases(line, stock);
  const verified = verifyDatabases(databases, line, stock);
  const problems = [...verified.problems, ...disagreements(databases)];
  const files =
    options.out === undefined || problems.length > 0
      ? []
      : putAll(
          options.out,
          databases.map((database) => [`company-${database.company}.patterns.json`, textOf(database)]),
        );
  return conclude(databases, files, problems, verified, options.json);
}

export function check(
  files: string[],
  { line, train, json }: { line?: string; train?: string; json?: boolean },
): number {
  if ((line === undefined) !== (train === undefined)) throw new InputError('--line and --train go together.');
  const databases = collectProblems(files, readDatabase);
  const verified =
    line === undefined ? undefined : verifyDatabases(databases, loadLine(line).line, loadStock(train!).stock);
  return conclude(
    databases,
    files,
    [...(verified?.problems ?? []), ...disagreements(databases)],
    verified,
    json,
  );
}

export function plot(file: string, name: string | undefined, { out }: { out?: string }): number {
  const database = readDatabase(file);
  const patterns = patternsIn(database);
  if (name === undefined)
    return put(patterns.map((one) => `${one.name}\tto ${one.toKmh} km/h\n`).join(''), out);
  const pattern =
    patterns.find((one) => one.name === name) ??
    patterns.find((one) => one.name === `${database.company}/${name}`);
  if (!pattern)
    throw new InputError(
      unknown(
        'pattern',
        name,
        patterns.map((one) => one.name),
      ),
      { file },
    );
  const { toKmh, distancesM } = pattern;
  const svg = patternPlot(
    `Pattern ${name} of ${database.line}, for the train ${database.train.name}, checksum ${checksumOf(textOf(database))}`,
    toKmh === 0 ? 'the stopping point' : `the limit of ${toKmh} km/h`,
    distancesM.map((beforeM, step) => [beforeM, toKmh + STEP_KMH * step]),
  );
  return put(`${svg}\n`, out);
}
