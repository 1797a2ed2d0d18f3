// A link in memory, for virtual time.
import type { Timers } from '../time/clock.js';
import type { Link, LinkListener, WireTime } from './link.js';

/** A sender this far ahead of the wire is flooding it, and loses what it sends. */
const MAX_BACKLOG_MS = 10_000;

class MemoryEnd implements Link {
  peer!: MemoryEnd;
  private listener: LinkListener | undefined;
  private busyUntilMs = 0;
  private closed = false;

  constructor(
    private readonly timers: Timers,
    private readonly wireTime: WireTime,
  ) {}

  send(bytes: Buffer, onLeft?: () => void): void {
    const nowMs = this.timers.now();
    if (this.closed || this.busyUntilMs - nowMs > MAX_BACKLOG_MS) return;
    const startMs = Math.max(nowMs, this.busyUntilMs);
    const arrivalMs = (this.busyUntilMs = startMs + this.wireTime(bytes.length));
    const copy = Buffer.from(bytes);
    if (onLeft && startMs > nowMs) this.timers.at(startMs, onLeft);
    else onLeft?.();
    this.timers.at(arrivalMs, () => this.peer.listener?.data(copy, Math.min(arrivalMs, this.timers.now())));
  }

  listen(listener: LinkListener): void {
    this.listener = listener;
  }

  close(): Promise<void> {
    this.closed = true;
    this.listener = undefined;
    const { listener } = this.peer;
    this.peer.listener = undefined;
    listener?.lost('the other end closed it');
    return Promise.resolve();
  }
}

/** The two ends of a full-duplex wire in memory. Bytes arrive in order, after their time on the wire. */
export function memoryLinkPair(timers: Timers, wireTime: WireTime): [Link, Link] {
  const [a, b] = [new MemoryEnd(timers, wireTime), new MemoryEnd(timers, wireTime)];
  [a.peer, b.peer] = [b, a];
  return [a, b];
}
