// The judges of rules 1, without their wording. They only verify runs that were made under those rules, and never change.
import type * as checks from '../../rig/core/checks/check.js';
import type { Check, Judge, Origin, Outcome } from '../../rig/core/checks/check.js';
import { judgeOf } from '../../rig/core/checks/judge.js';
import { limitsOf, readingOf, shows, type Condition } from '../../rig/core/signals/condition.js';
import {
  decide,
  timeInterval,
  type Interval,
  type Limits,
  type Measurement,
} from '../../rig/core/checks/measurement.js';
import type { Sample } from '../../rig/core/signals/signal.js';
import { tidy } from '../../rig/core/signals/units.js';

type Fold = Pick<Judge, 'sample' | 'end'>;
type Figure = [value: Measurement['value'], limits: Limits];

function outcome(verdict: Outcome['verdict'], ...figures: Figure[]): Outcome {
  const measurements = figures.map(([value, limits]) => ({ name: '', unit: '', value, limits }));
  return { verdict, message: '', measurements };
}

const passUnless = (isInDoubt: boolean): Outcome['verdict'] => (isInDoubt ? 'inconclusive' : 'pass');

class Gaps {
  private longestMs = 0;

  constructor(
    private readonly allowedMs: number,
    private seenMs: number,
  ) {}

  add({ fromMs, toMs }: Pick<Sample, 'fromMs' | 'toMs'>): void {
    this.longestMs = Math.max(this.longestMs, toMs - this.seenMs);
    this.seenMs = Math.max(this.seenMs, fromMs);
  }

  get isBlind(): boolean {
    return this.longestMs > this.allowedMs;
  }

  get figure(): Figure {
    const [, longestMs] = timeInterval(0, this.longestMs);
    return [
      [longestMs, longestMs],
      [null, this.allowedMs],
    ];
  }
}

class Edge {
  without: Sample | undefined;
  with: Sample | undefined;
  isAlready = false;
  readonly gaps: Gaps;

  constructor(
    private readonly condition: Condition,
    private readonly origin: Origin,
  ) {
    this.gaps = new Gaps(condition.maxGapMs, origin.fromMs);
  }

  add(sample: Sample): void {
    const shown = shows(sample, this.condition);
    if (!shown || this.with) return;
    if (sample.toMs <= this.origin.fromMs) {
      const isFresh = this.origin.fromMs - sample.toMs <= this.condition.maxGapMs;
      this.isAlready = isFresh && shown === 'yes';
      this.without = isFresh && shown === 'no' ? sample : undefined;
    } else if (shown === 'yes' || this.isAlready) {
      this.with = sample;
    } else {
      this.gaps.add(sample);
      if (shown === 'no') this.without = sample;
    }
  }

  get seenMs(): Interval | undefined {
    return this.without && this.with && [this.without.fromMs, this.with.toMs];
  }

  get delayMs(): Measurement['value'] {
    const earliestMs = Math.max(0, (this.without?.fromMs ?? 0) - this.origin.toMs);
    const [low, high] = timeInterval(earliestMs, (this.with?.toMs ?? 0) - this.origin.fromMs);
    return [low, this.with ? high : null];
  }
}

function becomes({ condition, origin, limitsMs }: checks.BecomesCheck): Fold {
  const [minMs, maxMs] = limitsMs;
  const { changedMs = Infinity, confirmedMs = -Infinity } = origin;
  const edge = new Edge(condition, origin);
  let hasResponded = false;
  const end = (): Outcome => {
    if (!edge.without) return outcome(edge.isAlready ? 'fail' : 'inconclusive');
    const { delayMs, seenMs } = edge;
    const verdict = decide(delayMs, limitsMs);
    if (!seenMs || verdict !== 'pass') return outcome(verdict, [delayMs, limitsMs]);
    const mayBeLate = !hasResponded && seenMs[1] - changedMs > maxMs;
    const mayBeEarly = Boolean(minMs) && (seenMs[0] - confirmedMs < minMs! || edge.gaps.isBlind);
    return outcome(passUnless(mayBeLate || mayBeEarly), [delayMs, limitsMs]);
  };
  const sample = (sample: Sample): Outcome | undefined => {
    hasResponded ||=
      sample.fromMs >= changedMs && sample.toMs <= origin.fromMs && shows(sample, condition) === 'yes';
    edge.add(sample);
    return edge.with && end();
  };
  return { sample, end };
}

function before({ conditions, origin, withinMs, leadMs }: checks.BeforeCheck): Fold {
  const edges = conditions.map((condition) => new Edge(condition, origin)) as [Edge, Edge];
  const within: Limits = [null, withinMs];
  const end = (): Outcome => {
    const [early, late] = edges.map(({ seenMs }) => seenMs);
    if (!early || !late) {
      const isMissed = (edge: Edge): boolean =>
        !edge.seenMs && (edge.without ? decide(edge.delayMs, within) === 'fail' : edge.isAlready);
      return outcome(edges.some(isMissed) ? 'fail' : 'inconclusive');
    }
    const figures: Figure[] = [
      [timeInterval(late[0] - early[1], late[1] - early[0]), leadMs],
      [edges[1].delayMs, within],
    ];
    const verdicts = figures.map((figure) => decide(...figure));
    const isInDoubt = verdicts.includes('inconclusive') || edges[1].gaps.isBlind;
    return outcome(verdicts.includes('fail') ? 'fail' : passUnless(isInDoubt), ...figures);
  };
  const sample = (sample: Sample): Outcome | undefined => {
    for (const edge of edges) edge.add(sample);
    return edges.every((edge) => edge.with) ? end() : undefined;
  };
  return { sample, end };
}

function stays({ condition, fromMs, toMs }: checks.StaysCheck): Fold {
  const gaps = new Gaps(condition.maxGapMs, fromMs);
  const limits = limitsOf(condition);
  let extremes: Interval | undefined;
  let [isSeenInside, isInDoubt] = [false, false];
  const finish = (verdict: Outcome['verdict']): Outcome =>
    extremes && limits ? outcome(verdict, [extremes, limits], gaps.figure) : outcome(verdict, gaps.figure);
  return {
    sample(sample) {
      const shown = sample.toMs > fromMs && shows(sample, condition);
      if (!shown) return undefined;
      gaps.add(sample);
      const isInside = sample.fromMs >= fromMs && sample.toMs <= toMs;
      const reading = isInside && readingOf(condition, sample.values[condition.signal]!);
      if (reading)
        extremes = [Math.min(...reading, ...(extremes ?? [])), Math.max(...reading, ...(extremes ?? []))];
      if (isInside && shown === 'no') return finish('fail');
      isSeenInside ||= isInside;
      isInDoubt ||= shown !== 'yes';
      return sample.fromMs < toMs
        ? undefined
        : finish(passUnless(gaps.isBlind || isInDoubt || !isSeenInside));
    },
    end() {
      gaps.add({ fromMs: toMs + condition.maxGapMs, toMs: toMs + condition.maxGapMs });
      return finish('inconclusive');
    },
  };
}

class Spell {
  possibly: Interval | undefined;
  surely: Interval | undefined;
  isSeen = false;
  readonly gaps: Gaps;
  private isSure = false;

  constructor(
    private readonly condition: Condition,
    private withoutMs: number,
  ) {
    this.gaps = new Gaps(condition.maxGapMs, withoutMs);
  }

  add(sample: Sample): void {
    const { signal, range } = this.condition;
    const value = sample.values[signal];
    if (value === undefined) return;
    const isCode = range && range[0] !== range[1] && !readingOf(this.condition, value);
    const shown = isCode ? 'maybe' : shows(sample, this.condition);
    const isOpen = this.possibly?.[1] === Infinity;
    this.gaps.add(sample);
    if (shown === 'no' && isOpen) this.possibly![1] = sample.toMs;
    if (shown === 'no') this.withoutMs = sample.fromMs;
    else if (!isOpen) this.possibly = [this.withoutMs, Infinity];
    if (shown === 'yes') this.surely = [this.isSure ? this.surely![0] : sample.toMs, sample.fromMs];
    [this.isSure, this.isSeen] = [shown === 'yes', true];
  }
}

function never({ conditions, fromMs }: checks.NeverCheck): Fold {
  const spells = conditions.map((condition) => new Spell(condition, fromMs));
  const overlap = (which: 'possibly' | 'surely'): boolean => {
    const [a, b] = spells.map((spell) => spell[which]);
    return a !== undefined && b !== undefined && Math.max(a[0], b[0]) < Math.min(a[1], b[1]);
  };
  const finish = (verdict: Outcome['verdict']): Outcome =>
    outcome(verdict, ...spells.map(({ gaps }) => gaps.figure));
  let [latestMs, isInDoubt] = [fromMs, false];
  return {
    sample(sample) {
      if (sample.toMs <= fromMs) return undefined;
      latestMs = sample.toMs;
      for (const spell of spells) spell.add(sample);
      if (conditions.every((one) => shows(sample, one) === 'yes') || overlap('surely')) return finish('fail');
      isInDoubt ||= overlap('possibly');
      return undefined;
    },
    end() {
      for (const { gaps } of spells) gaps.add({ fromMs: latestMs, toMs: latestMs });
      const isUnseen = spells.some(({ isSeen, gaps }) => !isSeen || gaps.isBlind);
      const isIdle = latestMs - fromMs < 100 || spells.every(({ possibly }) => !possibly);
      return finish(passUnless(isInDoubt || isUnseen || isIdle));
    },
  };
}

function period({ event, condition, periodMs, jitterMs, fromMs, toMs }: checks.PeriodCheck): Fold {
  const { signal, isCount, maxGapMs } = condition;
  const limits: Limits = [tidy(periodMs - jitterMs), tidy(periodMs + jitterMs)];
  let previous: Sample | undefined;
  let lastMs: Interval | undefined;
  let quietMs: number | undefined;
  let periods: Interval = [Infinity, -Infinity];
  let [count, leastJitterMs, isInDoubt] = [0, 0, false];
  const finish = (verdict: Outcome['verdict']): Outcome => {
    const jitter = timeInterval(leastJitterMs, Math.max(periodMs - periods[0], periods[1] - periodMs));
    return count > 0 ? outcome(verdict, [periods, limits], [jitter, [null, jitterMs]]) : outcome(verdict);
  };
  const hasFailed = (earlier: Sample, sample: Sample): boolean => {
    if (!isCount && sample.toMs - earlier.fromMs > Math.min(maxGapMs, periodMs / 2)) {
      [isInDoubt, lastMs, quietMs] = [true, undefined, sample.toMs];
      return false;
    }
    const happened =
      event === 'changes'
        ? sample.values[signal] !== earlier.values[signal]
        : shows(sample, condition) === 'yes' && shows(earlier, condition) === 'no';
    if (!happened) return sample.fromMs - (quietMs ??= earlier.toMs) > limits[1]!;
    const one = lastMs && timeInterval(earlier.fromMs - lastMs[1], sample.toMs - lastMs[0]);
    [lastMs, quietMs] = [[earlier.fromMs, sample.toMs], sample.toMs];
    if (!one) return false;
    count++;
    periods = [Math.min(periods[0], one[0]), Math.max(periods[1], one[1])];
    leastJitterMs = Math.max(leastJitterMs, one[0] - periodMs, periodMs - one[1]);
    isInDoubt ||= decide(one, limits) === 'inconclusive';
    return decide(one, limits) === 'fail';
  };
  return {
    sample(sample) {
      if (sample.toMs <= fromMs || (shows(sample, condition) ?? 'maybe') === 'maybe') return undefined;
      isInDoubt ||= !previous && !isCount && sample.toMs - fromMs > maxGapMs;
      if (previous && hasFailed(previous, sample)) return finish('fail');
      previous = sample;
      return sample.fromMs < toMs ? undefined : finish(passUnless(isInDoubt || count < 2));
    },
    end: () => finish('inconclusive'),
  };
}

function reaches({ condition, fromMs, toMs }: checks.ReachesCheck): Fold {
  // Its last sample is judged as `is` judges one.
  const last = judgeOf({ kind: 'is', condition, fromMs: toMs });
  return {
    sample: (sample) =>
      sample.fromMs >= fromMs && shows(sample, condition) === 'yes' ? outcome('pass') : last.sample(sample),
    end: () => last.end(),
  };
}

const CHANGED = { becomes, before, stays, never, period, reaches };

export function judgeOfRules1(check: Check): Judge {
  const fold = CHANGED[check.kind as keyof typeof CHANGED] as ((check: Check) => Fold) | undefined;
  return fold ? { deadlineMs: Infinity, ...fold(check) } : judgeOf(check);
}
