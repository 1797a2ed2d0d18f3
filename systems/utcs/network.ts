// The network layer, between the centre's two ports and the terminals.
import { after, flipBit, type Random, type Timers } from 'safeside';
import { decode, NETWORKS, type NetworkName, type Stamped } from './datagrams.js';

const REMEMBERED = 20;
/** A cellphone's datagram usually takes from the first to the second. One in ten takes up to the third. */
const CELLPHONE_MS = [200, 1500, 60_000] as const;
const LATE_MS = [2000, 20_000] as const;

/** The shares of all datagrams that are lost, late, and sent again later. */
export type Mishaps = Record<'lost' | 'late' | 'replayed', number>;

export const NO_MISHAPS: Mishaps = { lost: 0, late: 0, replayed: 0 };

/** One terminal's place on the network. */
export interface Attachment {
  hear(datagram: Stamped): void;
  /** For a cellphone. Others are on both dedicated networks. */
  hasCoverage?: () => boolean;
  /** Added to what it sends. Infinity is silence, both ways. */
  extraMs: number;
  /** What it sends has a wrong CRC. */
  isCorrupt: boolean;
  /** Its latest datagram, and the centre's latest few to it. */
  sent: Buffer | undefined;
  received: Stamped[];
}

export class Network {
  readonly startMs: number;
  mishaps = NO_MISHAPS;
  /** Gives whether it has taken a datagram to the centre off the network. */
  spoiler: ((datagram: Stamped) => boolean) | undefined;
  readonly counts = { ...NO_MISHAPS };

  constructor(
    private readonly timers: Timers,
    private readonly random: Random,
    /** The dedicated network's bound. */
    private readonly longestMs: number,
    private readonly toPort: (network: NetworkName, bytes: Buffer) => void,
  ) {
    this.startMs = timers.now();
  }

  toCentre(from: Attachment, bytes: Buffer): void {
    if (from.extraMs === Infinity) return;
    from.sent = bytes;
    if (this.spoiler?.(decode(bytes) as Stamped)) return;
    const carried = from.isCorrupt ? flipBit(bytes, this.random, bytes.length - 4) : bytes;
    this.carry(from, from.extraMs, (network) => this.toPort(network, carried), NETWORKS);
  }

  fromCentre(network: NetworkName, to: Attachment, datagram: Stamped): void {
    if (to.extraMs === Infinity) return;
    if (to.received.at(-1)?.sent !== datagram.sent && to.received.push(datagram) > REMEMBERED)
      to.received.shift();
    this.carry(to, 0, () => to.hear(datagram), [network]);
  }

  /** Past every fault, as someone on the network could. */
  inject(bytes: Buffer, networks: readonly NetworkName[] = NETWORKS): void {
    for (const network of networks) this.toPort(network, bytes);
  }

  /** A mishap meets all the copies that are sent together. */
  private carry(
    end: Attachment,
    extraMs: number,
    arrive: (network: NetworkName) => void,
    networks: readonly NetworkName[],
  ): void {
    if (end.hasCoverage?.() === false || this.happens('lost')) return;
    const delaysMs = [extraMs + (this.happens('late') ? this.draw(...LATE_MS) : 0)];
    if (this.happens('replayed')) delaysMs.push(extraMs + this.draw(...LATE_MS));
    for (const network of networks.filter((name) => name === 'a' || !end.hasCoverage))
      for (const delayMs of delaysMs)
        after(
          this.timers,
          delayMs + this.transitMs(end),
          () => end.hasCoverage?.() === false || arrive(network),
        );
  }

  private transitMs({ hasCoverage }: Attachment): number {
    if (!hasCoverage) return this.draw(0, this.longestMs);
    return this.random() < 0.9
      ? this.draw(CELLPHONE_MS[0], CELLPHONE_MS[1])
      : this.draw(CELLPHONE_MS[1], CELLPHONE_MS[2]);
  }

  private happens(mishap: keyof Mishaps): boolean {
    const isSo = this.mishaps[mishap] > 0 && this.random() < this.mishaps[mishap];
    this.counts[mishap] += Number(isSo);
    return isSo;
  }

  private draw(lowMs: number, highMs: number): number {
    return lowMs + this.random() * (highMs - lowMs);
  }
}
