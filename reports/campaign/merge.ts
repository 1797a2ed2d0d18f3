// A merged run keeps its parts whole, and its own journal and record are made from theirs.
import { createHash } from 'node:crypto';
import { cpSync, existsSync, renameSync, rmSync } from 'node:fs';
import { join } from 'node:path';
import type { JournalEvent } from '../../rig/core/journal/journal.js';
import { readJournal, writeJournal } from '../../rig/core/journal/journal-file.js';
import { jsonText, RUN_FILES, writeWhole } from '../files.js';
import type { RunRecord } from '../record.js';
import { keyOf, planOf, type Part } from './parts.js';

/** Turns the events of parts into those of the whole. Only the scenarios' numbers change. */
export class Merging {
  readonly first: JournalEvent;
  private readonly numbers: Map<string, number>;

  constructor(private readonly parts: readonly Part[]) {
    const { scenarios, shard } = planOf(parts);
    const first = parts[0]!.run;
    const requirements = first.requirements.map((record, index) => {
      const same = parts.map(({ run }) => run.requirements[index] ?? record);
      const [cases] = same.flatMap(({ cases }) => cases ?? []).sort((a, b) => b - a);
      return { ...record, cases, isRequired: same.find(({ isRequired }) => isRequired)?.isRequired };
    });
    this.first = { t: 0, ...first, scenarios, shard, requirements, sitting: undefined };
    this.numbers = new Map(scenarios.map((plan, index) => [keyOf(plan), index]));
  }

  of(event: JournalEvent, part: number): JournalEvent {
    const { record, run } = this.parts[part]!;
    if (event.type === 'run') return { t: 0, type: 'part', part, started: record.started, rules: run.rules };
    if (event.type !== 'scenario') return event;
    return { ...event, scenario: this.numbers.get(keyOf(run.scenarios[event.scenario]!))! };
  }
}

/** Every event of every part, in order. */
export function* mergedEvents(parts: readonly Part[]): Generator<JournalEvent> {
  const merging = new Merging(parts);
  yield merging.first;
  for (const [part, { folder }] of parts.entries())
    for (const event of readJournal(join(folder, RUN_FILES.journal))) yield merging.of(event, part);
}

function mergedRecord(parts: readonly Part[]): RunRecord {
  const records = parts.map(({ record }) => record);
  const { started, bench, particulars, request } = records[0]!;
  // The same parts are the same run, whoever merges them.
  const hash = createHash('sha256')
    .update(JSON.stringify(records.map(({ id }) => id)))
    .digest('hex');
  const id = hash.replace(/^(.{8})(.{4})(.{4})(.{4})(.{12}).*/, '$1-$2-$3-$4-$5');
  const ended = records
    .flatMap(({ ended }) => ended ?? [])
    .sort()
    .at(-1);
  return { format: 1, id, started, ended, bench, particulars, request, parts: records };
}

/** Writes the journal and the record of a folder whose parts are in place. */
export function writeMerged(folder: string, parts: readonly Part[]): void {
  const journal = join(folder, RUN_FILES.journal);
  rmSync(`${journal}.part`, { force: true });
  writeJournal(`${journal}.part`, mergedEvents(parts));
  renameSync(`${journal}.part`, journal);
  writeWhole(join(folder, RUN_FILES.record), jsonText(mergedRecord(parts)));
  const certificates = join(parts[0]!.folder, RUN_FILES.certificates);
  if (existsSync(certificates))
    cpSync(certificates, join(folder, RUN_FILES.certificates), { recursive: true });
}
