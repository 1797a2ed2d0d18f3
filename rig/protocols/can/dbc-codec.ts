// Encodes and decodes the messages of a DBC file.
import { z } from 'zod';
import { InputError, unknown, within } from '../../core/input-error.js';
import { strict, type SettingsOf } from '../../core/files/keys.js';
import { numberCodec } from '../bits.js';
import { crcKey, crcOf } from '../crc-catalogue.js';
import type { Decoded, Field, Raws, TelegramCodec } from '../telegrams/telegram.js';
import type { DbcMessage, DbcSignal } from './dbc.js';

/** What a DBC file cannot say about a message. */
export const protectionKeys = {
  sequence: z.string().optional().describe('The signal that counts up with each frame.'),
  crc: strict({ field: z.string(), model: crcKey })
    .optional()
    .describe("`{ field, model }`: the signal that holds a CRC of all the frame's other data bytes."),
  sender: strict({ field: z.string(), value: z.int().min(0) })
    .optional()
    .describe('`{ field, value }`: the signal that says who sent the frame.'),
};

export function isSelected({ when }: DbcSignal, raws: Raws): boolean {
  if (!when) return true;
  const page = Number(raws[when.selector!.name]);
  return isSelected(when.selector!, raws) && when.ranges.some(([low, high]) => low <= page && page <= high);
}

/** The selector values under which a signal is sent. */
function pageOf({ when }: DbcSignal): Raws {
  return when ? { ...pageOf(when.selector!), [when.selector!.name]: when.ranges[0]![0] } : {};
}

function distinctPages(signals: DbcSignal[]): Raws[] {
  return [
    ...new Map(
      signals.filter(({ when }) => when).map((signal) => [JSON.stringify(pageOf(signal)), pageOf(signal)]),
    ).values(),
  ];
}

/** The codec of a message's data. */
export function compileMessage(
  message: DbcMessage,
  protection: SettingsOf<typeof protectionKeys> = {},
): TelegramCodec {
  const parts = message.signals.map((signal) => ({
    signal,
    codec: numberCodec(signal.type, signal.bits, signal.order),
  }));
  const find = (key: string, name: string): (typeof parts)[number] =>
    within([key], () => {
      const part = parts.find(({ signal }) => signal.name === name);
      if (!part)
        throw new InputError(
          unknown(
            `signal of ${message.name}`,
            name,
            parts.map(({ signal }) => signal.name),
          ),
        );
      if (part.signal.when || part.signal.bits > 32 || part.signal.type !== 'unsigned')
        throw new InputError(`${name} must be unsigned, of at most 32 bits, and in every frame.`);
      return part;
    });
  const sequence =
    protection.sequence === undefined ? undefined : find('sequence', protection.sequence).signal;
  const { sender } = protection;
  const check = protection.crc && {
    ...find('crc', protection.crc.field),
    ...within(['crc'], () => crcOf(protection.crc!.model)),
  };
  if (sender && sender.value >= 2 ** find('sender', sender.field).signal.bits)
    throw new InputError(`the sender ${sender.value} does not fit in ${sender.field}.`);
  if (
    check &&
    (check.signal.bit % 8 !== 0 || check.signal.bits % 8 !== 0 || check.signal.bits < check.width)
  ) {
    throw new InputError(
      `to hold this CRC, ${check.signal.name} must be whole bytes and at least ${check.width} bits.`,
    );
  }
  const crcOfData = (data: Buffer): number => {
    const { bit, bits } = check!.signal;
    return check!.compute(
      Buffer.concat([data.subarray(0, bit / 8), data.subarray((bit + bits) / 8, message.size)]),
    );
  };

  const pageCount = distinctPages(message.signals).length;
  const fields = new Map<string, Field>();
  for (const { signal, codec } of parts) {
    const { name, scale, offset, unit, values, initial, bits, when } = signal;
    if (signal === sequence || signal === check?.signal || name === sender?.field) continue;
    const isBoolean = bits === 1 && !values && scale === 1 && offset === 0;
    fields.set(name, {
      raw: codec.raw,
      scale: scale || 1,
      offset,
      unit: unit || undefined,
      values,
      initial,
      isBoolean,
      rounds: when ? pageCount : 1,
    });
  }

  return {
    fields,
    sender,
    sequence: sequence && { field: sequence.name, modulus: 2 ** sequence.bits },
    decode(data) {
      if (data.length < message.size) return undefined;
      const all: Raws = {};
      for (const { signal, codec } of parts) all[signal.name] = codec.read(data, signal.bit)!;
      const selected = (): Raws =>
        Object.fromEntries(
          parts
            .filter(({ signal }) => isSelected(signal, all))
            .map(({ signal: { name } }) => [name, all[name]!]),
        );
      const decoded: Decoded = { raws: pageCount > 0 ? selected() : all };
      if (sender && all[sender.field] !== sender.value) decoded.flaw = 'sender';
      if (check && all[check.signal.name] !== crcOfData(data)) decoded.flaw = 'crc';
      return decoded;
    },
    encode(given) {
      const raws: Raws = {};
      for (const { name, initial } of message.signals)
        raws[name] = given[name] ?? (name === sender?.field ? sender.value : (initial ?? 0));
      const data = Buffer.alloc(message.size);
      for (const { signal, codec } of parts)
        if (isSelected(signal, raws)) codec.write(data, signal.bit, raws[signal.name]!);
      check?.codec.write(data, check.signal.bit, crcOfData(data));
      return data;
    },
    pages(names) {
      const wired = message.signals.filter(({ name }) => names.includes(name));
      // Whoever sets a selector chooses the page.
      const pages = wired.some(({ isSelector }) => isSelector) ? [] : distinctPages(wired);
      return pages.length > 0 ? pages : [{}];
    },
  };
}
