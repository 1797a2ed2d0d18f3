// The rig's end of a unit's service port. It has one request out at a time.
import { after, type Simulation } from 'safeside';
import { codecOf } from '../layouts.js';

const PATIENCE_MS = 500;
export const MOST_BYTES = 200;
/** At 115200 bit/s, with some escapes. */
const BYTE_MS = 0.095;
/** What a request and an answer have besides the data, with their flags. */
const OVERHEAD_BYTES = 23;
/** The port is left to a step for this long after its last read. */
const RESERVED_MS = 25;

/** Somewhere that the service port can read. */
export type Window = [space: 'memory' | 'card', address: number, length: number];

/** The bytes were so at some instant of this interval. */
export interface Read {
  bytes: Buffer | 'a bus error' | 'no answer';
  fromMs: number;
  toMs: number;
  /** When the answer had surely not come. */
  sinceMs: number;
}

export interface Exchange extends Read {
  window: Window;
  /** The least time that the unit took, beside that of the bytes on the wire. */
  lateMs: number;
}

export class ServicePort {
  onExchange: (exchange: Exchange) => void = () => {};
  /** Hears of a frame that is no answer to a sound request. */
  onStray: (span: { fromMs: number; toMs: number }, seen: string) => void = () => {};
  /** The longest that the unit has taken over a read. */
  slowestMs = 0;
  private readonly send: (frame: Buffer) => void;
  private asked: { end: (bytes: Read['bytes'], sinceMs: number) => void } | undefined;
  private serial = 0;
  /** The serial number of a request that was given up, whose answer may still come. */
  private abandoned: number | undefined;
  private freeMs = 0;

  /** `quickMs` is how long a read that no step waits for may hold the port. */
  constructor(
    private readonly simulation: Simulation,
    private readonly link: { name: string; latencyMs?: number },
    private readonly quickMs: number,
  ) {
    this.send = simulation.port(link.name, (frame, sinceMs) => this.hear(frame, sinceMs));
  }

  get isIdle(): boolean {
    return !this.asked && this.simulation.timers.now() >= this.freeMs;
  }

  /** For a step. A long window is read from its end, since a unit writes that last. */
  async read(...[space, address, length]: Window): Promise<Read> {
    const parts: Read[] = [];
    for (let end = length; end > 0; end -= MOST_BYTES) {
      const size = Math.min(MOST_BYTES, end);
      const part = await this.exchange([space, address + end - size, size]);
      if (typeof part.bytes === 'string') return part;
      if (part.bytes.length !== size) return { ...part, bytes: 'no answer' };
      parts.unshift(part);
    }
    const bytes = Buffer.concat(parts.map((part) => part.bytes as Buffer));
    return { ...parts[0]!, bytes, fromMs: parts.at(-1)!.fromMs };
  }

  /** One request, for a step. `spoil` changes its frame, which then deserves no answer. */
  async exchange(window: Window, spoil?: (frame: Buffer) => Buffer): Promise<Read> {
    const { simulation } = this;
    let read: Read | undefined;
    this.freeMs = Infinity;
    if (this.asked) await simulation.until(() => !this.asked, Infinity);
    this.ask(window, (exchange) => (read = exchange), Math.max(PATIENCE_MS, this.quickMs), spoil);
    await simulation.until(() => read, Infinity);
    const nowMs = simulation.timers.now();
    this.freeMs = nowMs + RESERVED_MS;
    // A dry run has no answer.
    return read ?? { bytes: 'no answer', fromMs: nowMs, toMs: nowMs, sinceMs: nowMs };
  }

  ask(
    window: Window,
    done?: (exchange: Exchange) => void,
    patienceMs = this.quickMs,
    spoil?: (frame: Buffer) => Buffer,
  ): void {
    const [{ timers }, [space, address, length]] = [this.simulation, window];
    const [fromMs, wireMs] = [timers.now(), (length + OVERHEAD_BYTES) * BYTE_MS + (this.link.latencyMs ?? 0)];
    const end = (bytes: Read['bytes'], sinceMs: number): void => {
      timer.cancel();
      const exchange = {
        window,
        bytes,
        fromMs,
        toMs: timers.now(),
        sinceMs,
        lateMs: sinceMs - fromMs - wireMs,
      };
      if (bytes === 'no answer') this.abandoned = this.serial;
      else this.slowestMs = Math.max(this.slowestMs, exchange.lateMs);
      this.asked = undefined;
      if (!spoil) this.onExchange(exchange);
      done?.(exchange);
    };
    const timer = after(timers, patienceMs + wireMs, () => end('no answer', timers.now()));
    [this.asked, this.serial] = [{ end }, (this.serial + 1) % 256];
    const request = codecOf('service', 'read').encode({
      serial: this.serial,
      space: Number(space === 'card'),
      address,
      length,
    });
    this.send(spoil?.(request) ?? request);
  }

  private hear(frame: Buffer, sinceMs: number): void {
    const { raws, flaw } = codecOf('service', 'bytes').decode(frame) ?? {};
    const stray = (seen: string): void =>
      this.onStray({ fromMs: sinceMs, toMs: this.simulation.timers.now() }, seen);
    if (!raws || flaw) return stray('an unsound frame');
    if (!this.asked || raws.serial !== this.serial)
      return void (
        raws.serial === this.abandoned || stray(`an answer with the serial number ${raws.serial}`)
      );
    if (raws.result !== 0 && (raws.result !== 1 || raws.data !== ''))
      stray('a wrong result, or data after a bus error');
    this.asked.end(raws.result === 0 ? Buffer.from(String(raws.data), 'hex') : 'a bus error', sinceMs);
  }
}
