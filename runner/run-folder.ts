// Makes and locks a run's folder.
import { existsSync, mkdirSync, realpathSync, writeFileSync } from 'node:fs';
import { dirname, join } from 'node:path';
import { setTimeout as delay } from 'node:timers/promises';
import { holderText, isLocked, lockBench } from '../adapters/bench-lock.js';
import { jsonText, RUN_FILES } from '../reports/files.js';
import type { RunRecord } from '../reports/record.js';
import { InputError, messageOf } from '../rig/core/input-error.js';

const RUNS = join('reports', 'runs');

export function refuseUsedFolder(folder: string): void {
  const used = Object.values(RUN_FILES).find((name) => existsSync(join(folder, name)));
  if (used)
    throw new InputError(
      `it holds an earlier run (${used}), which is never overwritten. Name a new folder, or go on with that run by --resume.`,
      { file: folder },
    );
}

function claim(folder: string, record: RunRecord): void {
  mkdirSync(folder, { recursive: true });
  writeFileSync(join(folder, RUN_FILES.record), jsonText(record), { flag: 'wx' });
}

/** Makes the run's folder: the one named, or a new one under reports/runs. */
export function createRunFolder(named: string | undefined, profile: string, record: RunRecord): string {
  const stem = join(
    RUNS,
    `${record.started!.replace(/[:-]|\..*/g, '').replace('T', '-')}-${profile.replace(/[^\p{L}\d_-]+/gu, '-').slice(0, 40)}`,
  );
  for (let count = 1; ; count++) {
    const folder = named ?? (count === 1 ? stem : `${stem}-${count}`);
    if (named !== undefined) refuseUsedFolder(named);
    try {
      claim(folder, record);
      return folder;
    } catch (error) {
      const { code, syscall } = error as NodeJS.ErrnoException;
      if (code !== 'EEXIST' || syscall !== 'open')
        throw new InputError(`the run cannot be written here: ${messageOf(error)}.`, { file: folder });
    }
  }
}

export function keepDocuments(folder: string, documents: ReadonlyMap<string, Buffer>): void {
  for (const [name, bytes] of documents) {
    const file = join(folder, name);
    try {
      mkdirSync(dirname(file), { recursive: true });
      writeFileSync(file, bytes);
    } catch (error) {
      throw new InputError(`it cannot be written: ${messageOf(error)}.`, { file });
    }
  }
}

const GUARDIAN = "the run's guardian";
const GUARDIAN_POLL_MS = 50;

const lockNameOf = (folder: string): string[] => [`The run in ${realpathSync(folder)}`];

/** Until this process ends, no other can resume the run or report on it. It waits for a guardian, which soon ends. */
export async function lockFolder(folder: string): Promise<void> {
  if (!existsSync(folder)) return;
  await lockBench(lockNameOf(folder), holderText('a command')).catch(async (error) => {
    if (!messageOf(error).endsWith(`${GUARDIAN}.`)) throw error;
    await delay(GUARDIAN_POLL_MS);
    await lockFolder(folder);
  });
}

export const isFolderLocked = (folder: string): Promise<boolean> => isLocked(lockNameOf(folder)[0]!);

export async function lockFolderAsGuardian(folder: string): Promise<void> {
  await lockBench(lockNameOf(folder), GUARDIAN);
}
