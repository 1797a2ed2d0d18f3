import { existsSync } from 'node:fs';
import { join } from 'node:path';
import { InputError, messageOf, type Problem } from '../../rig/core/input-error.js';
import type { JournalEvent, RunEvent } from '../../rig/core/journal.js';
import { readJournal } from '../../rig/core/journal-file.js';
import { Rejudge } from '../../rig/core/rejudge.js';
import { foldResults, type Results } from '../../rig/core/results.js';
import { whyApart } from '../campaign/differences.js';
import { mergedEvents } from '../campaign/merge.js';
import { keyOf, partFolders, readPart } from '../campaign/parts.js';
import { RUN_FILES } from '../files.js';
import { QUALIFICATION_FILES, qualificationRuns, type Qualification } from '../qualification.js';
import { readRecord } from '../record.js';
import { describeKey, fingerprintOf, type Key } from '../seal/keys.js';
import { entriesOf, hashOfFile } from '../seal/manifest.js';
import { checkSeal, type SealState } from '../seal/seal.js';
import { checkClaims } from './claims.js';
import { checkQualification, readQualification } from './qualification.js';

export interface Verification {
  seal: SealState;
  /** Of each part of a merged run. One that was killed has none. */
  parts: SealState[];
  /** Absent for a qualification, and where the journal cannot be read. */
  results?: Results;
  qualification?: Qualification;
  checks: Rejudge['counts'];
  flaws: Problem[];
}

/** A file that has been tampered with may break its reader in any way, and that is a finding. */
function attempt(file: string, check: () => Problem[]): Problem[] {
  try {
    return check();
  } catch (error) {
    return error instanceof InputError
      ? error.problems
      : [{ file, message: `it is damaged: ${messageOf(error)}.` }];
  }
}

function checkCopies(folder: string): Problem[] {
  const { inputs = [] } = readRecord(folder);
  const present = new Map(entriesOf(folder));
  return inputs
    .filter(({ file, sha256 }) => !present.get(file) || hashOfFile(join(folder, file)) !== sha256)
    .map(({ file }) => ({
      file: join(folder, file),
      message: `it is not the file that ${RUN_FILES.record} says was used.`,
    }));
}

/** A merged journal must be that of all its parts, with nothing left out. */
function checkMerge(folder: string, isMerged: boolean): Problem[] {
  const parts = partFolders(folder).map(readPart);
  const file = join(folder, RUN_FILES.journal);
  if (parts.length === 0)
    return isMerged ? [{ file, message: 'it was merged from parts that are missing.' }] : [];
  const apart = whyApart(parts);
  if (apart) return [{ message: apart }];
  const essence = (event: JournalEvent | undefined): string => {
    const { scenarios, devices } = (event ?? {}) as RunEvent;
    return JSON.stringify(event?.type === 'run' ? [scenarios.map(keyOf), devices] : event);
  };
  const recorded = readJournal(file);
  const next = (): JournalEvent | undefined => recorded.next().value as JournalEvent | undefined;
  let line = 1;
  const parting = (): Problem[] => [
    { file, line, message: 'from here on it is not what the journals of its parts say.' },
  ];
  for (const event of mergedEvents(parts)) {
    if (essence(event) !== essence(next())) return parting();
    line++;
  }
  return next() ? parting() : [];
}

function checkRun(folder: string, verification: Verification): Problem[] {
  const file = join(folder, RUN_FILES.journal);
  const rejudge = new Rejudge();
  let isMerged = false;
  const flaws = attempt(file, () => {
    verification.results = foldResults(readJournal(file), (event) => {
      isMerged ||= event.type === 'part';
      rejudge.add(event);
    });
    return checkClaims(folder, verification.results);
  });
  verification.checks.observed += rejudge.counts.observed;
  verification.checks.stated += rejudge.counts.stated;
  return [
    ...rejudge.flaws.map((flaw) => ({ file, ...flaw })),
    ...flaws,
    ...[folder, ...partFolders(folder)].flatMap((one) => attempt(one, () => checkCopies(one))),
    ...attempt(file, () => checkMerge(folder, isMerged)),
  ];
}

function checkSigner(folder: string, { isSealed, signer }: SealState, trusted: Key | undefined): Problem[] {
  if (!isSealed)
    return [{ file: join(folder, RUN_FILES.manifest), message: 'it is missing, so nothing here is sealed.' }];
  if (!trusted || (signer && fingerprintOf(signer) === fingerprintOf(trusted))) return [];
  return [{ file: folder, message: `it is not signed by ${describeKey(trusted)}.` }];
}

/** Checks the seal, judges every check again, and holds the reports to the journal. It writes nothing. */
export function verifyFolder(folder: string, trusted?: Key): Verification {
  const has = (name: string): boolean => existsSync(join(folder, name));
  const isQualification = has(QUALIFICATION_FILES.json) && !has(RUN_FILES.journal);
  if (
    ![RUN_FILES.manifest, RUN_FILES.journal, RUN_FILES.record, RUN_FILES.parts].some(has) &&
    !isQualification
  )
    throw new InputError('there is no run here. Name the folder that a run wrote.', { file: folder });

  const [seal, ...parts] = [folder, ...partFolders(folder)].map(checkSeal) as [SealState, ...SealState[]];
  const verification: Verification = { seal, parts, checks: { observed: 0, stated: 0 }, flaws: [] };
  const flaws = [
    ...checkSigner(folder, seal, trusted),
    ...[seal, ...parts].flatMap((state) => state.flaws),
    ...(isQualification ? qualificationRuns(folder) : [folder]).flatMap((run) => checkRun(run, verification)),
    ...(isQualification
      ? attempt(join(folder, QUALIFICATION_FILES.json), () =>
          checkQualification(folder, (verification.qualification = readQualification(folder))),
        )
      : []),
  ];
  return { ...verification, results: isQualification ? undefined : verification.results, flaws };
}
