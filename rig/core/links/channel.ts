// The rig's end of a link, with its faults and its journal.
import { after, TimerScope, type Timer, type Timers } from '../time/clock.js';
import { flipBit, type ActiveFault, type Fault, type FrameMutator, type Pass } from './fault.js';
import { messageOf } from '../input-error.js';
import type { Journal } from '../journal/journal.js';
import type { Framer, Link, ModemLines } from './link.js';
import { randomBytes, type Random } from '../random.js';
import type { Direction, Refusal } from '../signals/signal.js';
import { formatDuration } from '../signals/units.js';

const REDIAL_MS = 100;
/** The journal keeps this much of each stretch of noise, so that a flood does not fill the disk with it. */
const NOISE_BYTES_KEPT = 256;

const BLIND_FORGER: FrameMutator = {
  corrupt: (frame, random) => flipBit(frame, random),
  babble: (random) => randomBytes(random, 8),
  forge: () => undefined,
};

export interface ChannelOptions {
  name: string;
  timers: Timers;
  journal: Journal;
  dial(): Promise<Link>;
  framer(): Framer;
  describe?(frame: Buffer): { text: string; isIdle?: true };
  /** How long a link may stay silent, or take to come back after an outage that the rig caused. */
  lostAfterMs: number;
  /** A close by the device is ordinary, and the rig connects again at once. */
  reconnects?: boolean;
  onLost(message: string): void;
}

interface Injected {
  text: string;
  active: ActiveFault;
  timers: TimerScope;
  hits: number;
}

/** The rig's end of a link, in whole frames. It journals them, applies faults, and survives reopening. */
export class Channel {
  readonly name: string;
  onFrame: (frame: Buffer, sinceMs: number) => void = () => {};
  /** A fault has sent the device a frame more than the driver did. */
  onExtra: (frame: Buffer) => void = () => {};
  /** Hears what the driver hears, for a simulation that speaks in whole frames. */
  tap: ((frame: Buffer, sinceMs: number) => void) | undefined;
  /** Hears each frame as the device has it: after the faults on its way there, and before those on its way back. */
  onWire: ((frame: Buffer, direction: Direction, sinceMs: number) => void) | undefined;
  /** A frame from the device may have been missed. After a power cut or on a new connection, it may have restarted too. */
  onBreak: (mayHaveRestarted: boolean) => void = () => {};
  /** On a link that reconnects. A driver that sets it sends again what may have been lost with the last connection. */
  onReopened: (() => void) | undefined;
  /** Hears of each frame that came, and before that of its refusal if there is one. */
  onHeard: ((sinceMs: number, refusal?: Refusal) => void) | undefined;
  /** The link's own hardware has refused a frame. */
  onRejected: ((cause: string) => void) | undefined;
  onNoise: (bytes: Buffer) => void = () => {};
  /** Whether some bytes that belong to no frame are one with a wrong CRC. */
  isDamagedFrame: (bytes: Buffer) => boolean = () => false;
  /** Lets the driver stand between each new connection and its framer. */
  adapt: (link: Link) => Link = (link) => link;
  /** The link to which every frame is passed on. */
  bridge: Channel | undefined;
  /** Counts the stretches of bytes that belonged to no frame. */
  noises = 0;
  /** Counts the requests that got no answer. */
  misses = 0;
  /** Counts every frame that a fault has changed. */
  hits = 0;
  /** When the present connection was made. */
  openedMs = -Infinity;
  /** The rig has cut the device's power. */
  private outage = false;
  private connection: { link: Link; framer: Framer } | undefined;
  private opening: Promise<void> | undefined;
  private redial: Timer | undefined;
  /** Set while it connects again, with the frames that carry an output and must wait for that. */
  private reopening: { sinceMs: number; held: [Buffer, () => void][] } | undefined;
  /** Of the present connection: a frame has come, and none since the last that carried an output. */
  private hasHeard = false;
  private isOutputLast = false;
  private faults: Injected[] = [];
  private unansweredSinceMs: number | undefined;
  /** The latest frame had surely not begun at this time. */
  private sinceMs = 0;
  private refused = { atMs: -Infinity, cause: '' };
  private startedMs = -Infinity;
  private disturbedUntilMs = -Infinity;

  constructor(private readonly options: ChannelOptions) {
    this.name = options.name;
  }

  get isOpen(): boolean {
    return this.connection !== undefined;
  }

  get modem(): ModemLines | undefined {
    return this.connection?.link.modem;
  }

  get rejectsWithinMs(): number {
    return this.connection?.link.rejectsWithinMs ?? 0;
  }

  /** The rig itself may be why a frame gets no answer. */
  get isDisturbed(): boolean {
    return this.outage || this.faults.length > 0;
  }

  /** Its device has only just got its power back. */
  get isStarting(): boolean {
    return this.options.timers.now() < this.startedMs;
  }

  get hasOutage(): boolean {
    return this.outage;
  }

  open(): Promise<void> {
    if (this.connection) return Promise.resolve();
    return (this.opening ??= this.options
      .dial()
      .then((link) => this.attach(this.adapt(link)))
      .finally(() => (this.opening = undefined)));
  }

  async close(): Promise<void> {
    this.reopening = undefined;
    this.redial?.cancel();
    await this.opening?.catch(() => {});
    this.redial?.cancel();
    const link = this.connection?.link;
    this.connection = undefined;
    await link?.close();
  }

  /** `onLeft` is also called for a frame that a fault or an outage stopped, but not on a lost link. */
  send(frame: Buffer, onLeft?: (isStopped?: boolean) => void): void {
    if (this.faults.length === 0 && !this.outage) return this.transmit(frame, onLeft);
    let waiting = onLeft;
    let passes = 0;
    this.throughFaults(frame, 'to-device', (passed) => {
      if (!this.connection) return;
      if (passes++ > 0) this.onExtra(passed);
      const callback = waiting;
      waiting = undefined;
      this.transmit(passed, callback && (() => callback(!passed.equals(frame))));
    });
    const callback = waiting;
    waiting = undefined;
    callback?.(true);
  }

  /** A driver reports each frame from which it takes nothing. */
  refuse(cause: Refusal): void {
    this.refused = { atMs: this.options.timers.now(), cause };
    this.options.journal.record({ type: 'refused', link: this.name, cause });
    this.onHeard?.(this.sinceMs, cause);
  }

  /** A driver reports each request that got no answer. Enough of them in a row are a lost link. */
  unanswered(sentMs: number): void {
    this.misses++;
    this.unansweredSinceMs ??= sentMs;
    const silentMs = this.options.timers.now() - this.unansweredSinceMs;
    if (silentMs < this.options.lostAfterMs || this.isExcused) return;
    void this.close();
    const [{ atMs, cause }, time] = [this.refused, formatDuration(silentMs)];
    this.report(
      atMs > this.unansweredSinceMs
        ? `every frame was refused for ${time} (${cause})`
        : `nothing answered for ${time}`,
    );
  }

  expectOutage(outage: boolean): void {
    // A device must first start, and only then can it be silent for too long.
    if (this.outage) this.startedMs = this.options.timers.now() + this.options.lostAfterMs;
    if (this.outage !== outage) this.onBreak(true);
    this.outage = outage;
  }

  inject(fault: Fault, random: Random, forger = BLIND_FORGER): void {
    const timers = new TimerScope(this.options.timers);
    const hit = (): void => {
      record.hits++;
      this.hits++;
      this.disturbedUntilMs = timers.now();
      this.onBreak(false);
    };
    const send = (frame: Buffer): void => {
      this.onExtra(frame);
      this.transmit(frame);
    };
    const record = { text: fault.text, timers, hits: 0 };
    this.options.journal.record({
      type: 'fault',
      link: this.name,
      text: fault.text,
      state: 'on',
      cuts: fault.cuts,
    });
    this.faults.push(Object.assign(record, { active: fault.start({ timers, random, forger, send, hit }) }));
  }

  /** Ends every fault, and says what each one did. */
  restore(): { text: string; hits: number }[] {
    const ended = this.faults;
    this.faults = [];
    for (const { text, hits, timers } of ended) {
      timers.end();
      this.options.journal.record({ type: 'fault', link: this.name, text, state: 'off', hits });
    }
    return ended;
  }

  /** When the rig last gave the device its power back, or Infinity while that is cut. */
  get poweredMs(): number {
    return this.outage ? Infinity : this.startedMs - this.options.lostAfterMs;
  }

  /** A fault has lately hit a frame. */
  get isFaulted(): boolean {
    return this.options.timers.now() - this.disturbedUntilMs < this.options.lostAfterMs;
  }

  /** The rig has lately cut the power or hit a frame, so silence is no lost link. */
  get isExcused(): boolean {
    return (
      this.outage || this.isFaulted || this.options.timers.now() - this.startedMs < this.options.lostAfterMs
    );
  }

  private transmit(frame: Buffer, onLeft?: () => void): void {
    if (!this.connection)
      return void (onLeft && !this.onReopened && this.reopening?.held.push([frame, onLeft]));
    const sentMs = this.options.timers.now();
    if (onLeft) this.isOutputLast = true;
    this.connection.link.send(this.connection.framer.wrap(frame), onLeft);
    this.recordFrame('tx', frame, sentMs);
    this.onWire?.(frame, 'to-device', sentMs);
  }

  private throughFaults(frame: Buffer, direction: Direction, pass: Pass, faults = this.faults): void {
    const [first, ...rest] = faults;
    if (!first) return pass(frame);
    first.active.intercept(frame, direction, (passed) => this.throughFaults(passed, direction, pass, rest));
  }

  private attach(link: Link): void {
    const framer = this.options.framer();
    const { reopening } = this;
    this.connection = { link, framer };
    [this.openedMs, this.reopening] = [this.options.timers.now(), undefined];
    this.hasHeard = this.isOutputLast = false;
    if (!reopening) this.unansweredSinceMs = undefined;
    this.onBreak(true);
    // A frame is as old as its first byte.
    let startedMs = 0;
    let latestMs = 0;
    const sink = {
      frame: (frame: Buffer): void => {
        const sinceMs = startedMs;
        startedMs = latestMs;
        this.unansweredSinceMs = undefined;
        [this.hasHeard, this.isOutputLast] = [true, false];
        this.recordFrame('rx', frame);
        this.onWire?.(frame, 'from-device', sinceMs);
        this.throughFaults(frame, 'from-device', (passed) => {
          this.bridge?.send(passed);
          this.onFrame(passed, (this.sinceMs = sinceMs));
          this.onHeard?.(sinceMs);
          this.tap?.(passed, sinceMs);
        });
      },
      noise: (bytes: Buffer): void => {
        this.noises++;
        this.onNoise(bytes);
        this.recordFrame('noise', bytes.subarray(0, NOISE_BYTES_KEPT));
        this.sinceMs = startedMs;
        this.onBreak(false);
        this.refuse(this.isDamagedFrame(bytes) ? 'crc' : 'noise');
      },
    };
    const framers = new WeakMap<object, Framer>();
    link.listen({
      data: (bytes, sinceMs, stream) => {
        const own = stream ? framers.getOrInsertComputed(stream, () => this.options.framer()) : framer;
        latestMs = sinceMs;
        if (own.held === 0) startedMs = sinceMs;
        own.push(bytes, sink);
      },
      rejected: (cause) => this.onRejected?.(cause),
      lost: (cause) => {
        if (this.connection?.link !== link) return;
        this.onBreak(true);
        if (this.options.reconnects) this.reopen(link, cause);
        else void this.close().then(() => this.recover(cause));
      },
    });
    if (!reopening) return;
    for (const [frame, onLeft] of reopening.held) this.transmit(frame, onLeft);
    this.onReopened?.();
  }

  private reopen(link: Link, cause: string): void {
    if (this.isOutputLast && !this.onReopened && !this.isExcused)
      this.report(`${cause}, and may not have read the last frame`);
    this.connection = undefined;
    const reopening = (this.reopening = { sinceMs: this.options.timers.now(), held: [] });
    // A device that closes without a word is not dialled without a pause.
    const delayMs = this.hasHeard ? 0 : REDIAL_MS;
    void link.close().then(() => this.reopening === reopening && this.recover(cause, delayMs));
  }

  private recover(cause: string, delayMs = REDIAL_MS): void {
    const { timers, lostAfterMs } = this.options;
    const isOrdinary = this.reopening && timers.now() - this.reopening.sinceMs < lostAfterMs;
    if (!this.isExcused && !isOrdinary) return this.report(cause);
    this.redial = after(timers, delayMs, () => {
      this.open().catch((error) => this.recover(messageOf(error)));
    });
  }

  private report(cause: string): void {
    this.options.onLost(`The link "${this.name}" was lost: ${cause}.`);
  }

  private recordFrame(direction: 'tx' | 'rx' | 'noise', bytes: Buffer, timeMs?: number): void {
    this.options.journal.record(
      {
        type: 'frame',
        link: this.name,
        direction,
        hex: bytes.toString('hex'),
        ...(direction !== 'noise' && this.options.describe?.(bytes)),
      },
      timeMs,
    );
  }
}
