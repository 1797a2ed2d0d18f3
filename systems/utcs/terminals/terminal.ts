// Something in the terminal layer, which the rig plays. It acts only on what is fresh.
import type { Timers } from 'safeside';
import { Correspondent } from '../correspondent.js';
import { decode, encode, type Stamped } from '../datagrams.js';
import type { Attachment, Network } from '../network.js';

/** What the terminals' clocks show when the line is set up. They differ, and each soon carries into a higher byte. */
const EPOCHS_MS = [2 ** 32 - 9000, 2 ** 16 - 8000, 2 ** 40 - 7000, 2 ** 32 - 6000, 2 ** 31 - 10_000];

export abstract class Terminal implements Attachment {
  extraMs = 0;
  isCorrupt = false;
  /** Added to the echo of what it sends. */
  aheadMs = 0;
  sent: Buffer | undefined;
  readonly received: Stamped[] = [];
  hasCoverage?: () => boolean;
  protected readonly centre: Correspondent;
  protected heardMs: number;

  constructor(
    protected readonly timers: Timers,
    network: Network,
    /** Chooses its clock. */
    number: number,
  ) {
    const aheadMs = EPOCHS_MS[number % EPOCHS_MS.length]! - network.startMs;
    const clock = { now: () => timers.now() + aheadMs };
    this.centre = new Correspondent(clock, (bytes) => network.toCentre(this, this.misstamped(bytes)));
    this.heardMs = timers.now();
  }

  hear(datagram: Stamped): void {
    if (!this.centre.takes(datagram)) return;
    this.heardMs = this.timers.now();
    this.obey(datagram);
  }

  /** Ends whatever a step has done to it. */
  mend(): void {
    [this.extraMs, this.aheadMs, this.isCorrupt] = [0, 0, false];
  }

  /** Called ten times a second. */
  abstract tick(): void;

  protected abstract obey(datagram: Stamped): void;

  private misstamped(bytes: Buffer): Buffer {
    if (this.aheadMs === 0) return bytes;
    const datagram = decode(bytes) as Stamped;
    return encode({ ...datagram, echo: datagram.echo + this.aheadMs });
  }
}
