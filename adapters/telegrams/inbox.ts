// Turns the device's telegrams into samples, and says when a value is no longer known.
import type { Observer } from '../../rig/core/bench.js';
import type { Timers } from '../../rig/core/time/clock.js';
import { UNREADABLE, type Value } from '../../rig/core/signals/signal.js';
import { Counter, isFresh, LAST_START, type Freshness } from '../../rig/protocols/telegrams/freshness.js';
import type { Raws, Telegram } from '../../rig/protocols/telegrams/telegram.js';
import type { Placed, Wires } from './wires.js';

/** A cyclic telegram that comes this many periods after the last has missed its turn. */
const MISSED_CYCLES = 1.8;

interface Observing {
  observer: Observer;
  fields: Map<Telegram, Placed[]>;
  counters: Placed[];
  counted: Placed[];
  counts: Map<Telegram, number>;
}

export class Inbox {
  /** The latest fresh frame of each telegram, unless one may have been missed since. */
  readonly latest = new Map<Telegram, Raws>();
  /** When each last came fresh, and when it last came at all. */
  private readonly heardMs = new Map<Telegram, number>();
  private readonly cameMs = new Map<Telegram, number>();
  private readonly counters = new Map<Telegram, Counter>();
  /** The latest counter on the link, for a device whose telegrams share one. */
  private latestNumber: number | undefined;
  private hasSeparateCounters = false;
  private strayLineMs = -Infinity;
  /** The latest frame of each that was not taken, but may prove to have been the first after a restart. */
  private readonly doubtful = new Map<Telegram, { raws: Raws; fromMs: number }>();
  private observing: Observing | undefined;

  /** `silenceMs` gives the longest ordinary gap in a telegram with this period. */
  constructor(
    private readonly wires: Wires,
    private readonly link: string,
    private readonly timers: Timers,
    private readonly silenceMs: (cycleMs: number) => number,
  ) {}

  observe(signals: ReadonlySet<string>, observer: Observer): void {
    const observed = this.wires.placed.filter(
      ({ wire }) => wire.direction === 'from-device' && signals.has(wire.name),
    );
    const fields = new Map<Telegram, Placed[]>();
    for (const placed of observed.filter(({ field, isCounter }) => field !== undefined && !isCounter))
      fields.set(placed.telegram, [...(fields.get(placed.telegram) ?? []), placed]);
    this.observing = {
      observer,
      fields,
      counters: observed.filter(({ isCounter }) => isCounter),
      counted: observed.filter(({ field }) => field === undefined),
      counts: new Map(),
    };
  }

  stop(): void {
    this.observing = undefined;
  }

  /** A frame may have been lost, so a value that is sent only on change is no longer known. */
  forget(isConcerned: (telegram: Telegram) => boolean = () => true): void {
    for (const telegram of this.latest.keys()) {
      if (this.wires.cycleOf(telegram) !== undefined || !isConcerned(telegram)) continue;
      this.latest.delete(telegram);
      if (this.wires.isOnChange(telegram)) this.showUnknown(telegram, this.heardMs.get(telegram)!);
    }
  }

  /** The device may have restarted, and may count from anywhere. */
  restart(): void {
    this.counters.clear();
    this.forget();
  }

  /** A frame that is none of the telegrams may have come in place of a reading. */
  noteStray(): void {
    this.strayLineMs = this.timers.now();
  }

  /** A reading that was due at this time has not come. If other text came in its place, that was no value. */
  noteMissed(telegram: Telegram, dueMs: number): void {
    if (telegram.isText && this.strayLineMs >= dueMs) this.showUnknown(telegram, dueMs);
  }

  /** At some instant since `fromMs`, this telegram's signals had values that the rig could not see. */
  doubt(telegram: Telegram, fromMs: number): void {
    if (this.wires.cycleOf(telegram) === undefined) this.latest.delete(telegram);
    this.showUnknown(telegram, fromMs);
    this.showCounts(fromMs, telegram);
  }

  /** The frame's values held at some instant since `fromMs`, if it is fresh. Gives whether it is. */
  take(telegram: Telegram, raws: Raws, fromMs: number): boolean {
    const cycleMs = this.wires.cycleOf(telegram);
    const heardMs = this.heardMs.get(telegram) ?? Infinity;
    const wasSilent =
      cycleMs !== undefined && fromMs - (this.cameMs.get(telegram) ?? Infinity) > this.silenceMs(cycleMs);
    const freshness = this.judgeCounter(telegram, raws, wasSilent);
    this.cameMs.set(telegram, this.timers.now());
    this.showCounters(telegram, raws, fromMs);

    if (freshness !== 'stale' && this.wires.isHeartbeat(telegram))
      this.forgetUnvouched(telegram, freshness, fromMs);
    if (freshness === 'doubtful') this.doubtful.set(telegram, { raws, fromMs });
    else this.doubtFirstFrame(telegram, freshness === 'restarted' ? raws : undefined);
    if (!isFresh(freshness)) {
      const latest = this.latest.get(telegram);
      const isRepeat = latest && Object.keys(raws).every((name) => Object.is(raws[name], latest[name]));
      if (!isRepeat) this.forget((other) => other === telegram);
      return false;
    }

    if (this.wires.isOnChange(telegram)) {
      // Until it came its last values stood, unless its counter shows that others came between.
      if (freshness === 'next') this.show(telegram, fromMs);
      else this.doubt(telegram, heardMs);
    } else if (fromMs - heardMs > MISSED_CYCLES * (telegram.everyMs ?? Infinity)) {
      this.noteMissed(telegram, heardMs);
    }
    this.latest.set(telegram, raws);
    this.heardMs.set(telegram, this.timers.now());
    this.show(telegram, fromMs);
    if (!this.observing) return true;

    const { fields, counted, counts } = this.observing;
    for (const other of fields.keys()) if (other.heartbeat === telegram.name) this.show(other, fromMs);
    this.showCounts(fromMs);
    if (counted.some((placed) => placed.telegram === telegram)) {
      counts.set(telegram, (counts.get(telegram) ?? 0) + 1);
      this.showCounts(fromMs);
    }
    return true;
  }

  /** Once `next` has proved a restart, what the frame before it showed otherwise must not go unnoticed. */
  private doubtFirstFrame(telegram: Telegram, next: Raws | undefined): void {
    const first = this.doubtful.get(telegram);
    this.doubtful.delete(telegram);
    const fields = this.observing?.fields.get(telegram) ?? [];
    if (first && next && fields.some(({ field }) => !Object.is(first.raws[field!], next[field!])))
      this.showUnknown(telegram, first.fromMs);
  }

  /** Whatever took heartbeats away may have taken a change too. A value that has been sent since still stands. */
  private forgetUnvouched(heartbeat: Telegram, freshness: Freshness, fromMs: number): void {
    const cycleMs = this.wires.cycleOf(heartbeat) ?? Infinity;
    const beatMs = this.heardMs.get(heartbeat) ?? -Infinity;
    const isRestart = freshness !== 'next' && this.latestNumber! <= LAST_START;
    this.forget((other) => {
      if (other.heartbeat !== heartbeat.name) return false;
      const sentMs = this.heardMs.get(other)!;
      if (fromMs - Math.max(sentMs, beatMs) > this.silenceMs(cycleMs)) return true;
      if (freshness === 'next' || freshness === 'restarted') return false;
      return fromMs - sentMs > cycleMs && !(isRestart && sentMs - beatMs > MISSED_CYCLES * cycleMs);
    });
  }

  private judgeCounter(telegram: Telegram, raws: Raws, wasSilent: boolean): Freshness {
    const { sequence } = telegram.codec;
    if (!sequence) return 'next';
    const [number, before] = [Number(raws[sequence.field]), this.latestNumber];
    this.latestNumber = number;
    const isFirst = !this.counters.has(telegram);
    if (isFirst)
      this.counters.set(telegram, new Counter(sequence.modulus, this.wires.cycleOf(telegram) !== undefined));
    const freshness = this.counters.get(telegram)!.judge(number, wasSilent);
    const isNextOnLink = number === (before! + 1) % sequence.modulus;
    this.hasSeparateCounters ||= freshness === 'next' && !isFirst && !isNextOnLink;
    return freshness === 'later' && isNextOnLink && !this.hasSeparateCounters ? 'next' : freshness;
  }

  private show(telegram: Telegram, fromMs: number): void {
    const raws = this.latest.get(telegram);
    const present = this.observing?.fields.get(telegram)?.filter(({ field }) => raws?.[field!] !== undefined);
    this.sample(telegram.name, present, ({ wire, field }) => wire.scaling.decode(raws![field!]!), fromMs);
  }

  private showUnknown(telegram: Telegram, fromMs: number): void {
    this.sample(telegram.name, this.observing?.fields.get(telegram), () => UNREADABLE, fromMs);
  }

  /** A stale frame shows its counter too, so that a scenario can judge that. */
  private showCounters(telegram: Telegram, raws: Raws, fromMs: number): void {
    const own = this.observing?.counters.filter((placed) => placed.telegram === telegram);
    this.sample(`${telegram.name}#`, own, ({ wire, field }) => wire.scaling.decode(raws[field!]!), fromMs);
  }

  private showCounts(fromMs: number, unknown?: Telegram): void {
    const { counted, counts } = this.observing ?? {};
    if (unknown && !counted?.some(({ telegram }) => telegram === unknown)) return;
    this.sample(
      '#',
      counted,
      ({ telegram }) => (telegram === unknown ? UNREADABLE : (counts!.get(telegram) ?? 0)),
      fromMs,
    );
  }

  private sample(
    source: string,
    signals: readonly Placed[] | undefined,
    valueOf: (placed: Placed) => Value,
    fromMs: number,
  ): void {
    if (!signals?.length) return;
    const values: Record<string, Value> = {};
    for (const placed of signals) values[placed.wire.name] = valueOf(placed);
    this.observing!.observer.look(`${this.link}/${source}`, values, fromMs);
  }
}
