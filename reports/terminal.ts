// Words a run for the terminal.
import type { RunEvent } from '../rig/core/journal/journal.js';
import { counted } from '../rig/core/phrases.js';
import { findingOfScenario, type ScenarioResult } from '../rig/core/journal/attempt.js';
import type { Results } from '../rig/core/journal/results.js';
import type { Verdict } from '../rig/core/journal/verdict.js';
import { caveatsOf } from './caveats.js';
import { printable } from './markup.js';
import type { RunRecord } from './record.js';
import { describeTested } from './tested.js';
import { describeCounts, placeOf, titleOf, VERDICT_WORDS } from './wording.js';

const COLOURS: Record<Verdict, number> = {
  pass: 32,
  fail: 31,
  error: 35,
  inconclusive: 33,
  'not-run': 33,
  'not-applicable': 2,
};
const COLUMN = 14;
const MOST_ROWS = 20;

const paint = (text: string, verdict: Verdict, colour: boolean): string =>
  colour ? `\x1b[${COLOURS[verdict]}m${text}\x1b[0m` : text;

export function headingText(run: RunEvent, count: number): string {
  return printable(
    `${counted(count, 'scenario')} to run on "${run.profile}", in ${run.time} time, with seed ${run.seed}\n`,
  );
}

export function scenarioText(result: ScenarioResult, colour: boolean): string {
  const { plan, attempts } = result;
  const { verdict, message } = findingOfScenario(result);
  const title = [
    ...plan.requirements,
    titleOf(plan),
    ...(attempts.length > 1 ? [`(attempt ${attempts.length})`] : []),
  ].join(' ');
  const indent = `\n${' '.repeat(COLUMN)}`;
  const why = verdict === 'pass' ? '' : `${indent}${message}${indent}${placeOf(result)}`;
  return `${paint(verdict.padEnd(COLUMN), verdict, colour)}${printable(title + why)}\n`;
}

/** A table whose first column is text and whose others are numbers. */
function table(rows: string[][]): string[] {
  const widths = rows[0]!.map((_, column) => Math.max(...rows.map((row) => row[column]!.length)));
  return rows.map((row) =>
    row
      .map((cell, column) => (column === 0 ? cell.padEnd(widths[0]!) : cell.padStart(widths[column]!)))
      .join('  '),
  );
}

function featureTable({ scenarios }: Results): string[] {
  const rows = scenarios
    .map((scenario) => ({ ...findingOfScenario(scenario), plan: scenario.plan }))
    .filter(({ verdict }) => verdict !== 'not-applicable');
  // Many features are summed up by their folders.
  const isLong = new Set(rows.map(({ plan }) => plan.feature)).size > MOST_ROWS;
  const groupOf = ({ plan }: (typeof rows)[number]): string =>
    (isLong ? plan.file.replace(/\/[^/]*$/, '') : plan.feature).replace(/^(.{59}).{2,}$/u, '$1…');
  const columns = (Object.keys(VERDICT_WORDS) as Verdict[]).filter(
    (verdict) => verdict === 'pass' || verdict === 'fail' || rows.some((row) => row.verdict === verdict),
  );
  const counts = [...new Set(rows.map(groupOf))].map((group) => [
    group,
    ...columns.map((verdict) =>
      String(rows.filter((row) => groupOf(row) === group && row.verdict === verdict).length),
    ),
  ]);
  return counts.length === 0 ? [] : ['', ...table([[isLong ? 'Suite' : 'Feature', ...columns], ...counts])];
}

/** `ending` says where the evidence is. */
export function closingText(results: Results, record: RunRecord, ending: string[], colour: boolean): string {
  const { verdict } = results;
  const reasons = results.scenarios.flatMap(({ plan }) =>
    plan.skip?.verdict === 'not-run' ? `Not run: ${plan.skip.message}` : [],
  );
  const notes = [...new Set(reasons), describeTested(results), ...caveatsOf(results, record)];
  const body = printable([...featureTable(results), '', ...notes, ''].join('\n'));
  const where = printable(ending.map((line) => `${line}\n`).join(''));
  return `${body}Verdict: ${paint(verdict, verdict, colour)} (${describeCounts(results)})\n${where}`;
}

/** Empty unless an output may have been left driven. */
export function unsafeText({ unsafe }: Pick<Results, 'unsafe'>, colour: boolean): string {
  if (unsafe.length === 0) return '';
  const lines = ['WARNING: OUTPUTS MAY NOT BE SAFE. Check the bench before you touch it.', ...unsafe];
  return `\n${paint(lines.map((line) => `!!! ${printable(line)}`).join('\n'), 'fail', colour)}\n`;
}
