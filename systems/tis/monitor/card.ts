// Holds the count of a unit's backups against the new causes in its status, and each backup against its layout.
import { codecOf, type Status } from '../layouts.js';
import { BACKUPS_KEPT, RECORD_BYTES, RECORDS_PER_BACKUP, TASK_MS } from '../unit/outline.js';
import type { Context } from './context.js';
import type { Session } from './fixture.js';
import type { Statuses } from './statuses.js';
import { reaching, Trace, type Span } from './trace.js';

export class Card {
  private readonly counts = new Trace(-1);
  /** What the count must have reached, and by when. */
  private owed: (Span & { count: number; cause: string })[] = [];
  private status: (Span & { causes: string[] }) | undefined;
  /** The latest backup: the number of its last record, and how many were from before power-up. */
  private latest: { backup: number; record: number; blanks: number; session: Session } | undefined;

  constructor(
    private readonly context: Context,
    private readonly statuses: Statuses,
  ) {}

  /** How many of the new causes that the rig has seen still lack their backups. */
  get waiting(): number {
    return this.owed.length;
  }

  seeStatus(status: Status, { fromMs, toMs }: Span): void {
    const { allowed } = this.context;
    const [before, causes] = [this.status, this.statuses.causesOf(status)];
    this.status = { fromMs, toMs, causes };
    const cause = before && causes.find((one) => !before.causes.includes(one));
    if (!cause || !this.isRecording({ fromMs: before.fromMs, toMs })) return;
    // The record may be a period ahead of the status in memory.
    const count = Math.min(...this.counts.during(reaching(before, TASK_MS + allowed.jitterMs)));
    const last = this.owed.at(-1);
    if (count < 0 || (last?.count ?? 0) - count >= BACKUPS_KEPT) return;
    const dueMs = Math.max(toMs + allowed.jitterMs, last?.toMs ?? 0) + allowed.backupMs;
    this.owed.push({
      fromMs: before.fromMs,
      toMs: dueMs,
      count: Math.max(count, last?.count ?? 0) + 1,
      cause,
    });
  }

  seeCount(count: number, span: Span): void {
    const { context } = this;
    if (count < this.counts.latest)
      context.depart('count', span, `${count} backups after ${this.counts.latest}`);
    this.counts.set(count, span);
    this.owed = this.owed.filter(
      (one) => one.count > count && this.isRecording({ ...span, fromMs: one.fromMs }),
    );
    const late = this.owed.find(({ toMs }) => toMs < span.fromMs);
    if (late) context.depart('count', late, `${count} backups after ${late.cause}`, `at least ${late.count}`);
  }

  /** It was counted, and read, in this span. */
  seeBackup(backup: number, bytes: Buffer, span: Span): void {
    const { context, statuses, latest } = this;
    const session = context.fixture.sessionOf(span);
    if (!session?.isCodedRightly) return;
    const depart = (seen: string): void => context.depart('backups', span, `backup ${backup} ${seen}`);
    const isNext = latest?.session === session && latest.backup === backup - 1;
    let blanks = 0;
    let before: { number: number; causes: string[] } | undefined;
    for (let place = 1; place <= RECORDS_PER_BACKUP; place++) {
      const record = bytes.subarray((place - 1) * RECORD_BYTES, place * RECORD_BYTES);
      const isLast = place === RECORDS_PER_BACKUP;
      if (!before && !isLast && record.every((byte) => !byte)) {
        blanks++;
        continue;
      }
      const { raws, flaw: crc } = codecOf('service', 'record').decode(record)!;
      const { status, flaw } = statuses.read(Buffer.from(String(raws.status), 'hex'), session);
      const [number, causes] = [Number(raws.number), statuses.causesOf(status)];
      if (crc || flaw) return depart(`has in record ${place} ${crc ? 'a wrong CRC' : flaw}`);
      if (before && number !== (before.number + 1) % 2 ** 32)
        return depart(`has record ${number} after ${before.number}`);
      const cause = causes.find((one) => !before?.causes.includes(one));
      if (isLast && !cause) return depart('ends with no new cause');
      if (isLast && isNext && number <= latest.record) return depart('ends no later than the one before');
      // While the queue is full, a cause may go without a backup.
      if (cause && before && !isLast && isNext && number > latest.record && this.hadRoom(backup, span))
        return depart(`shows that ${cause} had none`);
      before = { number, causes };
    }
    if (latest?.session === session && blanks > Math.max(0, latest.blanks - (before!.number - latest.record)))
      depart(`has ${blanks} records of 0`);
    this.latest = { backup, record: before!.number, blanks, session };
  }

  private hadRoom(backup: number, span: Span): boolean {
    const { backupMs } = this.context.allowed;
    const since = reaching(span, (BACKUPS_KEPT + 1) * backupMs + RECORDS_PER_BACKUP * TASK_MS);
    const lowest = Math.min(...this.counts.during(since).filter((count) => count >= 0));
    return backup - lowest < BACKUPS_KEPT - 1 && this.context.fixture.works(since, 'processor-board');
  }

  private isRecording(span: Span): boolean {
    return this.context.fixture.isAwake(span) && this.context.fixture.works(span, 'processor-board');
  }
}
