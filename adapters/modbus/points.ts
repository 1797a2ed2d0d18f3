// Places signals in a unit's coils and registers, and groups them into requests.
import { z } from 'zod';
import { InputError } from '../../rig/core/input-error.js';
import type { Carrier, Raw } from '../../rig/core/signals/scaling.js';
import {
  compileRegisters,
  compileText,
  REGISTER_TYPES,
  type RegisterCodec,
} from '../../rig/protocols/modbus/registers.js';
import { unitId, type SettingsOf } from '../../rig/core/files/keys.js';
import type { Wire, WireOwner } from '../link-type.js';

export const TABLES = ['coil', 'discrete-input', 'input-register', 'holding-register'] as const;

export type Table = (typeof TABLES)[number];

export const isBitTable = (table: Table): boolean => table === 'coil' || table === 'discrete-input';

const address = z.int().min(0).max(65535).optional().describe('The address as sent on the wire, from 0.');

export const order = z.enum(['big', 'little']);

export const signalKeys = {
  register: z.coerce
    .string()
    .optional()
    .describe("Its name in the link's register map, or its address as written there."),
  coil: address,
  'discrete-input': address,
  'input-register': address,
  'holding-register': address,
  type: z
    .enum([...REGISTER_TYPES, 'boolean', 'text'])
    .optional()
    .describe('How its registers are read. The default is uint16.'),
  registers: z.int().min(1).max(123).optional().describe('How many a text takes, at two characters each.'),
  bit: z
    .int()
    .min(0)
    .max(63)
    .optional()
    .describe('The lowest bit of the value to use, where 0 is the least significant.'),
  bits: z.int().min(1).max(64).optional().describe('How many bits to use, from "bit" upwards.'),
  'word-order': order.optional(),
  'byte-order': order.optional(),
  'unit-id': unitId.optional().describe("A unit id other than the device's."),
  'read-back': z.boolean().optional().describe("For an output: in place of the link's."),
};

export type PointKeys = SettingsOf<typeof signalKeys>;

/** Some neighbouring addresses of one table of one unit. */
export interface Span {
  unit: number;
  table: Table;
  address: number;
  count: number;
}

/** A signal's place. Blocks hold each coil or input as a register of 0 or 1, so one codec serves all. */
export interface Point extends Span {
  wire: Wire;
  codec: RegisterCodec;
  /** Which bits of each of its registers are its own. */
  mask: Buffer;
  /** As the key of that name, for an output. */
  readBack?: boolean;
}

export function describeSpan({ unit, table, address, count }: Span): string {
  return `${table} ${address}${count > 1 ? ` to ${address + count - 1}` : ''} of unit ${unit}`;
}

export function placePoint(
  keys: PointKeys,
  owner: WireOwner,
  link: {
    unit: number;
    role: 'client' | 'server';
    'word-order': 'big' | 'little';
    'byte-order': 'big' | 'little';
    'read-back'?: boolean;
  },
  makeWire: (carrier: Carrier) => Wire,
): Point {
  const [table, ...others] = TABLES.filter((name) => keys[name] !== undefined);
  if (!table || others.length > 0) throw new InputError(`it needs exactly one of ${TABLES.join(', ')}.`);
  const isMasters = owner.direction === (link.role === 'server' ? 'from-device' : 'to-device');
  if (isMasters && table.includes('input')) {
    throw new InputError(
      `${link.role === 'server' ? 'the device writes it' : 'it goes to the device'}, but ${table}s are read-only. Use a coil or a holding-register.`,
    );
  }
  const registerKey = (['type', 'bit', 'bits', 'word-order', 'byte-order'] as const).find(
    (key) => keys[key] !== undefined,
  );
  if (isBitTable(table) && registerKey && keys[registerKey] !== 'boolean') {
    throw new InputError(`"${registerKey}" is for registers, and this is a ${table}.`);
  }

  if ((keys.type === 'text') !== (keys.registers !== undefined))
    throw new InputError('"type: text" and "registers" go together.');

  const type = keys.type === undefined || keys.type === 'boolean' ? 'uint16' : keys.type;
  const isPart = isBitTable(table) || keys.bit !== undefined || keys.bits !== undefined;
  const bits = isPart ? { first: keys.bit ?? 0, count: keys.bits ?? 1 } : undefined;
  if (bits && (!type.includes('int') || bits.first + bits.count > Number(type.slice(-2)))) {
    throw new InputError(`a ${type} has no bit ${bits.first + bits.count - 1}.`);
  }
  const wordOrder = keys['word-order'] ?? link['word-order'];
  const byteOrder = isBitTable(table) ? 'big' : (keys['byte-order'] ?? link['byte-order']);
  const codec =
    type === 'text'
      ? compileText(keys.registers!, byteOrder)
      : compileRegisters({ type, bits, wordOrder, byteOrder });
  if (keys[table]! + codec.registers > 65536)
    throw new InputError(`a ${type} at ${keys[table]} runs past the last register.`);

  const mask = Buffer.alloc(2 * codec.registers, bits ? 0 : 0xff);
  if (bits) codec.write(mask, 0, -1);
  const wire = makeWire({ raw: codec.raw, isBoolean: bits?.count === 1 || keys.type === 'boolean' });
  const unit = keys['unit-id'] ?? owner.unitId ?? link.unit;
  const readBack = owner.direction === 'to-device' ? (keys['read-back'] ?? link['read-back']) : undefined;
  return { wire, codec, mask, unit, table, address: keys[table]!, count: codec.registers, readBack };
}

/** The same place as seen from the other end: what a master would write to a device, it reads from the rig. */
export function mirrored(keys: PointKeys): PointKeys {
  const {
    coil,
    'discrete-input': input,
    'input-register': reading,
    'holding-register': holding,
    ...rest
  } = keys;
  const places = {
    coil: input,
    'discrete-input': coil,
    'input-register': holding,
    'holding-register': reading,
  };
  return { ...rest, ...Object.fromEntries(Object.entries(places).filter(([, at]) => at !== undefined)) };
}

export function sharesBits(a: Point, b: Point): boolean {
  if (a.unit !== b.unit || a.table !== b.table) return false;
  return a.mask.some((bits, byte) => (bits & (b.mask[byte + 2 * (a.address - b.address)] ?? 0)) !== 0);
}

export interface Group extends Span {
  points: Point[];
}

/** Merges points that overlap, and with `joinNeighbours` those that touch. It never spans a hole. */
export function groupPoints(
  points: Point[],
  limit: (table: Table) => number,
  joinNeighbours: boolean,
): Group[] {
  const sorted = [...points].sort(
    (a, b) => a.unit - b.unit || a.table.localeCompare(b.table) || a.address - b.address,
  );
  const groups: Group[] = [];
  for (const point of sorted) {
    const { unit, table, address, count } = point;
    const last = groups.at(-1);
    const joins =
      last?.unit === unit &&
      last.table === table &&
      address < last.address + last.count + Number(joinNeighbours);
    if (joins && address + count - last.address <= Math.max(limit(table), last.count)) {
      last.count = Math.max(last.count, address + count - last.address);
      last.points.push(point);
    } else {
      groups.push({ unit, table, address, count, points: [point] });
    }
  }
  return groups;
}

export function readPoint(point: Point, block: Buffer, span: Span): Raw {
  return point.codec.read(block, point.address - span.address);
}

export function writePoint(point: Point, block: Buffer, span: Span, raw: Raw): void {
  point.codec.write(block, point.address - span.address, raw);
}
