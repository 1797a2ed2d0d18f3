// Judges the form, the stamps and the period of all that the centre sends.
import type { Timers } from 'safeside';
import { CYCLE_MS, NETWORKS, type NetworkName, type Stamped } from '../datagrams.js';
import type { Breach } from '../invariants.js';
import type { Inbox } from './inbox.js';

export type Cyclic = Pick<Stamped, 'name' | 'id'>;

/** The stamps that have come from one correspondent. */
interface Heard {
  highest: number;
  /** The centre must have echoed this, and will soon have to echo those. */
  owed: number;
  coming: { atMs: number; sent: number }[];
}

export class DatagramMonitor {
  private readonly heard = new Map<string, Heard>();
  /** By network and correspondent. */
  private readonly stamps = new Map<string, number>();
  /** By network and datagram, when it last came or was first due. */
  private readonly lastMs = new Map<string, number>();
  /** Those that have come on one network only. */
  private readonly unpaired = new Map<string, { atMs: number; network: NetworkName; bytes: Buffer }>();
  /** When the centre first spoke after its start, or else the latest that it may. */
  private awakeMs = Infinity;

  constructor(
    private readonly timers: Timers,
    private readonly inbox: Inbox,
    private readonly breach: Breach,
  ) {}

  /** It has sent to both networks by now, and so the centre knows where to send. */
  private get isDue(): boolean {
    return this.inbox.isReliable && this.timers.now() > this.awakeMs + CYCLE_MS + this.inbox.slackMs;
  }

  restart(startMs: number): void {
    this.awakeMs = this.timers.now() + startMs;
    for (const kept of [this.lastMs, this.unpaired]) kept.clear();
    for (const heard of this.heard.values()) [heard.owed, heard.coming] = [0, []];
  }

  forget(id: number): void {
    for (const network of NETWORKS) this.lastMs.delete(`command ${id} on network ${network}`);
    const heard = this.heard.get(`train ${id}`);
    if (heard) [heard.owed, heard.coming] = [0, []];
  }

  /** A sound datagram is on its way to the centre. */
  hear(datagram: Stamped): void {
    const heard = this.heardFrom(datagram);
    heard.highest = Math.max(heard.highest, datagram.sent);
    if (this.inbox.sentTo(datagram)?.first !== undefined && this.inbox.isReliable)
      heard.coming.push({ atMs: this.timers.now(), sent: datagram.sent });
  }

  judge(network: NetworkName, datagram: Stamped, bytes: Buffer): void {
    const { name, id, sent, echo } = datagram;
    const [nowMs, to, heard] = [
      this.timers.now(),
      this.inbox.correspondentOf(datagram),
      this.heardFrom(datagram),
    ];
    const last = this.stamps.get(network + to) ?? -1;
    this.stamps.set(network + to, sent);
    this.judgePeriod(`${name} ${id} on network ${network}`, nowMs);
    this.awakeMs = Math.min(this.awakeMs, nowMs);
    while (heard.coming[0] && nowMs - heard.coming[0].atMs > this.inbox.lagMs)
      heard.owed = Math.max(heard.owed, heard.coming.shift()!.sent);
    if (!this.inbox.isReliable) return;

    if (sent <= last) this.breach('stamps', `${name} to ${to} had the stamp ${sent} after ${last}`);
    if (echo > heard.highest || echo < heard.owed)
      this.breach(
        'stamps',
        `${name} to ${to} echoed ${echo}, and the highest to have come was ${heard.highest}`,
      );
    const key = `${name} ${id} with the stamp ${sent}`;
    const twin = this.unpaired.get(key);
    if (!twin) this.unpaired.set(key, { atMs: this.isDue ? nowMs : NaN, network, bytes });
    else if (twin.bytes.equals(bytes)) this.unpaired.delete(key);
  }

  /** `cyclic` is what the centre must now repeat. */
  tick(cyclic: readonly Cyclic[]): void {
    const [nowMs, { relayMs }] = [this.timers.now(), this.inbox.allowances];
    if (!this.isDue) return void (this.inbox.isReliable || (this.lastMs.clear(), this.unpaired.clear()));
    for (const [key, { atMs, network }] of this.unpaired)
      if (nowMs - atMs > relayMs) this.breach('repeats', `${key} came only on network ${network}`);
    for (const { name, id } of cyclic)
      for (const network of NETWORKS) this.judgePeriod(`${name} ${id} on network ${network}`);
  }

  private judgePeriod(key: string, cameMs?: number): void {
    const [nowMs, longestMs] = [this.timers.now(), CYCLE_MS + this.inbox.allowances.relayMs];
    if (!this.isDue) return;
    if (nowMs - this.lastMs.getOrInsert(key, nowMs) > longestMs)
      this.breach('repeats', `no ${key} for more than ${longestMs} ms`);
    if (cameMs !== undefined) this.lastMs.set(key, cameMs);
  }

  private heardFrom(datagram: Stamped): Heard {
    return this.heard.getOrInsert(this.inbox.correspondentOf(datagram), { highest: 0, owed: 0, coming: [] });
  }
}
