// Folds a journal into the one model of a run, from which every report and the console speak.
import {
  findingOfScenario,
  worstFinding,
  type Attempt,
  type CheckResult,
  type Problem,
  type ScenarioResult,
} from './attempt.js';
import { conditionsOf, type Outcome } from '../checks/check.js';
import { coverageOf, describeGaps, extentOf, isGap, type RequirementResult } from './coverage.js';
import type { DeviceRecord, JournalEvent, Loosened, RunEvent } from './journal.js';
import { Lateness } from '../time/lateness.js';
import type { Refusal } from '../signals/signal.js';
import type { Verdict } from './verdict.js';

const MOST_NOTICES = 100;
const LEFT_DRIVEN = 'The journal ends before the outputs were set safe.';

export class Results {
  readonly scenarios: ScenarioResult[];
  readonly stalls = { count: 0, longestMs: 0 };
  readonly lateness = new Lateness();
  /** With what each device said of itself. */
  readonly devices: DeviceRecord[];
  /** Why earlier parts of a merged run ended before their time. */
  readonly interruptions: { part: number; message: string }[] = [];
  readonly notices = new Set<string>();
  /** The lines that were simulated. */
  readonly lines = new Set<string>();
  /** Of all its parts. */
  readonly loosened: Loosened[] = [];
  /** The scenario of the latest attempt. */
  latest: ScenarioResult | undefined;
  /** The step that is running. */
  step: number | undefined;
  /** By link, the frames that the rig refused. */
  readonly refused = new Map<string, Record<Refusal, number>>();
  complete = false;
  /** Set by whoever knows that the journal is still being written, so that its lack of an end says nothing. */
  isUnderWay = false;
  endMs = 0;
  part = 0;
  private earlierPartsMs = 0;
  /** How many of the run's problems are those of earlier parts. */
  private standing = 0;
  private runProblems: Problem[] = [];
  private attempt: Attempt | undefined;
  private rules: number;
  /** Whether an output may have been driven since all were last set safe. */
  private isDriving = false;
  /** What the guardian said of the rig's end. */
  private fate: string | undefined;
  private latestTry: (CheckResult & { id: number }) | undefined;
  private breach: (JournalEvent & { type: 'breach' }) | undefined;

  constructor(readonly run: RunEvent) {
    this.rules = run.rules ?? 1;
    this.scenarios = run.scenarios.map((plan) => ({ plan, attempts: [] }));
    this.devices = run.devices.map((device) => ({ ...device }));
  }

  add(event: JournalEvent): void {
    if (event.type === 'part') return this.beginPart(event);
    const { attempt, step } = this;
    this.endMs = event.t;
    if (attempt) attempt.endMs = event.t;
    switch (event.type) {
      case 'scenario':
        this.attempt = {
          part: this.part,
          rules: this.rules,
          hasStimulus: false,
          startMs: event.t,
          endMs: event.t,
          finished: false,
          steps: [],
          checks: new Map(),
          problems: [],
          stopped: new Map(),
          prompts: [],
        };
        this.latest = this.scenarios[event.scenario];
        this.latest?.attempts.push(this.attempt);
        this.latestTry = undefined;
        // A later attempt replaces only what its own rules leave open.
        for (const earlier of this.latest?.attempts ?? [])
          if (earlier.failedTry) earlier.rules = Math.max(earlier.rules, this.rules);
        break;
      case 'step':
        this.step = event.step;
        attempt?.steps.push({ startMs: event.t, isGiven: event.isGiven });
        break;
      case 'step-end':
        this.step = undefined;
        if (attempt?.steps[event.step]) attempt.steps[event.step]!.endMs = event.t;
        break;
      case 'check':
        if (event.role !== 'trial') attempt?.checks.set(event.id, this.checkOf(event));
        else if (event.check.kind === 'becomes') this.latestTry = { id: event.id, ...this.checkOf(event) };
        break;
      case 'line':
        this.lines.add(event.drawing.name);
        break;
      case 'breach':
        this.breach = event;
        break;
      case 'overdue':
      case 'outcome':
        if (attempt) this.addOutcome(attempt, event.id, event.outcome);
        break;
      case 'problem':
        (attempt && !event.ofRun ? attempt.problems : this.runProblems).push({
          verdict: event.verdict,
          message: event.message,
          unsafe: event.unsafe,
          step,
          atMs: event.t,
          ...(event.invariant && {
            invariant: event.invariant,
            atMs: event.invariant.atMs,
            by: [event.invariant.device],
          }),
          ...(this.breach?.message === event.message && { atMs: this.breach.t, by: this.breach.by }),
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
      case 'fault':
        if (event.type === 'fault' ? event.state === 'off' : event.safe) break;
        this.isDriving = true;
        if (attempt) attempt.hasStimulus = true;
        if (event.type === 'stimulus' && event.stopped)
          attempt?.stopped.set(
            step,
            new Set([...(attempt.stopped.get(step) ?? []), ...Object.keys(event.values)]),
          );
        break;
      case 'intent':
        this.isDriving = true;
        break;
      case 'guardian':
        this.isDriving = false;
        this.fate = event.cause;
        break;
      case 'refused':
        if (!this.refused.has(event.link)) this.refused.set(event.link, { crc: 0, counter: 0, noise: 0 });
        this.refused.get(event.link)![event.cause]++;
        break;
      case 'notice':
        if (this.notices.size < MOST_NOTICES) this.notices.add(event.message);
        break;
      case 'loosened': {
        const { owner, key, value, usual, effect } = event;
        if (!this.loosened.some((one) => one.owner === owner && one.key === key && one.value === value))
          this.loosened.push({ owner, key, value, usual, effect });
        break;
      }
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
      if (this.isUnderWay) return problems;
      problems.push({ verdict: 'error', message: 'The run is incomplete: its journal has no end.' });
      if (this.fate) problems.push({ verdict: 'error', message: this.fate });
      // A run that was killed could not say so itself.
      if (this.isLeftDriven) problems.push({ verdict: 'error', unsafe: true, message: LEFT_DRIVEN });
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
    const { hasRealDevice } = this;
    return coverageOf(
      this.run.requirements,
      this.scenarios.map((scenario) => {
        const { requirements } = scenario.plan;
        return { ...findingOfScenario(scenario), requirements, extent: extentOf(scenario, hasRealDevice) };
      }),
    );
  }

  get durationMs(): number {
    return this.earlierPartsMs + this.endMs;
  }

  /** Each failure to set an output safe, from any part of the run. */
  get unsafe(): string[] {
    const all = [
      ...this.scenarios.flatMap(({ attempts }) => attempts.flatMap(({ problems }) => problems)),
      ...this.problems,
    ];
    return [...new Set(all.filter(({ unsafe }) => unsafe).map(({ message }) => message))];
  }

  get verdict(): Verdict {
    return worstFinding([...this.scenarios.map(findingOfScenario), ...this.problems]).verdict;
  }

  get hasRealDevice(): boolean {
    return this.devices.some(({ emulated }) => !emulated);
  }

  private get isLeftDriven(): boolean {
    return this.isDriving && this.hasRealDevice;
  }

  private checkOf({
    check,
    role,
    by,
    simulated,
    step = this.step,
  }: JournalEvent & { type: 'check' }): CheckResult {
    const names =
      check.kind === 'sequence' ? [check.stream] : conditionsOf(check).map(({ signal }) => signal);
    const own = names.map((name) => name.split('.')[0]!);
    // A journal of rules 1 names no answerer.
    by ??= simulated ? [] : own.length > 0 ? [...new Set(own)] : this.latest?.plan.devices;
    return { check, role, step, by, simulated };
  }

  private addOutcome(attempt: Attempt, id: number, outcome: Outcome): void {
    const check = attempt.checks.get(id) ?? (this.latestTry?.id === id ? this.latestTry : undefined);
    if (!check) return;
    Object.assign(check, { outcome, endMs: this.endMs, isAfterStimulus: attempt.hasStimulus });
    if (check.role === 'trial' && outcome.verdict === 'fail') attempt.failedTry ??= check;
  }

  /** What an interruption left undone shows in the scenarios. An error of a part that tested anything stands. */
  private beginPart({ part, rules = 1 }: JournalEvent & { type: 'part' }): void {
    this.rules = rules;
    if (part === 0) return;
    const hasTested = this.latest?.attempts.at(-1)?.part === this.part;
    const reasons = this.runProblems
      .slice(this.standing)
      .filter(({ verdict }) => verdict === 'not-run' || !hasTested);
    for (const { message } of reasons) this.interruptions.push({ part: this.part, message });
    const driven = this.isLeftDriven ? ` ${LEFT_DRIVEN}` : '';
    if (!this.complete)
      this.interruptions.push({
        part: this.part,
        message: (this.fate ?? 'Its journal has no end.') + driven,
      });
    this.fate = undefined;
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
