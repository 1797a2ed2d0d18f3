// The memory that a unit's boards share.
import { BASES, BOARD_BYTES } from './outline.js';

/** No board has answered an access. */
export class BusError extends Error {}

/** The VMEbus address space. Each board lends a part of its own memory, which goes with it when it dies. */
export class GlobalMemory {
  private readonly parts: { board: string; base: number; bytes: Buffer }[];

  constructor(
    boards: readonly string[],
    protected readonly isDead: (board: string) => boolean,
  ) {
    this.parts = boards.map((board) => ({ board, base: BASES[board]!, bytes: Buffer.alloc(BOARD_BYTES) }));
  }

  read(address: number, length: number): Buffer {
    return Buffer.from(this.reach(address, length));
  }

  write(address: number, bytes: Buffer): void {
    bytes.copy(this.reach(address, bytes.length));
  }

  readWord(address: number): number {
    return this.reach(address, 2).readUInt16BE();
  }

  writeWord(address: number, word: number): void {
    this.reach(address, 2).writeUInt16BE(word % 0x10000);
  }

  protected reach(address: number, length: number): Buffer {
    const part = this.parts.find(({ base }) => address >= base && address + length <= base + BOARD_BYTES);
    if (!part || this.isDead(part.board)) throw new BusError();
    return part.bytes.subarray(address - part.base, address - part.base + length);
  }
}

/** Undefined after a bus error. */
export function unlessBusError<T>(access: () => T): T | undefined {
  try {
    return access();
  } catch (error) {
    if (error instanceof BusError) return undefined;
    throw error;
  }
}
