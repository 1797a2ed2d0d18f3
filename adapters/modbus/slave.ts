// The rig as a Modbus slave. What the master writes is a sample, and a stimulus is delivered when the master reads it.
import { spanOf, type Delivery, type Driver, type Observer, type Purpose } from '../../rig/core/bench.js';
import type { Channel } from '../../rig/core/links/channel.js';
import type { FrameMutator } from '../../rig/core/links/fault.js';
import type { Value, Values } from '../../rig/core/signals/signal.js';
import { after, every, type Timer, type Timers } from '../../rig/core/time/clock.js';
import type { Message } from '../../rig/protocols/modbus/frames.js';
import { rawOf } from '../link-type.js';
import {
  askedIn,
  EXCEPTION,
  overlaps,
  READ_AND_WRITE,
  refusal,
  replyTo,
  roomFor,
  type Asked,
} from './answers.js';
import type { DriverOptions } from './driver.js';
import { modbusFrameMutator } from './frame-mutator.js';
import { describeSpan, readPoint, writePoint, type Point, type Span } from './points.js';
import { replyBytes } from './requests.js';

/** A TCP master that takes the rig for one device need not know its unit id. */
const ANY_UNIT = [0, 255];
/** The longest reply, and as much noise again. */
const MOST_FOREIGN_BYTES = 512;

/** A write that waits for the master. */
interface Waiting {
  unread: Map<Point, Value>;
  deliveries: Delivery[];
  end(result: Delivery | Error): void;
}

const isWithin = ({ address, count }: Point, span: Span): boolean =>
  span.address <= address && address + count <= span.address + span.count;

export class ModbusSlave implements Driver {
  readonly forger: FrameMutator;
  private readonly byUnit: Map<number, Point[]>;
  private readonly byName: Map<string, Point>;
  private readonly values = new Map<Point, Value>();
  /** What the master last got of each output. It is unknown where a fault changed the reply. */
  private readonly served = new Map<Point, Value | undefined>();
  private readonly waiting = new Set<Waiting>();
  private watch: { signals: ReadonlySet<string>; observer: Observer; timer: Timer } | undefined;
  private isReadOnly = false;
  private heardMs: number | undefined;
  /** After a read of another slave on the bus: how its reply begins, and the bytes since. */
  private foreign: { start: Buffer; bytes: Buffer } | undefined;

  constructor(
    points: Point[],
    private readonly channel: Channel,
    private readonly timers: Timers,
    private readonly options: DriverOptions,
  ) {
    const mutator = modbusFrameMutator(points, options.envelope);
    // A slave has no frame of its own to insert.
    this.forger = { ...mutator, forge: (sort, values, frame) => frame && mutator.forge(sort, values, frame) };
    this.byUnit = Map.groupBy(points, ({ unit }) => unit);
    this.byName = new Map(points.map((point) => [point.wire.name, point]));
    channel.onReopened = () => {};
    channel.onNoise = (bytes) => this.isInForeignReply(bytes);
    channel.onFrame = (frame, sinceMs) => this.isInForeignReply(frame) || this.receive(frame, sinceMs);
  }

  activate(signals: ReadonlySet<string>, observer: Observer, isReadOnly = false): void {
    const { timers, options } = this;
    const startMs = timers.now();
    const isObserved = [...signals].some((name) => this.byName.has(name));
    const timer = every(timers, options.maxGapMs, () => {
      const silentSinceMs = Math.max(startMs, this.heardMs ?? 0);
      if (isObserved && timers.now() - silentSinceMs > options.maxGapMs)
        this.channel.unanswered(silentSinceMs);
    });
    [this.watch, this.isReadOnly] = [{ signals, observer, timer }, isReadOnly];
  }

  deactivate(): void {
    this.watch?.timer.cancel();
    this.watch = undefined;
  }

  waitsForTurn(): boolean {
    return true;
  }

  write(values: Values, purpose: Purpose, done: (result: Delivery | Error) => void): void {
    const { channel, timers } = this;
    const unread = new Map(Object.entries(values).map(([name, value]) => [this.byName.get(name)!, value]));
    for (const [point, value] of unread) {
      this.values.set(point, value);
      if (purpose === 'safe' && this.served.get(point) === value) unread.delete(point);
    }
    this.isReadOnly = false;
    const [{ hits }, standing] = [channel, { fromMs: timers.now(), toMs: timers.now() }];
    if (unread.size === 0) return done(standing);
    if (purpose === 'stimulus' && channel.hasOutage) return done({ ...standing, isStopped: true });

    const timer = after(timers, this.options.maxGapMs + this.options.timeoutMs, () => {
      const isOwnDoing = purpose === 'stimulus' && (channel.hits > hits || channel.hasOutage);
      const cause =
        this.heardMs === undefined
          ? 'no master has asked the rig anything'
          : `the master did not read ${describeSpan([...unread.keys()][0]!)}`;
      waiting.end(isOwnDoing ? { ...standing, isStopped: true } : new Error(cause));
    });
    const waiting: Waiting = {
      unread,
      deliveries: [],
      end: (result) => void (this.waiting.delete(waiting) && (timer.cancel(), done(result))),
    };
    this.waiting.add(waiting);
  }

  private valueOf(point: Point): Value | undefined {
    return this.values.get(point) ?? point.wire.safe;
  }

  /** Nothing marks the start of an RTU frame, so another slave's data could read as a request to the rig. */
  private isInForeignReply(bytes: Buffer): boolean {
    const { foreign } = this;
    if (!foreign) return false;
    const before = foreign.bytes.length;
    foreign.bytes = Buffer.concat([foreign.bytes, bytes]);
    const at = foreign.bytes.indexOf(foreign.start);
    if (foreign.bytes.length > MOST_FOREIGN_BYTES) this.foreign = undefined;
    return at >= 0 && at < before && before < at + 5 + foreign.bytes[at + 2]!;
  }

  private receive(frame: Buffer, sinceMs: number): void {
    const { envelope, gapMs, wireTime, latencyMs } = this.options;
    const { message: request, transaction } = envelope.unwrap(frame);
    const isAnyUnit = envelope.isNumbered && this.byUnit.size === 1 && ANY_UNIT.includes(request[0]!);
    const points = isAnyUnit ? [...this.byName.values()] : this.byUnit.get(request[0]!);
    // On a bus the request is another slave's.
    const isForeign = !points && !envelope.isNumbered;
    const hasData = envelope.name === 'rtu' && (request[1]! <= 4 || request[1] === READ_AND_WRITE);
    this.foreign =
      isForeign && hasData ? { start: request.subarray(0, 2), bytes: Buffer.alloc(0) } : undefined;
    if (isForeign) return;
    const asked = points ? askedIn(request) : EXCEPTION.absent;
    this.heardMs = this.timers.now();
    if (typeof asked !== 'number' && asked.write)
      this.take(points!, asked.write, sinceMs - wireTime(request.length) - latencyMs);
    const send = (reply: Message, onLeft?: (isStopped?: boolean) => void): void =>
      this.channel.send(envelope.wrap(reply, transaction), onLeft);
    const reply = (): void => {
      if (typeof asked === 'number') send(refusal(request, asked));
      else if (!asked.read) send(replyTo(request, asked));
      else if (this.isReadOnly) send(refusal(request, EXCEPTION.busy));
      else {
        const { block, onLeft } = this.give(points!, asked.read);
        send(replyTo(request, asked, block), onLeft);
      }
    };
    if (gapMs > 0) after(this.timers, gapMs, reply);
    else reply();
  }

  /** A value that is written in parts may never have been whole, so it gives no sample. */
  private take(points: Point[], span: NonNullable<Asked['write']>, fromMs: number): void {
    const inputs = points.filter(
      (point) => point.wire.direction === 'from-device' && overlaps(point, span) && isWithin(point, span),
    );
    const values: Record<string, Value> = {};
    for (const point of inputs) {
      const value = point.wire.scaling.decode(readPoint(point, span.block, span));
      this.values.set(point, value);
      if (this.watch?.signals.has(point.wire.name)) values[point.wire.name] = value;
    }
    const source = [this.channel.name, span.unit, span.table, span.address, span.count].join('/');
    if (Object.keys(values).length > 0) this.watch!.observer.look(source, values, fromMs);
  }

  /** A PLC reads whole blocks, so an address with no signal reads as 0. */
  private give(points: Point[], span: Span): { block: Buffer; onLeft: (isStopped?: boolean) => void } {
    const { timers, options } = this;
    const touched = points.filter((point) => overlaps(point, span));
    const { wide, block, asked } = roomFor(span, touched);
    const given = new Map<Point, Value>();
    for (const point of touched) {
      const value = this.valueOf(point);
      if (value === undefined) continue;
      writePoint(
        point,
        block,
        wide,
        rawOf(point.wire, ({ name }) => this.valueOf(this.byName.get(name)!) ?? false),
      );
      if (point.wire.direction !== 'to-device') continue;
      // Until the whole of it has left, the master may hold either value.
      if (this.served.get(point) !== value) this.served.delete(point);
      if (isWithin(point, span)) given.set(point, value);
    }
    const fromMs = timers.now();
    const onLeft = (isStopped?: boolean): void => {
      const toMs = timers.now() + options.wireTime(replyBytes(span)) + options.latencyMs;
      if (!isStopped) for (const [point, value] of given) this.served.set(point, value);
      for (const waiting of [...this.waiting]) {
        const read = [...waiting.unread].filter(([point, value]) => given.get(point) === value);
        for (const [point] of read) waiting.unread.delete(point);
        if (read.length > 0) waiting.deliveries.push({ fromMs, toMs, isStopped: isStopped || undefined });
        if (waiting.unread.size === 0) waiting.end(spanOf(waiting.deliveries));
      }
    };
    return { block: asked, onLeft };
  }
}
