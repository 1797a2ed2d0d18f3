import { findingOfScenario, worstFinding, type Finding, type Results } from '../rig/core/results.js';
import type { Verdict } from '../rig/core/verdict.js';
import { element, escape } from './markup.js';
import { titleOf } from './wording.js';

interface TestCase extends Finding {
  suite: string;
  name: string;
  file?: string;
  line?: number;
  seconds: number;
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

function caseXml({ suite, name, file, line, seconds, verdict, message }: TestCase): string {
  const tag = ELEMENTS[verdict];
  const finding =
    tag && element(tag, { type: tag === 'skipped' ? undefined : verdict, message }, escape(message));
  return `    ${element('testcase', { name, classname: suite, file, line, time: seconds }, finding)}\n`;
}

export function junitXml(results: Results): string {
  const cases = results.scenarios
    .map((scenario): TestCase => {
      const { plan, attempts } = scenario;
      const seconds = attempts.reduce((sum, { startMs, endMs }) => sum + endMs - startMs, 0) / 1000;
      return {
        ...findingOfScenario(scenario),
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

  const suites = [...new Set(cases.map(({ suite }) => suite))].map((name) => {
    const own = cases.filter(({ suite }) => suite === name);
    return `  ${element('testsuite', { name, ...totals(own) }, `\n${own.map(caseXml).join('')}  `)}\n`;
  });
  const root = element(
    'testsuites',
    { name: `Safeside: ${results.run.profile}`, ...totals(cases) },
    `\n${suites.join('')}`,
  );
  return `<?xml version="1.0" encoding="UTF-8"?>\n${root}\n`;
}
