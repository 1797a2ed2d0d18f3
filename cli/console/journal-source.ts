// Reads a run from any place in it. One that is being resumed has no journal of its own yet, and is read from its parts.
import { existsSync } from 'node:fs';
import { join } from 'node:path';
import { Merging } from '../../reports/campaign/merge.js';
import { readParts } from '../../reports/campaign/parts.js';
import { RUN_FILES } from '../../reports/files.js';
import type { JournalEvent } from '../../rig/core/journal/journal.js';
import { JOURNAL_FILE, readJournalFrom, type Bookmark } from '../../rig/core/journal/journal-file.js';

/** Among parts, `line` counts through them all. */
export interface Place extends Bookmark {
  part?: { index: number; line: number };
}

export type JournalSource = (from: Place) => Generator<[JournalEvent, Place]>;

export function journalSource(folder: string): JournalSource {
  const file = join(folder, JOURNAL_FILE);
  if (existsSync(file) || !existsSync(join(folder, RUN_FILES.parts)))
    return (from) => readJournalFrom(file, from);
  const parts = readParts(folder);
  const merging = new Merging(parts);
  return function* ({ offset, line, part = { index: 0, line: 0 } }) {
    if (line === 0) yield [merging.first, { offset: 0, line: ++line, part }];
    for (let index = part.index; index < parts.length; index++) {
      const from = index === part.index ? { offset, line: part.line } : { offset: 0, line: 0 };
      for (const [event, next] of readJournalFrom(join(parts[index]!.folder, JOURNAL_FILE), from))
        yield [
          merging.of(event, index),
          { offset: next.offset, line: ++line, part: { index, line: next.line } },
        ];
    }
  };
}
