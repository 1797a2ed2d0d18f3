import type { DeviceRecord, RunEvent } from '../rig/core/journal.js';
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
import { worst, type Verdict } from '../rig/core/verdict.js';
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

export interface Summary {
  format: number;
  verdict: Verdict;
  /** False when the journal has no end. */
  complete: boolean;
  tool: string;
  started?: string;
  profile: string;
  time: 'virtual' | 'real';
  seed: number;
  durationMs: number;
  counts: Record<Verdict, number>;
  /** What went wrong with the run as a whole. */
  problems: Finding[];
  /** Each failure to set an output safe. */
  unsafe: string[];
  stalls: { count: number; longestMs: number };
  devices: DeviceRecord[];
  links: RunEvent['links'];
  scenarios: ScenarioSummary[];
  /** Of the scenarios tagged `@threat:` and `@defence:`. */
  threats: ThreatCell[];
  requirements: { id: string; verdict: Verdict; text: string; scenarios: number }[];
}

export function measurementsOf({ checks }: Attempt): Measurement[] {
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

export function requirementsOf(results: Results): Summary['requirements'] {
  return results.run.requirements.map(({ id, text, applies }) => {
    const verdicts = results.scenarios
      .filter(({ plan }) => plan.requirements.includes(id))
      .map((scenario) => findingOfScenario(scenario).verdict);
    return {
      id,
      verdict: verdicts.length === 0 && applies ? 'not-run' : worst(verdicts),
      text,
      scenarios: verdicts.length,
    };
  });
}

export function summarise(results: Results, started?: string): Summary {
  const { tool, profile, time, seed, devices, links } = results.run;
  return {
    format: SUMMARY_FORMAT,
    verdict: results.verdict,
    complete: results.complete,
    tool,
    started,
    profile,
    time,
    seed,
    durationMs: results.endMs,
    counts: countsOf(results),
    problems: results.problems.map(({ verdict, message }) => ({ verdict, message })),
    unsafe: results.unsafe,
    stalls: results.stalls,
    devices,
    links,
    scenarios: results.scenarios.map(summariseScenario),
    threats: threatsOf(results),
    requirements: requirementsOf(results),
  };
}
