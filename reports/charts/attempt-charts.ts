// Draws the charts of one attempt, and picks those that explain why it did not pass.
import { causeOf, findingOfAttempt, type Attempt } from '../../rig/core/journal/attempt.js';
import type { JournalEvent, PlannedScenario } from '../../rig/core/journal/journal.js';
import { ComparisonCharts } from '../comparison/attachments.js';
import { conditionsOf } from '../../rig/core/checks/check.js';
import { histogram } from './histogram.js';
import { LineCharts } from './line-charts.js';
import { Plots } from './plot.js';
import { SequenceChart } from './sequence-chart.js';
import { timingDiagram } from './timing-diagram.js';
import { Traces } from './traces.js';

const MOST_HISTOGRAMS = 50;
const MOST_EXPLAINING = 2;

export type Chart = [name: string, svg: string];

export class AttemptCharts {
  private readonly traces = new Traces();
  private readonly line = new LineCharts();
  private readonly comparisons = new ComparisonCharts();
  private readonly plots = new Plots();
  private readonly sequence = new SequenceChart();

  add(event: JournalEvent): void {
    for (const part of [this.traces, this.line, this.comparisons, this.plots, this.sequence]) part.add(event);
  }

  /** Those that explain come first among `charts` too. A pass needs none. */
  draw(
    attempt: Attempt,
    plan: PlannedScenario,
    units: Record<string, string>,
  ): { charts: Chart[]; explaining: Chart[] } {
    const cause = causeOf(attempt, plan);
    const failed = cause?.check?.check;
    const repeats = [...attempt.checks.values()].flatMap(({ check }) =>
      check.kind === 'repeated' ? check : [],
    );
    const histograms = repeats
      .slice(0, MOST_HISTOGRAMS)
      .map((check): Chart => [`Histogram: ${check.name}`, histogram(check)]);
    const svg = timingDiagram(attempt, this.traces, units);
    const timing: Chart | undefined = svg === undefined ? undefined : ['Timing diagram', svg];
    const [sequence] = this.sequence.draw();
    const [course, ...speeds] = this.line.draw(cause && findingOfAttempt(attempt, plan).message);
    const { charts: compared, troubledChart } = this.comparisons;
    const all = [timing, sequence, ...histograms, course, ...speeds, ...compared, ...this.plots.charts];

    const isOnSignals =
      failed !== undefined && conditionsOf(failed).some(({ signal }) => !signal.startsWith('line.train.'));
    const telling = [
      failed?.kind === 'repeated' ? histograms[repeats.indexOf(failed)] : undefined,
      troubledChart,
      speeds[0],
      isOnSignals ? timing : (course ?? sequence ?? this.plots.charts.at(-1) ?? timing),
    ];
    const explaining = cause ? telling.filter((chart) => chart !== undefined).slice(0, MOST_EXPLAINING) : [];
    return {
      charts: [...new Set([...explaining, ...all])].filter((chart) => chart !== undefined),
      explaining,
    };
  }
}
