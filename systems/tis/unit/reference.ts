// The reference unit of docs/interfaces/tis.md: a rack of boards, a memory card and a bypass module.
import { after, every, PoweredDevice, type DeviceContext, type Socket, type Timer } from 'safeside';
import { codecOf, decodeFrame, encodeFrame, FRAME_BYTES, type RingFrame } from '../layouts.js';
import { BypassModule } from '../ring/bypass-module.js';
import { figuresOf, LOOPS, type Loop, type RingFigures } from '../ring/figures.js';
import type { Rack } from './board.js';
import { CommunicationBoard } from './communication-board.js';
import { GlobalMemory, unlessBusError } from './global-memory.js';
import { InputBoard } from './input-board.js';
import { readCard } from './memory-card.js';
import { boardsOf, CARD_BYTES, inputBoardsOf, MPU, TASK_MS, TPU, type Outline } from './outline.js';
import { ProcessorBoard } from './processor-board.js';
import { SerialBoard } from './serial-board.js';

export const PARTS = {
  BypassModule,
  GlobalMemory,
  InputBoard,
  SerialBoard,
  CommunicationBoard,
  ProcessorBoard,
};

/** What a stuck transmitter sends. */
const BABBLE = Buffer.alloc(FRAME_BYTES, 0x55);

export class Mpu extends PoweredDevice {
  protected override readonly scanMs = TASK_MS;
  protected readonly parts: typeof PARTS = PARTS;
  protected readonly outline: Outline = MPU;
  protected readonly card = Buffer.alloc(CARD_BYTES);
  /** The train feeds it, so it outlasts the unit's own power. */
  protected module!: BypassModule;
  private readonly sockets = new Map<string, Socket>();
  private boards:
    | { rack: Rack; serial: SerialBoard; communication: CommunicationBoard; processor: ProcessorBoard }
    | undefined;
  private jamming: Timer[] = [];

  constructor(context: DeviceContext) {
    super(context);
    this.pins.onPlug((socket) => {
      const { pin } = socket.settings as { pin: string };
      const loop = LOOPS.find((one) => pin === `loop-${one}-frames`);
      this.sockets.set(loop ?? 'service', socket);
      socket.onFrame = (bytes) => (loop ? this.receive(loop, bytes) : this.serve(bytes));
    });
    this.pins.onHeard((values) => {
      this.boards?.serial.hear(values);
      this.boards?.processor.hear(values);
    });
  }

  override start(): void {
    this.module = new this.parts.BypassModule(this.context.timers, this.figures(0).holdMs);
    super.start();
  }

  protected figures(cars: number): RingFigures {
    return figuresOf((name, unit) => this.context.parameter(name, unit), cars);
  }

  protected powerUp(): void {
    const { outline, parts, pins, timers, module } = this;
    const place = {
      car: pins.amount('car'),
      cars: pins.amount('cars'),
      isMotor: !outline.isEnd && pins.is('motor'),
    };
    const memory = new parts.GlobalMemory(boardsOf(outline), (board) => pins.get(board) === 'dead');
    const rack = { outline, place, timers, pins, memory };
    const port = {
      figures: this.figures(place.cars),
      module,
      transmit: (frame: RingFrame) => this.transmit(frame),
    };
    const inputs = inputBoardsOf(outline).map((name) => new parts.InputBoard(rack, name));
    const serial = new parts.SerialBoard(rack, 'serial-board');
    const processor = new parts.ProcessorBoard(rack, 'processor-board', this.card);
    const communication = new parts.CommunicationBoard(rack, 'communication-board', port);
    this.boards = { rack, serial, communication, processor };
    module.reset();
    for (const board of [...inputs, serial, processor, communication]) board.start();
    communication.reconsider();
  }

  protected powerDown(): void {
    this.boards = undefined;
    this.module.jam(false);
  }

  /** The boards keep their own periods. */
  protected scan(): void {}

  protected onChange(name: string): void {
    if (name === 'communication-board') this.boards?.communication.reconsider();
    if (name === 'jam') this.jam(this.pins.is('jam'));
  }

  protected receive(loop: Loop, bytes: Buffer): void {
    if (this.module.passes) this.sendOn(loop, bytes);
    const frame = decodeFrame(bytes);
    if (frame) this.hear(loop, frame);
  }

  protected hear(_: Loop, frame: RingFrame): void {
    this.boards?.communication.hear(frame);
  }

  protected transmit(frame: RingFrame): void {
    const bytes = encodeFrame(frame);
    for (const loop of LOOPS) this.sendOn(loop, bytes);
  }

  protected sendOn(loop: Loop, bytes: Buffer): void {
    this.sockets.get(loop)?.send(bytes);
  }

  /** What the fixture does to the transmitter. */
  private jam(isOn: boolean): void {
    const { module, timers } = this;
    for (const timer of this.jamming.splice(0)) timer.cancel();
    module.jam(isOn);
    if (!isOn) return;
    const lengthMs = this.pins.amount('jam-time');
    this.jamming.push(
      every(timers, 2, () => module.isBabbling && LOOPS.forEach((loop) => this.sendOn(loop, BABBLE))),
      ...(lengthMs > 0 ? [after(timers, lengthMs, () => this.jam(false))] : []),
    );
  }

  private serve(request: Buffer): void {
    const { raws, flaw } = codecOf('service', 'read').decode(request) ?? {};
    if (!raws || flaw || !this.boards?.processor.isWorking) return;
    const { memory } = this.boards.rack;
    const [address, length] = [Number(raws.address), Number(raws.length)];
    const bytes = unlessBusError(() =>
      raws.space === 0 ? memory.read(address, length) : readCard(this.card, address, length),
    );
    const answer = { serial: raws.serial!, result: bytes ? 0 : 1, data: bytes?.toString('hex') ?? '' };
    this.sockets.get('service')!.send(codecOf('service', 'bytes').encode(answer));
  }
}

/** The same boards, with fewer tasks. */
export class Tpu extends Mpu {
  protected override readonly outline = TPU;
}
