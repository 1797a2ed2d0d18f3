// The test report's results and failures.
import {
  decidingAttempt,
  findingOfScenario,
  type Attempt,
  type ScenarioResult,
} from '../../rig/core/journal/attempt.js';
import type { Results } from '../../rig/core/journal/results.js';
import type { Chart } from '../charts/attempt-charts.js';
import { failureKindOf } from '../failure-kinds.js';
import { RUN_FILES } from '../files.js';
import { element, escape, scenarioLink, tableHead, verdictMark } from '../markup.js';
import { READING_HEADING, readingCells, readingsOf, watchesOf } from '../readings.js';
import { failedStepOf, placeOf, titleOf } from '../wording.js';
import { caveatsOfAttempt, notesOf } from '../tested.js';
import { bullets, paragraph } from './document.js';

const MOST_READINGS = 30;
const MOST_WATCHES = 10;

/** For a folder that has no report.html. */
export const withoutOnwardLinks = (html: string): string =>
  html.replace(/<span class="screen"> · <a [^>]*>steps and charts<\/a><\/span>/g, '');

function scenarioRows(scenario: ScenarioResult, index: number): string {
  const [{ plan }, deciding] = [scenario, decidingAttempt(scenario)];
  const { verdict, message } = findingOfScenario(scenario);
  const links = plan.requirements.map((id) =>
    element('a', { href: `#requirement-${encodeURIComponent(id)}` }, escape(id)),
  );
  const notes = [
    ...links,
    escape(placeOf(scenario)),
    verdict === 'pass' || verdict === 'not-run' ? escape(message) : `<a href="#failure-${index + 1}">why</a>`,
    escape(notesOf(deciding)),
  ].filter(Boolean);
  const onward = `<span class="screen"> · ${scenarioLink(index, RUN_FILES.html, 'steps and charts')}</span>`;
  const readings = readingsOf(deciding);
  const rows = readings.slice(0, MOST_READINGS).map((reading) => readingCells(reading));
  if (readings.length > rows.length) rows.push([`summary.json has ${readings.length - rows.length} more.`]);
  const watches = watchesOf(deciding);
  const told = watches.slice(0, MOST_WATCHES).map(({ message, verdict }): string[] => [message, verdict]);
  if (watches.length > told.length) told.push([`The journal has ${watches.length - told.length} more.`, '']);
  return [
    `<tr id="scenario-${index + 1}" class="${rows.length + told.length > 0 ? 'head' : 'head alone'}"><td colspan="4"><b>S${index + 1}</b> ${escape(titleOf(plan))}<small>${notes.join(' · ')}${onward}</small></td>`,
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
  const tables = [...features].map(
    ([name, rows]) =>
      `<table class="results"><colgroup>${'<col>'.repeat(5)}</colgroup>${tableHead(READING_HEADING, name)}<tbody>${rows.join('\n')}</tbody></table>`,
  );
  return tables.join('\n') || paragraph('No selected scenario applies to this bench.');
}

/** All that did not pass. `figures` has the charts that explain some attempts. */
export function failuresHtml(results: Results, figures: ReadonlyMap<Attempt, Chart[]>): string {
  const notRun = new Map<string, string[]>();
  const entries = results.scenarios.flatMap((scenario, index) => {
    const { plan } = scenario;
    const { verdict, message } = findingOfScenario(scenario);
    const lead = `${message} ${decidingAttempt(scenario)?.steps[0] ? 'Broken off' : 'Not run'}`;
    if (verdict === 'not-run') notRun.set(lead, [...(notRun.get(lead) ?? []), `S${index + 1}`]);
    if (verdict === 'pass' || verdict === 'not-run' || verdict === 'not-applicable') return [];
    const attempt = decidingAttempt(scenario)!;
    const kind = verdict === 'fail' ? `${failureKindOf(results.run, plan, attempt)}. ` : '';
    const step = failedStepOf(plan, attempt);
    return [
      `<article id="failure-${index + 1}"><h3>${scenarioLink(index)} ${verdictMark(verdict).html} ${escape([...plan.requirements, titleOf(plan)].join(' '))}</h3>`,
      paragraph([kind + message, ...caveatsOfAttempt(attempt)].join(' ')),
      step ? `<small>${escape(`At ${placeOf(scenario)}: ${step.text}`)}</small>` : '',
      ...(figures.get(attempt) ?? []).map(([, svg]) => `<figure>${svg}</figure>`),
      '</article>',
    ].join('');
  });
  const others = [
    ...results.problems.map(({ message }) => message),
    ...[...notRun].map(([lead, numbers]) => `${lead}: ${numbers.join(', ')}.`),
  ];
  return bullets(others) + entries.join('\n') || paragraph('None.');
}
