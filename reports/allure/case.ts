// Makes one scenario's Allure result.
import { createHash } from 'node:crypto';
import { Stage, Status, type StepResult, type TestResult } from 'allure-js-commons';
import type { PlannedScenario, RunEvent } from '../../rig/core/journal/journal.js';
import { worstFinding, type Attempt, type Finding } from '../../rig/core/journal/attempt.js';
import { formatDuration } from '../../rig/core/signals/units.js';
import type { Verdict } from '../../rig/core/journal/verdict.js';
import { RUN_FILES } from '../files.js';
import { escape, htmlTable } from '../markup.js';
import { READING_HEADING, readingCells, readingsOf } from '../readings.js';
import { describePrompt, failedStepOf, suiteOf, titleOf, withSource } from '../wording.js';
import { describeStopped, notesOf } from '../tested.js';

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

/** Gives the date of a moment of the journal. */
export type Calendar = (timeMs: number) => number;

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

function stepsOf(plan: PlannedScenario, attempt: Attempt | undefined, dateOf: Calendar): StepResult[] {
  const checks = [...(attempt?.checks.values() ?? [])];
  const findingsIn = (index: number | undefined): Finding[] => [
    ...(attempt?.prompts ?? [])
      .filter(({ step }) => step === index)
      .map((prompt): Finding => ({ verdict: 'pass', message: describePrompt(prompt) })),
    ...(attempt?.stopped.has(index)
      ? [{ verdict: 'pass', message: describeStopped(attempt.stopped.get(index)!) } as const]
      : []),
    ...checks
      .filter(({ step }) => step === index)
      .flatMap(({ outcome, simulated }) =>
        outcome ? { ...outcome, message: withSource(outcome.message, { simulated }) } : [],
      ),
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
    if (!times && findingsIn(index).length > 0) return stepOf(name, findingsIn(index));
    if (!times) return executable(name, { verdict: 'not-run', message: '' });
    const cutShort: Finding[] =
      times.endMs === undefined && findingsIn(index).length === 0
        ? [{ verdict: 'error', message: 'This step did not finish.' }]
        : [];
    const [start, stop] = [times.startMs, times.endMs ?? attempt.endMs].map(dateOf);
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
  const step = failedStepOf(plan, attempt);
  const notes = [
    step && `It went wrong at ${plan.file}:${step.line ?? plan.line}: ${step.text}`,
    notesOf(attempt),
    `${plan.file}, line ${plan.line}`,
    attempt &&
      run.time === 'virtual' &&
      `It covers ${formatDuration(attempt.endMs - attempt.startMs)} of virtual time.`,
  ];
  return requirements.join('') + table + notes.map((note) => (note ? `<p>${escape(note)}</p>` : '')).join('');
}

/** One attempt, or a scenario that had none. Attempts share an identity, so Allure lists the earlier ones as retries. */
export function allureCase(
  run: RunEvent,
  { index, id: identity, fullName }: { index: number; id: string; fullName: string },
  attempt: Attempt | undefined,
  finding: Finding,
  dateOf: Calendar,
): TestResult {
  const plan = run.scenarios[index]!;
  const suite = suiteOf(run, plan);
  const label = (name: string, values: (string | undefined)[]): TestResult['labels'] =>
    values.flatMap((value) => (value ? { name, value } : []));
  return {
    ...executable(titleOf(plan), finding),
    uuid: digest(identity, dateOf(0), attempt?.part, attempt?.startMs),
    historyId: identity,
    testCaseId: identity,
    fullName,
    titlePath: [...(suite ? [suite] : []), plan.feature || plan.file],
    descriptionHtml: descriptionOf(plan, attempt, run),
    start: dateOf(attempt?.startMs ?? 0),
    stop: dateOf(attempt?.endMs ?? 0),
    steps: stepsOf(plan, attempt, dateOf),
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
    links: [
      ...plan.requirements.map((id) => ({
        name: id,
        type: 'tms',
        url: `${RUN_FILES.testReport}#requirement-${encodeURIComponent(id)}`,
      })),
      { name: `S${index + 1} in the test report`, url: `${RUN_FILES.testReport}#scenario-${index + 1}` },
    ],
  };
}
