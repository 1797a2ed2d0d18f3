import type { Delivery, Driver, Observer } from '../../rig/core/bench.js';
import type { Channel } from '../../rig/core/channel.js';
import { every, type Timer, type Timers } from '../../rig/core/clock.js';
import type { Forger } from '../../rig/core/fault.js';
import type { Values } from '../../rig/core/signal.js';
import type { Telegram } from '../../rig/protocols/telegrams/telegram.js';
import { gatherDeliveries } from '../deliveries.js';
import { forgeWith } from './forger.js';
import { Inbox } from './inbox.js';
import { Outbox, type OutboxOptions } from './outbox.js';
import { recognise, type Wires } from './wires.js';

const SILENCE_CHECK_MS = 100;
/** A frame that has not left by this long after it was due never will. */
const SEND_PATIENCE_MS = 1000;

export interface DriverOptions extends OutboxOptions, Pick<Forger, 'corrupt' | 'babble'> {
  isBridged: boolean;
  /** Frames of other nodes pass on it, so one that is not ours is no sign of damage. */
  isShared: boolean;
}

export class TelegramDriver implements Driver {
  readonly forger: Forger;
  private readonly incoming: Telegram[];
  private readonly outbox: Outbox;
  private readonly inbox: Inbox;
  private watchdog: Timer | undefined;
  private heardMs = 0;
  private upsets = 0;
  private isReadOnly = false;

  constructor(
    private readonly wires: Wires,
    private readonly channel: Channel,
    private readonly timers: Timers,
    private readonly options: DriverOptions,
  ) {
    this.incoming = wires.going('from-device');
    this.inbox = new Inbox(wires, channel.name);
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
  }

  activate(signals: ReadonlySet<string>, observer: Observer, isReadOnly = false): void {
    const { wires, timers } = this;
    this.inbox.observe(signals, observer);
    this.isReadOnly = isReadOnly;
    for (const telegram of wires.going('to-device')) {
      if (!isReadOnly || (telegram.reply !== undefined && wires.in(telegram).length === 0))
        this.outbox.startCycle(telegram);
    }

    const cyclesMs = wires.placed
      .filter(({ wire }) => wire.direction === 'from-device' && signals.has(wire.name))
      .map(({ telegram }) => wires.cycleOf(telegram) ?? Infinity);
    const cycleMs = Math.min(...cyclesMs);
    this.heardMs = timers.now();
    this.watchdog = every(timers, SILENCE_CHECK_MS, () => {
      if (this.channel.isOpen && timers.now() > this.heardMs + cycleMs)
        this.channel.unanswered(this.heardMs + cycleMs);
    });
  }

  deactivate(): void {
    this.watchdog?.cancel();
    this.inbox.stop();
  }

  write(values: Values, purpose: 'stimulus' | 'safe', done: (result: Delivery | Error) => void): void {
    const carriers = [
      ...new Set(this.wires.placed.filter(({ wire }) => wire.name in values).map(({ telegram }) => telegram)),
    ];
    for (const telegram of carriers)
      Object.assign(this.outbox.composers.get(telegram)!.raws, this.wires.rawsOf(telegram, values));
    // An answer's values stand from now on. Asking for them in time is the device's job.
    const telegrams = carriers.filter((telegram) => !this.wires.requestFor(telegram));
    if (telegrams.length === 0) return done({ fromMs: this.timers.now(), toMs: this.timers.now() });

    const dueMs =
      Math.max(...telegrams.map(({ everyMs = 0 }) => everyMs)) +
      2 * this.options.timeoutMs * this.outbox.composers.size;
    const giveUp = (): Error => new Error('the frame could not be sent');
    const tell = gatherDeliveries(
      telegrams.length,
      { timers: this.timers, patienceMs: dueMs + SEND_PATIENCE_MS, giveUp },
      done,
    );
    for (const telegram of telegrams) {
      // Going safe does not wait for the next cycle.
      this.outbox.post(telegram, telegram.onChange || purpose === 'safe', ({ isUnanswered, ...delivery }) => {
        const wasDisturbed = purpose === 'stimulus' && this.channel.isDisturbed;
        tell(
          isUnanswered && !wasDisturbed
            ? new Error(`"${telegram.name}" got no "${telegram.reply}"`)
            : delivery,
        );
      });
    }
  }

  private receive(frame: Buffer, sinceMs: number): void {
    const found = recognise(this.incoming, frame);
    const upsets = this.channel.noises + this.channel.hits + this.channel.openings;
    if (upsets !== this.upsets || found?.flaw || (!found && !this.options.isShared)) this.inbox.forget();
    this.upsets = upsets;
    if (found?.flaw === 'value') this.inbox.doubt(found.telegram, sinceMs - this.options.latencyMs);
    if (!found || found.flaw) return;

    const { telegram, raws } = found;
    const askedMs = this.wires.requestFor(telegram) && this.outbox.replied(telegram);
    if (telegram.reply !== undefined && !this.isReadOnly) this.outbox.queue(this.wires.named(telegram.reply));
    if (this.inbox.isRepeat(telegram, raws)) return;
    if (!telegram.isFromLink) this.heardMs = this.timers.now();
    const startedMs = sinceMs - this.options.wireTime(frame);
    this.inbox.take(telegram, raws, Math.min(askedMs ?? Infinity, startedMs) - this.options.latencyMs);
  }
}
