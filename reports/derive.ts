// Makes every file that is derived from a run's journal. `report` writes them, and `verify` compares them.
import { join } from 'node:path';
import type { Attempt, Problem } from '../rig/core/journal/attempt.js';
import { readJournal } from '../rig/core/journal/journal-file.js';
import { foldResults, type Results } from '../rig/core/journal/results.js';
import { AllureResults } from './allure/results.js';
import { AttemptCharts, type Chart } from './charts/attempt-charts.js';
import { caveatsOf } from './caveats.js';
import { jsonText, RUN_FILES, type Put } from './files.js';
import { historyOf } from './allure/history.js';
import { junitXml } from './junit.js';
import { matrixCsv } from './matrix.js';
import type { RunRecord } from './record.js';
import { hashOfFile } from './seal/manifest.js';
import { summarise } from './summary.js';
import { testReportHtml } from './test-report/page.js';

/** The test report has charts for this many attempts that did not pass. */
const MOST_FIGURES = 12;

export interface Deriving {
  /** The folder among whose runs earlier ones are looked for. */
  history?: string;
  /** Problems of the run that its journal may have been unable to take. */
  late?: readonly Problem[];
}

/** One pass over the journal, which keeps what only one attempt needs for its charts at a time. */
function foldJournal(file: string, allure: AllureResults, figures: Map<Attempt, Chart[]>): Results {
  let drawing: AttemptCharts | undefined;
  const draw = ({ latest, run }: Results): void => {
    const attempt = latest?.attempts.at(-1);
    if (drawing && attempt && attempt.steps.length > 0) {
      const { charts, explaining } = drawing.draw(attempt, latest!.plan, run.units);
      const number = run.scenarios.indexOf(latest!.plan) + 1;
      for (const chart of charts) allure.attachChart(attempt, number, chart, explaining.length > 0);
      if (explaining.length > 0 && figures.size < MOST_FIGURES) figures.set(attempt, explaining);
    }
    drawing = undefined;
  };
  const results = foldResults(readJournal(file), (event, results) => {
    if (event.type === 'scenario') drawing = new AttemptCharts();
    if (event.type === 'scenario-end' || event.type === 'part') draw(results);
    drawing?.add(event);
  });
  draw(results);
  return results;
}

/** All but report.html, which Allure makes from these. */
export function deriveReports(
  folder: string,
  record: RunRecord,
  put: Put,
  { history, late = [] }: Deriving = {},
): Results {
  const journal = join(folder, RUN_FILES.journal);
  const allure = new AllureResults(put, record);
  const figures = new Map<Attempt, Chart[]>();
  const results = foldJournal(journal, allure, figures);
  for (const { verdict, message, unsafe } of late)
    if (!results.problems.some((known) => known.message === message))
      results.add({
        t: results.endMs,
        type: 'problem',
        verdict: verdict as 'error',
        message,
        unsafe,
        ofRun: true,
      });
  allure.write(results, historyOf(folder, history, results, record));
  put(RUN_FILES.junit, junitXml(results, caveatsOf(results, record)));
  put(RUN_FILES.matrix, matrixCsv(results));
  put(RUN_FILES.testReport, testReportHtml(results, record, { journalHash: hashOfFile(journal), figures }));
  put(RUN_FILES.summary, jsonText(summarise(results, record)));
  return results;
}
