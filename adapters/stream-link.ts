// A link over a Node stream.
import type { Duplex } from 'node:stream';
import type { Clock } from '../rig/core/time/clock.js';
import type { Link, LinkListener, ModemLines } from '../rig/core/links/link.js';

/** More than this waiting to leave means that the other end has stopped reading. */
export const MAX_UNSENT_BYTES = 1024 * 1024;

/** For each read in turn, a time at which its bytes had surely not arrived. */
export type Arrival = (bytes: Buffer) => number;

/**
 * For bytes that take `turns` of the event loop from the operating system to the `data` event. A read
 * of `fullReadBytes` may have left more behind, which is then as old as it was.
 */
export function arrivalByTurns(clock: Clock, turns: number, fullReadBytes: number): Arrival {
  let backlogSinceMs: number | undefined;
  return (bytes) => {
    const sinceMs = backlogSinceMs ?? clock.quietAtMs(turns);
    backlogSinceMs = bytes.length >= fullReadBytes ? sinceMs : undefined;
    return sinceMs;
  };
}

export interface StreamOptions {
  arrival: Arrival;
  close(): Promise<void>;
}

export class StreamLink implements Link {
  modem: ModemLines | undefined;
  private listener: LinkListener | undefined;
  private closing: Promise<void> | undefined;

  constructor(
    private readonly stream: Duplex,
    private readonly options: StreamOptions,
  ) {
    stream.on('error', (error) => this.lose(error.message));
    stream.on('end', () => this.lose('the other end closed it'));
    stream.on('close', () => this.lose('it was closed'));
  }

  send(bytes: Buffer, onLeft?: () => void): void {
    if (this.closing) return;
    if (this.stream.writableLength > MAX_UNSENT_BYTES) return this.lose('the other end has stopped reading');
    // Without a callback, Node has nothing to do after the write.
    this.stream.write(bytes, onLeft && ((error) => error || onLeft()));
  }

  listen(listener: LinkListener): void {
    this.listener = listener;
    if (this.stream.listenerCount('data') > 0) return;
    this.stream.on('data', (bytes: Buffer) => this.listener?.data(bytes, this.options.arrival(bytes)));
  }

  close(): Promise<void> {
    this.listener = undefined;
    return (this.closing ??= this.options.close());
  }

  lose(cause: string): void {
    const { listener } = this;
    void this.close();
    listener?.lost(cause);
  }
}
