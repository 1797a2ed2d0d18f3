import { join } from 'node:path';
import { readJournal } from '../rig/core/journal-file.js';
import {
  findingOfAttempt,
  foldResults,
  type Attempt,
  type Problem,
  type Results,
} from '../rig/core/results.js';
import { AllureResults } from './allure-results.js';
import { bannerHtml } from './banner.js';
import { readPart } from './campaign/parts.js';
import { ComparisonCharts } from './comparison/attachments.js';
import { jsonText, RUN_FILES, writeWhole } from './files.js';
import { histogram } from './histogram.js';
import { historyOf } from './history.js';
import { renderHtml } from './html.js';
import { junitXml } from './junit.js';
import { LineCharts } from './line-charts.js';
import { matrixCsv } from './matrix.js';
import { Plots } from './plot.js';
import { hashOfFile } from './seal/manifest.js';
import { SequenceChart } from './sequence-chart.js';
import { summarise } from './summary.js';
import { testReportHtml } from './test-report/page.js';
import { timingDiagram } from './timing-diagram.js';
import { Traces } from './traces.js';

/** The test report has a chart for this many attempts that did not pass. */
const MOST_FIGURES = 12;
const MOST_HISTOGRAMS = 50;

export interface ReportOptions {
  html: boolean;
  /** The folder among whose runs earlier ones are looked for. */
  history?: string;
  /** Problems of the run that its journal may have been unable to take. */
  late?: readonly Problem[];
}

interface Sketch {
  traces: Traces;
  line: LineCharts;
  comparisons: ComparisonCharts;
  plots: Plots;
  sequence: SequenceChart;
}

function chartsOf(
  attempt: Attempt,
  { traces, line, comparisons, plots, sequence }: Sketch,
  units: Record<string, string>,
): [name: string, svg: string][] {
  const repeats = [...attempt.checks.values()].flatMap(({ check }) =>
    check.kind === 'repeated' ? check : [],
  );
  const histograms = repeats
    .slice(0, MOST_HISTOGRAMS)
    .map((check): [string, string] => [`Histogram: ${check.name}`, histogram(check)]);
  const diagram = timingDiagram(attempt, traces, units);
  return [
    ...(diagram ? [['Timing diagram', diagram] as [string, string]] : []),
    ...sequence.draw(),
    ...histograms,
    ...line.draw(),
    ...comparisons.charts,
    ...plots.charts,
  ];
}

/** One pass over the journal, which keeps what only one attempt needs for its charts at a time. */
function foldJournal(
  file: string,
  allure: AllureResults,
): { results: Results; figures: Map<Attempt, string> } {
  const figures = new Map<Attempt, string>();
  let sketch: Sketch | undefined;
  const draw = ({ latest, run }: Results): void => {
    const attempt = latest?.attempts.at(-1);
    if (sketch && attempt && attempt.steps.length > 0) {
      const isTrouble = findingOfAttempt(attempt, latest!.plan).verdict !== 'pass';
      const charts = chartsOf(attempt, sketch, run.units);
      for (const [name, svg] of charts) allure.attachChart(attempt, name, svg, isTrouble);
      if (isTrouble && charts[0] && figures.size < MOST_FIGURES) figures.set(attempt, charts[0][1]);
    }
    sketch = undefined;
  };
  try {
    const results = foldResults(readJournal(file), (event, results) => {
      if (event.type === 'scenario')
        sketch = {
          traces: new Traces(),
          line: new LineCharts(),
          comparisons: new ComparisonCharts(),
          plots: new Plots(),
          sequence: new SequenceChart(),
        };
      if (event.type === 'scenario-end' || event.type === 'part') draw(results);
      for (const part of [sketch?.traces, sketch?.line, sketch?.comparisons, sketch?.plots, sketch?.sequence])
        part?.add(event);
    });
    draw(results);
    return { results, figures };
  } catch (error) {
    allure.discard();
    throw error;
  }
}

/** A run that was killed could not say so itself. */
function leftDriven({ complete, isDriving, devices }: Results): Problem[] {
  if (complete || !isDriving || devices.every(({ emulated }) => emulated)) return [];
  return [{ verdict: 'error', unsafe: true, message: 'The journal ends before the outputs were set safe.' }];
}

/** Makes every report of a run from its journal. */
export function writeReports(folder: string, { html, history, late = [] }: ReportOptions): Results {
  const pathOf = (name: keyof typeof RUN_FILES): string => join(folder, RUN_FILES[name]);
  // Nothing is written into a folder that holds no run.
  const { record } = readPart(folder);
  const allure = new AllureResults(folder, record);
  const { results, figures } = foldJournal(pathOf('journal'), allure);
  for (const { verdict, message, unsafe } of [...late, ...leftDriven(results)]) {
    if (results.problems.some((known) => known.message === message)) continue;
    results.add({
      t: results.endMs,
      type: 'problem',
      verdict: verdict as 'error',
      message,
      unsafe,
      ofRun: true,
    });
  }
  allure.write(results, historyOf(folder, history, results, record));
  writeWhole(pathOf('junit'), junitXml(results));
  writeWhole(pathOf('matrix'), matrixCsv(results));
  writeWhole(
    pathOf('testReport'),
    testReportHtml(results, record, { journalHash: hashOfFile(pathOf('journal')), figures }),
  );
  writeWhole(pathOf('summary'), jsonText(summarise(results, record)));
  if (html)
    writeWhole(
      pathOf('html'),
      renderHtml(pathOf('allure'), results.run.profile, bannerHtml(results, record)),
    );
  return results;
}
