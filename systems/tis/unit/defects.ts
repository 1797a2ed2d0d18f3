// The seeded defects of a processing unit.
import { overlooking, type Defect, type Values } from 'safeside';
import { encodeFrame, type RingFrame } from '../layouts.js';
import { BypassModule } from '../ring/bypass-module.js';
import type { Loop } from '../ring/figures.js';
import { Master } from '../ring/master.js';
import { Poller } from '../ring/poller.js';
import { Station } from '../ring/station.js';
import { CommunicationBoard } from './communication-board.js';
import {
  withMaster,
  withMisses,
  withPart,
  withPoller,
  withRecorder,
  withRing,
  withStation,
  type Defects,
} from './defect-parts.js';
import { InputBoard } from './input-board.js';
import { Recorder } from './memory-card.js';
import { backupAt } from './outline.js';
import { ProcessorBoard } from './processor-board.js';
import { rareOfMpu, rareOfTpu } from './rare-defects.js';
import { Mpu, Tpu } from './reference.js';
import { SerialBoard } from './serial-board.js';

const ofEither: Defects = {
  'any-place': [
    'TIS-01',
    'It joins the ring whatever its coding plug says.',
    withPart({
      CommunicationBoard: class extends CommunicationBoard {
        protected override isPlaceRight(): boolean {
          return true;
        }
      },
    }),
  ],
  'four-bit-address': [
    'TIS-02',
    "It compares only four bits of a command's address.",
    withStation(
      class extends Station {
        protected override isMine({ to }: RingFrame): boolean {
          return to % 16 === this.car.number % 16;
        }
      },
    ),
  ],
  'answers-twice': [
    'TIS-02',
    'It answers the copy from each loop.',
    withStation(
      class extends Station {
        protected override isCopy(): boolean {
          return false;
        }
      },
    ),
  ],
  'slow-response': ['TIS-02', 'It takes 3.6 ms over a frame.', withRing(() => ({ processingMs: 3.6 }))],
  'keeps-orders': [
    'TIS-02',
    'What came over the ring never goes stale.',
    withRing(() => ({ staleCycles: Infinity })),
  ],
  'no-ring-crc': [
    'TIS-03',
    'It takes corrupted frames.',
    withStation(
      class extends Station {
        protected override isSound(): boolean {
          return true;
        }
      },
    ),
  ],
  'one-try': [
    'TIS-03',
    'It takes a second try for a copy of the first.',
    withStation(
      class extends Station {
        protected override isCopy(frame: RingFrame): boolean {
          return super.isCopy(frame) || super.isCopy({ ...frame, serial: (frame.serial + 255) % 256 });
        }
      },
    ),
  ],
  'slow-sampling': [
    'TIS-04',
    'It samples every 112 ms.',
    withPart({
      InputBoard: class extends InputBoard {
        protected override readonly periodMs = 112;
      },
    }),
  ],
  'bridged-inputs': [
    'TIS-04',
    'Input 47 reads input 48.',
    withPart({
      InputBoard: class extends InputBoard {
        protected override sample(input: number): boolean {
          return super.sample(input === 47 ? 48 : input);
        }
      },
    }),
  ],
  'slow-polls': [
    'TIS-05',
    'It polls its subsystems every 108 ms.',
    withPart({
      SerialBoard: class extends SerialBoard {
        protected override readonly periodMs = 108;
      },
    }),
  ],
  'patient-line': ['TIS-05', 'A silent subsystem stays valid for eight polls.', withMisses(8)],
  'hasty-line': ['TIS-05', 'Two lost answers make a subsystem invalid.', withMisses(2)],
  'no-line-crc': ['TIS-05', 'It takes corrupted answers.', (Reference) => overlooking(Reference, 'crc')],
  'slow-status': [
    'TIS-06',
    'It makes a new status only every 0.9 s.',
    withPart({
      ProcessorBoard: class extends ProcessorBoard {
        private count = 0;
        protected override task(): void {
          if (this.count < 5 || this.count % 9 === 0) super.task();
          this.count++;
        }
      },
    }),
  ],
  'first-fault-only': [
    'TIS-07',
    'While one fault stands, another makes no backup.',
    withPart({
      ProcessorBoard: class extends ProcessorBoard {
        protected override isNew(faults: ReadonlySet<string>, known: ReadonlySet<string>): boolean {
          return faults.size > 0 && known.size === 0;
        }
      },
    }),
  ],
  'short-memory': [
    'TIS-07',
    'It remembers 19 records.',
    withRecorder(
      class extends Recorder {
        protected override readonly depth = 19;
      },
    ),
  ],
  'one-slot': [
    'TIS-07',
    'Each backup also overwrites the one before.',
    withRecorder(
      class extends Recorder {
        override backUp(): void {
          const count = this.card.readUInt32BE();
          if (count > 0) this.card.fill(0, backupAt(count - 1), backupAt(count - 1) + 100);
          super.backUp();
        }
      },
    ),
  ],
  'volatile-card': [
    'TIS-07',
    'The card is wiped at power-up.',
    (Reference) =>
      class extends Reference {
        protected override powerUp(): void {
          this.card.fill(0);
          super.powerUp();
        }
      },
  ],
  'late-detector': [
    'TIS-09',
    'The fault detector waits half as long again.',
    withRing(({ holdMs }) => ({ holdMs: 1.5 * holdMs })),
  ],
  'early-detector': ['TIS-09', 'It waits half its time.', withRing(({ holdMs }) => ({ holdMs: holdMs / 2 }))],
  'no-latch': [
    'TIS-09',
    'A forced bypass ends when the transmitter comes free.',
    withPart({
      BypassModule: class extends BypassModule {
        override jam(isOn: boolean): void {
          super.jam(isOn);
          this.isForced = false;
        }
      },
    }),
  ],
  'open-when-off': [
    'TIS-09',
    'Without power it breaks the ring.',
    (Reference) =>
      class extends Reference {
        protected override receive(loop: Loop, bytes: Buffer): void {
          if (this.pins.isOnline) super.receive(loop, bytes);
        }
      },
  ],
  'deaf-on-b': [
    'TIS-11',
    'It passes on what comes on loop b, but does not read it.',
    (Reference) =>
      class extends Reference {
        protected override hear(loop: Loop, frame: RingFrame): void {
          if (loop === 'a') super.hear(loop, frame);
        }
      },
  ],
  'mute-on-b': [
    'TIS-11',
    'Its own frames go out on loop a alone.',
    (Reference) =>
      class extends Reference {
        protected override transmit(frame: RingFrame): void {
          this.sendOn('a', encodeFrame(frame));
        }
      },
  ],
  'no-heartbeats': [
    'TIS-13',
    'The processor notices a dead board, but not a hung one.',
    withPart({
      ProcessorBoard: class extends ProcessorBoard {
        protected override readonly hungMs = 1e9;
      },
    }),
  ],
  'stale-status': [
    'TIS-13',
    'The communication board goes on sending the status of a hung processor.',
    withPart({
      CommunicationBoard: class extends CommunicationBoard {
        protected override readonly hungMs = 1e9;
      },
    }),
  ],
  'last-good-data': [
    'TIS-13',
    'After a bus error the processor uses what it last read.',
    withPart({
      ProcessorBoard: class extends ProcessorBoard {
        private readonly kept = new Map<number, Buffer | undefined>();
        protected override fetch(board: string, address: number, length: number): Buffer | undefined {
          const bytes = super.fetch(board, address, length);
          if (bytes || this.rack.pins.get(board) !== 'dead') this.kept.set(address, bytes);
          return this.kept.get(address);
        }
      },
    }),
  ],
};

const ofMpu: Defects = {
  'short-status': [
    'TIS-02',
    "It keeps only the first 16 bytes of a car's status.",
    withMaster(
      class extends Master {
        protected override take(number: number, status?: Buffer): void {
          super.take(number, status && Buffer.from(status).fill(0, 16));
        }
      },
    ),
  ],
  'shares-on-a': [
    'TIS-11',
    'Its shares go out on loop a alone.',
    (Reference) =>
      class extends Reference {
        protected override transmit(frame: RingFrame): void {
          if (frame.type === 'share') this.sendOn('a', encodeFrame(frame));
          else super.transmit(frame);
        }
      },
  ],
  'sixteen-cars': [
    'TIS-01',
    'It polls no more than 16 cars.',
    withMaster(
      class extends Master {
        protected override polled(): number[] {
          return super.polled().slice(0, 16);
        }
      },
    ),
  ],
  'long-cycle': [
    'TIS-02',
    'Its cycle is 5 % too long.',
    withRing(({ cycleMs }) => ({ cycleMs: 1.05 * cycleMs })),
  ],
  'two-tries': ['TIS-03', 'It gives a car up after two tries.', withRing(() => ({ tries: 2 }))],
  'four-tries': ['TIS-03', 'It tries four times.', withRing(() => ({ tries: 4 }))],
  'no-rest': [
    'TIS-03',
    'It tries again at the time-out, with no rest.',
    withPoller(
      class extends Poller {
        protected override get restMs(): number {
          return 0;
        }
      },
    ),
  ],
  'any-serial': [
    'TIS-03',
    'It takes a response to an earlier command.',
    withPoller(
      class extends Poller {
        protected override isAnswer(frame: RingFrame): boolean {
          return super.isAnswer({ ...frame, serial: this.awaited!.serial });
        }
      },
    ),
  ],
  'pages-first': [
    'TIS-06',
    'The alarms wait while the driver turns pages.',
    withPart({
      ProcessorBoard: class extends ProcessorBoard {
        private page = 0;
        protected override alarms(): Values {
          const isBusy = this.page !== this.rack.pins.amount('page');
          this.page = this.rack.pins.amount('page');
          return isBusy ? {} : super.alarms();
        }
      },
    }),
  ],
  'own-share-only': [
    'TIS-08',
    'It shares only the end cars.',
    withMaster(
      class extends Master {
        protected override shared(): number[] {
          return [1, this.figures.cars];
        }
      },
    ),
  ],
  'slow-takeover': [
    'TIS-08',
    'It takes over 100 ms late.',
    withRing(({ takeoverMs }) => ({ takeoverMs: takeoverMs + 100 })),
  ],
  'never-yields': [
    'TIS-08',
    'As master in the tail car, it does not give way.',
    withStation(
      class extends Station {
        protected override hearMaster(frame: RingFrame): void {
          if (!this.master) super.hearMaster(frame);
        }
      },
    ),
  ],
  'dead-end': [
    'TIS-10',
    'The module of a silent master goes on ending the ring.',
    withPart({
      BypassModule: class extends BypassModule {
        protected override readonly idleMs = 1e9;
      },
    }),
  ],
  'slow-after-retry': [
    'TIS-12',
    'After a car has needed another try, it pauses for 10 ms.',
    withMaster(
      class extends Master {
        private startMs = 0;
        protected override pollEach(cars: number[]): void {
          const tookMs = this.timers.now() - this.startMs;
          const pauseMs = tookMs > 2 * this.figures.retryMs && tookMs < 100 ? 10 : 0;
          this.startMs = this.timers.now() + pauseMs;
          this.timers.at(this.startMs, () => super.pollEach(cars));
        }
      },
    ),
  ],
};

const ofTpu: Defects = {
  'head-car-only': [
    'TIS-08',
    'It sends every response to car 1.',
    withStation(
      class extends Station {
        protected override answer(command: RingFrame): void {
          super.answer({ ...command, from: 1 });
        }
      },
    ),
  ],
  'trailer-polls': [
    'TIS-05',
    'In a trailer it polls a brake and a propulsion that are not there.',
    withPart({
      SerialBoard: class extends SerialBoard {
        protected override subsystems(): readonly string[] {
          return this.rack.outline.subsystems;
        }
      },
    }),
  ],
};

const applied = (Reference: typeof Mpu, defects: Defects): Record<string, Defect> =>
  Object.fromEntries(
    Object.entries(defects).map(([name, [requirement, description, change]]) => [
      name,
      { requirement, description, device: change(Reference) },
    ]),
  );

export const mpuDefects = applied(Mpu, { ...ofEither, ...ofMpu, ...rareOfMpu });

export const tpuDefects = applied(Tpu, { ...ofEither, ...ofTpu, ...rareOfTpu });
