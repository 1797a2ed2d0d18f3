// Carries out one Modbus transaction at a time, and never takes a late reply for a new one.
import type { Channel } from '../../rig/core/links/channel.js';
import { after, type Timer, type Timers } from '../../rig/core/time/clock.js';
import type { WireTime } from '../../rig/core/links/link.js';
import type { Envelope, Message } from '../../rig/protocols/modbus/frames.js';
import { withoutEcho } from '../echo.js';
import { replyBytes, Requests, type Answer, type Request } from './requests.js';
import { MOST_LINKS, type Turns } from './shared-connection.js';

/** After replies went missing, each reply waits this long for a second one that would discredit it. */
const WARY_HOLD_MS = 20;
const WARY_FOR_MS = 10_000;
const LONGEST_QUIET_TIMEOUTS = 5;
const MOST_TRIES = 3;
const HURRIED_MS = 40;
/** The reply to these functions repeats the request. */
const SINGLE_WRITES = [5, 6];
/** "Acknowledge" and "busy": the same request may be taken a little later. */
const BUSY = [5, 6];
const BUSY_PAUSE_MS = 20;

export interface MasterOptions {
  envelope: Envelope;
  timeoutMs: number;
  /** Set where other links have the same connection. */
  turns?: Turns;
  /** The silence that must lie between frames. */
  gapMs: number;
  /** What the device needs between its reply and the next request, and after a connection is made. */
  requestGapMs?: number;
  connectWaitMs?: number;
  /** From the length that a frame has in RTU. */
  wireTime: WireTime;
}

export interface Exchange {
  sentMs: number;
  /** When the request can first have been at the device in full. */
  arrivedMs: number;
  /** Undefined after a time-out. */
  answer: Answer | undefined;
  /** The scenario's own fault stopped the request. */
  isStopped?: boolean;
}

interface Pending {
  request: Request;
  done: (exchange: Exchange) => void;
  sentMs?: number;
  arrivedMs?: number;
  isStopped?: boolean;
  isHeld?: boolean;
  tries?: number;
  /** The device was busy, or the connection closed before the reply. */
  isRepeated?: boolean;
}

/** Replies that a unit still owes. RTU replies have no number, so any of them could pass for a new one. */
interface Debt {
  count: number;
  sinceMs: number;
}

export class Master {
  /** The longest that a reply has taken. */
  slowestMs: number | undefined;
  /** When the latest frame came. */
  heardMs = -Infinity;
  /** Set for an RTU connection until it is known whether its adapter echoes. */
  private isUntried = false;
  private readonly requests = new Requests();
  private readonly debts = new Map<number, Debt>();
  private pending: Pending | undefined;
  private timer: Timer | undefined;
  /** Replies still to come to frames that a fault added. */
  private extras = { count: 0, untilMs: 0 };
  /** The latest debt began just after a power cut. */
  private wasStarting = false;
  private transaction: number;
  private latestUnit: number | undefined;
  private waryUntilMs = -Infinity;

  constructor(
    private readonly channel: Channel,
    private readonly timers: Timers,
    private readonly options: MasterOptions,
  ) {
    this.transaction = options.turns?.firstNumber ?? 0;
    const messageIn = (frame: Buffer): Message => options.envelope.unwrap(frame).message;
    channel.onFrame = (frame) => this.receive(frame);
    if (!options.envelope.isNumbered)
      channel.adapt = (link) => {
        this.isUntried = true;
        return withoutEcho(link, (frame) => !SINGLE_WRITES.includes(messageIn(frame)[1]!));
      };
    channel.onReopened = () => this.pending?.sentMs !== undefined && this.repeat(0);
    channel.onExtra = (frame) => {
      const isAnswerable = !options.envelope.isNumbered && messageIn(frame)[0] === this.latestUnit;
      if (isAnswerable)
        this.extras = { count: this.extraCount + 1, untilMs: timers.now() + options.timeoutMs };
    };
  }

  /** Until something has been read, an echo would pass for the reply to a write. */
  get mayHearEcho(): boolean {
    return this.isUntried;
  }

  transact(request: Request, done: (exchange: Exchange) => void): void {
    this.pending = { request, done };
    this.sendWhenFree();
  }

  private get extraCount(): number {
    return this.timers.now() < this.extras.untilMs ? this.extras.count : 0;
  }

  private sendWhenFree(earliestMs = 0): void {
    const { gapMs, requestGapMs = 0, connectWaitMs = 0 } = this.options;
    const freeMs = Math.max(
      this.heardMs + Math.max(gapMs, requestGapMs),
      this.channel.openedMs + connectWaitMs,
      this.extraCount > 0 ? this.extras.untilMs : 0,
      earliestMs,
    );
    if (freeMs > this.timers.now()) this.wait(freeMs - this.timers.now(), () => this.send());
    else this.send();
  }

  /** Sends the request again unless its time is up. A write may have acted either time, so its delivery spans both. */
  private repeat(pauseMs: number): boolean {
    const { timeoutMs, connectWaitMs = 0 } = this.options;
    const pending = this.pending!;
    if (this.timers.now() - pending.sentMs! >= timeoutMs + connectWaitMs) return false;
    Object.assign(pending, { arrivedMs: undefined, isHeld: false, isRepeated: true });
    this.sendWhenFree(this.timers.now() + pauseMs);
    return true;
  }

  private send(): void {
    const { turns } = this.options;
    if (!turns) return this.transmit();
    this.timer?.cancel();
    turns.take(() => this.pending && this.transmit());
  }

  private transmit(): void {
    const { envelope, timeoutMs, wireTime, turns } = this.options;
    const pending = this.pending!;
    const { span, isPoll, isHurried, mayGoUnanswered } = pending.request;
    this.transaction = (this.transaction + (turns ? MOST_LINKS : 1)) & 0xffff;
    const message = this.requests.begin(pending.request);
    const frame = envelope.wrap(message, this.transaction);
    const length = envelope.isNumbered ? frame.length : message.length + 2;
    const sentMs = this.timers.now();
    // A device without power owes nothing.
    if (this.channel.hasOutage) this.debts.delete(span.unit);
    const isOwed = !envelope.isNumbered && this.channel.isOpen && !this.channel.hasOutage;
    const debt = this.debts.get(span.unit);
    if (debt && isOwed) debt.count++;
    pending.sentMs ??= sentMs;
    this.latestUnit = span.unit;
    const onLeft = (isStopped?: boolean): void => {
      pending.arrivedMs ??= this.timers.now() + wireTime(length);
      pending.isStopped = isStopped;
    };
    this.channel.send(frame, isPoll ? undefined : onLeft);
    const patienceMs = isHurried
      ? Math.min(timeoutMs, HURRIED_MS + 2 * (this.slowestMs ?? Infinity))
      : timeoutMs;
    this.wait(patienceMs + wireTime(length + replyBytes(span)), () => {
      if (isOwed && !debt && !this.channel.hasOutage) {
        this.debts.set(span.unit, { count: 1, sinceMs: sentMs });
        this.wasStarting = this.channel.isStarting;
      }
      if (!mayGoUnanswered) this.channel.unanswered(sentMs);
      this.finish(undefined);
    });
  }

  private receive(frame: Buffer): void {
    const { message, transaction } = this.options.envelope.unwrap(frame);
    this.heardMs = this.timers.now();
    if (!this.options.envelope.isNumbered) return this.receiveUnnumbered(message);
    const answer =
      transaction === this.transaction && this.pending?.sentMs !== undefined && this.requests.read(message);
    if (answer) this.finish(answer);
  }

  private receiveUnnumbered(message: Message): void {
    const unit = message[0]!;
    const debt = this.debts.get(unit);
    if (debt && --debt.count === 0) this.debts.delete(unit);
    const { pending } = this;
    if (pending?.sentMs === undefined && this.extraCount > 0) {
      this.extras.count--;
      if (pending) this.sendWhenFree();
      return;
    }
    if (pending?.sentMs === undefined || pending.request.span.unit !== unit) return;

    const answer = this.requests.read(message);
    // A write's reply repeats the request, so it cannot be mistaken.
    if (answer && 'block' in answer && pending.request.block) return this.finish(answer);
    if (pending.isHeld || this.debts.has(unit))
      return this.askAgainWhenQuiet(unit, debt?.sinceMs ?? pending.sentMs);
    if (!answer) return;
    if (this.heardMs >= this.waryUntilMs) return this.finish(answer);
    pending.isHeld = true;
    this.wait(WARY_HOLD_MS, () => this.finish(answer));
  }

  /** A unit that is working through old requests speaks again within the time that the first one took. */
  private askAgainWhenQuiet(unit: number, sinceMs: number): void {
    const { timeoutMs } = this.options;
    const quietMs = Math.min(
      // The time that a device took to start says nothing of how slowly it answers.
      Math.max(timeoutMs, this.wasStarting ? 0 : 1.5 * (this.heardMs - sinceMs)),
      LONGEST_QUIET_TIMEOUTS * timeoutMs,
    );
    this.wait(quietMs, () => {
      const { request, done, tries = 1 } = this.pending!;
      this.debts.delete(unit);
      this.wasStarting = false;
      this.waryUntilMs = this.timers.now() + WARY_FOR_MS;
      if (tries >= MOST_TRIES) return this.finish(undefined);
      // A read starts afresh. A write may have acted the first time, so it keeps that time.
      this.pending = request.block
        ? { ...this.pending!, isHeld: false, tries: tries + 1 }
        : { request, done, tries: tries + 1 };
      this.send();
    });
  }

  private wait(delayMs: number, action: () => void): void {
    this.timer?.cancel();
    this.timer = after(this.timers, delayMs, action);
  }

  private finish(answer: Answer | undefined): void {
    const { request, done, sentMs, arrivedMs, isStopped, tries, isRepeated } = this.pending!;
    const isBusy = answer && 'exception' in answer && BUSY.includes(answer.exception);
    if (isBusy && !request.isPoll && !request.isHurried && this.repeat(BUSY_PAUSE_MS)) return;
    if (answer && !tries && !isRepeated)
      this.slowestMs = Math.max(this.slowestMs ?? 0, this.timers.now() - sentMs!);
    if (!request.block && !this.channel.isDisturbed) this.isUntried = false;
    this.timer?.cancel();
    this.pending = undefined;
    this.options.turns?.end();
    done({ sentMs: sentMs!, arrivedMs: arrivedMs ?? this.timers.now(), answer, isStopped });
  }
}
