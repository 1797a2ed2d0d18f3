// Keeps a train to a smooth pattern with the service brake.
import { PatternFollower } from '../../supervision/follower.js';
import type { Profile } from '../../supervision/profile.js';
import type { Word } from '../layouts.js';
import type { Moment, Ruling, Supervision } from './supervision.js';

const WARNING_S = 4;
const ON_SIGHT_MPS = 25 / 3.6;

/** Without an authority, the driver may move on sight. */
const ON_SIGHT: Pick<Profile, 'at' | 'stopM'> = {
  stopM: Infinity,
  at: () => ({ speedMps: ON_SIGHT_MPS, triggerMps: ON_SIGHT_MPS, reason: 'no-position', toKmh: undefined }),
};

export abstract class Pattern implements Supervision {
  /** This far above the pattern, the service brake is not trusted to be enough. */
  protected readonly tripMps: number = 20 / 3.6;
  protected profile = ON_SIGHT;
  private readonly follower = new PatternFollower(WARNING_S);

  /** At a stand, `yields` lets the driver give up a pattern that no spot could lift. */
  constructor(private readonly yields = false) {}

  hear(word: Word, moment: Moment): boolean {
    const profile = this.profileOf(word, moment);
    if (profile) this.profile = profile;
    return profile !== undefined;
  }

  supervise({ runM, speedMps, nowMs, vehicle, isPressed }: Moment): Ruling {
    if (this.yields && isPressed && speedMps === 0) this.profile = ON_SIGHT;
    const { follower } = this;
    const { notches, 'service-brake': mps2 } = vehicle;
    follower.follow(this.profile, runM, speedMps, { notches, notchMps2: mps2 / notches }, nowMs);
    const { speedMps: permittedMps, toKmh } = follower.permission;
    const isBeyond = toKmh === 0 && follower.toStopM < 0 && speedMps > 0;
    // A pattern to a restriction ends a few seconds before it, so the train may be inside by then.
    const isNearing =
      speedMps <= follower.permission.triggerMps &&
      speedMps > this.profile.at(runM + speedMps * WARNING_S).triggerMps;
    return {
      permittedMps,
      notch: follower.brake.notch,
      alarm: follower.isApproaching || isNearing,
      trip: isBeyond ? 'overrun' : speedMps > permittedMps + this.tripMps ? 'overspeed' : undefined,
    };
  }

  /** Undefined for a word that makes no sense, or is for another train. */
  protected abstract profileOf(word: Word, moment: Moment): Profile | undefined;
}
