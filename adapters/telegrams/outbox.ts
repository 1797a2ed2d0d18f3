import type { Delivery } from '../../rig/core/bench.js';
import type { Channel } from '../../rig/core/channel.js';
import { after, every, type Timer, type Timers } from '../../rig/core/clock.js';
import type { Telegram } from '../../rig/protocols/telegrams/telegram.js';
import { Composer, type Wires } from './wires.js';

export interface OutboxOptions {
  timeoutMs: number;
  latencyMs: number;
  /** Of a frame with its framing. */
  wireTime: (frame: Buffer) => number;
}

export type Waiter = (result: Delivery & { isUnanswered?: boolean }) => void;

/** Sends the rig's telegrams: cyclically, on change, and as requests that hold the line until their reply. */
export class Outbox {
  readonly composers: Map<Telegram, Composer>;
  private readonly due = new Set<Telegram>();
  private readonly waiters = new Map<Telegram, Waiter[]>();
  private readonly cycling = new Set<Telegram>();
  private awaited: { reply: string; sentMs: number; settle(isUnanswered: boolean): void } | undefined;
  private hold: Timer | undefined;
  /** Set while a late reply to a request of this time could still come. */
  private doubtMs: number | undefined;
  private busyUntilMs = 0;

  constructor(
    wires: Wires,
    private readonly channel: Channel,
    private readonly timers: Timers,
    private readonly options: OutboxOptions,
  ) {
    this.composers = new Map(
      wires.going('to-device').map((telegram) => [telegram, new Composer(telegram, wires)]),
    );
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
  replied({ name }: Telegram): number | undefined {
    const { awaited, doubtMs } = this;
    if (awaited?.reply !== name) return doubtMs;
    this.awaited = undefined;
    // After a time-out this may be the old reply, with the new one still to come.
    this.holdFor(doubtMs === undefined ? 0 : this.options.timeoutMs, () => (this.doubtMs = undefined));
    awaited.settle(false);
    return doubtMs ?? awaited.sentMs;
  }

  queue(telegram: Telegram): void {
    this.due.add(telegram);
    this.next();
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
    const fromMs = this.timers.now();
    const wireMs = frames.reduce((sum, frame) => sum + wireTime(frame), 0);
    // The operating system takes bytes long before the wire has carried those ahead of them.
    const freeMs = (this.busyUntilMs =
      Math.min(Math.max(fromMs, this.busyUntilMs), fromMs + timeoutMs) + wireMs);
    let toMs: number | undefined;
    const settle = (isUnanswered?: boolean): void => {
      for (const waiter of waiters.splice(0))
        waiter({ fromMs, toMs: toMs ?? this.timers.now(), isUnanswered });
    };

    const { reply } = telegram;
    if (reply !== undefined) {
      this.awaited = { reply, sentMs: fromMs, settle };
      this.holdFor(timeoutMs + wireMs, () => {
        this.awaited = undefined;
        this.doubtMs ??= fromMs;
        settle(true);
      });
    }
    const onLeft = (): void => {
      toMs = Math.max(freeMs, this.timers.now() + wireTime(frames.at(-1)!)) + latencyMs;
      if (reply === undefined) settle();
    };
    frames.forEach((frame, index) =>
      this.channel.send(frame, index === frames.length - 1 ? onLeft : undefined),
    );
  }
}
