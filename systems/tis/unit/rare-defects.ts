// Seeded defects that show only for a moment, in some state, or after a long time. Both kinds have the same
// scenarios for what a slave does, so those are seeded in the TPU alone.
import { decodeControl, type RingFrame } from '../layouts.js';
import type { Loop } from '../ring/figures.js';
import { Master } from '../ring/master.js';
import { Poller } from '../ring/poller.js';
import { Station } from '../ring/station.js';
import {
  withMaster,
  withPart,
  withPoller,
  withRecorder,
  withRing,
  withStation,
  type Defects,
} from './defect-parts.js';
import { GlobalMemory } from './global-memory.js';
import { InputBoard } from './input-board.js';
import { Recorder } from './memory-card.js';
import { ProcessorBoard } from './processor-board.js';
import { SerialBoard } from './serial-board.js';

export const rareOfTpu: Defects = {
  'obeys-beats': [
    'TIS-02',
    'It takes the order from a beat that is addressed to it.',
    withStation(
      class extends Station {
        override hear(frame: RingFrame): void {
          if (frame.type === 'beat' && this.isMine(frame)) this.car.obey(decodeControl(frame.body).order);
          super.hear(frame);
        }
      },
    ),
  ],
  'endless-copies': ['TIS-03', 'The time for a copy never ends.', withRing(() => ({ copyMs: Infinity }))],
  'drops-short-frames': [
    'TIS-03',
    'It does not pass on a frame that is too short.',
    (Reference) =>
      class extends Reference {
        protected override receive(loop: Loop, bytes: Buffer): void {
          if (bytes.length >= 100) super.receive(loop, bytes);
        }
      },
  ],
  'input-glitch': [
    'TIS-04',
    'One sample in fifty has input 20 wrong.',
    withPart({
      InputBoard: class extends InputBoard {
        private count = 0;
        protected override sample(input: number): boolean {
          return super.sample(input) !== (input === 20 && ++this.count % 50 === 0);
        }
      },
    }),
  ],
  'short-queue': [
    'TIS-07',
    'Only eight backups can wait.',
    withRecorder(
      class extends Recorder {
        protected override readonly mostWaiting = 8;
      },
    ),
  ],
  'straddling-reads': [
    'TIS-13',
    'A read that runs over the end of a board is no bus error.',
    withPart({
      GlobalMemory: class extends GlobalMemory {
        override read(address: number, length: number): Buffer {
          return Buffer.concat([super.read(address, Math.min(length, 0x1000 - (address % 0x1000)))], length);
        }
      },
    }),
  ],
  'stale-after-mending': [
    'TIS-13',
    'A mended serial board shows its old answers as valid for one period.',
    withPart({
      SerialBoard: class extends SerialBoard {
        protected override resume(): void {}
      },
    }),
  ],
  'hang-timer-wraps': [
    'TIS-13',
    'After 65.5 s a hung board counts as working for a moment.',
    withPart({
      ProcessorBoard: class extends ProcessorBoard {
        private readonly aliveMs = new Map<string, number>();
        protected override isAlive(board: string): boolean {
          const nowMs = this.rack.timers.now();
          if (super.isAlive(board)) this.aliveMs.set(board, nowMs);
          return (
            (nowMs - (this.aliveMs.get(board) ?? NaN)) % 65_536 < 100 && this.rack.pins.get(board) !== 'dead'
          );
        }
      },
    }),
  ],
};

export const rareOfMpu: Defects = {
  'order-glitch': [
    'TIS-02',
    'Every eighth frame with an order has 0 in its place.',
    withMaster(
      class extends Master {
        private count = 0;
        protected override get order(): number {
          return ++this.count % 8 === 0 ? 0 : super.order;
        }
      },
    ),
  ],
  'patient-master': [
    'TIS-03',
    'It takes a response that comes in its rest.',
    withPoller(
      class extends Poller {
        protected override get waitMs(): number {
          return 1.9 * super.waitMs;
        }
        protected override get restMs(): number {
          return 0.1 * super.restMs;
        }
      },
    ),
  ],
};
