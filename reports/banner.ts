import type { Results } from '../rig/core/results.js';
import type { Verdict } from '../rig/core/verdict.js';
import { certificateTable } from './certificates.js';
import { escape, htmlTable } from './markup.js';
import { requirementsOf } from './summary.js';
import { threatsOf, threatTables } from './threats.js';
import { describeCounts, emulationNotice } from './wording.js';

const GROUNDS: Partial<Record<Verdict, string>> = { pass: '#14532d', fail: '#991b1b' };
const UNPROVEN = '#854d0e';

/** What an assessor must see before anything else, as a strip above Allure's own page. */
export function bannerHtml(results: Results): string {
  const { verdict, run, complete, unsafe, problems } = results;
  const notices = [
    ...(complete ? [] : ['INCOMPLETE RUN.']),
    ...(unsafe.length > 0 ? ['OUTPUTS MAY NOT HAVE BEEN SET SAFE.'] : []),
    ...problems.slice(0, 1).map(({ message }) => message),
    emulationNotice(run) ?? '',
  ];
  const coverage = requirementsOf(results).map(({ id, verdict, scenarios, text }) => [
    id,
    verdict,
    String(scenarios),
    text,
  ]);
  const panels = [
    ['Certificates', certificateTable(run.devices)],
    ['Threats and defences', threatTables(threatsOf(results))],
    ['Requirements', htmlTable(['Requirement', 'Verdict', 'Scenarios', 'Text'], coverage)],
  ];
  return `<style>
#safeside{flex:none;position:relative;z-index:1000;display:flex;gap:4px 18px;flex-wrap:wrap;padding:9px 16px;font:14px/1.4 sans-serif;color:#fff;background:${GROUNDS[verdict] ?? UNPROVEN}}
#safeside .more{margin-left:auto;display:flex;gap:18px}#safeside p{margin:14px 0 4px}#safeside summary{cursor:pointer;display:list-item;text-decoration:underline}
#safeside details>div{position:absolute;top:100%;right:0;max-width:100%;max-height:80vh;overflow:auto;padding:12px 18px;color:#111;background:#fff;box-shadow:0 4px 16px #0006}
#safeside b,:is(#safeside,.description__text) :is(th,b){font-weight:700}
:is(#safeside,.description__text) :is(th,td){text-align:left;padding:4px 14px 4px 0;border-bottom:1px solid #8884}
.description__text :is(p,table){margin:8px 0;line-height:1.35}
#safeside td:nth-child(-n+2){white-space:nowrap}
html,body{height:100%}body{display:flex;flex-direction:column}body>#content,body>#app{flex:1;min-height:0;position:relative;transform:translateZ(0);overflow:auto}
</style>
<div id="safeside" role="banner"><b>Verdict: ${verdict}</b><span>${escape(describeCounts(results))}</span><b>${escape(notices.join(' '))}</b>
<span class="more">${panels.map(([title, html]) => (html ? `<details name="safeside"><summary>${title}</summary><div>${html}</div></details>` : '')).join('')}</span></div>`;
}
