// Keeps a run's record, and copies of the files that it read, as they were when it read them.
import { createHash, randomUUID } from 'node:crypto';
import { arch, hostname, release, type } from 'node:os';
import { basename, join, resolve, sep } from 'node:path';
import { loginName } from '../adapters/bench-lock.js';
import type { Profile } from '../hardware-profiles/profile.js';
import { jsonText, RUN_FILES, writeWhole } from '../reports/files.js';
import type { RunRecord } from '../reports/record.js';
import { isToolData, packageFile } from '../rig/core/files/package-files.js';
import { pathIn } from '../rig/core/files/path-in.js';
import { filesRead } from '../rig/core/files/text-file.js';
import { keepDocuments } from './run-folder.js';

export function newRecord(operator?: string): RunRecord {
  return {
    format: 1,
    id: randomUUID(),
    started: new Date().toISOString(),
    operator: operator || process.env.SAFESIDE_OPERATOR || loginName(),
    host: hostname(),
    platform: `${type()} ${release()} ${arch()}`,
    node: process.version,
  };
}

/** A name that is the same on another machine, and that every file system takes. */
function copyNameOf(file: string): string {
  const [shipped, own] = [pathIn(packageFile(), file), pathIn(process.cwd(), file)];
  const isShipped = shipped !== undefined && (own === undefined || shipped.length <= own.length);
  const parts = isShipped
    ? ['safeside', shipped]
    : own === undefined
      ? ['elsewhere', basename(file)]
      : ['bench', own];
  return [RUN_FILES.inputs, ...parts.flatMap((part) => part.split(sep))]
    .map((part) => part.replace(/[<>:"\\|?*\p{Cc}]/gu, '_'))
    .join('/');
}

export class RunRecorder {
  readonly record: RunRecord;
  /** Empty until `begin`. */
  folder = '';
  private readonly noted = new Set<string>();
  private readonly unwritten = new Map<string, Buffer>();

  /** `features` are those that have a selected scenario. */
  constructor(
    private readonly profile: Profile,
    private readonly features: ReadonlySet<string>,
    record: RunRecord,
  ) {
    this.record = {
      ...record,
      bench: profile.description,
      particulars: profile.report,
      instruments: Object.entries(profile.instruments).map(([name, keys]) => ({ name, ...keys })),
      inputs: [],
    };
    for (const { documents } of profile.devices.values())
      for (const [name, bytes] of documents) this.unwritten.set(name, bytes);
    this.noteInputs();
  }

  begin(folder: string): void {
    this.folder = folder;
    this.writeCopies();
  }

  /** A step may have read more files than its dry run did. */
  finish(): void {
    this.record.ended ??= new Date().toISOString();
    this.noteInputs();
    this.writeCopies();
    writeWhole(join(this.folder, RUN_FILES.record), jsonText(this.record));
  }

  private writeCopies(): void {
    keepDocuments(this.folder, this.unwritten);
    this.unwritten.clear();
  }

  private noteInputs(): void {
    const inputs = this.record.inputs!;
    for (const [path, bytes] of filesRead) {
      // The rig's own data is part of the tool, whose version is recorded.
      const isUsed = /\.feature$/i.test(path) ? this.features.has(path) : !isToolData(path);
      if (this.noted.has(path) || !isUsed) continue;
      this.noted.add(path);
      const plain = copyNameOf(path);
      let file = plain;
      for (let count = 2; inputs.some((other) => other.file.toLowerCase() === file.toLowerCase()); count++)
        file = plain.replace(/[^/]*$/, (name) => `${count}-${name}`);
      const sha256 = createHash('sha256').update(bytes).digest('hex');
      inputs.push({ file, sha256, isProfile: path === resolve(this.profile.file) || undefined });
      this.unwritten.set(file, bytes);
    }
  }
}
