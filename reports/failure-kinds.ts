// Sorts failures into kinds, for the reader.
import type { PlannedScenario, RunEvent } from '../rig/core/journal/journal.js';
import { causeOf, type Attempt } from '../rig/core/journal/attempt.js';

export const FAILURE_KINDS = {
  'Wrong-side failure': 'a safety monitor tripped, or a safety requirement was broken',
  'Protocol failure': 'a rule of the interface was broken',
  'Timing failure': 'a response came too early or too late',
  'Other failure': 'a limit was broken',
};

export type FailureKind = keyof typeof FAILURE_KINDS;

const OF_CONCERN = {
  safety: 'Wrong-side failure',
  protocol: 'Protocol failure',
  timing: 'Timing failure',
} as const;

/** Of a scenario that failed. It sorts failures for a reader, and is no part of a verdict. */
export function failureKindOf(run: RunEvent, plan: PlannedScenario, attempt: Attempt): FailureKind {
  const concerns = new Set([
    ...run.requirements.filter(({ id }) => plan.requirements.includes(id)).map(({ concern }) => concern),
    ...(plan.tags.some((tag) => tag.startsWith('@threat:')) ? ['protocol'] : []),
  ]);
  const { check: failed, invariant } = causeOf(attempt, plan) ?? {};
  if (invariant) return invariant.concern ? OF_CONCERN[invariant.concern] : 'Other failure';
  // Otherwise only a monitor fails a scenario without a check.
  if (!failed || failed.check.kind === 'never') return 'Wrong-side failure';
  // A wait is on the way to what the requirement is about.
  if (failed.role === 'proof' && concerns.has('safety')) return 'Wrong-side failure';
  if (failed.role === 'proof' && concerns.has('protocol')) return 'Protocol failure';
  const isTimed =
    failed.check.kind !== 'stays' &&
    failed.outcome!.measurements.some(({ unit, value }) => /^m?s$/.test(unit) && value[1] !== null);
  return isTimed || (failed.role === 'proof' && concerns.has('timing')) ? 'Timing failure' : 'Other failure';
}
