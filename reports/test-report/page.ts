// The test report to sign, with the contents that EN 50128 and ISO/IEC 17025 ask of one.
import type { Attempt } from '../../rig/core/journal/attempt.js';
import type { Results } from '../../rig/core/journal/results.js';
import type { Verdict } from '../../rig/core/journal/verdict.js';
import type { Chart } from '../charts/attempt-charts.js';
import { caveatsOf } from '../caveats.js';
import { deviationsOf } from '../deviations.js';
import {
  bullets,
  describeTime,
  documentHtml,
  facts,
  paragraph,
  signatures,
  withWholeIds,
} from './document.js';
import { escape, verdictMark, type Cell } from '../markup.js';
import { describeCoverage, matrixHtml, requirementsInScope } from '../matrix.js';
import type { RunRecord } from '../record.js';
import { describeTests, equipmentOf, nameDevice, testedOf } from '../tested.js';
import { threatsOf, threatTables } from '../threats.js';
import { describeCounts } from '../wording.js';
import { configurationHtml } from './configuration.js';
import { failuresHtml, resultsHtml } from './results.js';

const MOST_DEVIATIONS = 200;
const MOST_ITEMS = 4;
const UNPROVEN = 'Nothing failed, but the run does not show that the devices meet the requirements.';
const MEANINGS: Partial<Record<Verdict, string>> = {
  pass: 'Every selected scenario that applies to this bench ran, and every check held.',
  fail: 'A check failed, or a safety monitor tripped. Section 5 says how.',
};

/** Each real device with what it was tested for. Of many emulated ones, section 3 says that. */
function itemsHtml(results: Results): Cell {
  const tested = testedOf(results);
  const brief = tested.length > MOST_ITEMS ? tested.filter(({ device }) => device.emulated) : [];
  const items = tested
    .filter((item) => !brief.includes(item))
    .map((item) => `<b>${escape(nameDevice(item.device))}</b> ${withWholeIds(describeTests(results, item))}`);
  if (brief.length > 0)
    items.push(escape(`Emulated: ${brief.map(({ device }) => device.name).join(', ')}. See section 3.`));
  return {
    html: items.map((html) => `<div>${html}</div>`).join('') || 'None: no check was answered by a device.',
  };
}

function conclusionHtml(results: Results, record: RunRecord, deviations: number): string {
  const requirements = requirementsInScope(results);
  const failed = requirements.filter(({ verdict }) => verdict === 'fail').map(({ record }) => record.id);
  const passed = requirements.filter(({ verdict }) => verdict === 'pass').length;
  const warnings = caveatsOf(results, record);
  return `<div class="conclusion"><p class="lead">Verdict: ${verdictMark(results.verdict, 'run').html}</p>
${paragraph(MEANINGS[results.verdict] ?? UNPROVEN)}
${warnings.map((warning) => `<p><b>${escape(warning)}</b></p>`).join('')}
${facts([
  ['Items tested', itemsHtml(results)],
  ['Scenarios', describeCounts(results)],
  [
    'Requirements',
    requirements.length > 0
      ? `${passed} of ${requirements.length} passed; ${describeCoverage(requirements)}. See section 7.`
      : 'none named',
  ],
  ['Failed', failed.join(', ')],
  ['Deviations', deviations > 0 ? `${deviations}, in section 6` : 'none'],
])}</div>`;
}

function scopeHtml(results: Results, { particulars = {}, request = {}, started, ended }: RunRecord): string {
  const plans = results.scenarios.flatMap(({ plan, attempts }) => (attempts.length > 0 ? plan : []));
  const lines = [...results.lines].map((name) => `"${name}"`).join(', ');
  const features = [...new Set(plans.map(({ feature, file }) => feature || file))];
  return (
    facts([
      ['Issued by', particulars.laboratory],
      ['Place of test', particulars.location],
      ['Customer', particulars.customer],
      ['Reference', particulars.reference],
      [
        'Bench equipment, not tested',
        equipmentOf(results)
          .map((device) => (device.emulated ? `${device.name} (emulated)` : nameDevice(device)))
          .join('; '),
      ],
      ['Simulated', lines && `The railway ${lines}, with its trains and all else that no device worked.`],
      [
        'Dates',
        started && `${describeTime(started)} to ${describeTime(ended) ?? 'a time that was not recorded'}`,
      ],
      [
        'Method',
        features.length > 0
          ? `The scenarios of these features, run by Safeside: ${features.join('; ')}.`
          : undefined,
      ],
      [
        'Selected by',
        [...(request.suite ?? []).map((name) => `suite ${name}`), ...(request.tags ?? [])].join('; '),
      ],
    ]) +
    paragraph(
      'The results relate only to the items tested, as they were set up, and to the scenarios listed. Safeside produces evidence: it is not certified, and certifies nothing. This report is to be reproduced only in full.',
    )
  );
}

export function testReportHtml(
  results: Results,
  record: RunRecord,
  { journalHash, figures }: { journalHash: string; figures: ReadonlyMap<Attempt, Chart[]> },
): string {
  const deviations = deviationsOf(results, record);
  return documentHtml('Test report', record.id ?? journalHash.slice(0, 32), [
    ['Conclusion', conclusionHtml(results, record, deviations.length)],
    ['Scope', scopeHtml(results, record)],
    ['Configuration', configurationHtml(results, record)],
    ['Results', resultsHtml(results)],
    ['Failures and doubts', failuresHtml(results, figures)],
    ['Deviations', bullets(deviations, MOST_DEVIATIONS) || paragraph('None.')],
    ['Coverage', matrixHtml(results) + threatTables(threatsOf(results))],
    [
      'Signatures',
      `<p>This report was made from journal.jsonl, whose SHA-256 is <code>${journalHash}</code>. The command <code>safeside verify</code> checks the folder's seal, and judges every check again.</p>` +
        signatures(['Tested by', 'Checked by', 'Authorised for issue by']),
    ],
  ]);
}
