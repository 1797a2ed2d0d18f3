// Decodes the records of a backup on the memory card.
import { matches, type Fields, type Limits, type MessagePattern, type SequenceRule } from 'safeside';
import { carsOf, codecOf, decodeStatus } from '../layouts.js';
import { RECORD_BYTES, RECORDS_PER_BACKUP } from '../unit/outline.js';
import { wordStatus } from './statuses.js';

/** Oldest first. `step` is how far a record's number is ahead of that of the one before. */
export function recordsIn(backup: Buffer, subsystems: readonly string[]): Fields[] {
  const records = carsOf(RECORDS_PER_BACKUP).map((place) =>
    codecOf('service', 'record').decode(backup.subarray((place - 1) * RECORD_BYTES, place * RECORD_BYTES))!,
  );
  return records.map(({ raws, flaw }, index) => ({
    place: index + 1,
    isSound: !flaw,
    isBlank: !/[^0]/.test(Object.values(raws).join('')),
    step: index > 0 ? Number(raws.number) - Number(records[index - 1]!.raws.number) : 1,
    ...wordStatus(decodeStatus(Buffer.from(String(raws.status), 'hex')), subsystems),
  }));
}

/** The first records have the first status, the next the second, and the last the third. `limits` are on how many have left the first. */
export function rulesOfBackup(
  backup: Buffer,
  subsystems: readonly string[],
  [earlier, later, last]: [Fields, Fields, Fields],
  limits: Limits,
): SequenceRule[] {
  const places = (first: number, end: number): MessagePattern => ({ place: { between: [first, end] } });
  // The boards need not sample together, so the record at which the first pattern ends may have a part of each.
  const mixed = Math.max(
    2,
    1 + recordsIn(backup, subsystems).findIndex((record) => !matches(record, earlier)),
  );
  const all = (first: number, end: number, status: Fields): SequenceRule => ({
    among: places(first, end),
    order: Array<MessagePattern>(Math.max(0, end - first + 1)).fill(status),
  });
  return [
    { never: [{ isSound: false }, { step: { not: 1 } }] },
    all(1, mixed - 1, earlier),
    all(mixed + 1, RECORDS_PER_BACKUP - 1, later),
    all(RECORDS_PER_BACKUP, RECORDS_PER_BACKUP, last),
    { count: places(mixed, RECORDS_PER_BACKUP - 1), name: 'records of the second pattern', limits },
  ];
}
