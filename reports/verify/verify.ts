// Verifies the folder of a run or of a qualification.
import { existsSync, readdirSync, readFileSync } from 'node:fs';
import { join } from 'node:path';
import { InputError, messageOf, type Problem } from '../../rig/core/input-error.js';
import { RULES, type JournalEvent, type RunEvent } from '../../rig/core/journal/journal.js';
import { readJournal } from '../../rig/core/journal/journal-file.js';
import { foldResults, type Results } from '../../rig/core/journal/results.js';
import { whyApart } from '../campaign/differences.js';
import { mergedEvents } from '../campaign/merge.js';
import { keyOf, partFolders, readPart } from '../campaign/parts.js';
import { RUN_FILES } from '../files.js';
import { QUALIFICATION_FILES, qualificationRuns, type Qualification } from '../qualification.js';
import { readRecord } from '../record.js';
import { describeKey, fingerprintOf, type Key } from '../seal/keys.js';
import { entriesOf, hashOfFile } from '../seal/manifest.js';
import { checkSeal, type SealState } from '../seal/seal.js';
import { checkAllurePage } from './allure-page.js';
import { checkClaims } from './claims.js';
import { checkDerived } from './derived.js';
import { checkQualification, readQualification } from './qualification.js';
import { Rejudge } from './rejudge.js';
import { judgedOtherwiseToday } from './todays-rules.js';

export interface Verification {
  /** What lies in the folder that the rig does not make. */
  foreign?: string[];
  seal: SealState;
  /** Of each part of a merged run. One that was killed has none. */
  parts: SealState[];
  /** Absent for a qualification, and where the journal cannot be read. */
  results?: Results;
  qualification?: Qualification;
  checks: Rejudge['counts'];
  /** Set for a run of an earlier release's rules: what today's would judge otherwise. That is no flaw. */
  today?: string[];
  /** Its reports are in an earlier release's words, so only their verdicts, names and figures were compared. */
  hasOldReports?: true;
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

/** The findings of the claims come first, since they name a scenario or a requirement. */
function checkReports(folder: string, results: Results, verification: Verification): Problem[] {
  const [summary, page] = [RUN_FILES.summary, RUN_FILES.html].map((name) => join(folder, name)) as [
    string,
    string,
  ];
  // Only the release that had rules 1 wrote no wording.
  const isOld =
    (results.run.rules ?? 1) === 1 &&
    existsSync(summary) &&
    !/"wording":/.test(readFileSync(summary, 'utf8'));
  if (isOld) verification.hasOldReports = true;
  const flaws = checkClaims(folder, results, isOld);
  if (flaws.length === 0 && !isOld) flaws.push(...checkDerived(folder));
  if (flaws.length > 0 || !existsSync(page)) return flaws;
  return attempt(page, () =>
    checkAllurePage(page, join(folder, RUN_FILES.allure)).map((message) => ({ file: page, message })),
  );
}

function checkRun(folder: string, verification: Verification, runs: Results[]): Problem[] {
  const file = join(folder, RUN_FILES.journal);
  const rejudge = new Rejudge();
  let [isMerged, isOld] = [false, false];
  const flaws = attempt(file, () => {
    verification.results = foldResults(readJournal(file), (event) => {
      isMerged ||= event.type === 'part';
      isOld ||= (event.type === 'run' || event.type === 'part') && event.rules !== RULES;
      rejudge.add(event);
    });
    if (isOld)
      (verification.today ??= []).push(...judgedOtherwiseToday(readJournal(file), verification.results));
    runs.push(verification.results);
    return checkReports(folder, verification.results, verification);
  });
  verification.checks.observed += rejudge.counts.observed;
  verification.checks.stated += rejudge.counts.stated;
  return [
    ...rejudge.flaws.map((flaw) => ({ file, ...flaw })),
    ...flaws,
    // A part that was killed has no reports.
    ...partFolders(folder)
      .filter((part) => existsSync(join(part, RUN_FILES.summary)))
      .flatMap((part) =>
        attempt(part, () =>
          checkReports(part, foldResults(readJournal(join(part, RUN_FILES.journal))), verification),
        ),
      ),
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
  const runs: Results[] = [];
  const flaws = [
    ...checkSigner(folder, seal, trusted),
    ...[seal, ...parts].flatMap((state) => state.flaws),
    ...(isQualification ? qualificationRuns(folder) : [folder]).flatMap((run) =>
      checkRun(run, verification, runs),
    ),
    ...(isQualification
      ? attempt(join(folder, QUALIFICATION_FILES.json), () =>
          checkQualification(
            folder,
            (verification.qualification = readQualification(folder)),
            runs,
            verification.today,
          ),
        )
      : []),
  ];
  const known: string[] = [RUN_FILES, QUALIFICATION_FILES].flatMap((files) => Object.values(files));
  const copies = flaws.length > 0 ? [] : (readRecord(folder).inputs ?? []).map(({ file }) => file);
  if (flaws.length === 0)
    verification.foreign = [
      ...readdirSync(folder).filter((name) => !known.includes(name)),
      ...entriesOf(folder).flatMap(([name]) =>
        name.startsWith(`${RUN_FILES.inputs}/`) && !copies.includes(name) ? name : [],
      ),
    ];
  return { ...verification, results: isQualification ? undefined : verification.results, flaws };
}
