// The traceability matrix: from each requirement to its scenarios, their measurements and the verdict.
import {
  COVERAGE_WORDS,
  isGap,
  type Coverage,
  type RequirementResult,
} from '../rig/core/journal/coverage.js';
import { decidingAttempt, findingOfScenario } from '../rig/core/journal/attempt.js';
import { describeLimits } from '../rig/core/checks/measurement.js';
import { VERDICTS } from '../rig/core/journal/verdict.js';
import type { Results } from '../rig/core/journal/results.js';
import { csvRow } from './csv.js';
import { element, escape, scenarioLink, verdictMark } from './markup.js';
import { readingCells, readingsOf, watchesOf } from './readings.js';
import { judgedIn } from './tested.js';
import { placeOf, titleOf } from './wording.js';

const MOST_READINGS = 3;
const MOST_WATCHES = 2;

/** A user's own, and those of each shipped suite that the run touched or was asked to cover. */
export function requirementsInScope({ requirements }: Results): RequirementResult[] {
  const isTouched = ({ record, coverage, scenarios }: RequirementResult): boolean =>
    record.isRequired ?? (scenarios.length > 0 && coverage !== 'not-applicable');
  const suites = new Set(requirements.filter(isTouched).map(({ record }) => record.suite));
  const own = requirements.filter(({ record }) => record.source !== undefined);
  return [...own, ...requirements.filter(({ record }) => !record.source && suites.has(record.suite))];
}

/** `9 wholly run, 1 partly run`, or nothing if there is none. */
export function describeCoverage(requirements: readonly RequirementResult[]): string {
  return (Object.keys(COVERAGE_WORDS) as Coverage[])
    .map((coverage) => [
      requirements.filter((one) => one.coverage === coverage).length,
      COVERAGE_WORDS[coverage],
    ])
    .flatMap(([count, words]) => (count === 0 ? [] : `${count} ${words}`))
    .join(', ');
}

export function describeExtent({ coverage, ran, cases }: RequirementResult): string {
  if (coverage === 'uncovered') return 'no scenario';
  return cases > 0 ? `${COVERAGE_WORDS[coverage]}: ${ran} of ${cases}` : COVERAGE_WORDS[coverage];
}

function scenarioHtml(results: Results, index: number): string {
  const scenario = results.scenarios[index]!;
  const [finding, attempt] = [findingOfScenario(scenario), decidingAttempt(scenario)];
  const readings = readingsOf(attempt);
  const watches = watchesOf(attempt).filter(({ message }) => !message.startsWith(finding.message));
  const figures = [
    ...watches.slice(0, MOST_WATCHES).map(({ message }) => message),
    ...readings.slice(0, MOST_READINGS).map((reading) => {
      const [name, value, limits, margin] = readingCells(reading);
      return `${name}: ${value}; ${limits}; margin ${margin}`;
    }),
  ];
  const more = watches.length + readings.length - figures.length;
  if (more > 0) figures.push(`and ${more} more`);
  const link = finding.verdict === 'not-applicable' ? `S${index + 1}` : scenarioLink(index);
  const verdict = verdictMark(finding.verdict, `scenario ${index + 1}`).html;
  const reason =
    finding.verdict === 'pass'
      ? ''
      : `<small class="reason">${escape(`${finding.message} ${placeOf(scenario)}`)}</small>`;
  return `<li>${link} ${verdict} ${escape(titleOf(scenario.plan))}${reason}${figures.map((text) => `<small>${escape(text)}</small>`).join('')}</li>`;
}

/** The shipped requirements that this run was not about, a line for each suite. */
function outOfScopeHtml(results: Results, shown: ReadonlySet<string>): string {
  const rest = results.requirements.filter(({ record }) => !shown.has(record.id));
  const sentences = [
    [
      'These shipped requirements are about devices of this bench, but no scenario of their suites was selected:',
      true,
    ],
    ['These are not applicable, since the bench has no such device:', false],
  ] as const;
  return sentences
    .map(([sentence, isWanted]) => {
      const suites = new Map<string, string[]>();
      for (const { record } of rest.filter((one) => isGap(one) === isWanted))
        suites.set(record.suite, [...(suites.get(record.suite) ?? []), record.id]);
      const lists = [...suites].map(([suite, ids]) => {
        const isWhole = results.run.requirements.filter((one) => one.suite === suite).length === ids.length;
        return isWhole ? `all ${ids.length} of ${suite}` : ids.join(', ');
      });
      return lists.length > 0 ? `<p>${sentence} ${escape(lists.join('; '))}.</p>` : '';
    })
    .join('');
}

/** Under each requirement, the scenarios that did not pass come first. */
export function matrixHtml(results: Results): string {
  const rank = (index: number): number =>
    VERDICTS.indexOf(findingOfScenario(results.scenarios[index]!).verdict);
  const shown = requirementsInScope(results);
  const rows = shown.map((requirement) => {
    const { id, text, attributes = {} } = requirement.record;
    const columns = Object.entries(attributes).map(([name, value]) => `${name}: ${value}`);
    const cells = [
      `<b>${escape(id)}</b> ${escape(text)}${columns.length > 0 ? `<small>${escape(columns.join('; '))}</small>` : ''}`,
      `${verdictMark(requirement.verdict, `requirement ${id}`).html}<small>${describeExtent(requirement)}</small>`,
      `<ul>${requirement.scenarios
        .toSorted((a, b) => rank(a) - rank(b))
        .map((index) => scenarioHtml(results, index))
        .join('')}</ul>`,
    ];
    return element('tr', { id: `requirement-${id}` }, cells.map((html) => `<td>${html}</td>`).join(''));
  });
  const heading =
    '<thead><tr><th>Requirement</th><th>Verdict</th><th>Scenarios and measurements</th></tr></thead>';
  const loose = results.scenarios.flatMap(({ plan }, index) =>
    plan.requirements.length === 0 && plan.skip?.verdict !== 'not-applicable' ? scenarioLink(index) : [],
  );
  return [
    rows.length > 0 ? `<table class="matrix">${heading}<tbody>${rows.join('\n')}</tbody></table>` : '',
    loose.length > 0 ? `<p>These scenarios are tied to no requirement: ${loose.join(', ')}.</p>` : '',
    outOfScopeHtml(results, new Set(shown.map(({ record }) => record.id))),
  ].join('\n');
}

/** A row for each requirement, scenario and measurement, followed by the user's own columns, and then by what came later than those. */
export function matrixCsv(results: Results): string {
  const own = [
    ...new Set(results.run.requirements.flatMap(({ attributes = {} }) => Object.keys(attributes))),
  ];
  const heading = [
    ...[
      'requirement',
      'text',
      'requirement verdict',
      'coverage',
      'scenario',
      'name',
      'place',
      'scenario verdict',
    ],
    ...['measurement', 'unit', 'low', 'high', 'min', 'max', 'margin', 'times measured'],
  ];
  type Cells = (string | number | null | undefined)[];
  type Row = { cells: Cells; last: Cells };
  const LAST = ['limits', 'answered by', 'reason'];
  const whole = (first: Cells, { cells, last }: Row, columns: Record<string, string> = {}): string =>
    csvRow(
      [
        ...heading.map((_, at) => [...first, ...cells][at]),
        ...own.map((name) => (Object.hasOwn(columns, name) ? columns[name] : undefined)),
        ...LAST.map((_, at) => last[at]),
      ].map((cell) => cell ?? undefined),
    );
  const rowsOf = (index: number): Row[] => {
    const scenario = results.scenarios[index]!;
    const [{ plan }, attempt] = [scenario, decidingAttempt(scenario)];
    const { verdict, message } = findingOfScenario(scenario);
    const reason = verdict === 'pass' ? undefined : `${message} ${placeOf(scenario)}`;
    const start = [index + 1, titleOf(plan), `${plan.file}:${plan.line}`, verdict];
    const rows = [
      ...readingsOf(attempt).map(({ name, unit, value, limits, margin, count, source, isOpen }) => ({
        cells: [...start, name, unit, ...value, ...limits, margin, count],
        last: [describeLimits(limits, unit, isOpen), source, reason],
      })),
      ...watchesOf(attempt).map(({ message, source }) => ({
        cells: [...start, message],
        last: [null, source, reason],
      })),
    ];
    return rows.length > 0 ? rows : [{ cells: start, last: [null, judgedIn(attempt).join(', '), reason] }];
  };
  const tied = results.requirements.flatMap(({ record, verdict, coverage, scenarios }) =>
    (scenarios.length > 0 ? scenarios.flatMap(rowsOf) : [{ cells: [], last: [] }]).map((row) =>
      whole([record.id, record.text, verdict, coverage], row, record.attributes),
    ),
  );
  const loose = results.scenarios
    .flatMap(({ plan }, index) => (plan.requirements.length === 0 ? rowsOf(index) : []))
    .map((row) => whole([null, null, null, null], row));
  // Without the mark, a spreadsheet reads UTF-8 as its own code page.
  return `\ufeff${[csvRow([...heading, ...own, ...LAST]), ...tied, ...loose].join('')}`;
}
