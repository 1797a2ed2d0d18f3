// Which defence was shown to meet which threat, from the scenarios' `@threat:` and `@defence:` tags.
import { findingOfScenario, type Results } from '../rig/core/results.js';
import { worst, type Verdict } from '../rig/core/verdict.js';
import { escape, htmlTable } from './markup.js';

export const EN_50159 = [
  'repetition',
  'deletion',
  'insertion',
  'resequencing',
  'corruption',
  'delay',
  'masquerade',
];

export interface ThreatCell {
  device: string;
  threat: string;
  defence: string;
  /** The worst of its scenarios. */
  verdict: Verdict;
  scenarios: number;
}

const UNNAMED = 'not named';

export function threatsOf({ scenarios }: Results): ThreatCell[] {
  const cells = new Map<string, ThreatCell>();
  for (const scenario of scenarios) {
    const { verdict } = findingOfScenario(scenario);
    if (verdict === 'not-applicable') continue;
    const { tags, devices } = scenario.plan;
    const tagged = (prefix: string): string[] =>
      tags.flatMap((tag) => (tag.startsWith(prefix) ? tag.slice(prefix.length) : []));
    const [device, defences] = [devices.join(', '), tagged('@defence:')];
    for (const threat of tagged('@threat:'))
      for (const defence of defences.length > 0 ? defences : [UNNAMED]) {
        const key = JSON.stringify([device, threat, defence]);
        const before = cells.get(key) ?? { verdict, scenarios: 0 };
        cells.set(key, {
          device,
          threat,
          defence,
          verdict: worst([before.verdict, verdict]),
          scenarios: before.scenarios + 1,
        });
      }
  }
  return [...cells.values()];
}

/** One for each device. A threat that no scenario made is shown as such. */
export function threatTables(cells: readonly ThreatCell[]): string {
  const defences = [...new Set(cells.map(({ defence }) => defence))].sort();
  return [...new Set(cells.map(({ device }) => device))]
    .sort()
    .map((device) => {
      const rows = EN_50159.map((threat) => {
        const own = cells.filter((cell) => cell.device === device && cell.threat === threat);
        const texts = defences.map((defence) => {
          const cell = own.find((one) => one.defence === defence);
          return cell ? `${cell.verdict} (${cell.scenarios})` : '';
        });
        return [threat, own.length > 0 ? worst(own.map(({ verdict }) => verdict)) : 'not tested', ...texts];
      });
      const heading = ['EN 50159 threat', 'Verdict', ...defences];
      return `<p><b>${escape(device || 'The bench')}</b>: the verdict by defence, with the number of scenarios</p>${htmlTable(heading, rows)}`;
    })
    .join('');
}
