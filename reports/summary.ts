import type { Coverage, RequirementResult } from '../rig/core/coverage.js';
import type { DeviceRecord, RequirementRecord, RunEvent } from '../rig/core/journal.js';
import type { Measurement } from '../rig/core/measurement.js';
import {
  findingOfAttempt,
  findingOfScenario,
  type Attempt,
  type Finding,
  type Prompt,
  type Results,
  type ScenarioResult,
} from '../rig/core/results.js';
import type { Verdict } from '../rig/core/verdict.js';
import { deviationsOf } from './deviations.js';
import { timingQualityOf, type TimingQuality } from './readings.js';
import type { RunRecord } from './record.js';
import { threatsOf, type ThreatCell } from './threats.js';
import { countsOf } from './wording.js';

export const SUMMARY_FORMAT = 1;

export interface AttemptSummary extends Finding {
  measurements: Measurement[];
  /** What the operator was asked, and who answered when. */
  prompts: Prompt[];
}

/** The measurements are those of the last attempt. */
export interface ScenarioSummary extends AttemptSummary {
  name: string;
  feature: string;
  file: string;
  line: number;
  devices: string[];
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
  verdict: Verdict;
  /** False when the journal has no end. */
  complete: boolean;
  tool: string;
  started?: string;
  record: RunRecord;
  shard?: { index: number; count: number };
  profile: string;
  time: 'virtual' | 'real';
  seed: number;
  durationMs: number;
  counts: Record<Verdict, number>;
  /** What went wrong with the run as a whole. */
  problems: Finding[];
  /** Each failure to set an output safe. */
  unsafe: string[];
  deviations: string[];
  stalls: { count: number; longestMs: number };
  timing: TimingQuality;
  devices: DeviceRecord[];
  links: RunEvent['links'];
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
  const { measurements = [], prompts = [] } = attempts.at(-1) ?? {};
  return {
    name,
    ...findingOfScenario(result),
    feature,
    file,
    line,
    devices,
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
  const { tool, profile, time, seed, links, shard } = results.run;
  return {
    format: SUMMARY_FORMAT,
    verdict: results.verdict,
    complete: results.complete,
    tool,
    started: record.started,
    record,
    shard: shard && { index: shard.index, count: shard.count },
    profile,
    time,
    seed,
    durationMs: results.durationMs,
    counts: countsOf(results),
    problems: results.problems.map(({ verdict, message }) => ({ verdict, message })),
    unsafe: results.unsafe,
    deviations: deviationsOf(results, record),
    stalls: results.stalls,
    timing: timingQualityOf(results),
    devices: results.devices,
    links,
    scenarios: results.scenarios.map(summariseScenario),
    threats: threatsOf(results),
    requirements: results.requirements.map(summariseRequirement),
  };
}
