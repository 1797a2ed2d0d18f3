// Something in the terminal layer, which the rig plays. It acts only on what is fresh.
import type { Timers } from 'safeside';
import { Correspondent } from '../correspondent.js';
import { decode, encode, type Stamped } from '../datagrams.js';
import type { Attachment, Network } from '../network.js';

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
  ) {
    this.centre = new Correspondent(timers, (bytes) => network.toCentre(this, this.misstamped(bytes)));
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
