// The rig's end of a unit's service port.
import type { Simulation } from 'safeside';
import { codecOf } from '../layouts.js';

const PATIENCE_MS = 500;
const MOST_BYTES = 200;

export type Space = 'memory' | 'card';

/** The bytes were so at some instant of this interval. */
export interface Read {
  bytes: Buffer | 'a bus error' | 'no answer';
  fromMs: number;
  toMs: number;
  /** When the answer had surely not come. */
  sinceMs: number;
}

export class ServicePort {
  private readonly send: (frame: Buffer) => void;
  private answer: Read['bytes'] | undefined;
  private serial = 0;
  /** When the latest answer had surely not come. */
  private unansweredMs = 0;

  constructor(
    private readonly simulation: Simulation,
    link: string,
  ) {
    this.send = simulation.port(link, (frame, sinceMs) => {
      const { raws, flaw } = codecOf('service', 'bytes').decode(frame) ?? {};
      if (flaw || raws?.serial !== this.serial) return;
      this.unansweredMs = sinceMs;
      this.answer ??= raws.result === 0 ? Buffer.from(String(raws.data), 'hex') : 'a bus error';
    });
  }

  async read(space: Space, address: number, length: number): Promise<Read> {
    const { timers } = this.simulation;
    const [fromMs, parts] = [timers.now(), [] as Buffer[]];
    const ended = (bytes: Read['bytes']): Read => ({
      bytes,
      fromMs,
      toMs: timers.now(),
      sinceMs: Math.max(fromMs, this.unansweredMs),
    });
    for (let offset = 0; offset < length; offset += MOST_BYTES) {
      const size = Math.min(MOST_BYTES, length - offset);
      const part = await this.ask(space, address + offset, size);
      if (typeof part === 'string' || part.length !== size)
        return ended(typeof part === 'string' ? part : 'no answer');
      parts.push(part);
    }
    return ended(Buffer.concat(parts));
  }

  private async ask(space: Space, address: number, length: number): Promise<Read['bytes']> {
    [this.answer, this.serial] = [undefined, (this.serial + 1) % 256];
    this.send(
      codecOf('service', 'read').encode({
        serial: this.serial,
        space: Number(space === 'card'),
        address,
        length,
      }),
    );
    await this.simulation.until(() => this.answer, PATIENCE_MS);
    return this.answer ?? 'no answer';
  }
}
