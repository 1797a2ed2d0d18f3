// A master that has only the unit on its ring, so that it can command it often, and send what no sound master would.
import { every } from 'safeside';
import { crcOf } from 'safeside/protocols';
import { carsOf, encodeControl, encodeFrame, FRAME_BYTES, type RingFrame } from '../layouts.js';
import { BEAT_MS, LOOPS, type Loop } from '../ring/figures.js';
import type { Train } from './train.js';

/** No sound command has this order, so a poll that carries it shows a frame that should have been ignored. */
const STRAY_ORDER = 0xbad0;
const crc = (bytes: Buffer): number => crcOf('CRC-32/ISO-HDLC').compute(bytes, 0, bytes.length);

type Frame = RingFrame | Buffer;

/** A frame for both loops, one for each loop that is named, or a time to let pass. */
export type Item = Frame | Partial<Record<Loop, Frame>> | number;

export class Commander {
  private serial = 0;
  private isPlaying = false;
  private ledMs = -Infinity;

  constructor(
    readonly train: Train,
    periodMs: number,
  ) {
    for (const car of train.cars) car.die();
    for (const loop of LOOPS) train.loops.cuts.add(`${loop}${train.car}`);
    every(train.timers, periodMs, () => this.isPlaying || this.send(this.command()));
  }

  /** A sound one, with the next serial number. */
  command(change: Partial<RingFrame> = {}): RingFrame {
    const { car, partner } = this.train;
    const body = encodeControl({ order: partner.driversOrder, phase: 0 });
    return {
      type: 'command',
      to: car,
      from: partner.number,
      serial: (this.serial = (this.serial + 1) % 256),
      body,
      ...change,
    };
  }

  /** The same with an order that must not be obeyed. */
  stray(change: Partial<RingFrame> = {}): RingFrame {
    return this.command({ body: encodeControl({ order: STRAY_ORDER, phase: 0 }), ...change });
  }

  /** In place of its usual commands. Each frame leaves the time for a response, and beats keep an MPU from leading. */
  async play(items: readonly Item[]): Promise<void> {
    const { train } = this;
    const gapMs = train.figures.retryMs + 2;
    this.isPlaying = true;
    for (const item of [gapMs, ...items]) {
      const endMs = train.timers.now() + (typeof item === 'number' ? item : gapMs);
      if (typeof item !== 'number') this.send(item);
      while (train.timers.now() < endMs) {
        await train.next(() => false, Math.min(gapMs, endMs - train.timers.now() + 0.001));
        if (train.timers.now() - this.ledMs > BEAT_MS - 2 * gapMs) this.beat();
      }
    }
    this.isPlaying = false;
  }

  private beat(): void {
    const { partner, figures } = this.train;
    const body = encodeControl({ order: partner.driversOrder, phase: 0 });
    this.send({
      type: 'beat',
      to: partner.number === 1 ? figures.cars : 1,
      from: partner.number,
      serial: 0,
      body,
    });
  }

  private send(item: Exclude<Item, number>): void {
    const frames = item instanceof Buffer || 'type' in item ? { a: item, b: item } : item;
    for (const [loop, frame] of Object.entries(frames) as [Loop, Frame][]) {
      this.train.feed(loop, frame);
      if ('type' in frame && frame.type === 'beat') this.ledMs = this.train.timers.now();
    }
  }
}

/** With a right CRC at its own end. */
export function resealed(bytes: Buffer, length = bytes.length): Buffer {
  const frame = Buffer.concat([bytes.subarray(0, -4), Buffer.alloc(length)], length);
  frame.writeUInt32BE(crc(frame.subarray(0, -4)), length - 4);
  return frame;
}

function changed(frame: RingFrame, index: number, change: (byte: number) => number): Buffer {
  const bytes = encodeFrame(frame);
  bytes[index] = change(bytes[index]!);
  return bytes;
}

const bytesTo = (count: number): number[] => carsOf(count).map((number) => number - 1);

/** What a slave may meet, by the words of the step. `lookMs` is long enough for a stray order to reach a poll. */
export const TRAFFIC: Record<string, (master: Commander, lookMs: number, jitterMs: number) => Item[]> = {
  'a command for every address': (master, lookMs) => [
    ...bytesTo(256).map((to) => (to === master.train.car ? master.command() : master.stray({ to }))),
    lookMs,
  ],
  'commands with every serial number': (master) => bytesTo(260).map(() => master.command()),
  'commands on one loop at a time': (master) =>
    LOOPS.flatMap((loop) => bytesTo(3).map(() => ({ [loop]: master.command() }))),
  'copies that come late': (master, _, jitterMs) =>
    [0.1, 0.5, 1].flatMap((share) =>
      LOOPS.flatMap((loop) => {
        const [frame, { copyMs, retryMs }] = [master.command(), master.train.figures];
        const waitMs = share * Math.max(0, copyMs - 1.2 * jitterMs - retryMs - 2);
        return [{ [loop]: frame }, waitMs, share === 0.5 ? frame : { [loop === 'a' ? 'b' : 'a']: frame }];
      }),
    ),
  'commands that only look like copies'(master, _, jitterMs) {
    const { copyMs, cars } = master.train.figures;
    const [first, second] = [master.command(), master.command()];
    const others = [1, cars].filter((from) => from !== master.train.car);
    return [
      ...[
        first,
        copyMs + jitterMs,
        first,
        0.6 * copyMs,
        first,
        0.4 * copyMs + 2 * jitterMs,
        first,
        second,
        first,
      ],
      ...[16, 128, 255].flatMap((step) => [{ ...first, serial: (first.serial + step) % 256 }, first]),
      ...[...others, ...others].map((from) => ({ ...second, from })),
    ];
  },
  'commands with a bit wrong in each byte': (master, lookMs) => [
    ...bytesTo(FRAME_BYTES).map((index) =>
      changed(master.stray(), index, (byte) => byte ^ (1 << (index % 8))),
    ),
    lookMs,
  ],
  'commands that are sound on one loop only': (master, lookMs) =>
    LOOPS.flatMap((loop) => {
      const frame = master.command();
      const spoilt = { ...master.stray({ serial: frame.serial }), isCorrupt: true };
      const other = loop === 'a' ? 'b' : 'a';
      return [{ [loop]: spoilt, [other]: frame }, { [loop]: spoilt }, lookMs];
    }),
  'commands of wrong lengths': (master, lookMs) => [
    ...[10, 12, 99, 101, 104, 200].map((length) => resealed(encodeFrame(master.stray()), length)),
    ...[1, 4, 96, 99, 101, 200].map((length) => Buffer.concat([encodeFrame(master.stray())], length)),
    lookMs,
  ],
  'frames of every other type': (master, lookMs) => [
    ...(['beat', 'share', 'response'] as const).flatMap((type) => [master.stray({ type }), lookMs]),
    ...[0, 3, 0x47, 0x63, 0xc3, 0xff].map((type) => resealed(changed(master.stray(), 0, () => type))),
    lookMs,
  ],
};
