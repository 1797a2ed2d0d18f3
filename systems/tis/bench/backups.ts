import { codecOf, decodeStatus, type Status } from '../layouts.js';
import { RECORD_BYTES, RECORDS_PER_BACKUP } from '../unit/outline.js';

/** The statuses in a backup, oldest first, or what is wrong with it. */
export function statusesIn(backup: Buffer): Status[] | string {
  const statuses: Status[] = [];
  let expected: number | undefined;
  for (let index = 0; index < RECORDS_PER_BACKUP; index++) {
    const { raws, flaw } = codecOf('service', 'record').decode(
      backup.subarray(index * RECORD_BYTES, (index + 1) * RECORD_BYTES),
    )!;
    if (flaw) return `record ${index + 1} of ${RECORDS_PER_BACKUP} fails its CRC`;
    if (raws.number !== (expected ?? raws.number))
      return `record ${index + 1} does not follow the one before it`;
    expected = Number(raws.number) + 1;
    statuses.push(decodeStatus(Buffer.from(String(raws.status), 'hex')));
  }
  return statuses;
}
