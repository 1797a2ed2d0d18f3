// Carries signals in Modbus coils and registers.
import { z } from 'zod';
import { after } from '../../rig/core/time/clock.js';
import { InputError } from '../../rig/core/input-error.js';
import type { WireTime } from '../../rig/core/links/link.js';
import type { Envelope, Message } from '../../rig/protocols/modbus/frames.js';
import { duration, period, strict, unitId, type SettingsOf } from '../../rig/core/files/keys.js';
import { shareCode, usualMaxGapMs, type Protocol } from '../link-type.js';
import { roleKey } from '../listening.js';
import { ModbusDriver } from './driver.js';
import {
  groupPoints,
  isBitTable,
  mirrored,
  order,
  placePoint,
  sharesBits,
  signalKeys,
  TABLES,
  type Point,
  type PointKeys,
  type Table,
} from './points.js';
import { readRegisterMap, registerMapKeys, type MapEntry } from './register-map.js';
import { replyBytes, REQUEST_BYTES } from './requests.js';
import { answer, poll } from './server.js';
import { SharedConnection } from './shared-connection.js';
import { ModbusSlave } from './slave.js';

const MOST_BITS = 1968;

const keys = {
  role: roleKey,
  unit: unitId.default(1).describe('The unit id of devices that do not give their own.'),
  poll: period
    .prefault('20 ms')
    .describe('How often every input is read, or as a slave how often the master is expected.'),
  timeout: period.prefault('500 ms').describe('How long a reply may take.'),
  'reply-time': period
    .optional()
    .describe('The longest that the device may take to answer. The usual `max-gap` allows for it.'),
  'request-gap': duration.prefault('0 ms').describe('The pause between a reply and the next request.'),
  'connect-wait': duration
    .prefault('0 ms')
    .describe('The pause between connecting, or opening the port, and the first request.'),
  'word-order': order.default('big').describe('"big" has the most significant register first.'),
  'byte-order': order.default('big').describe('The order of the bytes inside a register.'),
  'max-registers': z.int().min(1).max(123).default(123).describe('The most registers in one request.'),
  'max-bits': z
    .int()
    .min(1)
    .max(MOST_BITS)
    .default(MOST_BITS)
    .describe('The most coils or inputs in one request. With 1, function 15 is never used.'),
  'register-map': strict(registerMapKeys)
    .optional()
    .describe("A vendor's table of registers, from which signals take theirs by name."),
  'write-multiple': z.boolean().default(false).describe('Write with functions 15 and 16 only.'),
  'read-back': z
    .boolean()
    .optional()
    .describe(
      'True reads every output in each round, and doubts one that has dropped. False never reads an output.',
    ),
};

export function modbus(envelope: Envelope): Protocol<SettingsOf<typeof keys>, PointKeys> {
  return {
    name: 'modbus',
    encoding: envelope.name === 'ascii' ? undefined : `modbus-${envelope.name}`,
    keys,
    signalKeys,
    configure(settings, endpoint, locate, shared = new Map()) {
      // ASCII takes two characters for each byte of RTU, and one more.
      const wireTime: WireTime =
        envelope.name === 'ascii' ? (bytes) => endpoint.wireTime(2 * bytes + 1) : endpoint.wireTime;
      if (settings.bridge !== undefined)
        throw new InputError(
          'to stand between two Modbus devices, use "serial" links with "framing: { idle: 2 ms }".',
        );
      const isSlave = settings.role === 'server';
      const map = settings['register-map'];
      const findRegister = map && readRegisterMap(locate(map.file), map);
      const points: Point[] = [];
      const byPlace = new Map<string, Point[]>();
      const limit = (table: Table): number => settings[isBitTable(table) ? 'max-bits' : 'max-registers'];
      // RTU frames are set apart by 3.5 characters of silence, and by 1.75 ms at the higher rates.
      const gapMs = envelope.name === 'rtu' ? Math.max(wireTime(3.5), 1.75) : 0;
      const readTimes = (): number[] =>
        [({ wire }: Point) => wire.direction === 'from-device', ({ readBack }: Point) => readBack]
          .flatMap((is) => groupPoints(points.filter(is), limit, true))
          .map((span) => wireTime(REQUEST_BYTES + replyBytes(span)) + 2 * gapMs + settings['request-gap']);
      const member = { points, gapMs: Math.max(gapMs, settings['request-gap']), readTimes };
      const connection =
        isSlave || endpoint.address === undefined
          ? undefined
          : (shared.getOrInsert(
              `Modbus ${envelope.name} ${endpoint.address}`,
              new SharedConnection(endpoint, envelope),
            ) as SharedConnection);
      const joined = connection?.join(member, endpoint);
      let usualMs: number | undefined;
      const maxGapMs = (): number => {
        if (usualMs !== undefined) return usualMs;
        const readsMs = (connection?.isShared ? connection.members : [member]).flatMap((one) =>
          one.readTimes(),
        );
        const roundMs = readsMs.reduce((sum, readMs) => sum + readMs, 0);
        // A gap reaches from one request to the next reply, and a write may come between them.
        const slowestMs = Math.ceil(
          (readsMs.length + 2) * ((settings['reply-time'] ?? 0) + Math.max(0, ...readsMs) + settings.latency),
        );
        const quickMs = usualMaxGapMs(Math.max(settings.poll, roundMs), settings.latency);
        return (usualMs = settings['reply-time'] ? Math.max(quickMs, slowestMs) : quickMs);
      };

      return {
        endpoint: joined?.endpoint,
        ...(isSlave && { settings: { isSlave }, fromKind: mirrored }),
        add(pointKeys, owner, makeWire) {
          const { register } = pointKeys;
          if (register !== undefined && !findRegister)
            throw new InputError('"register" needs a "register-map" on the link.');
          if (register !== undefined && TABLES.some((table) => table in pointKeys))
            throw new InputError('give "register" or an address, and not both.');
          const { table, address, type, ...scaling } =
            register === undefined
              ? ({} as Partial<MapEntry>)
              : findRegister!(register, pointKeys.type !== undefined);
          const placed = table
            ? { type: isBitTable(table) ? undefined : type, ...pointKeys, [table]: address }
            : pointKeys;
          const point = placePoint(placed, owner, settings, (carrier) =>
            makeWire({ ...carrier, ...scaling }),
          );
          if (point.unit === 0 && !envelope.isNumbered)
            throw new InputError('unit 0 is the broadcast address, which never answers.');
          const isOutput = ({ wire }: Point): boolean => wire.direction === 'to-device';
          // A master's write would overwrite what the rig gives it.
          const clash = (other: Point): boolean =>
            isSlave ? isOutput(point) || isOutput(other) : isOutput(point) && isOutput(other);
          const places = Array.from({ length: point.count }, (_, index) =>
            byPlace.getOrInsert(`${point.unit} ${point.table} ${point.address + index}`, []),
          );
          const overlapping = [...new Set(places.flat())].filter((other) => sharesBits(point, other));
          const isSameNumber = (other: Point): boolean =>
            other.address === point.address && other.mask.equals(point.mask);
          const rival = overlapping.find(
            (other) => !(isSameNumber(other) && shareCode(point.wire, other.wire)) && clash(other),
          );
          if (rival) throw new InputError(`it drives the same ${point.table} as "${rival.wire.name}".`);
          for (const list of [points, ...places]) list.push(point);
        },
        maxGapMs,
        framer: (end) => envelope.framer((end === 'rig') === isSlave ? 'requests' : 'replies'),
        driver: (channel, timers) =>
          new (isSlave ? ModbusSlave : ModbusDriver)(points, channel, timers, {
            envelope,
            turns: connection?.isShared ? joined?.turns : undefined,
            gapMs,
            requestGapMs: settings['request-gap'],
            connectWaitMs: settings['connect-wait'],
            limit,
            wireTime,
            timeoutMs: settings.timeout,
            pollMs: settings.poll,
            replyMs: settings['reply-time'],
            maxGapMs: settings['max-gap'] ?? maxGapMs(),
            latencyMs: settings.latency,
            asMultiple: settings['write-multiple'],
          }),
        serve(send, timers, pins) {
          const afterGap = (message: Message, transaction = 0): void => {
            if (gapMs > 0) after(timers, gapMs, () => send(envelope.wrap(message, transaction)));
            else send(envelope.wrap(message, transaction));
          };
          const link = { send: afterGap, limit, pollMs: settings.poll, timeoutMs: settings.timeout };
          const hear = isSlave ? poll(points, pins, timers, link) : undefined;
          return (frame) => {
            const { message, transaction } = envelope.unwrap(frame);
            const reply = hear ? hear(message) : answer(message, points, pins);
            if (reply) afterGap(reply, transaction);
          };
        },
      };
    },
  };
}
