import { createHash } from 'node:crypto';
import { Stage, Status, type StepResult, type TestResult } from 'allure-js-commons';
import type { PlannedScenario, RunEvent } from '../rig/core/journal.js';
import { worstFinding, type Attempt, type Finding } from '../rig/core/results.js';
import type { Verdict } from '../rig/core/verdict.js';
import { RUN_FILES } from './files.js';
import { escape, htmlTable } from './markup.js';
import { READING_HEADING, readingCells, readingsOf } from './readings.js';
import { titleOf } from './wording.js';

export const STATUSES: Record<Verdict, Status> = {
  pass: Status.PASSED,
  fail: Status.FAILED,
  inconclusive: Status.BROKEN,
  error: Status.BROKEN,
  'not-run': Status.SKIPPED,
  'not-applicable': Status.SKIPPED,
};

/** Allure has one status for doubt and error, so its categories tell them apart by this word. */
export const INCONCLUSIVE = 'Inconclusive: ';

const MOST_ROWS = 200;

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

/** A soak makes more checks in one step than a page can list. */
function thinned(findings: Finding[]): Finding[] {
  const kept = findings.filter(({ verdict }, index) => index < MOST_ROWS || verdict !== 'pass');
  const more = findings.length - kept.length;
  return more === 0
    ? kept
    : [...kept, { verdict: 'pass', message: `${more} more checks held. The journal has them.` }];
}

/** Scenarios of the same name, such as the rows of an outline, must not be taken for retries. */
export function identitiesOf(
  plans: readonly Pick<PlannedScenario, 'name' | 'devices' | 'file' | 'line'>[],
): { id: string; fullName: string }[] {
  const counts = new Map<string, number>();
  return plans.map((plan) => {
    const name = `${plan.file}: ${titleOf(plan)}`;
    const twins = counts.get(name) ?? 0;
    counts.set(name, twins + 1);
    return { id: digest(name, twins), fullName: twins > 0 ? `${name} (${twins + 1})` : name };
  });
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
    steps: thinned(findings).map((finding) => executable(finding.message, finding)),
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
  const rows = readingsOf(attempt).slice(0, MOST_ROWS).map(readingCells);
  const table = rows.length > 0 ? htmlTable(READING_HEADING, rows) : '';
  return `${requirements.join('')}${table}<p>${escape(`${plan.file}, line ${plan.line}`)}</p>`;
}

/** One attempt, or a scenario that had none. Attempts share an identity, so Allure lists the earlier ones as retries. */
export function allureCase(
  run: RunEvent,
  { index, id: identity, fullName }: { index: number; id: string; fullName: string },
  attempt: Attempt | undefined,
  finding: Finding,
  epochMs: number,
): TestResult {
  const plan = run.scenarios[index]!;
  // A suite is a folder of features, and a feature that is in none goes with its requirement's system.
  const suite =
    /(?:^|\/)features\/([^/]+)\//.exec(plan.file)?.[1] ??
    run.requirements.find(({ id, suite }) => suite && plan.requirements.includes(id))?.suite;
  const label = (name: string, values: (string | undefined)[]): TestResult['labels'] =>
    values.flatMap((value) => (value ? { name, value } : []));
  return {
    ...executable(titleOf(plan), finding),
    uuid: digest(identity, epochMs, attempt?.startMs),
    historyId: identity,
    testCaseId: identity,
    fullName,
    titlePath: [...(suite ? [suite] : []), plan.feature || plan.file],
    descriptionHtml: descriptionOf(plan, attempt, run),
    start: Math.round(epochMs + (attempt?.startMs ?? 0)),
    stop: Math.round(epochMs + (attempt?.endMs ?? 0)),
    steps: stepsOf(plan, attempt, epochMs),
    labels: [
      ...label('parentSuite', [suite]),
      ...label('suite', [plan.feature || plan.file]),
      ...label('epic', [suite]),
      ...label('feature', plan.requirements.length > 0 ? plan.requirements : [plan.feature]),
      ...label(
        'tag',
        plan.tags.map((tag) => tag.slice(1)),
      ),
      ...label('framework', ['safeside']),
      ...label('scenario', [String(index + 1)]),
    ],
    links: plan.requirements.map((id) => ({
      name: id,
      type: 'tms',
      url: `${RUN_FILES.testReport}#requirement-${encodeURIComponent(id)}`,
    })),
  };
}
