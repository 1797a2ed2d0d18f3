import { resolve } from 'node:path';
import { closingText, unsafeText } from '../reports/terminal.js';
import { writeReports } from '../reports/write.js';
import { exitCodeOf } from '../rig/core/verdict.js';
import { hasColour } from '../runner/progress.js';

/** Exits as the run did, or would have. */
export default function report(folder: string): number {
  const { results, main } = writeReports(folder, { html: true });
  process.stderr.write(unsafeText(results, hasColour(process.stderr)));
  process.stdout.write(closingText(results, resolve(main), hasColour(process.stdout)));
  return exitCodeOf(results.verdict);
}
