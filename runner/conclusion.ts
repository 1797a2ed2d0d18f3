import { rmSync } from 'node:fs';
import { join, resolve } from 'node:path';
import { RUN_FILES } from '../reports/files.js';
import { closingText, unsafeText } from '../reports/terminal.js';
import { writeReports } from '../reports/write.js';
import { messageOf } from '../rig/core/input-error.js';
import type { Results } from '../rig/core/results.js';
import { exitCodeOf } from '../rig/core/verdict.js';
import { hasColour } from './progress.js';

/** Evidence that could not be written is an error of the run, and nothing left behind may say otherwise. */
function write(results: Results, folder: string, html: boolean): string | undefined {
  for (const withHtml of html ? [true, false] : [false, false]) {
    try {
      return resolve(writeReports(folder, { html: withHtml, late: results.problems }).main);
    } catch (error) {
      const message = `The reports could not all be written: ${messageOf(error).replace(/\.$/, '')}.`;
      if (results.problems.every((known) => known.message !== message))
        results.add({ t: results.endMs, type: 'problem', verdict: 'error', ofRun: true, message });
    }
  }
  for (const name of [RUN_FILES.summary, RUN_FILES.junit, RUN_FILES.allure])
    rmSync(join(folder, name), { recursive: true, force: true });
  return undefined;
}

/** Writes the reports of a run that has ended, prints its closing table, and gives its exit code. */
export function conclude(results: Results, folder: string, { html }: { html: boolean }): number {
  process.stderr.write(unsafeText(results, hasColour(process.stderr)));
  const main = write(results, folder, html);
  process.stdout.write(closingText(results, main, hasColour(process.stdout)));
  return exitCodeOf(results.verdict);
}
