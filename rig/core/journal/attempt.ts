// What is known of each go at a scenario, and the verdict that follows from it.
import { isStated, type Check, type Outcome } from '../checks/check.js';
import type { Answerer, BrokenInvariant, CheckRole, JournalEvent, PlannedScenario } from './journal.js';
import { worst, type Verdict } from './verdict.js';

export interface Finding {
  verdict: Verdict;
  message: string;
}

export interface CheckResult extends Answerer {
  check: Check;
  role: CheckRole;
  step: number | undefined;
  outcome?: Outcome;
  /** When its outcome was given. */
  endMs?: number;
  /** It ended after the scenario's first stimulus. */
  isAfterStimulus?: boolean;
}

/** A breach of a safety monitor is laid to the devices that were in the line's loop. */
export interface Problem extends Finding, Answerer {
  step?: number;
  atMs?: number;
  invariant?: BrokenInvariant;
  /** An output may have been left driven. */
  unsafe?: true;
}

export type Prompt = Omit<Extract<JournalEvent, { type: 'operator' }>, 'type' | 't'>;

/** One go at a scenario. */
export interface Attempt {
  /** In a merged run, the part from whose start its times count. */
  part: number;
  /** Those by which it is judged. */
  rules: number;
  startMs: number;
  endMs: number;
  teardownMs?: number;
  finished: boolean;
  steps: { startMs: number; endMs?: number; isGiven?: true }[];
  hasStimulus: boolean;
  checks: Map<number, CheckResult>;
  /** The first of some repeated tries to fail. It stands even if the tries were never finished. */
  failedTry?: CheckResult;
  problems: Problem[];
  /** By step, the outputs whose writes the scenario's own faults stopped. */
  stopped: Map<number | undefined, Set<string>>;
  /** What the operator was asked. */
  prompts: (Prompt & { step?: number })[];
}

export interface ScenarioResult {
  plan: PlannedScenario;
  attempts: Attempt[];
}

/** The worst of some findings, with the first message that explains it. */
export function worstFinding(findings: Finding[]): Finding {
  const verdict = worst(findings.map((finding) => finding.verdict));
  return { verdict, message: findings.find((finding) => finding.verdict === verdict)?.message ?? '' };
}

/** The checks that are the point of an attempt, as against those that set it up or wait. */
export function resultsOf({ checks, steps }: Attempt): CheckResult[] {
  return [...checks.values()].filter(({ role, step }) => role === 'proof' && !steps[step ?? -1]?.isGiven);
}

/** Whether all its results are figures or facts that steps stated, so that no sample bears them out. */
export function isOnlyStated(attempt: Attempt | undefined): boolean {
  const results = attempt ? resultsOf(attempt) : [];
  return results.length > 0 && results.every(({ check }) => isStated(check));
}

export function findingOfAttempt(attempt: Attempt, plan: PlannedScenario): Finding {
  const checks = [...attempt.checks.values()];
  const findings: Finding[] = [...checks.flatMap(({ outcome }) => outcome ?? []), ...attempt.problems];
  if (attempt.failedTry && attempt.rules > 1) findings.push(attempt.failedTry.outcome!);
  if (!attempt.finished)
    findings.push({ verdict: 'error', message: 'The journal ends in the middle of this scenario.' });
  const found = worstFinding(findings);
  if (found.verdict !== 'pass' && findings.length > 0) return found;

  const proofs = checks.filter(({ role }) => role === 'proof');
  const error = (message: string): Finding => ({ verdict: 'error', message });
  if (checks.some(({ outcome }) => !outcome))
    return error('A check was begun but never finished. Is an "await" missing?');
  if (attempt.steps.length < plan.steps.length) return error('Some steps of the scenario did not run.');
  if (proofs.length === 0) return error('The scenario made no check, so it shows nothing.');
  if (attempt.rules > 1) {
    const results = resultsOf(attempt);
    if (results.length === 0)
      return error('Its only checks are in "Given" steps, which set a scenario up. Add a "Then".');
    if (attempt.hasStimulus && !results.some(({ isAfterStimulus }) => isAfterStimulus))
      return error('Every check ended before the first stimulus, so no response was shown.');
  }
  return {
    verdict: 'pass',
    message: proofs.length === 1 ? 'Its check held.' : `All ${proofs.length} checks held.`,
  };
}

/** Whether a later attempt may take this one's place: it left a doubt, was cut short or never began, and no worse. */
export function isOpen(attempt: Attempt, plan: PlannedScenario): boolean {
  const { verdict } = findingOfAttempt(attempt, plan);
  if (verdict !== 'error') return verdict === 'inconclusive' || verdict === 'not-run';
  const isCutShort = !attempt.finished && attempt.problems.every((problem) => problem.verdict !== 'error');
  return isCutShort || (attempt.steps.length === 0 && plan.steps.length > 0);
}

/** The attempt whose verdict is the scenario's: the first of the worst that stand, or the last if all passed. */
export function decidingAttempt({ plan, attempts }: ScenarioResult): Attempt | undefined {
  if (attempts.length < 2) return attempts[0];
  const standing = attempts.filter((attempt) => attempt === attempts.at(-1) || !isOpen(attempt, plan));
  const verdicts = standing.map((attempt) => findingOfAttempt(attempt, plan).verdict);
  return worst(verdicts) === 'pass' ? standing.at(-1) : standing[verdicts.indexOf(worst(verdicts))];
}

export function findingOfScenario(scenario: ScenarioResult): Finding {
  const attempt = decidingAttempt(scenario);
  return attempt
    ? findingOfAttempt(attempt, scenario.plan)
    : (scenario.plan.skip ?? { verdict: 'not-run', message: 'The run ended before this scenario.' });
}

/** Where and when an attempt went wrong. The step is absent if that was outside the steps. */
export interface Cause {
  step?: number;
  /** When the deciding thing happened, which may be well before the rig judged it. */
  atMs: number;
  check?: CheckResult;
  invariant?: BrokenInvariant;
}

export function causeOf(attempt: Attempt, plan: PlannedScenario): Cause | undefined {
  const { verdict, message } = findingOfAttempt(attempt, plan);
  if (verdict === 'pass') return undefined;
  const check = [...attempt.checks.values(), attempt.failedTry].find(
    (one) => one?.outcome?.verdict === verdict && one.outcome.message === message,
  );
  if (check) return { step: check.step, atMs: check.outcome!.seenMs?.[1] ?? check.endMs!, check };
  const problem = attempt.problems.find((one) => one.message === message);
  if (problem) return { step: problem.step, atMs: problem.atMs!, invariant: problem.invariant };
  const open = attempt.steps.findIndex(({ endMs }) => endMs === undefined);
  return { step: attempt.finished || open < 0 ? undefined : open, atMs: attempt.endMs };
}
