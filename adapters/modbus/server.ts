// The Modbus side of emulated devices, as the server or as the master.
import type { Pins } from '../../rig/core/signals/pins.js';
import type { Value } from '../../rig/core/signals/signal.js';
import { after, every, type Timers } from '../../rig/core/time/clock.js';
import type { Message } from '../../rig/protocols/modbus/frames.js';
import { rawOf } from '../link-type.js';
import { askedIn, EXCEPTION, overlaps, READ_AND_WRITE, refusal, replyTo, roomFor } from './answers.js';
import {
  groupPoints,
  readPoint,
  writePoint,
  type Group,
  type Point,
  type Span,
  type Table,
} from './points.js';
import { Requests } from './requests.js';

type Devices = ReadonlyMap<string, Pins>;

const isAlive = ({ wire }: Point, devices: Devices): boolean =>
  devices.has(wire.device) && (wire.isFixture || devices.get(wire.device)!.isOnline);

function noteHeard(points: readonly Point[], devices: Devices): void {
  for (const name of new Set(points.filter(({ wire }) => !wire.isFixture).map(({ wire }) => wire.device)))
    devices.get(name)!.heard();
}

function show(points: readonly Point[], devices: Devices, block: Buffer, span: Span): void {
  for (const point of points)
    writePoint(
      point,
      block,
      span,
      rawOf(point.wire, ({ pin }) => devices.get(point.wire.device)!.get(pin)),
    );
}

function take(points: readonly Point[], devices: Devices, block: Buffer, span: Span): void {
  for (const [device, own] of Map.groupBy(points, ({ wire }) => wire.device)) {
    const values: Record<string, Value> = {};
    for (const point of own)
      values[point.wire.pin] = point.wire.scaling.decode(readPoint(point, block, span));
    devices.get(device)!.set(values);
  }
}

/** The reply to one request, or none when no unit with power has that id. */
export function answer(request: Message, points: Point[], devices: Devices): Message | undefined {
  const own = points.filter((point) => point.unit === request[0] && isAlive(point, devices));
  if (own.length === 0) return undefined;
  noteHeard(own, devices);
  const parts = request[1] === READ_AND_WRITE ? EXCEPTION.function : askedIn(request);
  if (typeof parts === 'number') return refusal(request, parts);

  const { write } = parts;
  const span = write ?? parts.read!;
  const touched = own.filter(
    (point) => overlaps(point, span) && (!write || point.wire.direction === 'to-device'),
  );
  for (let at = span.address; at < span.address + span.count; at++) {
    if (!touched.some(({ address, count }) => address <= at && at < address + count))
      return refusal(request, EXCEPTION.address);
  }
  const { wide, block, asked } = roomFor(span, touched);
  show(touched, devices, block, wide);
  if (write) {
    write.block.copy(asked);
    take(touched, devices, block, wide);
  }
  return replyTo(request, parts, asked);
}

/** As a PLC, which reads its inputs and writes its outputs in each cycle. Gives what hears each reply. */
export function poll(
  points: Point[],
  devices: Devices,
  timers: Timers,
  link: {
    send(request: Message): void;
    limit(this: void, table: Table): number;
    pollMs: number;
    timeoutMs: number;
  },
): (reply: Message) => void {
  const requests = new Requests();
  let round: Group[] = [];
  let onReply: ((reply: Message) => void) | undefined;
  const next = (): void => {
    const span = round.shift();
    onReply = undefined;
    if (!span) return;
    if (!span.points.every((point) => isAlive(point, devices))) return next();
    const block = span.points[0]!.wire.direction === 'from-device' ? Buffer.alloc(2 * span.count) : undefined;
    if (block) show(span.points, devices, block, span);
    const timer = after(timers, link.timeoutMs, next);
    onReply = (reply) => {
      const answer = requests.read(reply);
      if (!answer) return;
      timer.cancel();
      const alive = span.points.filter((point) => isAlive(point, devices));
      noteHeard(alive, devices);
      if (!block && 'block' in answer) take(alive, devices, answer.block, span);
      next();
    };
    link.send(requests.begin({ span, block }));
  };
  const groups = ['to-device', 'from-device'].flatMap((direction) =>
    groupPoints(
      points.filter(({ wire }) => wire.direction === direction),
      link.limit,
      true,
    ),
  );
  every(timers, link.pollMs, () => {
    if (onReply) return;
    round = [...groups];
    next();
  });
  return (reply) => onReply?.(reply);
}
