import {
  findingOfAttempt,
  findingOfScenario,
  type Attempt,
  type Results,
  type ScenarioResult,
} from '../../rig/core/results.js';
import { bullets, paragraph } from '../document.js';
import { failureKindOf } from '../failure-kinds.js';
import { element, escape, verdictMark } from '../markup.js';
import { READING_HEADING, readingCells, readingsOf, watchesOf } from '../readings.js';
import { titleOf } from '../wording.js';

const MOST_READINGS = 30;
const MOST_WATCHES = 10;

function scenarioRows(scenario: ScenarioResult, index: number): string {
  const { plan, attempts } = scenario;
  const { verdict, message } = findingOfScenario(scenario);
  const deciding = attempts.findLast((attempt) => findingOfAttempt(attempt, plan).verdict === verdict);
  const links = plan.requirements.map((id) =>
    element('a', { href: `#requirement-${encodeURIComponent(id)}` }, escape(id)),
  );
  const notes = [
    ...links,
    escape(`${plan.file}:${plan.line}`),
    ...(verdict === 'pass' ? [escape(message)] : []),
  ];
  const readings = readingsOf(deciding);
  const rows = readings.slice(0, MOST_READINGS).map((reading) => readingCells(reading));
  if (readings.length > rows.length) rows.push([`summary.json has ${readings.length - rows.length} more.`]);
  const watches = watchesOf(deciding);
  const told = watches.slice(0, MOST_WATCHES).map(({ message, verdict }): string[] => [message, verdict]);
  if (watches.length > told.length) told.push([`The journal has ${watches.length - told.length} more.`, '']);
  return [
    `<tr id="scenario-${index + 1}" class="${rows.length + told.length > 0 ? 'head' : 'head alone'}"><td colspan="4"><b>S${index + 1}</b> ${escape(titleOf(plan))}<small>${notes.join(' · ')}</small></td>`,
    `<td>${verdictMark(verdict, `scenario ${index + 1}`).html}</td></tr>`,
    ...told.map(
      ([text, verdict]) => `<tr class="figure"><td colspan="4">${escape(text!)}</td><td>${verdict}</td></tr>`,
    ),
    ...rows.map(
      (cells) => `<tr class="figure">${cells.map((cell) => `<td>${escape(cell)}</td>`).join('')}</tr>`,
    ),
  ].join('');
}

/** Feature by feature. A scenario that does not apply is only in the coverage. */
export function resultsHtml({ scenarios }: Results): string {
  const features = new Map<string, string[]>();
  scenarios.forEach((scenario, index) => {
    const { feature, file, skip } = scenario.plan;
    if (skip?.verdict === 'not-applicable') return;
    if (!features.has(feature || file)) features.set(feature || file, []);
    features.get(feature || file)!.push(scenarioRows(scenario, index));
  });
  const heading = `<thead><tr>${READING_HEADING.map((name) => `<th>${name}</th>`).join('')}</tr></thead>`;
  const tables = [...features].map(
    ([name, rows]) =>
      `<h3>${escape(name)}</h3><table class="results">${heading}<tbody>${rows.join('\n')}</tbody></table>`,
  );
  return tables.join('\n') || paragraph('No selected scenario applies to this bench.');
}

/** All that did not pass. `figures` has a chart for some attempts. */
export function failuresHtml(results: Results, figures: ReadonlyMap<Attempt, string>): string {
  const notRun = new Map<string, string[]>();
  const entries = results.scenarios.flatMap((scenario, index) => {
    const { plan, attempts } = scenario;
    const { verdict, message } = findingOfScenario(scenario);
    if (verdict === 'not-run') notRun.set(message, [...(notRun.get(message) ?? []), `S${index + 1}`]);
    if (verdict === 'pass' || verdict === 'not-run' || verdict === 'not-applicable') return [];
    const attempt = attempts.find((one) => findingOfAttempt(one, plan).message === message)!;
    const kind = verdict === 'fail' ? `${failureKindOf(results.run, plan, [attempt])}. ` : '';
    const step = plan.steps[attempt.steps.length - 1];
    const figure = figures.get(attempt);
    return [
      `<article><h3><a href="#scenario-${index + 1}">S${index + 1}</a> ${verdictMark(verdict).html} ${escape([...plan.requirements, titleOf(plan)].join(' '))}</h3>`,
      paragraph(kind + message),
      step === undefined ? '' : `<small>${escape(`At the step: ${step}`)}</small>`,
      figure ? `<figure>${figure}</figure>` : '',
      '</article>',
    ].join('');
  });
  const others = [
    ...results.problems.map(({ message }) => message),
    ...[...notRun].map(([message, numbers]) => `${message} Not run: ${numbers.join(', ')}.`),
  ];
  return bullets(others) + entries.join('\n') || paragraph('None.');
}
