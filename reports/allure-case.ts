import { createHash } from 'node:crypto';
import { Stage, Status, type StepResult, type TestResult } from 'allure-js-commons';
import type { PlannedScenario, RunEvent } from '../rig/core/journal.js';
import { decide, describeInterval, describeLimits } from '../rig/core/measurement.js';
import { worstFinding, type Attempt, type Finding } from '../rig/core/results.js';
import type { Verdict } from '../rig/core/verdict.js';
import { escape, htmlTable } from './markup.js';
import { measurementsOf } from './summary.js';
import { titleOf } from './wording.js';

const STATUSES: Record<Verdict, Status> = {
  pass: Status.PASSED,
  fail: Status.FAILED,
  inconclusive: Status.BROKEN,
  error: Status.BROKEN,
  'not-run': Status.SKIPPED,
  'not-applicable': Status.SKIPPED,
};

/** Allure has one status for doubt and error, so its categories tell them apart by this word. */
export const INCONCLUSIVE = 'Inconclusive: ';

export function digest(...parts: unknown[]): string {
  return createHash('sha256').update(JSON.stringify(parts)).digest('hex').slice(0, 32);
}

export function executable(name: string, { verdict, message }: Finding): StepResult {
  const statusDetails =
    verdict === 'pass' || !message
      ? {}
      : { message: (verdict === 'inconclusive' ? INCONCLUSIVE : '') + message };
  return {
    name,
    status: STATUSES[verdict],
    statusDetails,
    stage: Stage.FINISHED,
    steps: [],
    attachments: [],
    parameters: [],
  };
}

function stepsOf(plan: PlannedScenario, attempt: Attempt | undefined, epochMs: number): StepResult[] {
  const checks = [...(attempt?.checks.values() ?? [])];
  const findingsIn = (index: number | undefined): Finding[] => [
    ...(attempt?.prompts ?? [])
      .filter(({ step }) => step === index)
      .map(({ prompt, isDone, by, at }): Finding => ({
        verdict: 'pass',
        message: `${prompt} ${isDone ? 'Done' : 'Declined'} by ${by} at ${at}.`,
      })),
    ...checks.filter(({ step }) => step === index).flatMap(({ outcome }) => outcome ?? []),
    ...(attempt?.problems.filter(({ step }) => step === index) ?? []),
  ];
  const stepOf = (name: string, findings: Finding[]): StepResult => ({
    ...executable(name, {
      verdict: worstFinding([...findings, { verdict: 'pass', message: '' }]).verdict,
      message: '',
    }),
    steps: findings.map((finding) => executable(finding.message, finding)),
  });
  const steps = plan.steps.map((name, index) => {
    const times = attempt?.steps[index];
    if (!times) return executable(name, { verdict: 'not-run', message: '' });
    const cutShort: Finding[] =
      times.endMs === undefined && findingsIn(index).length === 0
        ? [{ verdict: 'error', message: 'This step did not finish.' }]
        : [];
    const [start, stop] = [times.startMs, times.endMs ?? attempt.endMs].map((timeMs) =>
      Math.round(epochMs + timeMs),
    );
    return { ...stepOf(name, [...findingsIn(index), ...cutShort]), start, stop };
  });
  const outside = findingsIn(undefined);
  return outside.length > 0 ? [...steps, stepOf('Before and after the steps', outside)] : steps;
}

function descriptionOf(plan: PlannedScenario, attempt: Attempt | undefined, run: RunEvent): string {
  const requirements = run.requirements
    .filter(({ id }) => plan.requirements.includes(id))
    .map(({ id, text }) => `<p><b>${escape(id)}</b> ${escape(text)}</p>`);
  const rows = (attempt ? measurementsOf(attempt) : []).map(({ name, unit, value, limits }) => {
    const verdict = decide(value, limits);
    // A long blind gap is the rig's shortcoming, and never the device's failure.
    return [
      name,
      describeInterval(value, unit),
      describeLimits(limits, unit),
      verdict === 'fail' && name.endsWith('blind gap') ? 'inconclusive' : verdict,
    ];
  });
  const table = rows.length > 0 ? htmlTable(['Measurement', 'Measured', 'Limits', 'Verdict'], rows) : '';
  return `${requirements.join('')}${table}<p>${escape(`${plan.file}, line ${plan.line}`)}</p>`;
}

/** One attempt, or a scenario that had none. Attempts share an identity, so Allure lists the earlier ones as retries. */
export function allureCase(
  run: RunEvent,
  index: number,
  attempt: Attempt | undefined,
  finding: Finding,
  epochMs: number,
): TestResult {
  const plan = run.scenarios[index]!;
  const fullName = `${plan.file}: ${titleOf(plan)}`;
  // Scenarios of the same name, such as the rows of an outline, must not be taken for retries.
  const twins = run.scenarios
    .slice(0, index)
    .filter((other) => other.file === plan.file && titleOf(other) === titleOf(plan)).length;
  const identity = digest(fullName, twins);
  const suite = run.requirements.find(({ id, suite }) => suite && plan.requirements.includes(id))?.suite;
  const label = (name: string, values: (string | undefined)[]): TestResult['labels'] =>
    values.flatMap((value) => (value ? { name, value } : []));
  return {
    ...executable(titleOf(plan), finding),
    uuid: digest(identity, epochMs, attempt?.startMs),
    historyId: identity,
    testCaseId: identity,
    fullName: twins > 0 ? `${fullName} (${twins + 1})` : fullName,
    titlePath: [...(suite ? [suite] : []), plan.feature || plan.file],
    descriptionHtml: descriptionOf(plan, attempt, run),
    start: Math.round(epochMs + (attempt?.startMs ?? 0)),
    stop: Math.round(epochMs + (attempt?.endMs ?? 0)),
    steps: stepsOf(plan, attempt, epochMs),
    labels: [
      ...label('parentSuite', [suite]),
      ...label('suite', [plan.feature || plan.file]),
      ...label('feature', plan.requirements.length > 0 ? plan.requirements : [plan.feature]),
      ...label(
        'tag',
        plan.tags.map((tag) => tag.slice(1)),
      ),
      ...label('framework', ['safeside']),
    ],
    links: [],
  };
}
