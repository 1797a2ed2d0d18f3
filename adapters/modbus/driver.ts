// Polls a Modbus link's inputs in rounds, and puts writes ahead of the polls.
import { spanOf, type Delivery, type Driver, type Observer, type Purpose } from '../../rig/core/bench.js';
import type { Channel } from '../../rig/core/links/channel.js';
import { every, type Timer, type Timers } from '../../rig/core/time/clock.js';
import type { FrameMutator } from '../../rig/core/links/fault.js';
import { formatValue, type Value, type Values } from '../../rig/core/signals/signal.js';
import { describeException } from '../../rig/protocols/modbus/frames.js';
import { formatDuration } from '../../rig/core/signals/units.js';
import { rawOf } from '../link-type.js';
import { modbusFrameMutator } from './frame-mutator.js';
import { Master, type Exchange, type MasterOptions } from './master.js';
import { OutputReads, type OutputRead } from './output-reads.js';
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
import { replyBytes, REQUEST_BYTES, type Request } from './requests.js';

/** "Acknowledge", "busy" and a gateway's own time-out: no value this time, and nothing wrong. */
const PASSING_EXCEPTIONS = [5, 6, 11];

/** A busy computer can delay a few replies, but so many in a row are the device's doing. */
const SLOW_REPLIES = 10;

export interface DriverOptions extends MasterOptions {
  pollMs: number;
  replyMs?: number;
  maxGapMs: number;
  latencyMs: number;
  asMultiple: boolean;
  limit: (table: Table) => number;
}

type Job = (done: () => void) => void;

interface Polled extends Group {
  source: string;
  latest: { block: Buffer; values: Values } | undefined;
}

export class ModbusDriver implements Driver {
  readonly forger: FrameMutator;
  private readonly master: Master;
  private slowReplies = 0;
  private readonly outputs: OutputReads;
  private readonly byName: Map<string, Point>;
  private readonly writes: Job[] = [];
  private polling: { groups: Polled[]; observer: Observer; timer: Timer } | undefined;
  private round: (Polled | OutputRead)[] = [];
  private isRoundDue = false;
  private isBusy = false;

  constructor(
    private readonly points: Point[],
    private readonly channel: Channel,
    private readonly timers: Timers,
    private readonly options: DriverOptions,
  ) {
    this.forger = modbusFrameMutator(points, options.envelope);
    this.master = new Master(channel, timers, options);
    this.outputs = new OutputReads(timers, options.limit, options.maxGapMs);
    this.byName = new Map(points.map((point) => [point.wire.name, point]));
    channel.onBreak = () => channel.isDisturbed && this.outputs.forget();
  }

  activate(signals: ReadonlySet<string>, observer: Observer): void {
    const observed = this.points.filter(
      ({ wire }) => wire.direction === 'from-device' && signals.has(wire.name),
    );
    const beginRound = (): void => {
      this.isRoundDue = true;
      this.next();
    };
    const groups = groupPoints(observed, this.options.limit, true).map((group) => ({
      ...group,
      source: `${this.channel.name}/${group.unit}/${group.table}/${group.address}`,
      latest: undefined,
    }));
    if (!this.outputs.begin(groups) && groups.length === 0) return;
    this.polling = { groups, observer, timer: every(this.timers, this.options.pollMs, beginRound) };
    beginRound();
  }

  deactivate(): void {
    this.polling?.timer.cancel();
    this.polling = undefined;
    this.round = [];
  }

  frames(outputs: readonly string[], purpose: Purpose): string[][] {
    return this.groupsOf(outputs, purpose).map(({ points }) => points.map(({ wire }) => wire.name));
  }

  sample(input: string): boolean {
    const group = this.polling?.groups.find(({ points }) => points.some(({ wire }) => wire.name === input));
    if (group && !this.round.includes(group)) this.round.unshift(group);
    this.next();
    return true;
  }

  write(
    values: Values,
    purpose: Purpose,
    done: (result: Delivery | Error) => void,
    isHurried?: boolean,
  ): void {
    const groups = this.groupsOf(Object.keys(values), purpose);
    this.writes.push((release) => {
      const deliveries: Delivery[] = [];
      const writeNext = (failure?: Error): void => {
        const group = failure ? undefined : groups.shift();
        if (!group) {
          // The next frame of the same stimulus goes before any poll.
          done(failure ?? spanOf(deliveries));
          return release();
        }
        const { hits } = this.channel;
        this.writeGroup(group, values, { isHurried, mayGoUnanswered: purpose === 'safe' }, (exchange) => {
          const { answer } = exchange;
          const isConfirmed = answer !== undefined && 'block' in answer;
          const isOwnDoing =
            purpose === 'stimulus' &&
            (exchange.isStopped === true || this.channel.hasOutage || this.channel.hits > hits);
          for (const point of group.points)
            this.outputs.note(
              point,
              isConfirmed && !exchange.isStopped ? values[point.wire.name] : undefined,
            );
          deliveries.push(this.deliveryOf(exchange));
          if (isConfirmed && purpose === 'safe' && group.points.some(({ readBack }) => readBack))
            return this.readSafe(group, values, isHurried, writeNext);
          writeNext(
            isConfirmed || (!answer && isOwnDoing) ? undefined : new Error(describeFailure(exchange, group)),
          );
        });
      };
      writeNext();
    });
    this.next();
  }

  isConfirming(): boolean {
    return this.polling !== undefined && !this.channel.isExcused && this.outputs.hasUnseen;
  }

  handOver(): Record<string, number> {
    return this.master.slowestMs === undefined ? {} : { slowestMs: this.master.slowestMs };
  }

  takeOver({ slowestMs }: Record<string, number>): void {
    this.master.slowestMs = slowestMs;
  }

  /** Going safe writes each output by itself, so that one which is refused keeps no other from its value. */
  private groupsOf(outputs: readonly string[], purpose: Purpose): Group[] {
    return groupPoints(
      outputs.flatMap((name) => this.byName.get(name) ?? []),
      this.options.limit,
      purpose === 'stimulus',
    );
  }

  /** A prompt reply bounds the arrival. A slow one is the device's own time, and is not taken off. */
  private deliveryOf({ sentMs, arrivedMs, answer, isStopped }: Exchange): Delivery {
    const { pollMs, latencyMs } = this.options;
    const nowMs = this.timers.now();
    return {
      fromMs: sentMs,
      toMs: Math.min(nowMs, arrivedMs + pollMs) + latencyMs,
      confirmedMs: nowMs + latencyMs,
      isStopped: isStopped || (!answer && this.channel.hasOutage) || undefined,
    };
  }

  private writeGroup(
    span: Group,
    values: Values,
    manner: Pick<Request, 'isHurried' | 'mayGoUnanswered'>,
    done: (exchange: Exchange) => void,
  ): void {
    const { master } = this;
    const asMultiple =
      this.options.asMultiple && !(isBitTable(span.table) && this.options.limit(span.table) === 1);
    const write = (block: Buffer = Buffer.alloc(2 * span.count)): void => {
      for (const point of span.points)
        writePoint(
          point,
          block,
          span,
          rawOf(point.wire, ({ name }) => values[name]!),
        );
      master.transact({ span, block, asMultiple, ...manner }, done);
    };
    if (!isBitTable(span.table) && span.points.some(({ mask }) => mask.some((bits) => bits !== 0xff))) {
      // The register's other bits are not ours to change.
      return master.transact({ span, ...manner }, (exchange) => {
        if (exchange.answer && 'block' in exchange.answer) write(Buffer.from(exchange.answer.block));
        else done({ ...exchange, isStopped: this.channel.isDisturbed });
      });
    }
    const isRepeatedInReply = span.count === 1 && !asMultiple;
    if (master.mayHearEcho && isRepeatedInReply && span.points[0]!.readBack !== false)
      master.transact({ span, ...manner, mayGoUnanswered: true }, () => write());
    else write();
  }

  /** One that reads otherwise is written again, until the link's time is up. */
  private readSafe(
    span: Group,
    values: Values,
    isHurried: boolean | undefined,
    done: (failure?: Error) => void,
  ): void {
    this.master.transact({ span, isHurried, mayGoUnanswered: true }, ({ answer }) => {
      // A refused read shows nothing against the write, which was confirmed.
      if (!answer || !('block' in answer)) return done();
      const [flaw] = span.points.flatMap((point) => {
        const found = point.wire.scaling.decode(readPoint(point, answer.block, span));
        return found === values[point.wire.name] ? [] : `it reads back as ${formatValue(found)}`;
      });
      done(flaw === undefined ? undefined : new Error(flaw));
    });
  }

  private readBack(span: OutputRead, done: () => void): void {
    const { polling, channel, outputs } = this;
    const wasDisturbed = channel.isDisturbed;
    this.master.transact(
      { span, isPoll: true, mayGoUnanswered: !outputs.isAnswerDue(span) },
      ({ answer, sentMs }) => {
        if (wasDisturbed || channel.isDisturbed || (!answer && channel.isExcused)) outputs.excuse(span);
        else if (polling && polling === this.polling) outputs.hear(span, answer, sentMs, polling.observer);
        done();
      },
    );
  }

  private timeReply(span: Polled, sentMs: number, observer: Observer): void {
    const { replyMs = Infinity, latencyMs, gapMs, wireTime } = this.options;
    const tookMs =
      this.master.heardMs - sentMs - wireTime(REQUEST_BYTES + replyBytes(span)) - 2 * (latencyMs + gapMs);
    this.slowReplies = tookMs > replyMs && !this.channel.isDisturbed ? this.slowReplies + 1 : 0;
    if (this.slowReplies >= SLOW_REPLIES)
      observer.doubt?.(
        `On "${this.channel.name}", ${SLOW_REPLIES} replies in a row took longer than its reply-time of ${formatDuration(replyMs)}. If an adapter adds to that, give the link a "latency".`,
      );
  }

  private poll(span: Polled, done: () => void): void {
    const { polling } = this;
    this.master.transact({ span, isPoll: true }, (exchange) => {
      const { answer, sentMs } = exchange;
      if (answer && polling && polling === this.polling) {
        if ('block' in answer) {
          polling.observer.look(span.source, valuesIn(span, answer.block), sentMs - this.options.latencyMs);
          this.timeReply(span, sentMs, polling.observer);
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
      this.round = [...this.polling.groups, ...this.outputs.due];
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
    else if ('source' in group!) this.poll(group, release);
    else this.readBack(group!, release);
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
