// Tells the rig, from a device's counter, whether a frame is new.

/** A device that has restarted counts from here at the latest, even if its first frames were lost. */
export const LAST_START = 2;

/** Only a frame that is `stale` or `doubtful` says nothing about the present. The latter may be the first after a restart. */
export type Freshness = 'next' | 'later' | 'restarted' | 'doubtful' | 'stale';

export const isFresh = (freshness: Freshness): boolean => freshness !== 'stale' && freshness !== 'doubtful';

/** A counter may go forward by less than half its range. It may go back only as a restart makes it. */
export class Counter {
  private accepted: number | undefined;
  private previous = 0;
  private mayHaveRestarted = false;
  /** Where it stood at the last restart. A sender that goes round a few old frames stands there each time. */
  private restartedAt: number | undefined;

  /** A cyclic frame proves a restart by the one that follows. One that is sent on change has none to wait for. */
  constructor(
    private readonly modulus: number,
    private readonly isCyclic: boolean,
  ) {}

  /** `wasSilent` says that the device has been silent for long enough to have restarted at any number. */
  judge(value: number, wasSilent = false): Freshness {
    const freshness = this.freshnessOf(value, wasSilent);
    if (freshness === 'restarted') this.restartedAt = this.accepted;
    if (isFresh(freshness)) this.accepted = value;
    [this.previous, this.mayHaveRestarted] = [value, freshness === 'doubtful'];
    return freshness;
  }

  private freshnessOf(value: number, wasSilent: boolean): Freshness {
    const { accepted, previous, modulus } = this;
    if (accepted === undefined) return 'next';
    const stepFrom = (other: number): number => (value - other + modulus) % modulus;
    const follows = (other: number): boolean =>
      stepFrom(other) === 1 || (stepFrom(other) > 0 && stepFrom(other) < modulus / 2);
    if (follows(accepted) && follows(previous)) return stepFrom(accepted) === 1 ? 'next' : 'later';
    if (value === accepted) return 'stale';
    if (this.mayHaveRestarted && follows(previous)) return 'restarted';
    if (wasSilent) return 'doubtful';
    if (value > LAST_START || accepted === this.restartedAt) return 'stale';
    return this.isCyclic ? 'doubtful' : 'restarted';
  }
}
