// Writes a run as summary.json.
import type { Coverage, RequirementResult } from '../rig/core/journal/coverage.js';
import type { DeviceRecord, RequirementRecord, RunEvent } from '../rig/core/journal/journal.js';
import type { Measurement } from '../rig/core/checks/measurement.js';
import {
  decidingAttempt,
  findingOfAttempt,
  findingOfScenario,
  isOnlyStated,
  type Attempt,
  type Finding,
  type Prompt,
  type ScenarioResult,
} from '../rig/core/journal/attempt.js';
import type { Results } from '../rig/core/journal/results.js';
import type { Refusal } from '../rig/core/signals/signal.js';
import type { Verdict } from '../rig/core/journal/verdict.js';
import { caveatsOf } from './caveats.js';
import { deviationsOf } from './deviations.js';
import { timingQualityOf, type TimingQuality } from './readings.js';
import type { RunRecord } from './record.js';
import { equipmentOf, judgedIn, simulatedIn, stoppedIn, testedOf } from './tested.js';
import { threatsOf, type ThreatCell } from './threats.js';
import { countsOf, failedStepOf } from './wording.js';

export const SUMMARY_FORMAT = 1;

/** Counts up with each release that words or draws a report otherwise. `verify` holds reports of this one to the letter. */
export const WORDING = 1;

export interface AttemptSummary extends Finding {
  measurements: Measurement[];
  /** What the operator was asked, and who answered when. */
  prompts: Prompt[];
}

/** The measurements are those of the attempt that decided it. */
export interface ScenarioSummary extends AttemptSummary {
  name: string;
  feature: string;
  file: string;
  line: number;
  /** The step at which it went wrong. */
  step?: { text: string; line?: number };
  /** Those that its tags chose, and those that it judged. */
  devices: string[];
  tested: string[];
  /** The checks that the simulation answered. */
  simulated: (Finding & { by: string; line?: number })[];
  /** Its results were all stated by steps, and cannot be judged again from samples. */
  stated: boolean;
  /** The outputs whose writes its own faults stopped. */
  stopped: string[];
  requirements: string[];
  attempts: AttemptSummary[];
}

export interface RequirementSummary extends Pick<RequirementRecord, 'id' | 'text' | 'source' | 'attributes'> {
  verdict: Verdict;
  coverage: Coverage;
  /** How many of its scenarios were selected, how many ran, and how many it has for this bench. */
  scenarios: number;
  ran: number;
  cases: number;
}

export interface Summary {
  format: number;
  wording?: number;
  verdict: Verdict;
  /** False when the journal has no end. */
  /** The journal has its end. A run that was stopped in good order has one too. */
  complete: boolean;
  tool: string;
  started?: string;
  record: RunRecord;
  shard?: { index: number; count: number };
  /** Set for a sitting that resumed a run, of whose verdict this is only a part. */
  sitting?: number;
  profile: string;
  time: 'virtual' | 'real';
  seed: number;
  durationMs: number;
  counts: Record<Verdict, number>;
  /** What went wrong with the run as a whole. */
  problems: Finding[];
  /** Each failure to set an output safe. */
  unsafe: string[];
  /** What stands beside the verdict in every report. */
  caveats: string[];
  deviations: string[];
  tested: { name: string; scenarios: number; for: string[] }[];
  equipment: string[];
  /** The lines that the rig simulated. */
  lines: string[];
  stalls: { count: number; longestMs: number };
  timing: TimingQuality;
  devices: DeviceRecord[];
  links: RunEvent['links'];
  /** By link, the frames from which the rig took nothing. */
  refused: Record<string, Record<Refusal, number>>;
  scenarios: ScenarioSummary[];
  /** Of the scenarios tagged `@threat:` and `@defence:`. */
  threats: ThreatCell[];
  requirements: RequirementSummary[];
}

function measurementsOf({ checks }: Attempt): Measurement[] {
  return [...checks.values()].flatMap(({ outcome }) => outcome?.measurements ?? []);
}

function summariseScenario(result: ScenarioResult): ScenarioSummary {
  const { name, feature, file, line, devices, requirements } = result.plan;
  const attempts = result.attempts.map((attempt) => {
    const { verdict, message } = findingOfAttempt(attempt, result.plan);
    return { verdict, message, measurements: measurementsOf(attempt), prompts: attempt.prompts };
  });
  const deciding = decidingAttempt(result);
  const { measurements = [], prompts = [] } = attempts[result.attempts.indexOf(deciding!)] ?? {};
  return {
    name,
    ...findingOfScenario(result),
    feature,
    file,
    line,
    step: failedStepOf(result.plan, deciding),
    devices,
    tested: judgedIn(deciding),
    simulated: simulatedIn(deciding).map(({ outcome, simulated, step }) => ({
      verdict: outcome!.verdict,
      message: outcome!.message,
      by: simulated!,
      line: result.plan.stepLines?.[step!],
    })),
    stated: isOnlyStated(deciding),
    stopped: stoppedIn(deciding),
    requirements,
    measurements,
    prompts,
    attempts,
  };
}

function summariseRequirement({ record, scenarios, ...rest }: RequirementResult): RequirementSummary {
  const { id, text, source, attributes } = record;
  return { id, ...rest, text, source, attributes, scenarios: scenarios.length };
}

export function summarise(results: Results, record: RunRecord): Summary {
  const { tool, profile, time, seed, links, shard, sitting } = results.run;
  return {
    format: SUMMARY_FORMAT,
    wording: WORDING,
    verdict: results.verdict,
    complete: results.complete,
    tool,
    started: record.started,
    record,
    shard: shard && { index: shard.index, count: shard.count },
    sitting,
    profile,
    time,
    seed,
    durationMs: results.durationMs,
    counts: countsOf(results),
    problems: results.problems.map(({ verdict, message }) => ({ verdict, message })),
    unsafe: results.unsafe,
    caveats: caveatsOf(results, record),
    deviations: deviationsOf(results, record),
    tested: testedOf(results).map(({ device, scenarios, subjects }) => ({
      name: device.name,
      scenarios: scenarios.length,
      for: subjects,
    })),
    equipment: equipmentOf(results).map(({ name }) => name),
    lines: [...results.lines],
    stalls: results.stalls,
    timing: timingQualityOf(results),
    devices: results.devices,
    links,
    refused: Object.fromEntries(results.refused),
    scenarios: results.scenarios.map(summariseScenario),
    threats: threatsOf(results),
    requirements: results.requirements.map(summariseRequirement),
  };
}
