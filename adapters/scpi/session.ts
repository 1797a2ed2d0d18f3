// Asks an instrument one thing at a time, and never takes a late reply for a new one.
import type { Channel } from '../../rig/core/links/channel.js';
import { after, type Timers } from '../../rig/core/time/clock.js';

export const IDENTIFY = '*IDN?';

export type Reply = { bytes: Buffer; sentMs: number } | 'silence' | 'too long' | 'too many';

/** Replies have no number. So the instrument's identity is asked between them, to mark where each ends. */
export class Session {
  private identity: string | undefined;
  /** Requests for the identity that may still be answered. */
  private owed = 0;
  /** How many more identities must come before one is surely newer than every other reply that is owed. */
  private needed = 1;
  /** Counts the lines that are not the identity. */
  private others = 0;
  private pending: ((reply: Buffer | 'too long', isIdentity?: boolean) => void) | undefined;

  constructor(
    private readonly channel: Channel,
    private readonly timers: Timers,
    private readonly timeoutMs: number,
  ) {
    let noises = channel.noises;
    channel.onFrame = (frame) => {
      const isIdentity = this.isIdentity(frame);
      if (isIdentity) [this.owed, this.needed] = [Math.max(0, this.owed - 1), Math.max(0, this.needed - 1)];
      this.others += Number(!isIdentity);
      if (this.pending) this.pending(frame, isIdentity);
      else if (!isIdentity) this.lose();
    };
    channel.onBreak = () => {
      this.lose();
      if (channel.noises > noises) this.pending?.('too long');
      noises = channel.noises;
    };
  }

  ask(query: string, done: (reply: Reply) => void): void {
    if (query === IDENTIFY) return this.exchange(query, done);
    if (this.needed === 0) return this.exchange(query, (reply) => this.confirm(reply, done));
    this.exchange(IDENTIFY, (reply) => (typeof reply === 'object' ? this.ask(query, done) : done(reply)));
  }

  /** A line that nobody asked for would pass for the reply, and then the true one comes before the identity. */
  private confirm(reply: Reply, done: (reply: Reply) => void): void {
    if (typeof reply !== 'object') return done(reply);
    const { others } = this;
    this.exchange(IDENTIFY, (mark) => {
      if (typeof mark !== 'object') this.lose();
      done(typeof mark !== 'object' ? mark : this.others > others ? 'too many' : reply);
    });
  }

  private lose(): void {
    this.needed ||= this.owed + 1;
  }

  private isIdentity(frame: Buffer): boolean {
    const text = frame.toString('latin1', 0, 256);
    if (this.identity === undefined && /^[^#]/.test(text) && /[a-z]{2}/i.test(text) && /,[^"]*,/.test(text))
      this.identity = text;
    return text === this.identity;
  }

  private exchange(query: string, done: (reply: Reply) => void): void {
    const { channel, timers } = this;
    const sentMs = timers.now();
    const finish = (reply: Reply): void => {
      timer.cancel();
      this.pending = undefined;
      if (query !== IDENTIFY && typeof reply === 'object') this.owed = 0;
      else if (query !== IDENTIFY) this.needed = this.owed + 1;
      done(reply);
    };
    const timer = after(timers, this.timeoutMs, () => {
      channel.unanswered(sentMs);
      finish('silence');
    });
    this.pending = (bytes, isIdentity) => {
      if (bytes === 'too long') finish(bytes);
      else if (isIdentity === (query === IDENTIFY)) finish({ bytes, sentMs });
    };
    if (query === IDENTIFY) this.owed++;
    channel.send(Buffer.from(query, 'latin1'));
  }
}
