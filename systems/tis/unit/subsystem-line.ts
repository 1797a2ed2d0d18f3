// Polls one subsystem, and keeps its latest answer in global memory for as long as it is fresh.
import type { Values } from 'safeside';
import { INVALID, type Reading } from '../layouts.js';
import type { Rack } from './board.js';

export const READING_BYTES = 6;

/** Memory that nothing has been written to holds no valid reading. */
export function readingOf(bytes: Buffer | undefined): Reading {
  return bytes?.[0] === 1 ? { state: 'valid', code: bytes[1]!, data: bytes.readUInt32BE(2) } : INVALID;
}

export class SubsystemLine {
  protected readonly mostMisses: number = 3;
  private unanswered = 0;

  constructor(
    private readonly rack: Rack,
    readonly name: string,
    private readonly address: number,
  ) {}

  /** `content` is by the unit's signals. */
  poll(content: Values): void {
    const { pins } = this.rack;
    if (this.unanswered++ >= this.mostMisses) this.forget();
    pins.set({ ...content, [`${this.name}-polls`]: pins.amount(`${this.name}-polls`) + 1 });
  }

  forget(): void {
    this.rack.memory.write(this.address, Buffer.alloc(READING_BYTES));
  }

  hear(values: Values): void {
    const code = values[`${this.name}-code`];
    if (code === undefined) return;
    this.unanswered = 0;
    const bytes = Buffer.from([1, Number(code), 0, 0, 0, 0]);
    bytes.writeUInt32BE(Number(values[`${this.name}-data`] ?? 0), 2);
    this.rack.memory.write(this.address, bytes);
  }
}
