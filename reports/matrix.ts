// The traceability matrix: from each requirement to its scenarios, their measurements and the verdict.
import { COVERAGE_WORDS, isGap, type Coverage, type RequirementResult } from '../rig/core/coverage.js';
import { findingOfScenario, type Results } from '../rig/core/results.js';
import { csvRow } from './csv.js';
import { element, escape, verdictMark } from './markup.js';
import { readingCells, readingsOf, watchesOf } from './readings.js';
import { titleOf } from './wording.js';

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

function scenarioHtml(results: Results, index: number, page: string): string {
  const scenario = results.scenarios[index]!;
  const readings = readingsOf(scenario.attempts.at(-1));
  const watches = watchesOf(scenario.attempts.at(-1));
  const figures = [
    ...watches.slice(0, MOST_WATCHES).map(({ message }) => message),
    ...readings.slice(0, MOST_READINGS).map((reading) => {
      const [name, value, limits, margin] = readingCells(reading);
      return `${name}: ${value}; ${limits}; margin ${margin}`;
    }),
  ];
  const more = watches.length + readings.length - figures.length;
  if (more > 0) figures.push(`and ${more} more`);
  const link = element('a', { href: `${page}#scenario-${index + 1}` }, `S${index + 1}`);
  const verdict = verdictMark(findingOfScenario(scenario).verdict, `scenario ${index + 1}`).html;
  return `<li>${link} ${verdict} ${escape(titleOf(scenario.plan))}${figures.map((text) => `<small>${escape(text)}</small>`).join('')}</li>`;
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

/** `page` has each scenario's results, and is empty if that is the page with the matrix. */
export function matrixHtml(results: Results, page: string): string {
  const shown = requirementsInScope(results);
  const rows = shown.map((requirement) => {
    const { id, text, attributes = {} } = requirement.record;
    const columns = Object.entries(attributes).map(([name, value]) => `${name}: ${value}`);
    const cells = [
      `<b>${escape(id)}</b> ${escape(text)}${columns.length > 0 ? `<small>${escape(columns.join('; '))}</small>` : ''}`,
      `${verdictMark(requirement.verdict, `requirement ${id}`).html}<small>${describeExtent(requirement)}</small>`,
      `<ul>${requirement.scenarios.map((index) => scenarioHtml(results, index, page)).join('')}</ul>`,
    ];
    return element('tr', { id: `requirement-${id}` }, cells.map((html) => `<td>${html}</td>`).join(''));
  });
  const heading =
    '<thead><tr><th>Requirement</th><th>Verdict</th><th>Scenarios and measurements</th></tr></thead>';
  const loose = results.scenarios.flatMap(({ plan }, index) =>
    plan.requirements.length === 0 ? `S${index + 1}` : [],
  );
  return [
    rows.length > 0 ? `<table class="matrix">${heading}<tbody>${rows.join('\n')}</tbody></table>` : '',
    loose.length > 0 ? `<p>These scenarios are tied to no requirement: ${loose.join(', ')}.</p>` : '',
    outOfScopeHtml(results, new Set(shown.map(({ record }) => record.id))),
  ].join('\n');
}

/** A row for each requirement, scenario and measurement, with the user's own columns at the end. */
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
  type Cells = (string | number | undefined)[];
  const rowsOf = (index: number): Cells[] => {
    const scenario = results.scenarios[index]!;
    const { plan, attempts } = scenario;
    const start = [
      index + 1,
      titleOf(plan),
      `${plan.file}:${plan.line}`,
      findingOfScenario(scenario).verdict,
    ];
    const rows = readingsOf(attempts.at(-1)).map(({ name, unit, value, limits, margin, count }) =>
      [...start, name, unit, ...value, ...limits, margin, count].map((cell) => cell ?? undefined),
    );
    rows.push(...watchesOf(attempts.at(-1)).map(({ message }) => [...start, message]));
    return rows.length > 0 ? rows : [start];
  };
  const tied = results.requirements.flatMap(({ record, verdict, coverage, scenarios }) => {
    const columns = new Map(Object.entries(record.attributes ?? {}));
    return (scenarios.length > 0 ? scenarios.flatMap(rowsOf) : [[]]).map((cells): Cells => {
      const row = [record.id, record.text, verdict, coverage, ...cells];
      return [...heading.map((_, at) => row[at]), ...own.map((name) => columns.get(name))];
    });
  });
  const loose = results.scenarios
    .flatMap(({ plan }, index) => (plan.requirements.length === 0 ? rowsOf(index) : []))
    .map((cells) => [...heading, ...own].map((_, at) => cells[at - 4]));
  // Without the mark, a spreadsheet reads UTF-8 as its own code page.
  return `\ufeff${[[...heading, ...own], ...tied, ...loose].map(csvRow).join('')}`;
}
