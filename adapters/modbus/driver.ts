import type { Delivery, Driver, Observer } from '../../rig/core/bench.js';
import type { Channel } from '../../rig/core/channel.js';
import { every, type Timer, type Timers } from '../../rig/core/clock.js';
import type { Forger } from '../../rig/core/fault.js';
import type { Value, Values } from '../../rig/core/signal.js';
import { describeException } from '../../rig/protocols/modbus/frames.js';
import { modbusForger } from './forger.js';
import { Master, type Exchange, type MasterOptions } from './master.js';
import {
  describeSpan,
  groupPoints,
  isBitTable,
  readPoint,
  writePoint,
  type Group,
  type Point,
  type Table,
} from './points.js';

/** "Acknowledge", "busy" and a gateway's own time-out: no value this time, and nothing wrong. */
const PASSING_EXCEPTIONS = [5, 6, 11];

export interface DriverOptions extends MasterOptions {
  pollMs: number;
  latencyMs: number;
  asMultiple: boolean;
  limit: (table: Table) => number;
}

type Job = (done: () => void) => void;

interface Polled extends Group {
  source: string;
  latest: { block: Buffer; values: Values } | undefined;
}

/** Polls a Modbus link's inputs in rounds, and puts writes ahead of the polls. */
export class ModbusDriver implements Driver {
  readonly forger: Forger;
  private readonly master: Master;
  private readonly writes: Job[] = [];
  private polling: { groups: Polled[]; observer: Observer; timer: Timer } | undefined;
  private round: Polled[] = [];
  private isRoundDue = false;
  private isBusy = false;

  constructor(
    private readonly points: Point[],
    private readonly channel: Channel,
    private readonly timers: Timers,
    private readonly options: DriverOptions,
  ) {
    this.forger = modbusForger(points, options.envelope);
    this.master = new Master(channel, timers, options);
  }

  activate(signals: ReadonlySet<string>, observer: Observer): void {
    const observed = this.points.filter(
      ({ wire }) => wire.direction === 'from-device' && signals.has(wire.name),
    );
    if (observed.length === 0) return;
    const beginRound = (): void => {
      this.isRoundDue = true;
      this.next();
    };
    const groups = groupPoints(observed, this.options.limit, true).map((group) => ({
      ...group,
      source: `${this.channel.name}/${group.unit}/${group.table}/${group.address}`,
      latest: undefined,
    }));
    this.polling = { groups, observer, timer: every(this.timers, this.options.pollMs, beginRound) };
    beginRound();
  }

  deactivate(): void {
    this.polling?.timer.cancel();
    this.polling = undefined;
    this.round = [];
  }

  write(values: Values, purpose: 'stimulus' | 'safe', done: (result: Delivery | Error) => void): void {
    const points = this.points.filter(({ wire }) => wire.name in values);
    // Separate writes keep the order in which the values were given.
    const names = Object.keys(values);
    const rank = (group: Group): number =>
      Math.min(...group.points.map(({ wire }) => names.indexOf(wire.name)));
    const groups = groupPoints(points, this.options.limit, purpose === 'stimulus').sort(
      (a, b) => rank(a) - rank(b),
    );

    this.writes.push((release) => {
      let delivery: Delivery | undefined;
      let failure: Error | undefined;
      const writeNext = (): void => {
        const group = groups.shift();
        if (!group) {
          release();
          return done(failure ?? delivery!);
        }
        this.writeGroup(group, values, (exchange) => {
          const { answer } = exchange;
          const wasDisturbed = purpose === 'stimulus' && this.channel.isDisturbed;
          if (answer ? 'exception' in answer : !wasDisturbed) {
            failure ??= new Error(describeFailure(exchange, group));
            if (!answer || purpose === 'stimulus') groups.length = 0;
          }
          delivery = this.deliveryOf(exchange, delivery?.fromMs);
          writeNext();
        });
      };
      writeNext();
    });
    this.next();
  }

  /** A prompt reply bounds the arrival. A slow one is the device's own time, and is not taken off. */
  private deliveryOf({ sentMs, arrivedMs }: Exchange, fromMs = sentMs): Delivery {
    const { pollMs, latencyMs } = this.options;
    const nowMs = this.timers.now();
    return { fromMs, toMs: Math.min(nowMs, arrivedMs + pollMs) + latencyMs, confirmedMs: nowMs + latencyMs };
  }

  private writeGroup(span: Group, values: Values, done: (exchange: Exchange) => void): void {
    const write = (block: Buffer): void => {
      for (const point of span.points)
        writePoint(point, block, span, point.wire.scaling.encode(values[point.wire.name]!));
      this.master.transact({ span, block, asMultiple: this.options.asMultiple }, done);
    };
    if (isBitTable(span.table) || span.points.every(({ mask }) => mask.every((bits) => bits === 0xff))) {
      return write(Buffer.alloc(2 * span.count));
    }
    // The register's other bits are not ours to change.
    this.master.transact({ span }, (exchange) => {
      if (exchange.answer && 'block' in exchange.answer) write(Buffer.from(exchange.answer.block));
      else done(exchange);
    });
  }

  private poll(span: Polled, done: () => void): void {
    const { polling } = this;
    this.master.transact({ span, isPoll: true }, (exchange) => {
      const { answer, sentMs } = exchange;
      if (answer && polling && polling === this.polling) {
        if ('block' in answer) {
          polling.observer.look(span.source, valuesIn(span, answer.block), sentMs - this.options.latencyMs);
        } else if (!PASSING_EXCEPTIONS.includes(answer.exception)) {
          const names = span.points.map(({ wire }) => wire.name).join(', ');
          polling.observer.trouble(
            `Could not read ${names} on link "${this.channel.name}": ${describeFailure(exchange, span)}.`,
          );
        }
      }
      done();
    });
  }

  private next(): void {
    if (this.isBusy) return;
    if (this.round.length === 0 && this.isRoundDue && this.polling) {
      this.round = [...this.polling.groups];
      this.isRoundDue = false;
    }
    const write = this.writes.shift();
    const group = write ? undefined : this.round.shift();
    if (!write && !group) return;
    this.isBusy = true;
    const release = (): void => {
      this.isBusy = false;
      this.next();
    };
    if (write) write(release);
    else this.poll(group!, release);
  }
}

/** Most replies are the same as the last, and need no decoding. */
function valuesIn(span: Polled, block: Buffer): Values {
  if (span.latest?.block.equals(block)) return span.latest.values;
  const values: Record<string, Value> = {};
  for (const point of span.points)
    values[point.wire.name] = point.wire.scaling.decode(readPoint(point, block, span));
  span.latest = { block, values };
  return values;
}

function describeFailure({ answer }: Exchange, span: Group): string {
  const what = answer && 'exception' in answer ? describeException(answer.exception) : 'no answer';
  return `${what} for ${describeSpan(span)}`;
}
