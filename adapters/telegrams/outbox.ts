// Sends the rig's telegrams: cyclically, on change, and as requests that hold the line until their reply.
import type { Delivery } from '../../rig/core/bench.js';
import type { Channel } from '../../rig/core/links/channel.js';
import { after, every, type Timer, type Timers } from '../../rig/core/time/clock.js';
import type { Raws, Telegram } from '../../rig/protocols/telegrams/telegram.js';
import { Composer, type Wires } from './wires.js';

export interface OutboxOptions {
  timeoutMs: number;
  latencyMs: number;
  /** Of a frame with its framing. */
  wireTime: (frame: Buffer) => number;
}

export type Waiter = (result: Delivery & { unanswered?: 'by a fault' | 'by the device' }) => void;

export class Outbox {
  readonly composers: Map<Telegram, Composer>;
  /** For each with a counter: that of the first frame that a fault stopped, and how many it has stopped since. */
  readonly stopped = new Map<Telegram, { first: number; count: number }>();
  /** By reply: the fields that the latest request asks of it. */
  readonly expected = new Map<Telegram, Raws>();
  onTimeout: (reply: Telegram, askedMs: number) => void = () => {};
  private readonly due = new Set<Telegram>();
  private readonly waiters = new Map<Telegram, Waiter[]>();
  private readonly cycling = new Set<Telegram>();
  private request: { reply: Telegram; sentMs: number; settle(isUnanswered: boolean): void } | undefined;
  /** The replies to requests that timed out, for as long as they could still come. */
  private readonly owed = new Set<Telegram>();
  private owedCount = 0;
  private hold: Timer | undefined;
  /** Set while a late reply to a request of this time could still come. */
  private doubtMs: number | undefined;
  private busyUntilMs = 0;

  constructor(
    private readonly wires: Wires,
    private readonly channel: Channel,
    private readonly timers: Timers,
    private readonly options: OutboxOptions,
  ) {
    this.composers = new Map(
      wires.going('to-device').map((telegram) => [telegram, new Composer(telegram, wires)]),
    );
  }

  /** The reply to the request that is outstanding. */
  get awaited(): Telegram | undefined {
    return this.request?.reply;
  }

  /** The other replies that a frame which reads as this one could be. */
  rivalsOf(reply: Telegram): Telegram[] {
    const possible = reply === this.awaited ? [...this.owed] : this.wires.replies;
    return possible.filter((other) => other !== reply);
  }

  /** Cycles run until the bench closes, so that a device's watchdog is fed between scenarios. */
  startCycle(telegram: Telegram): void {
    if (telegram.everyMs === undefined || this.cycling.has(telegram)) return;
    this.cycling.add(telegram);
    every(this.timers, telegram.everyMs, () => this.queue(telegram));
    this.queue(telegram);
  }

  /** `waiter` is called for the next frame of this telegram. */
  post(telegram: Telegram, isUrgent: boolean, waiter: Waiter): void {
    this.waiters.set(telegram, [...(this.waiters.get(telegram) ?? []), waiter]);
    if (telegram.everyMs !== undefined && !this.cycling.has(telegram)) this.startCycle(telegram);
    else if (isUrgent) this.queue(telegram);
  }

  /** For a reply: when the earliest request that it may answer was sent. */
  replied(reply: Telegram): number | undefined {
    const { request, doubtMs } = this;
    if (request ? request.reply !== reply : this.owedCount-- <= 0) return doubtMs;
    this.request = undefined;
    // After a time-out this may be an old reply, so nothing is asked until the device has fallen quiet.
    const delayMs = Math.min(this.timers.now() - (doubtMs ?? Infinity), 2 * this.options.timeoutMs);
    this.holdFor(Math.max(0, 1.5 * delayMs), () => {
      [this.doubtMs, this.owedCount] = [undefined, 0];
      this.owed.clear();
    });
    request?.settle(false);
    return doubtMs ?? request!.sentMs;
  }

  queue(telegram: Telegram): void {
    this.due.add(telegram);
    this.next();
  }

  /**
   * After a long fault the counter is so far ahead that the device takes it for an old one. These
   * frames lead it from where it may have stayed, in steps that are short enough to be new.
   */
  catchUp(telegram: Telegram): void {
    const [{ sequence }, stopped] = [telegram.codec, this.stopped.get(telegram)];
    this.stopped.delete(telegram);
    if (!sequence || !stopped || stopped.count < sequence.modulus / 2 - 1) return;
    const { field, modulus } = sequence;
    const { raws } = this.composers.get(telegram)!;
    const stride = Math.max(1, Math.floor(modulus / 3));
    const aheadBy = (Number(raws[field]) - stopped.first + modulus) % modulus;
    for (let step = 0; step < aheadBy + stride; step += stride) {
      raws[field] = stopped.first + Math.min(step, aheadBy) - 1;
      this.queue(telegram);
    }
  }

  /** Whether a request has gone unanswered, so that its reply may still come. */
  get isOwed(): boolean {
    return this.owed.size > 0;
  }

  private holdFor(durationMs: number, then: () => void): void {
    this.hold?.cancel();
    this.hold = after(this.timers, durationMs, () => {
      this.hold = undefined;
      then();
      this.next();
    });
  }

  private next(): void {
    for (const telegram of this.due) {
      if (this.hold) return;
      this.due.delete(telegram);
      this.transmit(telegram);
    }
  }

  private transmit(telegram: Telegram): void {
    const { wireTime, latencyMs, timeoutMs } = this.options;
    const waiters = this.waiters.get(telegram) ?? [];
    this.waiters.delete(telegram);
    const frames = this.composers.get(telegram)!.next();
    const { sequence } = telegram.codec;
    const number = Number(sequence && this.composers.get(telegram)!.raws[sequence.field]);
    const fromMs = this.timers.now();
    const wireMs = frames.reduce((sum, frame) => sum + wireTime(frame), 0);
    // The operating system takes bytes long before the wire has carried those ahead of them.
    const freeMs = (this.busyUntilMs =
      Math.min(Math.max(fromMs, this.busyUntilMs), fromMs + timeoutMs) + wireMs);
    const { channel } = this;
    const { hits } = channel;
    let toMs: number | undefined;
    let isStopped = false;
    const settle = (isUnanswered?: boolean): void => {
      const cause = isStopped || channel.hasOutage || channel.hits > hits ? 'by a fault' : 'by the device';
      for (const waiter of waiters.splice(0))
        waiter({
          fromMs,
          toMs: toMs ?? this.timers.now(),
          isStopped: isStopped || (isUnanswered && channel.hasOutage) || undefined,
          unanswered: isUnanswered ? cause : undefined,
        });
    };

    const reply = telegram.reply === undefined ? undefined : this.wires.named(telegram.reply);
    if (reply) {
      if (telegram.respond) this.expected.set(reply, telegram.respond(this.composers.get(telegram)!.raws));
      this.request = { reply, sentMs: fromMs, settle };
      this.holdFor(timeoutMs + wireMs, () => {
        this.request = undefined;
        // A device without power owes nothing.
        if (!channel.hasOutage) {
          this.owed.add(reply);
          this.owedCount = Math.max(0, this.owedCount) + 1;
          this.doubtMs ??= fromMs;
        }
        this.onTimeout(reply, fromMs);
        settle(true);
      });
    }
    const onLeft = (wasStopped = false): void => {
      isStopped = wasStopped;
      if (wasStopped && sequence) {
        const { first = number, count = 0 } = this.stopped.get(telegram) ?? {};
        this.stopped.set(telegram, { first, count: count + 1 });
      }
      toMs = Math.max(freeMs, this.timers.now() + wireTime(frames.at(-1)!)) + latencyMs;
      if (reply === undefined) settle();
    };
    frames.forEach((frame, index) =>
      this.channel.send(frame, index === frames.length - 1 ? onLeft : undefined),
    );
  }
}
