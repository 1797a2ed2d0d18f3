// Compares two recorded runs or logs.
import { statSync } from 'node:fs';
import { join } from 'node:path';
import { InputError, problemsOf, unknown } from '../input-error.js';
import { JOURNAL_FILE } from '../journal/journal-file.js';
import type { ScenarioResult } from '../journal/attempt.js';
import { YamlFile } from '../files/yaml-file.js';
import { compare } from './compare.js';
import { listed } from '../phrases.js';
import { verdictOf } from './findings.js';
import type { Calendar } from './log-time.js';
import { readLog } from './recorded-log.js';
import { RecordedRun } from './recorded-run.js';
import type { Agreement, Compared } from './result.js';
import { parseRules, rulesOf, type Rules, type SideRules } from './rules.js';
import { otherSide, SIDES, type Both, type Side } from './trace.js';
import { captures } from './wildcard.js';

/** Two records compared: a part for each scenario of two runs, and otherwise one. */
export interface Report extends Both<string> {
  verdict: Agreement;
  message: string;
  doubts: string[];
  notes: string[];
  parts: Compared[];
}

type Source = RecordedRun | ReturnType<typeof readLog>;
type Pairing = { pairs: (Both<Side> & { title?: string })[]; doubts: string[] };

function open(path: string, rules: SideRules, calendar: Calendar): Source {
  const isFolder = statSync(path, { throwIfNoEntry: false })?.isDirectory();
  if (!isFolder && !path.endsWith('.jsonl')) return readLog(path, rules, calendar);
  return new RecordedRun(path, isFolder ? join(path, JOURNAL_FILE) : path, rules['max-gap']);
}

/** Scenarios are the same if their feature, name and steps are. Twins are paired in order. */
function keyed(run: RecordedRun): Map<string, { title: string; side: Side }> {
  const sides = run.scenarios();
  const twins = new Map<string, number>();
  const entryOf = (scenario: ScenarioResult): [string, { title: string; side: Side }][] => {
    const { feature, name, steps } = scenario.plan;
    const key = JSON.stringify([feature, name, steps]);
    const [count, side] = [(twins.get(key) ?? 0) + 1, sides.get(scenario)];
    twins.set(key, count);
    return side
      ? [[key + count, { title: `${feature}: ${name}${count > 1 ? ` (${count})` : ''}`, side }]]
      : [];
  };
  return new Map(run.results.scenarios.flatMap(entryOf));
}

function pair({ a, b }: Both<Source>): Pairing {
  if (!(a instanceof RecordedRun && b instanceof RecordedRun)) {
    const whole = (source: Source): Side => (source instanceof RecordedRun ? source.whole() : source);
    return { pairs: [{ a: whole(a), b: whole(b) }], doubts: [] };
  }
  const runs = { a: keyed(a), b: keyed(b) };
  return {
    pairs: [...runs.a].flatMap(([key, { title, side }]) =>
      runs.b.has(key) ? { title, a: side, b: runs.b.get(key)!.side } : [],
    ),
    doubts: SIDES.flatMap((side) => {
      const alone = [...runs[side]]
        .filter(([key]) => !runs[otherSide(side)].has(key))
        .map(([, { title }]) => `"${title}"`);
      return alone.length > 0
        ? `Run with these steps only in ${side.toUpperCase()}, and not compared: ${listed(alone)}.`
        : [];
    }),
  };
}

/** A misspelt name would leave a signal with the default tolerance, which may be the wider. */
function checkTolerances(yaml: YamlFile, rules: Rules, parts: Compared[]): void {
  const names = [
    ...new Set(parts.flatMap(({ a, b }) => [...Object.keys(a.traces), ...Object.keys(b.traces)])),
  ];
  const idle = Object.keys(rules.tolerances).filter(
    (pattern) => !names.some((name) => captures(pattern, name)),
  );
  if (names.length > 0 && idle.length > 0)
    throw new InputError(
      idle.map((pattern) => yaml.problem(['tolerances', pattern], unknown('signal', pattern, names))),
    );
}

/** Each path is a run's folder, a journal or a CSV log. */
export function compareRecords(paths: Both<string>, rulesFile?: string): Report {
  const yaml = rulesFile === undefined ? undefined : new YamlFile(rulesFile);
  const rules = yaml ? rulesOf(yaml) : parseRules({ version: 1 });
  const calendar = {};
  const sources = { a: open(paths.a, rules.a, calendar), b: open(paths.b, rules.b, calendar) };
  // A run's clock begins with the run, so no other equipment shares it.
  if (sources.a instanceof RecordedRun !== sources.b instanceof RecordedRun) rules.align ??= { signal: '*' };

  const { pairs, doubts } = pair(sources);
  const notes: string[] = [];
  for (const side of SIDES) {
    const source = sources[side];
    const remarks =
      source instanceof RecordedRun
        ? source.remarks(side.toUpperCase())
        : { doubts: [], notes: source.notes };
    doubts.push(...remarks.doubts);
    notes.push(...remarks.notes);
  }
  let parts: Compared[];
  try {
    parts = pairs.map(({ title, a, b }) => ({ title, ...compare(a, b, rules) }));
  } catch (error) {
    throw new InputError(problemsOf(error, { file: rulesFile ?? paths.b }));
  }
  if (yaml) checkTolerances(yaml, rules, parts);
  const results = parts.map(({ result }) => result);
  return { ...verdictOf(results, doubts), ...paths, doubts, notes, parts };
}
