// The unit's station on the ring. It keeps the table of the whole train's status.
import { TimerScope } from 'safeside';
import { BODY_BYTES, type RingFrame } from '../layouts.js';
import type { BypassModule } from '../ring/bypass-module.js';
import { MOST_CARS, type RingFigures } from '../ring/figures.js';
import type { Car } from '../ring/master.js';
import { Station } from '../ring/station.js';
import { Board, type Rack } from './board.js';
import { MAP } from './outline.js';

export interface RingPort {
  figures: RingFigures;
  module: BypassModule;
  transmit: (frame: RingFrame) => void;
}

export class CommunicationBoard extends Board implements Car {
  protected readonly Station: typeof Station = Station;
  private running: { station: Station; timers: TimerScope } | undefined;
  private readonly learntMs = new Map<number, number>();
  private orderedMs = -Infinity;

  constructor(
    rack: Rack,
    name: string,
    protected readonly port: RingPort,
  ) {
    super(rack, name);
  }

  get number(): number {
    return this.rack.place.car;
  }

  /** The board has failed, or been mended. */
  reconsider(): void {
    this.running?.timers.end();
    this.running = undefined;
    if (!this.isWorking || !this.isPlaceRight()) return;
    // The processor may have hung while this board was down.
    this.distrust('processor-board');
    const timers = new TimerScope(this.rack.timers);
    const { figures, module, transmit } = this.port;
    this.running = { station: new this.Station(timers, figures, this, module, transmit), timers };
    if (this.rack.outline.isEnd) this.running.station.standBy();
  }

  hear(frame: RingFrame): void {
    this.running?.station.hear(frame);
  }

  status(): Buffer | undefined {
    const status = this.fetch('processor-board', MAP.status, BODY_BYTES);
    return status?.[0] === this.number ? status : undefined;
  }

  order(): number {
    return this.fetch('processor-board', MAP.driversOrder, 2)?.readUInt16BE() ?? 0;
  }

  obey(order: number): void {
    this.orderedMs = this.rack.timers.now();
    this.rack.memory.writeWord(MAP.order, order);
  }

  learn(status: Buffer): void {
    const car = status[0]!;
    if (car < 1 || car > MOST_CARS) return;
    this.learntMs.set(car, this.rack.timers.now());
    this.rack.memory.write(MAP.car(car), status);
  }

  /** A unit with a wrong coding plug could take another car's number, so it keeps off the ring. */
  protected isPlaceRight(): boolean {
    const { car, cars } = this.rack.place;
    const isEnd = car === 1 || car === cars;
    return cars >= 2 && cars <= MOST_CARS && car >= 1 && car <= cars && isEnd === this.rack.outline.isEnd;
  }

  protected task(): void {
    const { memory, timers } = this.rack;
    const oldestMs = timers.now() - this.port.figures.staleCycles * this.port.figures.cycleMs;
    // The processor's heartbeat must be followed between commands too.
    this.isAlive('processor-board');
    memory.writeWord(MAP.role, Number(this.running?.station.isMaster ?? false));
    if (this.orderedMs < oldestMs) memory.writeWord(MAP.order, 0);
    for (const [car, atMs] of this.learntMs)
      if (atMs < oldestMs) memory.write(MAP.car(car), Buffer.alloc(BODY_BYTES));
  }
}
