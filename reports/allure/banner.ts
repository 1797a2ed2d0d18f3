// What an assessor must see before anything else, as a strip above Allure's own page.
import type { Results } from '../../rig/core/journal/results.js';
import type { Verdict } from '../../rig/core/journal/verdict.js';
import { LINKS_SCRIPT } from './links.js';
import { caveatsOf } from '../caveats.js';
import { certificateTable } from '../certificates.js';
import { RUN_FILES } from '../files.js';
import { escape } from '../markup.js';
import { matrixHtml } from '../matrix.js';
import type { RunRecord } from '../record.js';
import { describeTested } from '../tested.js';
import { threatsOf, threatTables } from '../threats.js';
import { describeCounts } from '../wording.js';

const GROUNDS: Partial<Record<Verdict, string>> = { pass: '#14532d', fail: '#991b1b' };
const UNPROVEN = '#854d0e';

export function bannerHtml(results: Results, record: RunRecord): string {
  const { verdict } = results;
  const panels = [
    ['Certificates', certificateTable(results.devices)],
    ['Threats and defences', threatTables(threatsOf(results))],
    ['Requirements', matrixHtml(results)],
  ];
  return `<style>
#safeside{flex:none;position:relative;z-index:1000;display:flex;gap:4px 18px;flex-wrap:wrap;padding:9px 16px;font:14px/1.4 sans-serif;color:#fff;background:${GROUNDS[verdict] ?? UNPROVEN}}
#safeside .more{margin-left:auto;display:flex;gap:18px}#safeside p{margin:14px 0 4px}#safeside summary{cursor:pointer;display:list-item;text-decoration:underline}
#safeside details>div{position:absolute;top:100%;right:0;max-width:100%;max-height:80vh;overflow:auto;padding:12px 18px;color:#111;background:#fff;box-shadow:0 4px 16px #0006}
#safeside b,:is(#safeside,.description__text) :is(th,b){font-weight:700}
:is(#safeside,.description__text) :is(th,td){text-align:left;padding:4px 14px 4px 0;border-bottom:1px solid #8884}
.description__text :is(p,table){margin:8px 0;line-height:1.35}
#safeside td{vertical-align:top}#safeside a{color:inherit;text-decoration:underline}#safeside small{display:block;font-size:12px;color:#555}#safeside ul{list-style:none;margin:0;padding:0}
#safeside .matrix td:first-child{width:34%}#safeside .matrix td:nth-child(2){white-space:nowrap}#safeside .pass{color:#14532d}#safeside .fail,#safeside .reason{color:#b91c1c}
html,body{height:100%}body{display:flex;flex-direction:column}body>#content,body>#app{flex:1;min-height:0;position:relative;transform:translateZ(0);overflow:auto}
</style>
<div id="safeside" role="banner"><b>Verdict: <span data-of="run">${verdict}</span></b><span>${escape(describeCounts(results))}${results.run.time === 'virtual' ? ', in virtual time' : ''}</span><span>${escape(describeTested(results))}</span><b>${escape(caveatsOf(results, record).join(' '))}</b>
<noscript>The steps and charts need scripts, which are off here. Open ${RUN_FILES.html} from the run's folder.</noscript>
<span class="more">${panels.map(([title, html]) => (html ? `<details name="safeside"><summary>${title}</summary><div>${html}</div></details>` : '')).join('')}<a href="${RUN_FILES.testReport}">Test report</a></span></div>
${LINKS_SCRIPT}`;
}
