// Holds the interval that the rig measured to the delay that the device itself says it took.
import type { Attempt } from '../rig/core/journal/attempt.js';
import { decide, type Interval } from '../rig/core/checks/measurement.js';
import type { Results } from '../rig/core/journal/results.js';

export interface DelayResult {
  time: 'virtual' | 'real';
  scenario: string;
  /** By the device's own clock, and by the rig's. Both are absent where the scenario measured nothing. */
  knownMs?: Interval;
  measuredMs?: Interval;
  /** Whether the rig's interval holds the whole of the known delay. */
  holds: boolean;
  /** The two only overlap, which shows neither. */
  isDoubt?: true;
  /** The doubts of the attempts before it. */
  earlier?: Pick<DelayResult, 'knownMs' | 'measuredMs'>[];
}

export function judgeDelay(attempt: Attempt | undefined): Omit<DelayResult, 'time' | 'scenario'> {
  const [edge, own] = [...(attempt?.checks.values() ?? [])].slice(-2);
  const [measuredMs, tookMs] = [
    edge?.outcome?.measurements[0]?.value,
    own?.outcome?.measurements[0]?.value[0],
  ];
  if (edge?.check.kind !== 'becomes' || !measuredMs || measuredMs[1] === null || tookMs === undefined)
    return { holds: false };
  // The device's clock starts when it takes the write, and the time that the write waited for it is its own too.
  const { toMs, confirmedMs = toMs } = edge.check.origin;
  const knownMs: Interval = [tookMs, Number((tookMs + confirmedMs - toMs).toFixed(3))];
  const verdict = decide(knownMs, measuredMs);
  return {
    knownMs,
    measuredMs: measuredMs as Interval,
    holds: verdict === 'pass',
    isDoubt: verdict === 'inconclusive' || undefined,
  };
}

export function delaysOf({ run, scenarios }: Results): DelayResult[] {
  return scenarios.map(({ plan, attempts }) => {
    const earlier = attempts.slice(0, -1).map(judgeDelay);
    return {
      time: run.time,
      scenario: plan.name,
      ...judgeDelay(attempts.at(-1)),
      earlier:
        earlier.length > 0 ? earlier.map(({ knownMs, measuredMs }) => ({ knownMs, measuredMs })) : undefined,
    };
  });
}
