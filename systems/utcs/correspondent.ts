// One end of the traffic between the centre and a terminal. Its stamps keep out whatever is late or has come
// before.
import type { Timers } from 'safeside';
import { CYCLE_MS, encode, type Contents, type Stamped } from './datagrams.js';

/** A datagram whose echo is older than this is late. */
export const OLDEST_MS = 5000;

/** For two contents of one type. It is asked of every datagram ten times a second, so it builds nothing. */
function isSame(one: unknown, other: unknown): boolean {
  if (one === other || typeof one !== 'object') return one === other;
  if (Array.isArray(one))
    return (
      one.length === (other as unknown[]).length &&
      one.every((entry, index) => isSame(entry, (other as unknown[])[index]))
    );
  for (const key in one) if (!isSame(one[key as never], (other as object)[key as never])) return false;
  return true;
}

export class Correspondent {
  protected readonly oldestMs: number = OLDEST_MS;
  private firstSent = Infinity;
  private lastSent = 0;
  private heard = 0;
  private readonly taken = new Map<string, Stamped>();
  private readonly said = new Map<string, { content: object; atMs: number }>();

  constructor(
    protected readonly timers: Pick<Timers, 'now'>,
    private readonly send: (bytes: Buffer) => void,
  ) {}

  /** Sends it if it has changed, or has not been sent for a cycle. */
  say<Name extends keyof Contents>(
    name: Name,
    id: number,
    content: Contents[Name],
    cycleMs = CYCLE_MS,
  ): void {
    const [key, nowMs] = [`${name} ${id}`, this.timers.now()];
    const said = this.said.get(key);
    if (said && nowMs - said.atMs < cycleMs - 1 && isSame(said.content, content)) return;
    this.said.set(key, { content, atMs: nowMs });
    this.lastSent = Math.max(this.lastSent + 1, Math.floor(nowMs));
    this.firstSent = Math.min(this.firstSent, this.lastSent);
    this.send(encode({ name, id, sent: this.lastSent, echo: this.heard, ...content } as Stamped));
  }

  /** Whether a datagram may be used. Any gives something to echo, or two ends that had lost each other would stay so. */
  takes(datagram: Stamped): boolean {
    const key = `${datagram.name} ${datagram.id}`;
    this.heard = Math.max(this.heard, datagram.sent);
    if (!this.isFresh(datagram) || !this.isLater(datagram, this.taken.get(key))) return false;
    this.taken.set(key, datagram);
    return true;
  }

  /** For a train that has gone. */
  forget(id: number): void {
    for (const name of ['schedule', 'command'])
      for (const kept of [this.taken, this.said]) kept.delete(`${name} ${id}`);
  }

  protected isFresh({ echo }: Stamped): boolean {
    return echo >= this.firstSent && echo <= this.lastSent && this.timers.now() - echo <= this.oldestMs;
  }

  protected isLater({ sent }: Stamped, last: Stamped | undefined): boolean {
    return sent > (last?.sent ?? 0);
  }
}
