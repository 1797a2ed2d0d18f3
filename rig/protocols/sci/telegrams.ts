// EULYNX SCI: one telegram is one RaSTA message.
import { packageFile } from '../../core/files/package-files.js';
import type { Direction } from '../../core/signals/signal.js';
import type { VARIANTS } from './variants.js';
import { YamlFile } from '../../core/files/yaml-file.js';
import { compileLayout } from '../telegrams/layout.js';
import { telegramFile } from '../telegrams/schema.js';
import type { Field, TelegramCodec } from '../telegrams/telegram.js';

export const TELEGRAM_FILE = packageFile('rig/protocols/sci/telegrams.yaml');
export const PROTOCOLS = { 'SCI-TDS': 0x20, 'SCI-LS': 0x30, 'SCI-P': 0x40 } as const;
export const NAME_BYTES = 20;
export const HEADER_BYTES = 3 + 2 * NAME_BYTES;
/** SCI's code for "dark" and for "does not apply". */
const UNUSED = 0xff;

export type Protocol = keyof typeof PROTOCOLS;
export type Fields = Readonly<Record<string, string | number>>;

/** Where implementations differ. */
export interface Dialect {
  typeOrder: 'little' | 'big';
  /** The forms to use in place of the usual ones. */
  variant?: (typeof VARIANTS)[number];
}

export interface SciTelegram {
  protocol: Protocol;
  name: string;
  sender: string;
  receiver: string;
  /** A coded field has the name of its code. */
  fields: Fields;
}

export interface Layout {
  name: string;
  /** Undefined for a telegram of the handshake, which every protocol has. */
  protocol?: Protocol;
  type: number;
  direction: Direction;
  codec?: TelegramCodec;
}

const protocolOf = (code: number): Protocol | undefined =>
  (Object.keys(PROTOCOLS) as Protocol[]).find((name) => PROTOCOLS[name] === code);
let all: Map<string, Layout> | undefined;

/** By name. The file is read when it is first needed. */
export function layoutsOf({ variant }: Pick<Dialect, 'variant'>): Map<string, Layout> {
  if (!all) {
    const yaml = new YamlFile(TELEGRAM_FILE);
    const specs = Object.entries(yaml.parse(telegramFile, yaml.data).telegrams);
    all = new Map(
      specs.map(([key, { id, direction, fields, order }]) => [
        key,
        {
          name: key.split('@')[0]!,
          protocol: protocolOf(id! >> 16),
          type: id! & 0xffff,
          direction,
          codec: fields.length > 0 ? compileLayout(fields, order) : undefined,
        },
      ]),
    );
  }
  return new Map(
    [...all.values()].map(({ name }) => [name, all!.get(`${name}@${variant}`) ?? all!.get(name)!]),
  );
}

/** Whether a telegram is one of those that every protocol has, which a controller sends for all its elements. */
export function isOfHandshake(name: string): boolean {
  const layout = (all ?? layoutsOf({})).get(name);
  return layout !== undefined && layout.protocol === undefined;
}

const nameBytes = (name: string): Buffer => Buffer.from(name.padEnd(NAME_BYTES, '_'), 'latin1');
const nameAt = (bytes: Buffer, start: number): string =>
  bytes.toString('latin1', start, start + NAME_BYTES).replace(/_+$/, '');

function rawOf({ values, raw }: Field, value: string | number | undefined): string | number {
  if (raw.form === 'text') return value ?? (raw.isFixed ? '0'.repeat(raw.length!) : '');
  if (typeof value !== 'string') return value ?? (raw.bits === 8 ? UNUSED : 0);
  const code = Object.keys(values ?? {}).find((key) => values![key] === value);
  if (code === undefined) throw new RangeError(`No code is named "${value}"`);
  return Number(code);
}

export class SciCodec {
  readonly layouts: Map<string, Layout>;

  constructor(private readonly dialect: Dialect) {
    this.layouts = layoutsOf(dialect);
  }

  /** Whether it is for an element to obey, and no part of the handshake. */
  isCommand({ name }: SciTelegram): boolean {
    const layout = this.layouts.get(name);
    return layout?.protocol !== undefined && layout.direction === 'to-device';
  }

  encode({ protocol, name, sender, receiver, fields }: SciTelegram): Buffer {
    const { type, codec } = this.layouts.get(name)!;
    const typeBytes = Buffer.from([type & 0xff, type >> 8]);
    const raws = Object.fromEntries(
      [...(codec?.fields ?? [])].map(([key, field]) => [key, rawOf(field, fields[key])]),
    );
    return Buffer.concat([
      Buffer.from([PROTOCOLS[protocol]]),
      this.dialect.typeOrder === 'big' ? typeBytes.reverse() : typeBytes,
      nameBytes(sender),
      nameBytes(receiver),
      codec?.encode(raws) ?? Buffer.alloc(0),
    ]);
  }

  /** Undefined for what has no header. A `formal` flaw is an unknown type or a wrong length, and one of `content` an unknown code. */
  decode(bytes: Buffer): (SciTelegram & { flaw?: 'formal' | 'content' }) | undefined {
    const protocol = protocolOf(bytes[0]!);
    if (bytes.length < HEADER_BYTES || !protocol) return undefined;
    const type = this.dialect.typeOrder === 'big' ? bytes.readUInt16BE(1) : bytes.readUInt16LE(1);
    const layout = [...this.layouts.values()].find(
      (one) => one.type === type && (one.protocol ?? protocol) === protocol,
    );
    const header = {
      protocol,
      name: layout?.name ?? `type ${type}`,
      sender: nameAt(bytes, 3),
      receiver: nameAt(bytes, 3 + NAME_BYTES),
    };
    const payload = bytes.subarray(HEADER_BYTES);
    const read = layout?.codec
      ? layout.codec.decode(payload)
      : layout && payload.length === 0
        ? { raws: {} }
        : undefined;
    if (!read) return { ...header, fields: {}, flaw: 'formal' };

    const named = [...(layout!.codec?.fields ?? [])].map(([key, { values }]) => {
      const raw = (read.raws as Fields)[key]!;
      return { key, value: values?.[raw] ?? raw, isKnown: !values || raw in values };
    });
    const isSound = named.every(({ isKnown }) => isKnown) && !('flaw' in read && read.flaw);
    return {
      ...header,
      fields: Object.fromEntries(named.map(({ key, value }) => [key, value])),
      flaw: isSound ? undefined : 'content',
    };
  }
}
