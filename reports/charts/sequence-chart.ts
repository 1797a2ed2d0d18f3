// The telegrams around each check of one attempt, for links whose protocol describes its frames.
import type { JournalEvent } from '../../rig/core/journal/journal.js';
import { element } from '../markup.js';
import { band, INK, label, line, picture, shorten, VERDICT_INK, WIDTH } from './svg.js';

const [BEFORE, AFTER, MOST_ROWS] = [12, 3, 160];
const [RIG, DEVICE, TOP, ROW] = [96, WIDTH - 50, 34, 21];

type Row =
  | { sort: 'frame'; t: number; link: string; isSent: boolean; text: string; isIdle?: true; hex: string }
  | { sort: 'check'; t: number; text: string; verdict: keyof typeof VERDICT_INK }
  | { sort: 'gap'; t: number; count: number };

export class SequenceChart {
  private readonly rows: Row[] = [];
  /** Those since the last check, which are drawn if another follows soon enough. */
  private recent: (Row & { sort: 'frame' })[] = [];
  private readonly links = new Set<string>();
  private readonly answered = new Set<string>();
  private readonly trials = new Set<number>();
  /** The paths by which each of the latest datagrams came. */
  private readonly copies = new Map<string, string>();
  private skipped = 0;
  private wanted = 0;
  private startMs: number | undefined;

  add(event: JournalEvent): void {
    this.startMs ??= event.t;
    if (event.type === 'check' && event.role === 'trial') this.trials.add(event.id);
    if (event.type === 'frame' && event.text !== undefined)
      this.addFrame({ ...event, sort: 'frame', isSent: event.direction === 'tx', text: event.text });
    if (event.type !== 'outcome' || this.trials.delete(event.id) || this.links.size === 0) return;
    const { verdict, message } = event.outcome;
    if (this.rows.length >= MOST_ROWS && verdict === 'pass') return;
    if (this.skipped > 0) this.rows.push({ sort: 'gap', t: event.t, count: this.skipped });
    this.rows.push(...this.recent, { sort: 'check', t: event.t, text: message, verdict });
    [this.recent, this.skipped, this.wanted] = [[], 0, this.rows.length < MOST_ROWS ? AFTER : 0];
  }

  draw(): [name: string, svg: string][] {
    if (this.rows.length === 0) return [];
    const bottom = TOP + ROW * (this.rows.length + 0.5);
    const heading = { 'text-anchor': 'middle', 'font-weight': 'bold' };
    const parts = [
      label(RIG, 18, 'Rig', heading),
      label(DEVICE, 18, this.links.size === 1 ? shorten([...this.links][0]!, 14) : 'Devices', heading),
      ...[RIG, DEVICE].map((x) => line(x, 24, x, bottom, INK.faint)),
      ...this.rows.flatMap((row, index) => this.rowOf(row, TOP + ROW * (index + 0.8))),
    ];
    return [['Message sequence', picture(bottom + 6, 'Message sequence', parts)]];
  }

  private addFrame(row: Row & { sort: 'frame' }): void {
    const { copies, recent } = this;
    // The copy on the other channel differs only in its first byte.
    const [key, paths] = [`${row.link} ${row.hex.slice(2)}`, row.hex.slice(0, 2)];
    if ((copies.get(key) ?? paths) !== paths) return;
    if (copies.set(key, paths).size > MOST_ROWS) copies.delete(copies.keys().next().value!);
    // A device that is not in this scenario may go on asking for a connection.
    if (!row.isSent && this.answered.size > 0 && !this.answered.has(row.link)) return;
    if (row.isSent) this.answered.add(row.link);
    this.links.add(row.link);
    if (this.wanted-- > 0) return void this.rows.push(row);
    if (recent.push(row) <= BEFORE) return;
    // Heartbeats make room for what has something to say, but for the last few.
    const idle = recent.slice(0, -4).findIndex(({ isIdle }) => isIdle);
    recent.splice(Math.max(0, idle), 1);
    this.skipped++;
  }

  private rowOf(row: Row, y: number): string[] {
    const middle = { 'text-anchor': 'middle', 'font-size': 11 };
    if (row.sort === 'gap')
      return [
        label((RIG + DEVICE) / 2, y, `${row.count} more, from here to the next check, are not shown`, {
          ...middle,
          fill: INK.faint,
        }),
      ];
    const time = label(RIG - 8, y + 3, `${((row.t - this.startMs!) / 1000).toFixed(3)} s`, {
      'text-anchor': 'end',
      'font-size': 10,
      fill: INK.faint,
    });
    if (row.sort === 'check')
      return [
        time,
        band(RIG - 3, DEVICE + 3, y - 12, 17, VERDICT_INK[row.verdict], row.text),
        label(RIG + 4, y + 1, shorten(`${row.verdict}: ${row.text}`, 124), { 'font-size': 11, fill: '#fff' }),
      ];
    const [tip, back, ink] = [
      row.isSent ? DEVICE : RIG,
      row.isSent ? -8 : 8,
      row.isIdle ? '#9ca3af' : INK.trace,
    ];
    const text = shorten(this.links.size > 1 ? `${row.link}: ${row.text}` : row.text, 118);
    return [
      time,
      line(RIG, y, DEVICE, y, ink),
      element('path', { d: `M${tip} ${y}l${back} -3.5v7z`, fill: ink }),
      label(row.isSent ? RIG + 12 : DEVICE - 12, y - 3, text, {
        'text-anchor': row.isSent ? 'start' : 'end',
        'font-size': 11,
        fill: row.isIdle ? INK.faint : INK.text,
      }),
    ];
  }
}
