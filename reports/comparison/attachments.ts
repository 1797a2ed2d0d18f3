// Draws a scenario's first comparison, and the first few that do not agree. It keeps only the pictures.
import type { JournalEvent } from '../../rig/core/journal/journal.js';
import { closeUps, overview } from './charts.js';

const MOST_TROUBLED = { differ: 3, other: 1 };
const MOST_SIGNALS = 12;
const MOST_CLOSE_UPS = 3;

export class ComparisonCharts {
  readonly charts: [name: string, svg: string][] = [];
  /** The first that does not agree. */
  troubledChart: [name: string, svg: string] | undefined;
  private readonly troubled = { differ: 0, other: 0 };
  private count = 0;

  add(event: JournalEvent): void {
    if (event.type !== 'comparison') return;
    const { verdict } = event.result;
    const sort = verdict === 'differ' ? verdict : 'other';
    const isTelling = verdict !== 'agree' && this.troubled[sort]++ < MOST_TROUBLED[sort];
    if (++this.count > 1 && !isTelling) return;
    const name = `Comparison ${this.count}${event.title ? `: ${event.title}` : ''}`;
    this.charts.push([name, overview(event, MOST_SIGNALS)]);
    if (isTelling) this.troubledChart ??= this.charts.at(-1);
    closeUps(event, MOST_CLOSE_UPS).forEach((svg, index) =>
      this.charts.push([`${name}, close-up ${index + 1}`, svg]),
    );
  }
}
