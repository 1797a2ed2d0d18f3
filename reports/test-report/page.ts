// The test report to sign, with the contents that EN 50128 and ISO/IEC 17025 ask of one.
import type { Attempt, Results } from '../../rig/core/results.js';
import type { Verdict } from '../../rig/core/verdict.js';
import { caveatsOf } from '../caveats.js';
import { deviationsOf } from '../deviations.js';
import { bullets, describeTime, documentHtml, facts, paragraph, signatures } from '../document.js';
import { escape, verdictMark } from '../markup.js';
import { describeCoverage, matrixHtml, requirementsInScope } from '../matrix.js';
import type { RunRecord } from '../record.js';
import { threatsOf, threatTables } from '../threats.js';
import { describeCounts } from '../wording.js';
import { configurationHtml } from './configuration.js';
import { failuresHtml, resultsHtml } from './results.js';

const MOST_DEVIATIONS = 200;
const UNPROVEN = 'Nothing failed, but the run does not show that the devices meet the requirements.';
const MEANINGS: Partial<Record<Verdict, string>> = {
  pass: 'Every selected scenario that applies to this bench ran, and every check held.',
  fail: 'A device broke a limit or a safety monitor. Section 5 says how.',
};

function conclusionHtml(results: Results, record: RunRecord, deviations: number): string {
  const requirements = requirementsInScope(results);
  const failed = requirements.filter(({ verdict }) => verdict === 'fail').map(({ record }) => record.id);
  const passed = requirements.filter(({ verdict }) => verdict === 'pass').length;
  const warnings = caveatsOf(results, record);
  return `<div class="conclusion"><p class="lead">Verdict: ${verdictMark(results.verdict, 'run').html}</p>
${paragraph(MEANINGS[results.verdict] ?? UNPROVEN)}
${warnings.map((warning) => `<p><b>${escape(warning)}</b></p>`).join('')}
${facts([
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

function scopeHtml(
  { devices, scenarios }: Results,
  { particulars = {}, request = {}, started, ended }: RunRecord,
): string {
  const plans = scenarios.flatMap(({ plan }) => (plan.skip?.verdict === 'not-applicable' ? [] : plan));
  const items = devices
    .filter(({ name }) => plans.some((plan) => plan.devices.length === 0 || plan.devices.includes(name)))
    .map(({ name, kind, emulated, identity: { supplier, model, serial } = {} }) => {
      const words = [emulated && 'emulated', supplier, model ?? kind, serial && `serial ${serial}`].filter(
        Boolean,
      );
      return words.length > 0 ? `${name} (${words.join(', ')})` : name;
    });
  const features = [...new Set(plans.map(({ feature, file }) => feature || file))];
  return (
    facts([
      ['Issued by', particulars.laboratory],
      ['Place of test', particulars.location],
      ['Customer', particulars.customer],
      ['Reference', particulars.reference],
      ['Items tested', items.join('; ')],
      [
        'Dates',
        started && `${describeTime(started)} to ${describeTime(ended) ?? 'a time that was not recorded'}`,
      ],
      ['Method', `The scenarios of these features, run by Safeside: ${features.join('; ')}.`],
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
  { journalHash, figures }: { journalHash: string; figures: ReadonlyMap<Attempt, string> },
): string {
  const deviations = deviationsOf(results, record);
  return documentHtml('Test report', record.id ?? journalHash.slice(0, 32), [
    ['Conclusion', conclusionHtml(results, record, deviations.length)],
    ['Scope', scopeHtml(results, record)],
    ['Configuration', configurationHtml(results, record)],
    ['Results', resultsHtml(results)],
    ['Failures and doubts', failuresHtml(results, figures)],
    ['Deviations', bullets(deviations, MOST_DEVIATIONS) || paragraph('None.')],
    ['Coverage', matrixHtml(results, '') + threatTables(threatsOf(results))],
    [
      'Signatures',
      `<p>This report was made from journal.jsonl, whose SHA-256 is <code>${journalHash}</code>. The command <code>safeside verify</code> checks the folder's seal, and judges every check again.</p>` +
        signatures(['Tested by', 'Checked by', 'Authorised for issue by']),
    ],
  ]);
}
