// `safeside report`: makes a run's reports again from its journal.
import { cpSync, existsSync } from 'node:fs';
import { join } from 'node:path';
import { writeMerged } from '../reports/campaign/merge.js';
import { partFolders, readParts } from '../reports/campaign/parts.js';
import { RUN_FILES } from '../reports/files.js';
import { checkSeal, describeBreak, describeSeal } from '../reports/seal/seal.js';
import { unsafeText } from '../reports/terminal.js';
import { writeReports } from '../reports/write.js';
import { InputError } from '../rig/core/input-error.js';
import { isInside } from '../rig/core/files/path-in.js';
import { announce, publish, signingKey, whereTo } from '../runner/conclusion.js';
import { hasColour } from '../runner/progress.js';
import { lockFolder, refuseUsedFolder } from '../runner/run-folder.js';

interface Options {
  out?: string;
  sign?: string;
  report: boolean;
  history?: string | false;
}

/** Exits as the run did, or would have. */
export default async function report(
  source: string,
  { out, sign, report: html, history }: Options,
): Promise<number> {
  const folder = out ?? source;
  const key = signingKey(sign, folder);
  await lockFolder(source);
  const parts = readParts(source);
  const state = checkSeal(source);
  if (out === undefined && !key && existsSync(join(source, RUN_FILES.signature)))
    throw new InputError(
      'it is signed, and new reports would break the signature. Write them to a copy with --out, or sign again with --sign.',
      { file: source },
    );
  // A new seal must not cover up a change to what was recorded, nor new reports replace the sealed ones.
  const broken = describeBreak(state);
  if (broken && out === undefined)
    throw new InputError(`${broken} Undo that, or report on a copy with --out.`, { file: source });
  if (out !== undefined) {
    refuseUsedFolder(out);
    if (isInside(source, out)) throw new InputError("--out must be outside the run's folder.");
    cpSync(source, out, { recursive: true });
  }
  // A resumed run that was killed has only its parts.
  if (partFolders(folder).length > 0 && !existsSync(join(folder, RUN_FILES.journal)))
    writeMerged(folder, parts);

  const publishing = { html, key, history: history ?? (state.isSealed ? false : undefined) };
  const results = broken
    ? writeReports(folder, { html, late: [{ verdict: 'error', message: broken }] })
    : publish(folder, publishing);
  process.stderr.write(unsafeText(results, hasColour(process.stderr)));
  return announce(results, folder, whereTo(folder, publishing, broken ? undefined : describeSeal(key)));
}
