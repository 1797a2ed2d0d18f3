// A unit's latest events, numbered from 1 and round again. It outlasts a reset and a loss of power.
import type { Raws } from 'safeside/protocols';
import { namesOf, NUMBERS } from './link/datagrams.js';

const KEPT = 256;

export class LogBook {
  private latest = 0;
  private readonly entries = new Map<number, { event: number; atMs: number }>();

  note(event: string, atMs: number): void {
    this.latest = (this.latest % (NUMBERS - 1)) + 1;
    this.entries.set(this.latest, { event: namesOf('status', 'event').indexOf(event), atMs });
    if (this.entries.size > KEPT) this.entries.delete(this.entries.keys().next().value!);
  }

  /** As the fields of a status. */
  read(wanted: number, nowMs: number): Raws {
    const found = this.entries.get(wanted);
    if (!found) return { logged: this.latest };
    const age = Math.min(NUMBERS - 1, Math.floor((nowMs - found.atMs) / 1000));
    return { logged: this.latest, entry: wanted, event: found.event, age };
  }
}
