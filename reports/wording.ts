// The names and counts that all the reports share.
import type { Answerer, PlannedScenario, RunEvent } from '../rig/core/journal/journal.js';
import {
  causeOf,
  decidingAttempt,
  findingOfScenario,
  type Attempt,
  type Prompt,
  type ScenarioResult,
} from '../rig/core/journal/attempt.js';
import type { Results } from '../rig/core/journal/results.js';
import { VERDICTS, type Verdict } from '../rig/core/journal/verdict.js';

export const VERDICT_WORDS: Record<Verdict, string> = {
  pass: 'passed',
  fail: 'failed',
  inconclusive: 'inconclusive',
  error: 'in error',
  'not-run': 'not run',
  'not-applicable': 'not applicable',
};

export function titleOf({ name, devices, line }: Pick<PlannedScenario, 'name' | 'devices' | 'line'>): string {
  return `${name || `The scenario on line ${line}`}${devices.length > 0 ? ` [${devices.join(', ')}]` : ''}`;
}

/** A suite is a folder of features, and a feature that is in none goes with its requirement's system. */
export function suiteOf({ requirements }: RunEvent, plan: PlannedScenario): string | undefined {
  return (
    /(?:^|\/)features\/([^/]+)\//.exec(plan.file)?.[1] ??
    requirements.find(({ id, suite }) => suite && plan.requirements.includes(id))?.suite
  );
}

/** The step at which an attempt went wrong, if it did so in one. */
export function failedStepOf(
  plan: PlannedScenario,
  attempt: Attempt | undefined,
): { text: string; line?: number } | undefined {
  const step = attempt && causeOf(attempt, plan)?.step;
  return step === undefined ? undefined : { text: plan.steps[step]!, line: plan.stepLines?.[step] };
}

/** The file and line to which a verdict leads: those of the step that went wrong, or else of the scenario. */
export function placeOf(scenario: ScenarioResult): string {
  const { plan } = scenario;
  return `${plan.file}:${failedStepOf(plan, decidingAttempt(scenario))?.line ?? plan.line}`;
}

export const describeAnswerer = ({ by = [], simulated }: Answerer): string =>
  simulated ? `the simulation (${simulated})` : by.join(', ') || "the step's own code";

/** Marks what the simulation answered, wherever a check is shown. */
export const withSource = (text: string, { simulated }: Answerer): string =>
  simulated ? `${text} [simulated: ${simulated}]` : text;

export const describePrompt = ({ prompt, isDone, by, at }: Prompt): string =>
  `${prompt} ${isDone ? 'Done' : 'Declined'} by ${by} at ${at}.`;

export function countsOf({ scenarios }: Pick<Results, 'scenarios'>): Record<Verdict, number> {
  const verdicts = scenarios.map((scenario) => findingOfScenario(scenario).verdict);
  return Object.fromEntries(
    VERDICTS.map((verdict) => [verdict, verdicts.filter((other) => other === verdict).length]),
  ) as Record<Verdict, number>;
}

/** `12 passed, 1 failed` */
export function describeCounts(results: Pick<Results, 'scenarios'>): string {
  const counts = countsOf(results);
  const present = (Object.keys(VERDICT_WORDS) as Verdict[]).filter((verdict) => counts[verdict] > 0);
  return present.map((verdict) => `${counts[verdict]} ${VERDICT_WORDS[verdict]}`).join(', ');
}

export const sittingNotice = ({ sitting }: RunEvent): string | undefined =>
  sitting
    ? `THIS IS ONLY PART ${sitting} OF A RUN. The run's own verdict is in the folder above "parts".`
    : undefined;

export function emulationNotice({ devices }: RunEvent): string | undefined {
  const emulated = devices.filter(({ emulated }) => emulated).map(({ name }) => name);
  if (emulated.length === 0) return undefined;
  if (emulated.length === devices.length)
    return 'Emulated devices only: this run is no evidence about any real equipment.';
  return `Emulated devices: ${emulated.join(', ')}. This run is no evidence about their real counterparts.`;
}
