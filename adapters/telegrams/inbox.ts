import type { Observer } from '../../rig/core/bench.js';
import { UNREADABLE, type Value } from '../../rig/core/signal.js';
import type { Raws, Telegram } from '../../rig/protocols/telegrams/telegram.js';
import type { Placed, Wires } from './wires.js';

/** Turns the device's telegrams into looks. */
export class Inbox {
  /** The latest sound frame of each telegram, unless one may have been missed since. */
  readonly latest = new Map<Telegram, Raws>();
  private observing:
    | {
        observer: Observer;
        fields: Map<Telegram, Placed[]>;
        counted: Placed[];
        counts: Map<Telegram, number>;
      }
    | undefined;

  constructor(
    private readonly wires: Wires,
    private readonly link: string,
  ) {}

  observe(signals: ReadonlySet<string>, observer: Observer): void {
    const observed = this.wires.placed.filter(
      ({ wire }) => wire.direction === 'from-device' && signals.has(wire.name),
    );
    const fields = new Map<Telegram, Placed[]>();
    for (const placed of observed.filter(({ field }) => field !== undefined))
      fields.set(placed.telegram, [...(fields.get(placed.telegram) ?? []), placed]);
    this.observing = {
      observer,
      fields,
      counted: observed.filter(({ field }) => field === undefined),
      counts: new Map(),
    };
  }

  stop(): void {
    this.observing = undefined;
  }

  /** A frame may have been lost, so a value that is sent only on change is no longer known. */
  forget(): void {
    for (const telegram of this.latest.keys())
      if (this.wires.cycleOf(telegram) === undefined) this.latest.delete(telegram);
  }

  /** The same frame again, counter and all, is an old one and says nothing about the present. */
  isRepeat(telegram: Telegram, raws: Raws): boolean {
    const latest = telegram.codec.sequence && this.latest.get(telegram);
    return latest !== undefined && Object.keys(raws).every((name) => Object.is(raws[name], latest[name]));
  }

  /** At some instant since `fromMs`, this telegram's signals had values that the rig could not see. */
  doubt(telegram: Telegram, fromMs: number): void {
    const { fields, counted, observer } = this.observing ?? {};
    const hidden = [
      ...(fields?.get(telegram) ?? []),
      ...(counted ?? []).filter((placed) => placed.telegram === telegram),
    ];
    if (hidden.length > 0)
      observer!.look(
        `${this.link}/${telegram.name}`,
        Object.fromEntries(hidden.map(({ wire }) => [wire.name, UNREADABLE])),
        fromMs,
      );
  }

  /** The frame's values held at some instant since `fromMs`. */
  take(telegram: Telegram, raws: Raws, fromMs: number): void {
    // Until a telegram that is sent only on change came, its last values stood.
    const isSparse = this.wires.cycleOf(telegram) === undefined && !this.wires.requestFor(telegram);
    const { sequence } = telegram.codec;
    const previous = sequence && this.latest.get(telegram)?.[sequence.field];
    const hasGap =
      previous !== undefined &&
      (Number(raws[sequence!.field]) - Number(previous) + sequence!.modulus) % sequence!.modulus > 1;
    if (isSparse && hasGap) this.doubt(telegram, fromMs);
    else if (isSparse) this.show(telegram, fromMs);
    this.latest.set(telegram, raws);
    this.show(telegram, fromMs);
    if (!this.observing) return;

    const { fields, counted, counts } = this.observing;
    for (const other of fields.keys()) if (other.heartbeat === telegram.name) this.show(other, fromMs);
    if (counted.length === 0) return;
    this.showCounts(fromMs);
    if (!counted.some((placed) => placed.telegram === telegram)) return;
    counts.set(telegram, (counts.get(telegram) ?? 0) + 1);
    this.showCounts(fromMs);
  }

  private show(telegram: Telegram, fromMs: number): void {
    const raws = this.latest.get(telegram);
    const present = this.observing?.fields.get(telegram)?.filter(({ field }) => raws?.[field!] !== undefined);
    if (!present?.length) return;
    const values: Record<string, Value> = {};
    for (const { wire, field } of present) values[wire.name] = wire.scaling.decode(raws![field!]!);
    this.observing!.observer.look(`${this.link}/${telegram.name}`, values, fromMs);
  }

  private showCounts(fromMs: number): void {
    const { observer, counted, counts } = this.observing!;
    observer.look(
      `${this.link}/#`,
      Object.fromEntries(counted.map(({ wire, telegram }) => [wire.name, counts.get(telegram) ?? 0])),
      fromMs,
    );
  }
}
