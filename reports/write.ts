import { readFileSync, renameSync, rmSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { readJournal } from '../rig/core/journal-file.js';
import { Results, type Attempt, type Problem } from '../rig/core/results.js';
import { AllureResults } from './allure-results.js';
import { bannerHtml } from './banner.js';
import { ComparisonCharts } from './comparison/attachments.js';
import { RUN_FILES, type RunRecord } from './files.js';
import { histogram } from './histogram.js';
import { renderHtml } from './html.js';
import { junitXml } from './junit.js';
import { LineCharts } from './line-charts.js';
import { Plots } from './plot.js';
import { summarise } from './summary.js';
import { timingDiagram } from './timing-diagram.js';
import { Traces } from './traces.js';

export interface ReportOptions {
  html: boolean;
  /** Problems of the run that its journal may have been unable to take. */
  late?: readonly Problem[];
}

function startOf(folder: string): string | undefined {
  try {
    const { started } = JSON.parse(readFileSync(join(folder, RUN_FILES.record), 'utf8')) as RunRecord;
    return new Date(started).toISOString();
  } catch {
    return undefined;
  }
}

/** A file that is there is whole. */
function writeWhole(file: string, text: string): void {
  try {
    writeFileSync(`${file}.part`, text);
    renameSync(`${file}.part`, file);
  } finally {
    rmSync(`${file}.part`, { force: true });
  }
}

interface Sketch {
  traces: Traces;
  line: LineCharts;
  comparisons: ComparisonCharts;
  plots: Plots;
}

function chartsOf(
  attempt: Attempt,
  { traces, line, comparisons, plots }: Sketch,
  units: Record<string, string>,
): [name: string, svg: string][] {
  const repeats = [...attempt.checks.values()].flatMap(({ check }) =>
    check.kind === 'repeated' ? check : [],
  );
  const histograms = repeats.map((check): [string, string] => [`Histogram: ${check.name}`, histogram(check)]);
  const diagram = timingDiagram(attempt, traces, units);
  return [
    ...(diagram ? [['Timing diagram', diagram] as [string, string]] : []),
    ...histograms,
    ...line.draw(),
    ...comparisons.charts,
    ...plots.charts,
  ];
}

/** One pass over the journal, which keeps what only one attempt needs for its charts at a time. */
function foldJournal(folder: string, epochMs: number): { results: Results; allure: AllureResults } {
  let fold: { results: Results; allure: AllureResults } | undefined;
  let sketch: Sketch | undefined;
  const draw = (): void => {
    const { results, allure } = fold!;
    const attempt = results.latest?.attempts.at(-1);
    if (sketch && attempt && attempt.steps.length > 0)
      for (const [name, svg] of chartsOf(attempt, sketch, results.run.units))
        allure.attachChart(attempt, name, svg);
    sketch = undefined;
  };
  try {
    for (const event of readJournal(join(folder, RUN_FILES.journal))) {
      if (event.type === 'run')
        fold = {
          results: new Results(event),
          allure: new AllureResults(join(folder, RUN_FILES.allure), epochMs),
        };
      if (event.type === 'scenario')
        sketch = {
          traces: new Traces(),
          line: new LineCharts(),
          comparisons: new ComparisonCharts(),
          plots: new Plots(),
        };
      for (const part of [fold!.results, sketch?.traces, sketch?.line, sketch?.comparisons, sketch?.plots])
        part?.add(event);
      if (event.type === 'scenario-end') draw();
    }
    draw();
  } catch (error) {
    fold?.allure.discard();
    throw error;
  }
  return fold!;
}

/** Makes every report of a run from its journal. `main` is the file to open. */
export function writeReports(
  folder: string,
  { html, late = [] }: ReportOptions,
): { results: Results; main: string } {
  const started = startOf(folder);
  const { results, allure } = foldJournal(folder, started ? Date.parse(started) : 0);
  for (const { verdict, message, unsafe } of late) {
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
  const pathOf = (name: keyof typeof RUN_FILES): string => join(folder, RUN_FILES[name]);
  allure.write(results);
  writeWhole(pathOf('junit'), junitXml(results));
  writeWhole(pathOf('summary'), `${JSON.stringify(summarise(results, started), undefined, 2)}\n`);
  if (html)
    writeWhole(pathOf('html'), renderHtml(pathOf('allure'), results.run.profile, bannerHtml(results)));
  return { results, main: pathOf(html ? 'html' : 'summary') };
}
