// Writes a run as JUnit XML.
import {
  decidingAttempt,
  findingOfScenario,
  worstFinding,
  type Finding,
} from '../rig/core/journal/attempt.js';
import type { Results } from '../rig/core/journal/results.js';
import type { Verdict } from '../rig/core/journal/verdict.js';
import { element, escape } from './markup.js';
import { caveatsOfAttempt, describeTested, simulatedIn } from './tested.js';
import { failedStepOf, placeOf, titleOf, withSource } from './wording.js';

interface TestCase extends Finding {
  suite: string;
  name: string;
  file?: string;
  line?: number;
  seconds: number;
  /** Where it went wrong. */
  place?: string;
  /** What a reader of this file alone must know of it. */
  notes?: string[];
}

const ELEMENTS: Partial<Record<Verdict, string>> = {
  fail: 'failure',
  error: 'error',
  inconclusive: 'error',
  'not-run': 'skipped',
};

export const WHOLE_RUN = 'The run as a whole';

/** A run that went wrong outside any scenario must not look clean to a tool that reads only cases. */
export function findingOfRun({ problems }: Results): Finding | undefined {
  return problems.length === 0
    ? undefined
    : { ...worstFinding(problems), message: problems.map(({ message }) => message).join(' ') };
}

function totals(cases: TestCase[]): Record<string, number> {
  const count = (name: string): number => cases.filter(({ verdict }) => ELEMENTS[verdict] === name).length;
  const time = cases.reduce((sum, { seconds }) => sum + seconds, 0);
  return {
    tests: cases.length,
    failures: count('failure'),
    errors: count('error'),
    skipped: count('skipped'),
    time,
  };
}

const outputXml = (notes: string[]): string =>
  notes.length > 0 ? element('system-out', {}, escape(notes.join('\n'))) : '';

function caseXml({
  suite,
  name,
  file,
  line,
  seconds,
  verdict,
  message,
  place,
  notes = [],
}: TestCase): string {
  const tag = ELEMENTS[verdict];
  const text = escape([message, place].filter(Boolean).join('\n'));
  const finding = tag ? element(tag, { type: tag === 'skipped' ? undefined : verdict, message }, text) : '';
  const content = finding + outputXml(notes) || undefined;
  return `    ${element('testcase', { name, classname: suite, file, line, time: seconds }, content)}\n`;
}

/** `caveats` stand in the output of the first suite. */
export function junitXml(results: Results, caveats: string[] = []): string {
  const cases = results.scenarios
    .map((scenario): TestCase => {
      const { plan, attempts } = scenario;
      const seconds = attempts.reduce((sum, { startMs, endMs }) => sum + endMs - startMs, 0) / 1000;
      const deciding = decidingAttempt(scenario);
      const step = failedStepOf(plan, deciding);
      return {
        ...findingOfScenario(scenario),
        place: step && `At ${placeOf(scenario)}: ${step.text}`,
        notes: [
          ...simulatedIn(deciding).map((check) => withSource(check.outcome!.message, check)),
          ...caveatsOfAttempt(deciding),
        ],
        suite: plan.feature,
        name: titleOf(plan),
        file: plan.file,
        line: plan.line,
        seconds,
      };
    })
    .filter(({ verdict }) => verdict !== 'not-applicable');
  const whole = findingOfRun(results);
  if (whole) cases.push({ ...whole, suite: WHOLE_RUN, name: WHOLE_RUN, seconds: 0 });

  const suites = [...new Set(cases.map(({ suite }) => suite))].map((name, index) => {
    const own = cases.filter(({ suite }) => suite === name);
    const output = index === 0 ? `    ${outputXml([describeTested(results), ...caveats])}\n` : '';
    return `  ${element('testsuite', { name, ...totals(own) }, `\n${own.map(caseXml).join('')}${output}  `)}\n`;
  });
  const root = element(
    'testsuites',
    { name: `Safeside: ${results.run.profile}`, ...totals(cases) },
    `\n${suites.join('')}`,
  );
  return `<?xml version="1.0" encoding="UTF-8"?>\n${root}\n`;
}
