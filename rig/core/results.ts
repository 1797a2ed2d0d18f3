import type { Check, Outcome } from './checks/check.js';
import { coverageOf, describeGaps, isGap, type RequirementResult } from './coverage.js';
import type { CheckRole, DeviceRecord, JournalEvent, PlannedScenario, RunEvent } from './journal.js';
import { Lateness } from './lateness.js';
import { worst, type Verdict } from './verdict.js';

const MOST_NOTICES = 100;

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
  /** In a merged run, the part from whose start its times count. */
  part: number;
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

/** Whether a later attempt may take this one's place: it left a doubt, was cut short or never began, and no worse. */
export function isOpen(attempt: Attempt, plan: PlannedScenario): boolean {
  const { verdict } = findingOfAttempt(attempt, plan);
  if (verdict !== 'error') return verdict === 'inconclusive' || verdict === 'not-run';
  const isCutShort = !attempt.finished && attempt.problems.every((problem) => problem.verdict !== 'error');
  return isCutShort || (attempt.steps.length === 0 && plan.steps.length > 0);
}

export function findingOfScenario({ plan, attempts }: ScenarioResult): Finding {
  if (attempts.length === 0)
    return plan.skip ?? { verdict: 'not-run', message: 'The run ended before this scenario.' };
  const standing = attempts.filter((attempt) => attempt === attempts.at(-1) || !isOpen(attempt, plan));
  return worstFinding(standing.map((attempt) => findingOfAttempt(attempt, plan)));
}

/** Folds a journal into verdicts. The live run and every report use this one fold, so they agree. */
export class Results {
  readonly scenarios: ScenarioResult[];
  readonly stalls = { count: 0, longestMs: 0 };
  readonly lateness = new Lateness();
  /** With what each device said of itself. */
  readonly devices: DeviceRecord[];
  /** Why earlier parts of a merged run ended before their time. */
  readonly interruptions: { part: number; message: string }[] = [];
  readonly notices = new Set<string>();
  /** The scenario of the latest attempt. */
  latest: ScenarioResult | undefined;
  /** The step that is running. */
  step: number | undefined;
  /** Whether an output was set since all were last set safe. */
  isDriving = false;
  complete = false;
  endMs = 0;
  part = 0;
  private earlierPartsMs = 0;
  /** How many of the run's problems are those of earlier parts. */
  private standing = 0;
  private runProblems: Problem[] = [];
  private attempt: Attempt | undefined;

  constructor(readonly run: RunEvent) {
    this.scenarios = run.scenarios.map((plan) => ({ plan, attempts: [] }));
    this.devices = run.devices.map((device) => ({ ...device }));
  }

  add(event: JournalEvent): void {
    if (event.type === 'part') return this.beginPart(event.part);
    const { attempt, step } = this;
    this.endMs = event.t;
    if (attempt) attempt.endMs = event.t;
    switch (event.type) {
      case 'scenario':
        this.attempt = {
          part: this.part,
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
      case 'identity': {
        const device = this.devices.find(({ name }) => name === event.device);
        // A later part either found the same device, or tested nothing.
        if (!device || this.latest) break;
        device.identity = { ...device.identity, ...event.read };
        device.identityRead = Object.keys(event.read);
        break;
      }
      case 'stimulus':
        this.isDriving ||= !event.safe;
        break;
      case 'notice':
        if (this.notices.size < MOST_NOTICES) this.notices.add(event.message);
        break;
      case 'lateness':
        this.lateness.addAll(event.counts);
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
        this.isDriving = false;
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
        message:
          'Nothing ran: no selected scenario applies to this bench. A shipped suite needs a device with its "kind".',
      });
    }
    // A shard leaves gaps for the other shards to fill.
    const isRequired =
      (this.run.shard?.count ?? 1) === 1 && this.run.requirements.some((record) => record.isRequired);
    const gaps = isRequired ? this.requirements.filter((one) => one.record.isRequired && isGap(one)) : [];
    if (gaps.length > 0)
      problems.push({
        verdict: 'not-run',
        message: `Coverage is required, and has gaps. ${describeGaps(gaps)}`,
      });
    return problems;
  }

  get requirements(): RequirementResult[] {
    return coverageOf(
      this.run.requirements,
      this.scenarios.map((one) => ({ ...findingOfScenario(one), requirements: one.plan.requirements })),
    );
  }

  get durationMs(): number {
    return this.earlierPartsMs + this.endMs;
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

  /** What an interruption left undone shows in the scenarios. An error of a part that tested anything stands. */
  private beginPart(part: number): void {
    if (part === 0) return;
    const hasTested = this.latest?.attempts.at(-1)?.part === this.part;
    const reasons = this.runProblems
      .slice(this.standing)
      .filter(({ verdict }) => verdict === 'not-run' || !hasTested);
    for (const { message } of reasons) this.interruptions.push({ part: this.part, message });
    if (!this.complete) this.interruptions.push({ part: this.part, message: 'Its journal has no end.' });
    this.runProblems = this.runProblems.filter((problem) => !reasons.includes(problem));
    this.standing = this.runProblems.length;
    this.earlierPartsMs += this.endMs;
    [this.part, this.endMs, this.complete, this.attempt, this.step] = [part, 0, false, undefined, undefined];
  }
}

/** Folds a whole journal. Each event is shown to `onEvent` once it has been folded. */
export function foldResults(
  events: Iterable<JournalEvent>,
  onEvent: (event: JournalEvent, results: Results) => void = () => {},
): Results {
  let results: Results | undefined;
  for (const event of events) {
    (results ??= new Results(event as RunEvent)).add(event);
    onEvent(event, results);
  }
  return results!;
}
