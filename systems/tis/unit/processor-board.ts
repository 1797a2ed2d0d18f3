// Makes the car's status from the other boards' data, records it, and in an end car keeps the driver's panel.
import type { Values } from 'safeside';
import { packBits, unpackBits } from 'safeside/protocols';
import {
  BODY_BYTES,
  carsOf,
  isFailed,
  DETAIL_BYTES,
  encodeStatus,
  maskOf,
  type Reading,
  type Status,
} from '../layouts.js';
import { MOST_CARS } from '../ring/figures.js';
import { Board, type Rack } from './board.js';
import { Recorder } from './memory-card.js';
import { inputBoardsOf, INPUTS_PER_BOARD, MAP, PANEL } from './outline.js';
import { subsystemsOf } from './serial-board.js';
import { READING_BYTES, readingOf, SubsystemLine } from './subsystem-line.js';

/** Until so many periods after power-up, the other boards may have nothing to show. */
const WAKING_PERIODS = 3;
const FAULT_BYTE = 2;

export class ProcessorBoard extends Board {
  protected readonly Recorder: typeof Recorder = Recorder;
  private recorder!: Recorder;
  private readonly panel: SubsystemLine | undefined;
  private periods = 0;
  private faults = new Set<string>();

  constructor(
    rack: Rack,
    name: string,
    protected readonly card: Buffer,
  ) {
    super(rack, name);
    if (rack.outline.isEnd) this.panel = new SubsystemLine(rack, PANEL, MAP.panel);
  }

  override start(): void {
    this.recorder = new this.Recorder(this.card, this.rack.outline.cardBytes);
    super.start();
  }

  hear(values: Values): void {
    if (this.isWorking) this.panel?.hear(values);
  }

  protected task(): void {
    const status = this.gather();
    const faults = this.faultsOf(status);
    if (++this.periods > WAKING_PERIODS) {
      const bytes = encodeStatus({ ...status, hasFault: faults.size > 0 });
      this.rack.memory.write(MAP.status, bytes);
      this.rack.memory.write(MAP.image, this.imageOf(status.inputs));
      this.recorder.write();
      this.recorder.record(bytes);
      if (this.isNew(faults, this.faults)) this.recorder.backUp();
      this.faults = faults;
    }
    if (this.panel) this.show(this.panel);
  }

  protected isNew(faults: ReadonlySet<string>, known: ReadonlySet<string>): boolean {
    return [...faults].some((fault) => !known.has(fault));
  }

  /** Input 1 is the car's fault line. */
  protected faultsOf({ inputs, boards, subsystems }: Omit<Status, 'hasFault'>): Set<string> {
    return new Set([
      ...(inputs[0]! & 1 ? ['fault line'] : []),
      ...boards.flatMap((isValid, index) => (isValid ? [] : `board ${index}`)),
      ...subsystems.flatMap(({ state, code }, index) =>
        state === 'invalid' || code !== 0 ? `subsystem ${index} ${code}` : [],
      ),
    ]);
  }

  protected alarms(): Values {
    const cars = carsOf(Math.min(this.rack.place.cars, MOST_CARS));
    const statuses = cars.map((car) => this.statusOf(car));
    return {
      'cars-in-fault': maskOf(cars.filter((car) => statuses[car - 1]![FAULT_BYTE] !== 0)),
      'cars-failed': maskOf(cars.filter((car) => isFailed(statuses[car - 1]!))),
    };
  }

  private gather(): Omit<Status, 'hasFault'> {
    const { outline, place } = this.rack;
    const size = INPUTS_PER_BOARD / 8;
    const samples = inputBoardsOf(outline).map((board) => this.fetch(board, MAP.inputs(board), size));
    return {
      car: place.car,
      kind: outline.isEnd ? 'end' : place.isMotor ? 'motor' : 'trailer',
      boards: samples.map((bytes) => bytes !== undefined),
      inputs: Buffer.concat(samples.map((bytes) => bytes ?? Buffer.alloc(size))),
      subsystems: subsystemsOf(this.rack).map((name, index) => this.reading(name, index)),
    };
  }

  private reading(name: string, index: number): Reading {
    return readingOf(
      name === PANEL
        ? this.rack.memory.read(MAP.panel, READING_BYTES)
        : this.fetch('serial-board', MAP.subsystem(index), READING_BYTES),
    );
  }

  private imageOf(inputs: Buffer): Buffer {
    const levels = unpackBits(inputs);
    return Buffer.concat(
      this.rack.outline.groups.map(([, count, size]) => packBits(levels.splice(0, count), size)),
    );
  }

  private statusOf(car: number): Buffer {
    const { memory, place } = this.rack;
    if (car === place.car) return memory.read(MAP.status, BODY_BYTES);
    const isKnown = car >= 1 && car <= MOST_CARS;
    return (
      (isKnown && this.fetch('communication-board', MAP.car(car), BODY_BYTES)) || Buffer.alloc(BODY_BYTES)
    );
  }

  /** Every poll has the alarms, whatever else the driver has asked to see. */
  private show(panel: SubsystemLine): void {
    const { pins, memory } = this.rack;
    const isHeard = readingOf(memory.read(MAP.panel, READING_BYTES)).state === 'valid';
    const page = isHeard ? pins.amount('page') : 0;
    memory.writeWord(MAP.driversOrder, isHeard ? pins.amount('order') : 0);
    panel.poll({
      ...this.alarms(),
      role: this.fetch('communication-board', MAP.role, 2)?.readUInt16BE() ? 'master' : 'standby',
      'page-shown': page,
      detail: this.statusOf(page).toString('hex', 0, DETAIL_BYTES).toUpperCase(),
    });
  }
}
