// Which defence was shown to meet which threat, from the scenarios' `@threat:` and `@defence:` tags.
import { findingOfScenario } from '../rig/core/journal/attempt.js';
import type { Results } from '../rig/core/journal/results.js';
import { worst, type Verdict } from '../rig/core/journal/verdict.js';
import { escape, htmlTable, scenarioLink, verdictMark } from './markup.js';
import { suiteOf } from './wording.js';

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
  /** The device's kind, and the suite of the scenarios. */
  kind?: string;
  system?: string;
  threat: string;
  defence: string;
  /** The worst of its scenarios. */
  verdict: Verdict;
  scenarios: number;
  /** Theirs, from 1, with those that did not pass first. */
  numbers: number[];
}

const UNNAMED = 'not named';

const MOST_LINKS = 4;

export function threatsOf({ scenarios, run }: Results): ThreatCell[] {
  const cells = new Map<string, ThreatCell>();
  for (const [index, scenario] of scenarios.entries()) {
    const { verdict } = findingOfScenario(scenario);
    if (verdict === 'not-applicable') continue;
    const { tags, devices } = scenario.plan;
    const tagged = (prefix: string): string[] =>
      tags.flatMap((tag) => (tag.startsWith(prefix) ? tag.slice(prefix.length) : []));
    const [device, defences] = [devices.join(', '), tagged('@defence:')];
    const kind = run.devices.flatMap((one) => (devices.includes(one.name) && one.kind) || []).join(', ');
    for (const threat of tagged('@threat:'))
      for (const defence of defences.length > 0 ? defences : [UNNAMED]) {
        const key = JSON.stringify([device, threat, defence]);
        const before = cells.get(key) ?? { verdict, scenarios: 0, numbers: [] };
        cells.set(key, {
          device,
          kind: kind || undefined,
          system: suiteOf(run, scenario.plan),
          threat,
          defence,
          verdict: worst([before.verdict, verdict]),
          scenarios: before.scenarios + 1,
          numbers: verdict === 'pass' ? [...before.numbers, index + 1] : [index + 1, ...before.numbers],
        });
      }
  }
  return [...cells.values()];
}

function cellHtml({ verdict, numbers }: ThreatCell): string {
  const links = numbers.slice(0, MOST_LINKS).map((number) => scenarioLink(number - 1));
  const more = numbers.length > MOST_LINKS ? ` and ${numbers.length - MOST_LINKS} more` : '';
  return `${verdictMark(verdict).html} ${links.join(' ')}${more}`;
}

/** One for each device. A threat that no scenario made is shown as such. */
export function threatTables(cells: readonly ThreatCell[]): string {
  return [...new Set(cells.map(({ device }) => device))]
    .sort()
    .map((device) => {
      const all = cells.filter((cell) => cell.device === device);
      const rows = EN_50159.map((threat) => {
        const own = all.filter((cell) => cell.threat === threat);
        const defences = own.map((cell) => `<li>${escape(cell.defence)}: ${cellHtml(cell)}</li>`).sort();
        const verdict = own.length > 0 ? verdictMark(worst(own.map(({ verdict }) => verdict))) : 'not tested';
        return [threat, verdict, { html: `<ul>${defences.join('')}</ul>` }];
      });
      const systems = [...new Set(all.flatMap(({ system }) => system ?? []))].join(', ');
      const about = [all[0]!.kind && `kind ${all[0]!.kind}`, systems && `system ${systems}`].filter(Boolean);
      const title = `Threats to ${device || 'the bench'}${about.length > 0 ? ` (${about.join(', ')})` : ''}`;
      return htmlTable(['EN 50159 threat', 'Verdict', 'Defences, and their scenarios'], rows, title);
    })
    .join('');
}
