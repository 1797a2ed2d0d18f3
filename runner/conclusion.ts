// Ends a run: its reports, its seal and its last words.
import { rmSync } from 'node:fs';
import { dirname, join, resolve } from 'node:path';
import { writeMerged } from '../reports/campaign/merge.js';
import { readParts } from '../reports/campaign/parts.js';
import { DERIVED, RUN_FILES } from '../reports/files.js';
import { printable } from '../reports/markup.js';
import { readRecord } from '../reports/record.js';
import { readKey, type Key } from '../reports/seal/keys.js';
import { describeSeal, seal } from '../reports/seal/seal.js';
import { closingText, unsafeText } from '../reports/terminal.js';
import { writeReports } from '../reports/write.js';
import { InputError, messageOf } from '../rig/core/input-error.js';
import { isInside } from '../rig/core/files/path-in.js';
import type { Problem } from '../rig/core/journal/attempt.js';
import type { Results } from '../rig/core/journal/results.js';
import { exitCodeOf } from '../rig/core/journal/verdict.js';
import type { RunController } from './run-controller.js';
import { hasColour } from './progress.js';

export interface Publishing {
  html: boolean;
  key?: Key;
  /** Where earlier runs are looked for. The default is beside the run, and false is nowhere. */
  history?: string | false;
}

/** Read before anything runs, so that a wrong key costs no time at the bench. */
export function signingKey(file: string | undefined, folder: string | undefined): Key | undefined {
  if (file === undefined) return undefined;
  if (folder !== undefined && isInside(folder, file))
    throw new InputError("a private key must not lie in the run's folder, which is handed to others.", {
      file,
    });
  return readKey(file, 'private');
}

/** Writes a run's reports, and seals it. */
export function publish(
  folder: string,
  { html, key, history }: Publishing,
  late?: readonly Problem[],
): Results {
  const among = history === false ? undefined : (history ?? dirname(resolve(folder)));
  const results = writeReports(folder, { html, late, history: among });
  seal(folder, key);
  return results;
}

export function whereTo(folder: string, { html }: Publishing, sealing: string | undefined): string[] {
  return [
    ...(sealing
      ? [sealing, `To sign: ${resolve(folder, RUN_FILES.testReport)}`]
      : ['It was not sealed again.']),
    `Report: ${resolve(folder, html ? RUN_FILES.html : RUN_FILES.summary)}`,
  ];
}

/** Prints a run's closing table, and gives its exit code. */
export function announce(results: Results, folder: string, ending: string[]): number {
  process.stdout.write(closingText(results, readRecord(folder), ending, hasColour(process.stdout)));
  return exitCodeOf(results.verdict);
}

/** Evidence that could not be written is an error of the run, and nothing left behind may say otherwise. */
function publishLive({ run, recorder }: RunController, publishing: Publishing): Publishing | undefined {
  const [{ results }, { folder }] = [run!, recorder!];
  for (const tried of [publishing, { ...publishing, html: false }]) {
    try {
      recorder!.finish();
      publish(folder, tried, results.problems);
      return tried;
    } catch (error) {
      const message = `The reports could not all be written: ${messageOf(error).replace(/\.$/, '')}.`;
      if (results.problems.every((known) => known.message !== message))
        results.add({ t: results.endMs, type: 'problem', verdict: 'error', ofRun: true, message });
      for (const name of Object.values(DERIVED)) rmSync(join(folder, name), { recursive: true, force: true });
    }
  }
  return undefined;
}

/** For a run that has ended. `campaign` is the folder of the run that it resumed. */
export function conclude(controller: RunController, publishing: Publishing, campaign?: string): number {
  const { results } = controller.run!;
  const { folder } = controller.recorder!;
  // Whoever is at the bench must not wait for the reports to hear of this.
  process.stderr.write(unsafeText(results, hasColour(process.stderr)));
  if (results.unsafe.length === 0 && results.problems.some(({ message }) => message.includes('interrupted')))
    process.stderr.write(
      printable(
        `The outputs are safe. If the reports are cut short, "safeside report ${folder}" makes them.\n`,
      ),
    );
  const done = publishLive(
    controller,
    campaign === undefined ? publishing : { ...publishing, html: false, history: false },
  );
  if (!done) return announce(results, folder, []);
  if (campaign === undefined) return announce(results, folder, whereTo(folder, done, describeSeal(done.key)));
  writeMerged(campaign, readParts(campaign));
  const whole = publish(
    campaign,
    publishing,
    results.problems.filter(({ verdict }) => verdict === 'error'),
  );
  return announce(whole, campaign, whereTo(campaign, publishing, describeSeal(publishing.key)));
}
