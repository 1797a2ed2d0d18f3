// Remembers the latest statuses, and copies them to the card, a part in each period.
import { codecOf } from '../layouts.js';
import { BusError } from './global-memory.js';
import { backupAt, BACKUPS_KEPT, RECORD_BYTES, RECORDS_PER_BACKUP } from './outline.js';

export function readCard(card: Buffer, address: number, length: number): Buffer {
  if (address + length > card.length) throw new BusError();
  return card.subarray(address, address + length);
}

export class Recorder {
  protected readonly depth: number = RECORDS_PER_BACKUP;
  protected readonly mostWaiting: number = BACKUPS_KEPT;
  private readonly records: Buffer[] = [];
  private readonly waiting: Buffer[] = [];
  private number = 0;
  private written = 0;

  constructor(
    protected readonly card: Buffer,
    private readonly bytesPerPeriod: number,
  ) {}

  record(status: Buffer): void {
    this.records.push(
      codecOf('service', 'record').encode({ status: status.toString('hex'), number: ++this.number }),
    );
    if (this.records.length > this.depth) this.records.shift();
  }

  backUp(): void {
    const missing = Buffer.alloc((RECORDS_PER_BACKUP - this.records.length) * RECORD_BYTES);
    if (this.waiting.length < this.mostWaiting) this.waiting.push(Buffer.concat([missing, ...this.records]));
  }

  /** A backup is counted only once it is whole. */
  write(): void {
    const [backup] = this.waiting;
    if (!backup) return;
    const count = this.card.readUInt32BE();
    this.written += backup.copy(
      this.card,
      backupAt(count) + this.written,
      this.written,
      this.written + this.bytesPerPeriod,
    );
    if (this.written < backup.length) return;
    this.waiting.shift();
    this.written = 0;
    this.card.writeUInt32BE(count + 1);
  }
}
