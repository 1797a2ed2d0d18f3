import { z } from 'zod';
import { InputError, unknown } from '../../rig/core/input-error.js';
import type { SettingsOf } from '../../rig/core/keys.js';
import type { Carrier } from '../../rig/core/scaling.js';
import type { Direction, Values } from '../../rig/core/signal.js';
import type { Decoded, Raws, Telegram } from '../../rig/protocols/telegrams/telegram.js';
import type { Wire, WireOwner } from '../link-type.js';

export const signalKeys = {
  field: z
    .string()
    .optional()
    .describe('`telegram.field`, or the field alone where only one telegram has it.'),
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
}

/** Which signal lies in which field of one link's telegrams. */
export class Wires {
  readonly placed: Placed[] = [];
  private readonly byTelegram = new Map<Telegram, Placed[]>();
  private fields: { telegram: Telegram; field: string; full: string }[] | undefined;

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

  requestFor({ name }: Telegram): Telegram | undefined {
    return this.telegrams.find(({ reply }) => reply === name);
  }

  /** How often a telegram from the device can be expected. Undefined when it comes only on change. */
  cycleOf(telegram: Telegram): number | undefined {
    return telegram.everyMs ?? this.requestFor(telegram)?.everyMs;
  }

  find({ field, count }: TelegramKeys): { telegram: Telegram; field?: string } {
    if ((field === undefined) === (count === undefined))
      throw new InputError('it needs a "field" or a "count".');
    if (field === undefined) return { telegram: this.named(count!) };
    const all = (this.fields ??= this.telegrams.flatMap((telegram) =>
      [...telegram.codec.fields.keys()].map((name) => ({
        telegram,
        field: name,
        full: `${telegram.name}.${name}`,
      })),
    ));
    const exact = all.filter(({ full }) => full === field);
    const [found, rival] = exact.length > 0 ? exact : all.filter((one) => one.field === field);
    if (!found)
      throw new InputError(
        unknown(
          'field',
          field,
          all.map((one) => (field.includes('.') ? one.full : one.field)),
        ),
      );
    if (rival) throw new InputError(`"${field}" is ambiguous: it may be "${found.full}" or "${rival.full}".`);
    return found;
  }

  add(keys: TelegramKeys, owner: WireOwner, makeWire: (carrier: Carrier) => Wire): void {
    const { telegram, field } = this.find(keys);
    if (field === undefined && owner.direction === 'to-device')
      throw new InputError('a "count" is of telegrams from the device.');
    // A DBC file does not say which node the rig plays, so its signals do.
    telegram.direction ??= owner.direction;
    if (telegram.direction !== owner.direction)
      throw new InputError(
        `"${telegram.name}" goes ${telegram.direction.replace('-', ' the ')}, and so must all its signals.`,
      );
    const rival = owner.direction === 'to-device' && this.in(telegram).find((other) => other.field === field);
    if (rival) throw new InputError(`it drives the same field as "${rival.wire.name}".`);

    const isAlone = this.telegrams.every(
      (other) => other.direction === 'to-device' || this.cycleOf(other) === undefined,
    );
    const carrier: Carrier =
      field === undefined
        ? { raw: { form: 'integer', bits: 53, signed: false }, isCount: true, isSparse: isAlone }
        : { ...telegram.codec.fields.get(field)!, isSparse: this.cycleOf(telegram) === undefined };
    const placed = { wire: makeWire(carrier), telegram, field };
    this.placed.push(placed);
    this.byTelegram.set(telegram, [...this.in(telegram), placed]);
  }

  /** The raw values of those of these signals that a telegram carries. */
  rawsOf(telegram: Telegram, values: Values): Raws {
    const raws: Raws = {};
    for (const { wire, field } of this.in(telegram))
      if (field !== undefined && wire.name in values) raws[field] = wire.scaling.encode(values[wire.name]!);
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
