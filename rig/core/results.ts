import type { Check, Outcome } from './checks/check.js';
import type { CheckRole, JournalEvent, PlannedScenario, RunEvent } from './journal.js';
import { worst, type Verdict } from './verdict.js';

export interface Finding {
  verdict: Verdict;
  message: string;
}

export interface CheckResult {
  check: Check;
  role: CheckRole;
  step: number | undefined;
  outcome?: Outcome;
}

export interface Problem extends Finding {
  step?: number;
  /** An output may have been left driven. */
  unsafe?: true;
}

export type Prompt = Omit<Extract<JournalEvent, { type: 'operator' }>, 'type' | 't'>;

/** One go at a scenario. */
export interface Attempt {
  startMs: number;
  endMs: number;
  teardownMs?: number;
  finished: boolean;
  steps: { startMs: number; endMs?: number }[];
  checks: Map<number, CheckResult>;
  problems: Problem[];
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

export function findingOfAttempt(attempt: Attempt, plan: PlannedScenario): Finding {
  const checks = [...attempt.checks.values()];
  const findings: Finding[] = [...checks.flatMap(({ outcome }) => outcome ?? []), ...attempt.problems];
  if (!attempt.finished)
    findings.push({ verdict: 'error', message: 'The journal ends in the middle of this scenario.' });
  const found = worstFinding(findings);
  if (found.verdict !== 'pass' && findings.length > 0) return found;

  const proofs = checks.filter(({ role }) => role === 'proof').length;
  const error = (message: string): Finding => ({ verdict: 'error', message });
  if (checks.some(({ outcome }) => !outcome))
    return error('A check was begun but never finished. Is an "await" missing?');
  if (attempt.steps.length < plan.steps.length) return error('Some steps of the scenario did not run.');
  if (proofs === 0) return error('The scenario made no check, so it shows nothing.');
  return { verdict: 'pass', message: proofs === 1 ? 'Its check held.' : `All ${proofs} checks held.` };
}

export function findingOfScenario({ plan, attempts }: ScenarioResult): Finding {
  if (attempts.length === 0)
    return plan.skip ?? { verdict: 'not-run', message: 'The run ended before this scenario.' };
  // A later attempt can settle a doubt, and nothing else.
  const findings = attempts.map((attempt) => findingOfAttempt(attempt, plan));
  return worstFinding(
    findings.filter(({ verdict }, index) => verdict !== 'inconclusive' || index === findings.length - 1),
  );
}

/** Folds a journal into verdicts. The live run and every report use this one fold, so they agree. */
export class Results {
  readonly scenarios: ScenarioResult[];
  readonly stalls = { count: 0, longestMs: 0 };
  /** The scenario of the latest attempt. */
  latest: ScenarioResult | undefined;
  /** The step that is running. */
  step: number | undefined;
  complete = false;
  endMs = 0;
  private readonly runProblems: Problem[] = [];
  private attempt: Attempt | undefined;

  constructor(readonly run: RunEvent) {
    this.scenarios = run.scenarios.map((plan) => ({ plan, attempts: [] }));
  }

  add(event: JournalEvent): void {
    const { attempt, step } = this;
    this.endMs = event.t;
    if (attempt) attempt.endMs = event.t;
    switch (event.type) {
      case 'scenario':
        this.attempt = {
          startMs: event.t,
          endMs: event.t,
          finished: false,
          steps: [],
          checks: new Map(),
          problems: [],
          prompts: [],
        };
        this.latest = this.scenarios[event.scenario];
        this.latest?.attempts.push(this.attempt);
        break;
      case 'step':
        this.step = event.step;
        attempt?.steps.push({ startMs: event.t });
        break;
      case 'step-end':
        this.step = undefined;
        if (attempt?.steps[event.step]) attempt.steps[event.step]!.endMs = event.t;
        break;
      case 'check':
        if (event.role !== 'trial')
          attempt?.checks.set(event.id, { check: event.check, role: event.role, step });
        break;
      case 'outcome':
        if (attempt?.checks.has(event.id)) attempt.checks.get(event.id)!.outcome = event.outcome;
        break;
      case 'problem':
        (attempt && !event.ofRun ? attempt.problems : this.runProblems).push({
          verdict: event.verdict,
          message: event.message,
          unsafe: event.unsafe,
          step,
        });
        break;
      case 'operator':
        attempt?.prompts.push({
          prompt: event.prompt,
          isDone: event.isDone,
          by: event.by,
          at: event.at,
          step,
        });
        break;
      case 'stall':
        this.stalls.count++;
        this.stalls.longestMs = Math.max(this.stalls.longestMs, event.durationMs);
        break;
      case 'teardown':
        this.step = undefined;
        if (attempt) attempt.teardownMs = event.t;
        break;
      case 'scenario-end':
        if (attempt) attempt.finished = true;
        this.attempt = undefined;
        break;
      case 'run-end':
        this.complete = true;
        break;
    }
  }

  /** Whether the attempt under way has had no problem, and no check that did not pass. */
  get isSound(): boolean {
    const { attempt } = this;
    return (
      attempt?.problems.length === 0 &&
      [...attempt.checks.values()].every(({ outcome }) => (outcome?.verdict ?? 'pass') === 'pass')
    );
  }

  /** What went wrong with the run as a whole, and so belongs to no scenario. */
  get problems(): Problem[] {
    const problems = [...this.runProblems];
    if (!this.complete) {
      problems.push({ verdict: 'error', message: 'The run is incomplete: its journal has no end.' });
    } else if (this.scenarios.every(({ plan }) => plan.skip?.verdict === 'not-applicable')) {
      problems.push({
        verdict: 'error',
        message: 'Nothing ran: no selected scenario applies to this bench.',
      });
    }
    return problems;
  }

  /** Each failure to set an output safe, from any part of the run. */
  get unsafe(): string[] {
    const all = [
      ...this.scenarios.flatMap(({ attempts }) => attempts.flatMap(({ problems }) => problems)),
      ...this.runProblems,
    ];
    return [...new Set(all.filter(({ unsafe }) => unsafe).map(({ message }) => message))];
  }

  get verdict(): Verdict {
    return worstFinding([...this.scenarios.map(findingOfScenario), ...this.problems]).verdict;
  }
}
