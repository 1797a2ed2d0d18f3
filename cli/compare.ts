// `safeside compare`: sets two runs, or a run and a log, side by side.
import { comparisonPage } from '../reports/comparison/page.js';
import { comparisonLines } from '../reports/comparison/terminal.js';
import { checkSeal, describeBreak } from '../reports/seal/seal.js';
import { compareRecords } from '../rig/core/compare/records.js';
import type { Agreement } from '../rig/core/compare/result.js';
import { EXIT } from '../rig/core/journal/verdict.js';
import { put, say } from './output.js';

const EXITS: Record<Agreement, number> = {
  agree: EXIT.pass,
  differ: EXIT.fail,
  'nothing-to-compare': EXIT.fail,
  inconclusive: EXIT.unproven,
};

export default function compare(
  a: string,
  b: string,
  options: { rules?: string; out?: string; json?: boolean },
): number {
  const report = compareRecords({ a, b }, options.rules);
  for (const path of [a, b]) {
    const broken = describeBreak(checkSeal(path));
    if (broken) report.notes.push(`${path}: ${broken}`);
  }
  if (options.out !== undefined) put(comparisonPage(report), options.out);
  const parts = report.parts.map(({ title, result }) => ({ title, ...result }));
  if (options.json) put(`${JSON.stringify({ format: 1, ...report, parts })}\n`, undefined);
  else say(comparisonLines(report));
  return EXITS[report.verdict];
}
