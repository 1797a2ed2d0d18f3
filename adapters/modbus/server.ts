// The Modbus side of emulated devices: the reply to one request, or none when no unit with power has that id.
// modbus-serial's own serial server is not used, because it does not check the CRC.
import type { Pins } from '../../rig/core/signals/pins.js';
import type { Value } from '../../rig/core/signals/signal.js';
import type { Message } from '../../rig/protocols/modbus/frames.js';
import { isBitTable, readPoint, writePoint, type Point, type Span, type Table } from './points.js';

const ILLEGAL = { function: 1, address: 2, value: 3 };

/** By function code: the table, and the most that one request may name. */
const FUNCTIONS: Record<number, [Table, number] | undefined> = {
  1: ['coil', 2000],
  2: ['discrete-input', 2000],
  3: ['holding-register', 125],
  4: ['input-register', 125],
  5: ['coil', 1],
  6: ['holding-register', 1],
  15: ['coil', 1968],
  16: ['holding-register', 123],
};

/** The data of a write as a block, or undefined when it is malformed. */
function writtenBlock(request: Message, { table, count }: Span): Buffer | undefined {
  const code = request[1]!;
  if (code === 6) return request.subarray(4);
  if (code === 5) return { 0xff00: Buffer.of(0, 1), 0: Buffer.of(0, 0) }[request.readUInt16BE(4)];
  const size = isBitTable(table) ? Math.ceil(count / 8) : 2 * count;
  if (request[6] !== size || request.length !== 7 + size) return undefined;
  if (code === 16) return request.subarray(7);
  const block = Buffer.alloc(2 * count);
  for (let index = 0; index < count; index++)
    block[2 * index + 1] = (request[7 + (index >> 3)]! >> (index & 7)) & 1;
  return block;
}

function packBits(block: Buffer): Buffer {
  const packed = Buffer.alloc(Math.ceil(block.length / 16));
  for (let index = 0; 2 * index < block.length; index++)
    packed[index >> 3]! |= block[2 * index + 1]! << (index & 7);
  return packed;
}

export function answer(
  request: Message,
  points: Point[],
  devices: ReadonlyMap<string, Pins>,
): Message | undefined {
  const [unit, code] = [request[0]!, request[1]!];
  const pinsOf = (point: Point): Pins => devices.get(point.wire.device)!;
  const own = points.filter(
    (point) =>
      point.unit === unit &&
      devices.has(point.wire.device) &&
      (point.wire.isFixture || pinsOf(point).isOnline),
  );
  if (own.length === 0) return undefined;
  for (const pins of new Set(own.filter(({ wire }) => !wire.isFixture).map(pinsOf))) pins.heard();

  const refuse = (exception: number): Message => Buffer.of(unit, code | 0x80, exception);
  const [table, most] = FUNCTIONS[code] ?? [];
  if (!table || !most) return refuse(ILLEGAL.function);
  if (code <= 6 ? request.length !== 6 : request.length < 8) return refuse(ILLEGAL.value);
  const span = {
    unit,
    table,
    address: request.readUInt16BE(2),
    count: most === 1 ? 1 : request.readUInt16BE(4),
  };
  if (span.count < 1 || span.count > most) return refuse(ILLEGAL.value);

  const end = span.address + span.count;
  const isWrite = code > 4;
  const touched = own.filter(({ wire, address, count, table: its }) => {
    return (
      its === table &&
      address < end &&
      address + count > span.address &&
      (!isWrite || wire.direction === 'to-device')
    );
  });
  for (let at = span.address; at < end; at++) {
    if (!touched.some(({ address, count }) => address <= at && at < address + count))
      return refuse(ILLEGAL.address);
  }

  // A request may take part of a wide value, so work on a block with room for the rest at both ends.
  const wide = { ...span, address: span.address - 3 };
  const block = Buffer.alloc(2 * (span.count + 6));
  const asked = block.subarray(6, -6);
  for (const point of touched)
    writePoint(point, block, wide, point.wire.scaling.clamp(pinsOf(point).get(point.wire.pin)));
  if (!isWrite) {
    const data = isBitTable(table) ? packBits(asked) : asked;
    return Buffer.concat([Buffer.of(unit, code, data.length), data]);
  }

  const written = writtenBlock(request, span);
  if (!written) return refuse(ILLEGAL.value);
  written.copy(asked);
  for (const pins of new Set(touched.map(pinsOf))) {
    const values: Record<string, Value> = {};
    for (const point of touched)
      if (pinsOf(point) === pins)
        values[point.wire.pin] = point.wire.scaling.decode(readPoint(point, block, wide));
    pins.set(values);
  }
  return request.subarray(0, 6);
}
