// A train's own logic, which is the same whichever terminal brings its run commands. It knows its place exactly.
import type { Railway } from 'safeside/line';
import type { Cab } from '../../supervision/cab.js';
import { PatternFollower } from '../../supervision/follower.js';
import { ComputedProfile, delayS, patternMps2 } from '../../supervision/patterns.js';
import type { Target } from '../../supervision/profile.js';
import type { Contents } from '../datagrams.js';
import type { Run } from '../run.js';

const WARNING_S = 4;
const WEAKEST_MPS2 = 0.05;

export class OnBoard {
  readonly cab: Cab = {
    notch: 'emergency',
    reason: 'no-path',
    isApproaching: false,
    permittedMps: 0,
    database: '',
  };
  /** The furthest that any command has let it run. */
  holdsM: number;
  /** How often the brake has come on with the train moving. */
  applications = 0;
  onCab: (cab: Cab) => void = () => {};
  private profile: ComputedProfile | undefined;
  private readonly follower = new PatternFollower(WARNING_S);

  constructor(
    private readonly railway: Railway,
    private readonly run: Run,
  ) {
    this.holdsM = run.train.runM;
    this.supervise();
  }

  get limitM(): number | undefined {
    return this.profile?.stopM;
  }

  /** A command with no path leaves it the one that it has. */
  obey(command: Contents['command']): void {
    const originM = this.run.originOf(command);
    if (originM === undefined || command.restrictions.length === 0) return;
    const { stock } = this.run.train;
    const stopM = originM + command.limit / 1000;
    const spans = command.restrictions.map(({ from, limit }, index, all) => ({
      fromM: originM + from / 1000,
      // A limit holds until the rear has left it.
      toM: originM + (all[index + 1]?.from ?? Infinity) / 1000 + stock.lengthM,
      limit,
    }));
    const targets = spans
      .flatMap(({ fromM, toM }) => [fromM, toM])
      .filter((atM, index) => index === 0 || atM < stopM)
      .sort((a, b) => a - b)
      .map((atM): Target => {
        const limits = spans.filter(({ fromM, toM }) => fromM <= atM && atM < toM).map(({ limit }) => limit);
        return { atM, kmh: Math.min(3.6 * stock.topMps, ...limits), reason: 'limit' };
      });
    const mps2 = Math.max(
      WEAKEST_MPS2,
      patternMps2(stock) - (stock.isRegulated ? 0 : (stock.gravityMps2 * command.fall) / 1000),
    );
    this.profile = new ComputedProfile([...targets, { atM: stopM, kmh: 0, reason: 'stopping-point' }], {
      mps2,
      delayS: delayS(stock),
    });
    this.holdsM = Math.max(this.holdsM, stopM);
  }

  /** As when the rails bring no telegraph. */
  losePath(): void {
    this.profile = undefined;
  }

  supervise(): void {
    const { cab, follower, profile, railway } = this;
    const train = railway.move(this.run.train);
    const { notches, mps2 } = train.stock.service;
    const isEmergency =
      !profile ||
      follower.follow(
        profile,
        train.runM,
        train.speedMps,
        { notches, notchMps2: mps2 / notches },
        railway.now(),
      );
    const notch =
      isEmergency || (cab.notch === 'emergency' && train.speedMps > 0) ? 'emergency' : follower.brake.notch;
    if (cab.notch === 0 && notch !== 0 && train.speedMps > 0) this.applications++;
    cab.notch = notch;
    cab.reason = profile ? (follower.brakingFor?.reason ?? 'none') : 'no-path';
    cab.isApproaching = follower.isApproaching;
    cab.permittedMps = profile ? follower.permission.speedMps : 0;
    if (notch !== train.enforced) railway.change(train, () => (train.enforced = notch));
    this.onCab(cab);
  }
}
