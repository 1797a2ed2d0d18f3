import { existsSync, mkdirSync, writeFileSync } from 'node:fs';
import { dirname, join } from 'node:path';
import { RUN_FILES, type RunRecord } from '../reports/files.js';
import { InputError, messageOf } from '../rig/core/input-error.js';

const RUNS = join('reports', 'runs');

export function refuseUsedFolder(folder: string): void {
  const used = Object.values(RUN_FILES).find((name) => existsSync(join(folder, name)));
  if (used)
    throw new InputError(
      `it holds an earlier run (${used}), which is never overwritten. Name a new folder.`,
      { file: folder },
    );
}

function claim(folder: string, record: RunRecord): void {
  mkdirSync(folder, { recursive: true });
  writeFileSync(join(folder, RUN_FILES.record), `${JSON.stringify(record, undefined, 2)}\n`, { flag: 'wx' });
}

/** Makes the run's folder: the one named, or a new one under reports/runs. */
export function createRunFolder(named: string | undefined, profile: string): string {
  const record: RunRecord = { format: 1, started: new Date().toISOString(), node: process.version };
  const stem = join(
    RUNS,
    `${record.started.replace(/[:-]|\..*/g, '').replace('T', '-')}-${profile.replace(/[^\p{L}\d_-]+/gu, '-').slice(0, 40)}`,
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
