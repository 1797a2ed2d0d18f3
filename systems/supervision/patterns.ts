// Patterns that are worked out on the train, from its own brakes.
import type { Stock } from 'safeside/line';
import { Profile, type Target } from './profile.js';

/** A pattern uses this share of the service brake. The rest is for the feedback. */
const BRAKE_SHARE = 0.7;
/** From crossing the pattern until the brake acts, besides half of its build-up. */
const REACTION_S = 1.25;
/** A pattern ends this far before its target. */
export const MARGIN_M = 10;
/** A limit is kept this far beyond the train's rear, in case worn wheels have counted too much. */
export const REAR_MARGIN_M = 50;

export const patternMps2 = ({ service }: Pick<Stock, 'service'>): number => BRAKE_SHARE * service.mps2;

export const delayS = ({ service }: Pick<Stock, 'service'>): number => REACTION_S + service.buildUpS / 2;

/** How a train brakes on a pattern, on the worst gradient that it will meet. */
export interface Braking {
  mps2: number;
  delayS: number;
}

export const brakingM = ({ mps2, delayS }: Braking, fromMps: number, toMps = 0): number =>
  MARGIN_M + fromMps * delayS + (fromMps ** 2 - toMps ** 2) / (2 * mps2);

/** Its inverse. */
export function patternMps({ mps2, delayS }: Braking, toGoM: number, toMps = 0): number {
  const lagMps = mps2 * delayS;
  return Math.max(
    toMps,
    Math.sqrt(lagMps ** 2 + toMps ** 2 + 2 * mps2 * Math.max(0, toGoM - MARGIN_M)) - lagMps,
  );
}

export class ComputedProfile extends Profile {
  constructor(
    targets: Target[],
    private readonly braking: Braking,
  ) {
    super(targets);
  }

  protected speedFor({ kmh }: Target, toGoM: number): number {
    return patternMps(this.braking, toGoM, kmh / 3.6);
  }
}
