// A board that does its task in every period, and shows it by a heartbeat. It knows the others only by their
// memory.
import { every, type Pins, type Timers } from 'safeside';
import { unlessBusError, type GlobalMemory } from './global-memory.js';
import { BASES, TASK_MS, type Outline } from './outline.js';

/** What the boards of one unit share, from one power-up to the next. */
export interface Rack {
  outline: Outline;
  /** As the coding plug had it at power-up. */
  place: { car: number; cars: number; isMotor: boolean };
  timers: Timers;
  pins: Pins;
  memory: GlobalMemory;
}

export abstract class Board {
  protected readonly periodMs: number = TASK_MS;
  /** A heartbeat that has stood for this long is that of a hung board. */
  protected readonly hungMs: number = 250;
  private readonly beats = new Map<string, { count: number; changedMs: number }>();

  constructor(
    protected readonly rack: Rack,
    protected readonly name: string,
  ) {}

  get isWorking(): boolean {
    return this.rack.pins.get(this.name) === 'working';
  }

  start(): void {
    const { memory, timers } = this.rack;
    const base = BASES[this.name]!;
    let isWorking = true;
    every(timers, this.periodMs, () => {
      const wasWorking = isWorking;
      if (!(isWorking = this.isWorking)) return;
      if (!wasWorking) this.resume();
      this.task();
      memory.writeWord(base, memory.readWord(base) + 1);
    });
  }

  protected abstract task(): void;

  /** It has been mended, and what it knew is stale. */
  protected resume(): void {}

  /** From now on another board counts as alive only once its heart has beaten again. */
  protected distrust(board: string): void {
    const count = unlessBusError(() => this.rack.memory.readWord(BASES[board]!)) ?? 0;
    this.beats.set(board, { count, changedMs: -Infinity });
  }

  /** Whether another board answers on the bus, and its heart beats. */
  protected isAlive(board: string): boolean {
    const { memory, timers } = this.rack;
    const count = unlessBusError(() => memory.readWord(BASES[board]!));
    const seen = this.beats.get(board) ?? { count: 0, changedMs: -Infinity };
    if (count === undefined) seen.changedMs = -Infinity;
    else if (count !== seen.count) [seen.count, seen.changedMs] = [count, timers.now()];
    this.beats.set(board, seen);
    return timers.now() - seen.changedMs < this.hungMs;
  }

  /** Another board's data, unless it may be stale. */
  protected fetch(board: string, address: number, length: number): Buffer | undefined {
    return this.isAlive(board) ? this.rack.memory.read(address, length) : undefined;
  }
}
