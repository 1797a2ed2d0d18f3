// Reads a unit's memory and card again and again while no step does, so that the monitor sees them at all times.
import type { Exchange, ServicePort, Window } from '../bench/service-port.js';
import { BODY_BYTES } from '../layouts.js';
import {
  backupAt,
  BACKUP_BYTES,
  BACKUPS_KEPT,
  BASES,
  boardsOf,
  imageBytesOf,
  inputBoardsOf,
  INPUTS_PER_BOARD,
  MAP,
} from '../unit/outline.js';
import type { Card } from './card.js';
import type { Context } from './context.js';
import type { Span } from './trace.js';

/** Every other turn is the status's, which is then read in each period. */
export const TURN_MS = 40;

const STATUS: Window = ['memory', MAP.status, BODY_BYTES];
const COUNT: Window = ['card', 0, 4];
const PART_BYTES = 250;
const PARTS = BACKUP_BYTES / PART_BYTES;

export class Survey {
  private readonly others: Window[];
  private turn = 0;
  private count: (Span & { backups: number }) | undefined;
  /** The backups still to be read, each with the time from which it may have been counted. */
  private unread: { number: number; fromMs: number; parts: Buffer[] }[] = [];

  constructor(
    private readonly context: Context,
    private readonly port: ServicePort,
    private readonly card: Card,
  ) {
    const { outline } = context;
    this.others = [
      ...boardsOf(outline).map((board): Window => ['memory', BASES[board]!, 2]),
      ...inputBoardsOf(outline).map((board): Window => ['memory', MAP.inputs(board), INPUTS_PER_BOARD / 8]),
      ['memory', MAP.image, imageBytesOf(outline)] satisfies Window,
    ].flatMap((window) => [window, COUNT]);
  }

  next(): void {
    if (!this.port.isIdle || !this.context.fixture.power.latest) return;
    const [turn, backup] = [this.turn++, this.unread.find(({ parts }) => parts.length < PARTS)];
    if (turn % 2 === 0) return this.port.ask(STATUS);
    if (turn % 4 === 1) return this.port.ask(this.others[(turn >> 2) % this.others.length]!);
    if (!backup) return;
    // The end comes first, since that is written last.
    const offset = BACKUP_BYTES - PART_BYTES * (backup.parts.length + 1);
    this.port.ask(['card', backupAt(backup.number) + offset, PART_BYTES], ({ bytes }) => {
      if (typeof bytes !== 'string') backup.parts.unshift(bytes);
    });
  }

  /** A backup is judged only once a later count shows that no other was taking its place. */
  see({ window: [space, address, length], bytes, fromMs, toMs }: Exchange): void {
    if (space !== 'card' || address !== 0 || length !== 4 || typeof bytes === 'string' || bytes.length !== 4)
      return;
    const [backups, before] = [bytes.readUInt32BE(), this.count];
    this.count = { backups, fromMs, toMs };
    const first = Math.max(before?.backups ?? backups, backups - BACKUPS_KEPT);
    for (let number = first; number < backups; number++)
      this.unread.push({ number, fromMs: before!.fromMs, parts: [] });
    this.unread = this.unread.filter(({ number, parts, ...counted }) => {
      if (backups - number >= BACKUPS_KEPT) return false;
      if (parts.length < PARTS) return true;
      this.context.later(toMs, () => this.card.seeBackup(number, Buffer.concat(parts), { ...counted, toMs }));
      return false;
    });
  }
}
