// The ground gives distances from where the train is: to its stopping point, and to speed restrictions.
import { GRAVITY } from 'safeside/line';
import { ComputedProfile, delayS, patternMps2, type Braking } from '../../supervision/patterns.js';
import type { Profile, Target } from '../../supervision/profile.js';
import type { Word } from '../layouts.js';
import type { Vehicle } from '../vehicle.js';
import { Pattern } from './pattern.js';
import type { Moment } from './supervision.js';

/** What the fields of a word's speed restrictions begin with. */
export const RESTRICTIONS = ['slow', 'second'];

export class AuthorityPattern extends Pattern {
  constructor(
    private readonly topKmh: number,
    yields = false,
  ) {
    super(yields);
  }

  protected profileOf(word: Word, { runM, vehicle }: Moment): Profile | undefined {
    const { limit = 0, distance = 0, train = vehicle['train-number'] } = word;
    const braking = this.brakingOf(word, vehicle);
    if (limit === 0 || train !== vehicle['train-number'] || braking.mps2 <= 0) return undefined;

    const restrictions = RESTRICTIONS.filter((name) => word[`${name}-speed`]).map((name) => ({
      kmh: word[`${name}-speed`]!,
      fromM: word[`${name}-start`]!,
      // It holds until the rear has left it.
      toM: word[`${name}-start`]! + word[`${name}-length`]! + vehicle['train-length'],
    }));
    const edgesM = restrictions.flatMap(({ fromM, toM }) => [fromM, toM]).filter((atM) => atM < distance);
    const limits = [0, ...edgesM.sort((a, b) => a - b)].map((atM): Target => ({
      atM: runM + atM,
      kmh: Math.min(
        limit,
        this.topKmh,
        ...restrictions.filter(({ fromM, toM }) => fromM <= atM && atM < toM).map(({ kmh }) => kmh),
      ),
      reason: 'limit',
    }));
    return new ComputedProfile(
      [...limits, { atM: runM + distance, kmh: 0, reason: 'stopping-point' }],
      braking,
    );
  }

  /** The train's own brakes on the gradient, unless the ground gives the deceleration. */
  protected brakingOf({ deceleration, fall = 0 }: Word, vehicle: Vehicle): Braking {
    const { 'service-brake': mps2, 'build-up': buildUpMs, notches } = vehicle;
    const stock = { service: { mps2, buildUpS: buildUpMs / 1000, notches } };
    return { mps2: deceleration ?? patternMps2(stock) - (GRAVITY * fall) / 1000, delayS: delayS(stock) };
  }
}
