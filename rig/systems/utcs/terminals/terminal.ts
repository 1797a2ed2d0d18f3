import type { Timers } from '../../../core/clock.js';
import { Correspondent } from '../correspondent.js';
import type { Stamped } from '../datagrams.js';
import type { Attachment, Network } from '../network.js';

/** Something in the terminal layer, which the rig plays. It acts only on what is fresh. */
export abstract class Terminal implements Attachment {
  extraMs = 0;
  isCorrupt = false;
  sent: Buffer | undefined;
  readonly received: Stamped[] = [];
  hasCoverage?: () => boolean;
  protected readonly centre: Correspondent;
  protected heardMs: number;

  constructor(
    protected readonly timers: Timers,
    network: Network,
  ) {
    this.centre = new Correspondent(timers, (bytes) => network.toCentre(this, bytes));
    this.heardMs = timers.now();
  }

  hear(datagram: Stamped): void {
    if (!this.centre.takes(datagram)) return;
    this.heardMs = this.timers.now();
    this.obey(datagram);
  }

  /** Ends whatever a step has done to it. */
  mend(): void {
    [this.extraMs, this.isCorrupt] = [0, false];
  }

  /** Called ten times a second. */
  abstract tick(): void;

  protected abstract obey(datagram: Stamped): void;
}
