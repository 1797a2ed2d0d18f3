// The rig's end of a link that carries telegrams: it sets outputs in them, and hands those that come to the inbox.
import type { Carried, Delivery, Driver, Observer, Purpose } from '../../rig/core/bench.js';
import type { Channel } from '../../rig/core/links/channel.js';
import { every, type Timer, type Timers } from '../../rig/core/time/clock.js';
import type { FrameMutator } from '../../rig/core/links/fault.js';
import { HANDOVER_MS } from '../../rig/core/scenario/safe-state.js';
import type { Value, Values } from '../../rig/core/signals/signal.js';
import type { Telegram } from '../../rig/protocols/telegrams/telegram.js';
import { gatherDeliveries } from '../deliveries.js';
import { forgeWith } from './frame-mutator.js';
import { Inbox } from './inbox.js';
import { Outbox, type OutboxOptions } from './outbox.js';
import { recognise, type Wires } from './wires.js';

const SILENCE_CHECK_MS = 100;
/** A frame that has not left by this long after it was due never will. */
const SEND_PATIENCE_MS = 1000;
/** The stimuli that the rig may have sent since it last told the guardian its counters. */
const UNTOLD_FRAMES = 8;

export interface DriverOptions extends OutboxOptions, Pick<FrameMutator, 'corrupt' | 'babble'> {
  isBridged: boolean;
  /** Frames of other nodes pass on it, so one that is not ours is no sign of damage. */
  isShared: boolean;
  /** The longest ordinary gap in a telegram with this period. */
  silenceMs: (cycleMs: number) => number;
}

type Done = (result: Delivery | Error) => void;

export class TelegramDriver implements Driver {
  readonly forger: FrameMutator;
  private readonly incoming: Telegram[];
  private readonly outbox: Outbox;
  private readonly inbox: Inbox;
  /** The answers in which the device may have heard a driven output, and no safe one since. */
  private readonly drivenAnswers = new Set<Telegram>();
  /** Those of devices that are to be left alone. */
  private readonly leftOut = new Set<Telegram>();
  private watchdog: Timer | undefined;
  private heardMs = 0;
  private isReadOnly = false;
  private hasTakenOver = false;
  private observer: Observer | undefined;
  /** The shortest period of the device's telegrams that are observed. */
  private cycleMs = Infinity;
  /** Set once this scenario has driven a link on which it observes no cyclic telegram. */
  private unobserved: { cycleMs: number; drivenMs: number } | undefined;
  /** A reply has come that reads as another request's too. */
  private hasLookAlikes = false;
  private lingersUntilMs: number | undefined;

  constructor(
    private readonly wires: Wires,
    private readonly channel: Channel,
    private readonly timers: Timers,
    private readonly options: DriverOptions,
  ) {
    this.incoming = wires.going('from-device');
    this.inbox = new Inbox(wires, channel.name, timers, options.silenceMs);
    this.outbox = new Outbox(wires, channel, timers, options);
    const safe = Object.fromEntries(
      wires.placed.flatMap(({ wire }) => (wire.safe === undefined ? [] : [[wire.name, wire.safe]])),
    );
    for (const [telegram, { raws }] of this.outbox.composers)
      Object.assign(raws, wires.rawsOf(telegram, safe));

    const forge = options.isBridged
      ? forgeWith(wires, this.incoming, (telegram) => this.inbox.latest.get(telegram))
      : forgeWith(wires, wires.going('to-device'), (telegram) => this.outbox.composers.get(telegram)?.raws);
    this.forger = { corrupt: options.corrupt, babble: options.babble, forge };
    channel.onFrame = (frame, sinceMs) => this.receive(frame, sinceMs);
    this.outbox.onTimeout = (reply, askedMs) => this.inbox.noteMissed(reply, askedMs);
    channel.onBreak = (mayHaveRestarted) => (mayHaveRestarted ? this.inbox.restart() : this.inbox.forget());
    channel.isDamagedFrame = (bytes) => recognise(this.incoming, bytes)?.flaw === 'crc';
  }

  activate(signals: ReadonlySet<string>, observer: Observer, isReadOnly = false): void {
    const { wires, timers } = this;
    this.inbox.observe(signals, observer);
    this.isReadOnly = isReadOnly;
    for (const telegram of wires.going('to-device').filter((one) => !this.leftOut.has(one))) {
      if (!isReadOnly || (telegram.reply !== undefined && wires.in(telegram).length === 0))
        this.outbox.startCycle(telegram);
    }

    this.cycleMs = this.shortestCycleMs((name) => signals.has(name));
    [this.observer, this.heardMs] = [observer, timers.now()];
    this.unobserved = this.lingersUntilMs = undefined;
    this.watchdog = every(timers, SILENCE_CHECK_MS, () => {
      const dueMs = this.heardMs + (this.unobserved?.cycleMs ?? this.cycleMs);
      if (this.channel.isOpen && timers.now() > dueMs) this.channel.unanswered(dueMs);
    });
  }

  keepTo(devices: ReadonlySet<string>): void {
    const { wires } = this;
    for (const telegram of wires.going('to-device')) {
      const pair = [telegram, ...(telegram.reply === undefined ? [] : [wires.named(telegram.reply)])];
      const owners = pair.flatMap((one) => wires.in(one)).map(({ wire }) => wire.name.split('.')[0]!);
      if (owners.length > 0 && !owners.some((name) => devices.has(name))) this.leftOut.add(telegram);
    }
  }

  isConfirming(): boolean {
    const [{ unobserved, channel }, nowMs] = [this, this.timers.now()];
    if (channel.isExcused) return false;
    if (unobserved && this.heardMs <= unobserved.drivenMs) {
      if (nowMs - unobserved.drivenMs > this.options.silenceMs(unobserved.cycleMs))
        this.observer?.doubt?.(
          `Nothing came on link "${channel.name}" after its last stimulus, so the device may not have had that.`,
        );
      return true;
    }
    // The true reply comes after a surplus one, and may yet show that a check was given the wrong one.
    return this.hasLookAlikes && nowMs < (this.lingersUntilMs ??= nowMs + this.options.timeoutMs);
  }

  deactivate(): void {
    this.observer = undefined;
    this.watchdog?.cancel();
    this.inbox.stop();
  }

  frames(outputs: readonly string[]): string[][] {
    return this.wires
      .carriersOf(outputs)
      .map((telegram) => outputs.filter((name) => this.wires.placeOf(name)!.telegram === telegram));
  }

  decode(frame: Buffer): Carried | undefined {
    const found = recognise(this.wires.going('to-device'), frame);
    if (!found || found.flaw) return undefined;
    const [{ raws, telegram }, { sequence }] = [found, found.telegram.codec];
    const values: Record<string, Value> = {};
    for (const { wire, field } of this.wires.in(telegram))
      if (raws[field!] !== undefined) values[wire.name] = wire.scaling.decode(raws[field!]!);
    return { values, counter: sequence && [Number(raws[sequence.field]), sequence.modulus] };
  }

  waitsForTurn(output: string): boolean {
    const { telegram } = this.wires.placeOf(output)!;
    return !telegram.onChange || this.wires.requestFor(telegram) !== undefined;
  }

  sample(input: string): boolean {
    const request = this.wires.requestFor(this.wires.placeOf(input)!.telegram);
    if (request?.everyMs !== undefined) this.outbox.queue(request);
    return request?.everyMs !== undefined;
  }

  write(values: Values, purpose: Purpose, done: Done): void {
    const telegrams = this.wires.carriersOf(Object.keys(values));
    for (const telegram of telegrams)
      Object.assign(this.outbox.composers.get(telegram)!.raws, this.wires.rawsOf(telegram, values));
    const [{ timers }, { hits }] = [this, this.channel];
    if (purpose === 'stimulus' && this.cycleMs === Infinity) {
      const driven = Object.keys(values).map((name) => name.split('.')[0]);
      const cycleMs = this.shortestCycleMs((name) => driven.includes(name.split('.')[0]));
      if (cycleMs < Infinity) this.unobserved = { cycleMs, drivenMs: timers.now() };
    }
    const [fromMs, asked] = [timers.now(), telegrams.flatMap((one) => this.wires.requestFor(one) ?? [])];
    const cycleMs = Math.max(...[...telegrams, ...asked].map(({ everyMs = 0 }) => everyMs));
    const dueMs = asked[0]
      ? this.options.silenceMs(cycleMs)
      : cycleMs + 2 * this.options.timeoutMs * this.outbox.composers.size;
    const giveUp = (): Delivery | Error => {
      if (!asked[0]) return new Error('the frame could not be sent');
      return purpose === 'stimulus' && this.channel.hits > hits
        ? { fromMs, toMs: fromMs, isStopped: true }
        : new Error(`it goes in the answer to "${asked[0].name}", which the device did not send`);
    };
    const tell = gatherDeliveries(
      telegrams.length,
      { timers, patienceMs: dueMs + SEND_PATIENCE_MS, giveUp },
      done,
    );
    for (const telegram of telegrams) {
      if (this.wires.requestFor(telegram)) this.answerWith(telegram, purpose, tell);
      else this.send(telegram, purpose, tell);
    }
  }

  handOver(): Record<string, number> {
    return Object.fromEntries(
      [...this.outbox.composers].flatMap(([telegram, { raws }]): [string, number][] => {
        const [{ name, codec }, { first = 0, count = 0 } = {}] = [
          telegram,
          this.outbox.stopped.get(telegram),
        ];
        if (!codec.sequence) return [];
        return [
          [name, Number(raws[codec.sequence.field] ?? -1)],
          [`${name}.first`, first],
          [`${name}.stopped`, count],
        ];
      }),
    );
  }

  takeOver(counters: Record<string, number>, driven: readonly string[]): void {
    for (const [telegram, { raws }] of this.outbox.composers) {
      const { name, codec } = telegram;
      if (!codec.sequence) continue;
      raws[codec.sequence.field] = counters[name] ?? -1;
      const [first = 0, stopped = 0] = [counters[`${name}.first`], counters[`${name}.stopped`]];
      // The fault went on after the rig last told of it.
      if (stopped > 0) this.outbox.stopped.set(telegram, { first, count: Infinity });
    }
    for (const telegram of this.wires.carriersOf(driven)) this.drivenAnswers.add(telegram);
    this.hasTakenOver = true;
  }

  private shortestCycleMs(isChosen: (signal: string) => boolean): number {
    const inputs = this.wires.placed.filter(
      ({ wire }) => wire.direction === 'from-device' && isChosen(wire.name),
    );
    return Math.min(...inputs.map(({ telegram }) => this.wires.cycleOf(telegram) ?? Infinity));
  }

  private send(telegram: Telegram, purpose: Purpose, done: Done): void {
    const { name, reply, everyMs, onChange, codec } = telegram;
    if (purpose === 'safe' && reply === undefined) this.outbox.catchUp(telegram);
    // The counter may be behind the one that the device last took, so the guardian sends enough to pass that.
    if (this.hasTakenOver && codec.sequence && reply === undefined)
      for (let count = UNTOLD_FRAMES + HANDOVER_MS / (everyMs ?? Infinity); count > 0; count--)
        this.outbox.queue(telegram);
    // Going safe does not wait for the next cycle.
    this.outbox.post(telegram, onChange || purpose === 'safe', ({ unanswered, ...delivery }) => {
      const isOwnDoing = purpose === 'stimulus' && unanswered === 'by a fault';
      done(unanswered && !isOwnDoing ? new Error(`"${name}" got no "${reply}"`) : delivery);
    });
  }

  /** Its values stand from now on, since asking in time is the device's job. They are delivered once it has asked. */
  private answerWith(telegram: Telegram, purpose: Purpose, done: Done): void {
    const nowMs = this.timers.now();
    const standing = { fromMs: nowMs, toMs: nowMs };
    if (purpose === 'safe' && !this.drivenAnswers.has(telegram)) return done(standing);
    this.drivenAnswers.add(telegram);
    if (purpose === 'stimulus' && this.channel.hasOutage) return done({ ...standing, isStopped: true });
    this.outbox.post(telegram, false, ({ toMs, isStopped }) => {
      if (purpose === 'safe') this.drivenAnswers.delete(telegram);
      done({ ...standing, confirmedMs: toMs, isStopped });
    });
  }

  private receive(frame: Buffer, sinceMs: number): void {
    const { inbox, outbox, channel, options } = this;
    const { awaited } = outbox;
    // Where two layouts look alike, the frame is the reply that is awaited.
    const found = recognise(awaited ? [awaited, ...this.incoming] : this.incoming, frame);
    if (!found && options.isShared) return;
    if (!found || found.flaw) {
      inbox.forget();
      if (!found) inbox.noteStray();
      if (found?.flaw === 'value') inbox.doubt(found.telegram, sinceMs - options.latencyMs);
      else channel.refuse(found?.flaw === 'crc' ? 'crc' : 'noise');
      return;
    }

    const { telegram, raws } = found;
    const expected = telegram.response && outbox.expected.get(telegram);
    // It is an old reply, or one from a device that did not work it out.
    if (
      telegram.response &&
      !(expected && Object.keys(expected).every((field) => raws[field] === expected[field]))
    )
      return channel.refuse('counter');
    let askedMs = Infinity;
    if (this.wires.requestFor(telegram)) {
      const rivals = outbox.rivalsOf(telegram);
      const isSurplus = !awaited && !outbox.isOwed && !channel.isExcused;
      this.hasLookAlikes ||= this.wires.replies.some(
        (other) => other !== telegram && other.codec.decode(frame),
      );
      askedMs = outbox.replied(telegram) ?? Infinity;
      if (rivals.some((rival) => rival.codec.decode(frame))) {
        if (isSurplus)
          this.observer?.doubt?.(
            `On link "${channel.name}" more replies came than were asked for, so one may have been taken for another.`,
          );
        this.heardMs = this.timers.now();
        return channel.refuse('noise');
      }
    }
    const answer = telegram.reply === undefined ? undefined : this.wires.named(telegram.reply);
    if (answer && telegram.respond) Object.assign(outbox.composers.get(answer)!.raws, telegram.respond(raws));
    if (answer && !this.isReadOnly && !this.leftOut.has(answer)) outbox.queue(answer);
    const fromMs = Math.min(askedMs, sinceMs - options.wireTime(frame)) - options.latencyMs;
    if (!inbox.take(telegram, raws, fromMs)) channel.refuse('counter');
    else if (!telegram.isFromLink) this.heardMs = this.timers.now();
  }
}
