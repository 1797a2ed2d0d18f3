// Joins one run to Cucumber, which calls the steps. Verdicts come from the journal alone.
import { resolve } from 'node:path';
import {
  PickleStepType,
  TestStepResultStatus,
  type Envelope,
  type Pickle,
  type TestStepResult,
} from '@cucumber/messages';
import type { Operator } from '../rig/core/scenario/manual-outputs.js';
import type { Profile } from '../hardware-profiles/profile.js';
import type { Request } from '../reports/record.js';
import type { RequirementRecord, RunEvent, Shard } from '../rig/core/journal/journal.js';
import { findingOfScenario, type Attempt, type ScenarioResult } from '../rig/core/journal/attempt.js';
import type { ScenarioResources } from '../rig/core/scenario/scenario.js';
import { Rig } from '../steps/rig.js';
import { shardOf, type Resumption } from './campaign.js';
import { casesOf, type Case } from './cases.js';
import type { Source } from './features.js';
import { StepIndex, placeOfDefinition } from './step-index.js';
import { catchEndings } from './guardian/endings.js';
import { Guardian } from './guardian/guardian.js';
import { RunRecorder, newRecord } from './run-recorder.js';
import { requirementsWith } from './requirements/own.js';
import { surveyRequirements } from './requirements/survey.js';
import { ownCodeIn } from './mistakes.js';
import { preflight } from './preflight.js';
import { Run } from './run.js';
import { runEventOf } from './run-event.js';
import { createRunFolder, lockFolder } from './run-folder.js';
import { familyOf, findCatalogues } from './selection.js';

/** Our own hooks carry this name, by which they are told from a user's. */
export const OWN_HOOK = 'safeside';

export interface RunControllerOptions {
  profile: Profile;
  /** One that was started early, so that the run need not wait for it. */
  guardian?: Guardian;
  seed: number;
  /** The run's folder. Undefined makes a new one, and false keeps no journal. */
  out: string | undefined | false;
  /** The run to go on with, in place of `out`. */
  resumption?: Resumption;
  /** What the command line asked for. */
  request?: Request;
  /** Who is recorded as having run it. */
  operatorName?: string;
  /** Absent in an unattended run. */
  operator?: Operator;
  /** Runs no scenario after one that has failed. */
  endsAtFail?: boolean;
  /** Asked after a scenario's last step. A sentence makes it inconclusive. */
  doubtOf?(attempt: Attempt): string | undefined;
  onStart?(run: Run): void;
  /** The process is exiting with the run unfinished. */
  onAbandoned?(run: Run): void;
}

function causeOf({ status, exception, message }: TestStepResult): string {
  if (status !== TestStepResultStatus.FAILED) return `is ${status.toLowerCase()}, so it shows nothing.`;
  const text = (exception?.message ?? message ?? 'no reason was given').trim();
  if (text.startsWith('function timed out')) return `timed out after ${/\d+/.exec(text)?.[0]} ms.`;
  return `failed: ${text.replace(/\s+/g, ' ').replace(/\.?$/, '.')}`;
}

const roughly = (durationMs: number): string =>
  durationMs < 120_000 ? `${Math.floor(durationMs / 1000)} s` : `${Math.floor(durationMs / 60_000)} min`;

export class RunController {
  /** The one that Cucumber's plug-in and hooks are working for. */
  static current: RunController | undefined;
  readonly stepIndex = new StepIndex();
  cases: Case[] = [];
  run: Run | undefined;
  recorder: RunRecorder | undefined;
  requirements: RequirementRecord[] = [];
  private shard: Shard | undefined;
  private features = new Set<string>();
  private allResources: ScenarioResources[] = [];
  private current: Case | undefined;
  private rig: Rig | undefined;
  private testCaseId = '';
  /** What the catalogue and the coverage leave out, and settings that are unlikely to work. */
  readonly notes: string[] = [];
  private hasFailed = false;

  constructor(private readonly options: RunControllerOptions) {}

  /** The cases that have not run, or whose doubt another attempt might settle. */
  get unsettled(): Case[] {
    return this.cases.filter((_, index) => this.isUnsettled(index));
  }

  /** How long a run in real time will take, as far as its dry run shows. */
  get lengthText(): string | undefined {
    const { time, settleMs } = this.options.profile;
    const lengths = this.allResources
      .filter((_, index) => !this.cases[index]!.plan.skip)
      .map(({ lengthMs }) => lengthMs!);
    const [least, most] = [0, 1].map((end) =>
      roughly(lengths.reduce((sum, one) => sum + one[end]! + settleMs, 0)),
    );
    if (time !== 'real' || lengths.length === 0) return undefined;
    return `That takes at least ${least}${most === least ? '' : `, and about ${most} if every response is as late as it may be`}. Ramps, repeats and simulations add to it.`;
  }

  /** `paths` are the files and folders from which the scenarios were chosen. */
  plan(sources: readonly Source[], paths: readonly string[] = []): void {
    const { profile, request = {}, resumption } = this.options;
    const family = paths.length > 0 ? familyOf(paths) : [];
    const named = request.requirements ?? (profile.catalogues.length > 0 ? [] : findCatalogues(family));
    const columns = { id: request.idColumn, text: request.textColumn };
    const note = (message: string): void => void this.notes.push(message);
    profile.cautions.forEach(note);
    const requirements = requirementsWith(
      [...profile.catalogues, ...named.map((file) => ({ file, ...columns }))],
      note,
    );
    this.cases = casesOf(sources, profile, requirements);
    this.features = new Set(sources.map(({ pickle }) => resolve(pickle.uri)));
    this.requirements = surveyRequirements(requirements, profile, {
      scenarios: this.cases.map(({ plan }) => plan),
      paths: family,
      requireCoverage: request.requireCoverage,
      note,
    });
    if (request.shard !== undefined)
      ({ cases: this.cases, shard: this.shard } = shardOf(this.cases, request.shard));
    if (resumption) this.cases = resumption.remaining(this.cases);
  }

  /** Needs Cucumber to have matched the steps. Drives nothing. */
  async check(): Promise<void> {
    const hasUserHooks = [...this.stepIndex.hooks.values()].some(
      ({ name, type }) => name !== OWN_HOOK && !String(type).endsWith('TEST_RUN'),
    );
    this.allResources = await preflight(this.cases, this.options.profile, this.stepIndex, {
      hasUserHooks,
      isAttended: this.options.operator !== undefined,
    });
  }

  async open(): Promise<void> {
    if (this.run) return;
    await this.check();
    const { profile, seed, out, operator, resumption } = this.options;
    resumption?.expectSameDevices(profile);
    const scenarios = this.cases.map(({ plan }) => plan);
    const event = runEventOf(profile, {
      seed,
      scenarios,
      requirements: this.requirements,
      shard: this.shard,
      sitting: resumption && resumption.parts.length + 1,
    });
    const { guardian = new Guardian(profile) } = this.options;
    await guardian.lock('a run');
    if (out !== false) this.recorder = await this.openFolder(event, out);
    const used = this.allResources.flatMap(({ devices }, index) =>
      scenarios[index]!.skip ? [] : [...devices],
    );
    const folder = this.recorder?.folder;
    const reportFolder = resumption?.folder ?? folder;
    const run = (this.run = new Run(profile, event, { guardian, folder, reportFolder, operator, used }));
    catchEndings(run, () => this.options.onAbandoned?.(run));
    this.options.onStart?.(run);
    for (const message of this.notes) run.record({ type: 'notice', message });
    for (const setting of profile.loosened) run.record({ type: 'loosened', ...setting });
  }

  /** Undefined for a scenario that is not to run. */
  async begin(pickle: Pickle): Promise<Rig | undefined> {
    const index = this.cases.findIndex((item) => item.pickle === pickle);
    const item = this.cases[index]!;
    if (!this.isUnsettled(index)) return undefined;
    this.current = item;
    const scenario = await this.run!.beginScenario(index, this.allResources[index]!);
    return (this.rig = scenario && new Rig(scenario, item.binding));
  }

  async finish(): Promise<ScenarioResult | undefined> {
    const hasRun = this.run!.scenario !== undefined;
    const doubt = hasRun && this.options.doubtOf?.(this.run!.results.latest!.attempts.at(-1)!);
    if (doubt) this.run!.scenario!.halt(doubt, 'inconclusive');
    await this.run!.finishScenario();
    this.current = undefined;
    const result = hasRun ? this.run!.results.latest : undefined;
    if (result && this.options.endsAtFail) this.hasFailed ||= findingOfScenario(result).verdict === 'fail';
    return result;
  }

  hear(envelope: Envelope): void {
    this.stepIndex.hear(envelope);
    const { testCaseStarted, testStepStarted, testStepFinished, testRunHookFinished } = envelope;
    if (testCaseStarted) this.testCaseId = testCaseStarted.testCaseId;
    if (testRunHookFinished?.result.status === TestStepResultStatus.FAILED) {
      void this.run?.end({
        verdict: 'error',
        message: `A BeforeAll or AfterAll hook ${causeOf(testRunHookFinished.result)}`,
      });
    }
    const testStepId = (testStepStarted ?? testStepFinished)?.testStepId;
    if (testStepId && this.run?.scenario && this.current)
      this.hearStep(this.run, this.current, testStepId, testStepFinished?.testStepResult);
  }

  private async openFolder(event: RunEvent, out: string | undefined): Promise<RunRecorder> {
    const { profile, operator, operatorName = operator?.name, request, resumption, seed } = this.options;
    const record = {
      ...newRecord(operatorName),
      isAttended: operator !== undefined,
      request: request && { ...request, seed },
    };
    const recorder = new RunRecorder(profile, this.features, record);
    const folder = createRunFolder(
      resumption?.makeRoom(event, recorder.record) ?? out,
      profile.name,
      recorder.record,
    );
    if (!resumption) await lockFolder(folder);
    recorder.begin(folder);
    return recorder;
  }

  private isUnsettled(index: number): boolean {
    const result = this.run?.results.scenarios[index];
    if (!result) return true;
    if (this.hasFailed) return false;
    return result.attempts.length === 0
      ? !result.plan.skip
      : findingOfScenario(result).verdict === 'inconclusive';
  }

  private hearStep(
    run: Run,
    { pickle, stepPlaces }: Case,
    testStepId: string,
    result: TestStepResult | undefined,
  ): void {
    const testCase = this.stepIndex.testCases.get(this.testCaseId)!;
    const { pickleStepId, hookId = '' } = testCase.testSteps.find(({ id }) => id === testStepId)!;
    const step = pickle.steps.findIndex(({ id }) => id === pickleStepId);
    const hook = this.stepIndex.hooks.get(hookId);
    const isSound = run.results.isSound;
    if (!result) {
      const isGiven = pickle.steps[step]?.type === PickleStepType.CONTEXT || undefined;
      if (step >= 0 && isSound) run.record({ type: 'step', step, isGiven });
      // A broken invariant lets its step finish, so that the step's own check can say by how much.
      if (step >= 0 && !isSound) run.scenario!.halt('The scenario has failed.');
      this.rig?.beginStep();
      return;
    }
    // A step that ends badly after a check or the rig has given a reason adds nothing to it.
    const isNews =
      isSound || (hook && result.status === TestStepResultStatus.FAILED && result.exception?.type !== 'Halt');
    const isPassed = result.status === TestStepResultStatus.PASSED;
    if (isNews && (!isPassed || run.scenario!.isBusy)) {
      const { file, line } = hook ? placeOfDefinition(hook) : stepPlaces[step]!;
      const own = hook ? undefined : ownCodeIn(result.exception?.stackTrace);
      const cause = isPassed
        ? 'ended before work that it had begun. Is an "await" missing?'
        : causeOf(result);
      const message = `The ${hook ? 'hook' : 'step'} at ${file}:${line} ${cause}${own ? ` See ${own.file}:${own.line}.` : ''}`;
      run.record({ type: 'problem', verdict: 'error', message });
      run.scenario!.halt(message);
    }
    if (step >= 0 && run.results.step === step) run.record({ type: 'step-end', step });
  }
}
