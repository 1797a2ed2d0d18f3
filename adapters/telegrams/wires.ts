// Which signal lies in which field of one link's telegrams.
import { z } from 'zod';
import { InputError, unknown } from '../../rig/core/input-error.js';
import type { SettingsOf } from '../../rig/core/files/keys.js';
import type { Carrier } from '../../rig/core/signals/scaling.js';
import type { Direction, Values } from '../../rig/core/signals/signal.js';
import type { Decoded, Raws, Telegram } from '../../rig/protocols/telegrams/telegram.js';
import { rawOf, shareCode, type Wire, type WireOwner } from '../link-type.js';

export const signalKeys = {
  field: z
    .string()
    .optional()
    .describe(
      "`telegram.field`, or the field alone where only one telegram has it. A device's counter is one too.",
    ),
  count: z
    .string()
    .optional()
    .describe(
      'A telegram from the device. The signal is how many have come in this scenario. A link without layouts has the one telegram `frame`.',
    ),
};

export type TelegramKeys = SettingsOf<typeof signalKeys>;

export interface Placed {
  wire: Wire;
  telegram: Telegram;
  /** Undefined for a count. */
  field?: string;
  /** The field is the telegram's own counter. */
  isCounter?: boolean;
}

type Named = Required<Omit<Placed, 'wire'>> & { full: string };

function indexOf(telegrams: readonly Telegram[]): Record<'byName' | 'byFullName', Map<string, Named[]>> {
  const all = telegrams.flatMap((telegram) => {
    const { fields, sequence } = telegram.codec;
    return [...fields.keys(), ...(sequence ? [sequence.field] : [])].map((field) => ({
      telegram,
      field,
      isCounter: field === sequence?.field,
      full: `${telegram.name}.${field}`,
    }));
  });
  return { byName: Map.groupBy(all, ({ field }) => field), byFullName: Map.groupBy(all, ({ full }) => full) };
}

export class Wires {
  readonly placed: Placed[] = [];
  private readonly byTelegram = new Map<Telegram, Placed[]>();
  private requests: Map<string | undefined, Telegram> | undefined;
  private heartbeats: Set<string | undefined> | undefined;
  private readonly byName = new Map<string, Placed>();
  private fields: Record<'byName' | 'byFullName', Map<string, Named[]>> | undefined;

  constructor(readonly telegrams: readonly Telegram[]) {}

  going(direction: Direction): Telegram[] {
    return this.telegrams.filter((telegram) => telegram.direction === direction);
  }

  named(name: string): Telegram {
    const telegram = this.telegrams.find((other) => other.name === name);
    if (!telegram)
      throw new InputError(
        unknown(
          'telegram',
          name,
          this.telegrams.map((other) => other.name),
        ),
      );
    return telegram;
  }

  in(telegram: Telegram): readonly Placed[] {
    return this.byTelegram.get(telegram) ?? [];
  }

  placeOf(signal: string): Placed | undefined {
    return this.byName.get(signal);
  }

  /** The telegrams that carry these signals, in the order of the signals. */
  carriersOf(signals: readonly string[]): Telegram[] {
    return [...new Set(signals.flatMap((name) => this.byName.get(name)?.telegram ?? []))];
  }

  /** The telegrams that the device sends in reply. */
  get replies(): Telegram[] {
    return this.going('from-device').filter((telegram) => this.requestFor(telegram));
  }

  isHeartbeat({ name }: Telegram): boolean {
    return (this.heartbeats ??= new Set(this.telegrams.map(({ heartbeat }) => heartbeat))).has(name);
  }

  /** The device sends it unasked at each change, and only then. */
  isOnChange(telegram: Telegram): boolean {
    return telegram.everyMs === undefined && !this.requestFor(telegram);
  }

  requestFor({ name }: Telegram): Telegram | undefined {
    // Of a poll and a command that share a reply, the poll says how often it comes.
    this.requests ??= new Map(
      this.telegrams
        .toSorted((a, b) => (b.everyMs ?? 2 ** 31) - (a.everyMs ?? 2 ** 31))
        .map((one) => [one.reply, one]),
    );
    return this.requests.get(name);
  }

  /** How often a telegram from the device can be expected. Undefined when it comes only on change. */
  cycleOf(telegram: Telegram): number | undefined {
    return telegram.everyMs ?? this.requestFor(telegram)?.everyMs;
  }

  find({ field, count }: TelegramKeys): Omit<Placed, 'wire'> {
    if ((field === undefined) === (count === undefined))
      throw new InputError('it needs a "field" or a "count".');
    if (field === undefined) return { telegram: this.named(count!) };
    const fields = (this.fields ??= indexOf(this.telegrams));
    const named = fields.byFullName.get(field) ?? fields.byName.get(field) ?? [];
    const [found, rival] = named.every(({ isCounter }) => isCounter)
      ? named
      : named.filter(({ isCounter }) => !isCounter);
    if (!found)
      throw new InputError(
        unknown('field', field, fields[field.includes('.') ? 'byFullName' : 'byName'].keys()),
      );
    if (rival) throw new InputError(`"${field}" is ambiguous: it may be "${found.full}" or "${rival.full}".`);
    return found;
  }

  add(keys: TelegramKeys, owner: WireOwner, makeWire: (carrier: Carrier) => Wire): void {
    const { telegram, field, isCounter } = this.find(keys);
    if (isCounter && owner.direction === 'to-device')
      throw new InputError(`"${field}" is a counter, which the rig keeps itself.`);
    if (field === undefined && owner.direction === 'to-device')
      throw new InputError('a "count" is of telegrams from the device.');
    if (owner.direction === 'to-device' && Object.hasOwn(telegram.response ?? {}, field!))
      throw new InputError(`"${field}" follows from the request, so no signal can set it.`);
    // A DBC file does not say which node the rig plays, so its signals do.
    telegram.direction ??= owner.direction;
    if (telegram.direction !== owner.direction)
      throw new InputError(
        `"${telegram.name}" goes ${telegram.direction.replace('-', ' the ')}, and so must all its signals.`,
      );

    const isAlone =
      field === undefined &&
      this.telegrams.every((other) => other.direction === 'to-device' || this.cycleOf(other) === undefined);
    const whole: Carrier = { raw: { form: 'integer', bits: 53, signed: false } };
    const carrier: Carrier =
      field === undefined
        ? { ...whole, isCount: true, isSparse: isAlone }
        : {
            ...(telegram.codec.fields.get(field) ?? whole),
            isSparse: this.cycleOf(telegram) === undefined,
            isOnChange: !isCounter && this.isOnChange(telegram),
          };
    const placed = { wire: makeWire(carrier), telegram, field, isCounter };
    const rival = this.in(telegram).find(
      (other) =>
        other.field === field && !shareCode(placed.wire, other.wire) && owner.direction === 'to-device',
    );
    if (rival) throw new InputError(`it drives the same field as "${rival.wire.name}".`);
    this.placed.push(placed);
    this.byName.set(owner.name, placed);
    this.byTelegram.set(telegram, [...this.in(telegram), placed]);
  }

  /** The raw values of those of these signals that a telegram carries. */
  rawsOf(telegram: Telegram, values: Values): Raws {
    const raws: Raws = {};
    for (const { wire, field } of this.in(telegram))
      if (field !== undefined && wire.name in values)
        raws[field] = wire.code
          ? rawOf(wire, ({ name }) => values[name] ?? false)
          : wire.scaling.encode(values[wire.name]!);
    return raws;
  }
}

/** The telegram that a frame is. A sound match is preferred to a flawed one. */
export function recognise(
  telegrams: readonly Telegram[],
  frame: Buffer,
): (Decoded & { telegram: Telegram }) | undefined {
  let flawed: (Decoded & { telegram: Telegram }) | undefined;
  for (const telegram of telegrams) {
    const decoded = telegram.codec.decode(frame);
    if (decoded && !decoded.flaw) return { raws: decoded.raws, telegram };
    flawed ??= decoded && { ...decoded, telegram };
  }
  return flawed;
}

/** Makes the frames of one telegram, and counts its sequence up. */
export class Composer {
  readonly raws: Raws = {};
  private readonly pages: Raws[];

  constructor(
    readonly telegram: Telegram,
    wires: Wires,
  ) {
    this.pages = telegram.codec.pages?.(wires.in(telegram).flatMap(({ field }) => field ?? [])) ?? [{}];
  }

  next(): Buffer[] {
    const { codec } = this.telegram;
    return this.pages.map((page) => {
      if (codec.sequence)
        this.raws[codec.sequence.field] =
          (Number(this.raws[codec.sequence.field] ?? -1) + 1) % codec.sequence.modulus;
      return codec.encode(codec.pages ? { ...this.raws, ...page } : this.raws);
    });
  }
}
