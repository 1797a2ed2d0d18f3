// The redundancy layer of one connection: it takes the first copy of each datagram, and waits a little for one
// that was overtaken.
import { after, type Timer, type Timers } from '../../core/time/clock.js';
import { ahead, unwrap, wrap } from './pdu.js';
import type { RastaSettings } from './settings.js';

export class Redundancy {
  protected next = 0;
  private sent = 0;
  private isFresh = true;
  private isEnded = false;
  private readonly deferred = new Map<number, { safetyPdu: Buffer; timer: Timer }>();

  constructor(
    protected readonly settings: RastaSettings,
    private readonly timers: Timers,
    protected readonly deliver: (safetyPdu: Buffer) => void,
  ) {}

  /** Gives the datagram for every channel. */
  wrap(safetyPdu: Buffer): Buffer {
    const datagram = this.draft(safetyPdu);
    [this.isFresh, this.sent] = [false, (this.sent + 1) >>> 0];
    return datagram;
  }

  /** The same, without using up its number. */
  draft(safetyPdu: Buffer): Buffer {
    return wrap(this.sent, safetyPdu, this.settings);
  }

  receive(datagram: Buffer): void {
    const read = unwrap(datagram, this.settings);
    if (!read || !this.isSound(read) || (this.isFresh && read.number !== 0)) return;
    const { number, safetyPdu } = read;
    const { deferSlots, deferMs } = this.settings;
    this.isFresh = false;
    if (number === this.next) return this.deliverFrom(safetyPdu);
    // One that is behind looks very far ahead.
    if (
      ahead(number, this.next) > 10 * deferSlots ||
      this.deferred.has(number) ||
      this.deferred.size >= deferSlots
    )
      return;
    this.deferred.set(number, {
      safetyPdu,
      timer: after(this.timers, deferMs, () => this.stopWaitingFor(number)),
    });
  }

  end(): void {
    this.isEnded = true;
    for (const { timer } of this.deferred.values()) timer.cancel();
  }

  protected isSound({ isIntact }: { isIntact: boolean }): boolean {
    return isIntact;
  }

  private deliverFrom(first: Buffer | undefined): void {
    for (
      let safetyPdu = first;
      safetyPdu && !this.isEnded;
      safetyPdu = this.deferred.get(this.next)?.safetyPdu
    ) {
      this.deferred.get(this.next)?.timer.cancel();
      this.deferred.delete(this.next);
      this.next = (this.next + 1) >>> 0;
      this.deliver(safetyPdu);
    }
  }

  /** The safety layer repairs the gaps. */
  private stopWaitingFor(number: number): void {
    while (this.deferred.has(number) && !this.isEnded) {
      const [lowest] = [...this.deferred.keys()].sort((a, b) => ahead(a, this.next) - ahead(b, this.next));
      this.next = lowest!;
      this.deliverFrom(this.deferred.get(this.next)!.safetyPdu);
    }
  }
}
