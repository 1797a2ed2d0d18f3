// The tool's own evidence: that its suites catch seeded defects, and that it measures known delays truly.
import { existsSync } from 'node:fs';
import { join } from 'node:path';
import { describeInterval, type Interval } from '../rig/core/checks/measurement.js';
import { describeTime, documentHtml, facts, paragraph, signatures } from './test-report/document.js';
import type { DelayResult } from './known-delays.js';
import { escape, htmlTable, verdictMark } from './markup.js';
import type { RunRecord } from './record.js';

export const QUALIFICATION_FILES = {
  json: 'qualification.json',
  html: 'qualification.html',
  virtual: 'delays-virtual',
  real: 'delays-real',
} as const;

export interface DefectResult {
  /** The kind of device. */
  device: string;
  defect: string;
  requirement: string;
  /** The requirement's scenarios pass the reference device, and fail it with this defect. */
  caught: boolean;
  description: string;
  /** What the scenarios found. */
  message: string;
}

export interface Qualification {
  format: 1;
  tool: string;
  record: RunRecord;
  suites: readonly string[];
  requirements: { id: string; text: string }[];
  defects: DefectResult[];
  delays: DelayResult[];
}

export function qualificationRuns(folder: string): string[] {
  return [QUALIFICATION_FILES.virtual, QUALIFICATION_FILES.real]
    .map((name) => join(folder, name))
    .filter(existsSync);
}

export function verdictOfQualification({ defects, delays }: Qualification): 'pass' | 'fail' | 'inconclusive' {
  if (defects.some(({ caught }) => !caught) || delays.some(({ holds, isDoubt }) => !holds && !isDoubt))
    return 'fail';
  return delays.some(({ isDoubt }) => isDoubt) ? 'inconclusive' : 'pass';
}

export function describeQualification({ defects, delays }: Qualification): string[] {
  const doubts = delays.filter(({ isDoubt }) => isDoubt).length;
  return [
    `${defects.filter(({ caught }) => caught).length} of ${defects.length} seeded defects were caught, each by a scenario of its own requirement.`,
    `${delays.filter(({ holds }) => holds).length} of ${delays.length} known delays lay in the interval that the rig measured.`,
    ...(doubts > 0
      ? [`${doubts} only overlapped it, which is a doubt. Qualify again on a quieter computer.`]
      : []),
  ];
}

function defectsHtml({ requirements, defects }: Qualification): string {
  return requirements
    .map(({ id, text }) => {
      const rows = defects
        .filter(({ requirement }) => requirement === id)
        .map(({ device, defect, description, caught, message }) => [
          { html: `<b>${escape(defect)}</b> (${escape(device)})<small>${escape(description)}</small>` },
          { html: `<b class="verdict ${caught ? 'pass' : 'fail'}">${caught ? 'caught' : 'MISSED'}</b>` },
          { html: `<small>${escape(message)}</small>` },
        ]);
      const table = htmlTable(['Seeded defect', 'Result', 'What the scenario found'], rows).replace(
        '<table>',
        '<table class="matrix">',
      );
      return `<h3>${escape(`${id} ${text}`)}</h3>${rows.length > 0 ? table : paragraph('It has no seeded defect.')}`;
    })
    .join('\n');
}

function delaysHtml({ delays }: Qualification): string {
  const shown = (interval: Interval | undefined): string =>
    interval ? describeInterval(interval, 'ms') : 'none';
  const rows = delays.flatMap(({ time, scenario, earlier = [], holds, isDoubt, ...last }) =>
    [...earlier, last].map(({ knownMs, measuredMs }, index) => [
      time,
      scenario,
      shown(knownMs),
      shown(measuredMs),
      index < earlier.length
        ? 'in doubt, so measured again'
        : holds
          ? 'inside'
          : isDoubt
            ? 'IN DOUBT'
            : 'NOT INSIDE',
    ]),
  );
  return (
    paragraph(
      'An emulated device answers after a set delay, and says how long it really took by its own clock. The rig measures that over Modbus TCP: in virtual time, and in real time with the device in another process. This tries the software and this computer. It is no calibration of the clock, or of any I/O module.',
    ) +
    paragraph(
      "A known delay is a range when the device was slow to confirm the write. Its clock starts only when it takes the write, so the time for which the write lay waiting is known only to be between none and that slowness. A delay is inside if the whole range is. One that only overlaps the rig's interval is a doubt, and is measured again.",
    ) +
    htmlTable(['Time', 'Scenario', 'Known', 'Measured', 'Result'], rows)
  );
}

export function qualificationHtml(qualification: Qualification): string {
  const { tool, record, suites } = qualification;
  const verdict = verdictMark(verdictOfQualification(qualification)).html;
  const conclusion = describeQualification(qualification).map(paragraph).join('');
  return documentHtml('Tool qualification report', record.id!, [
    ['Conclusion', `<div class="conclusion"><p class="lead">Verdict: ${verdict}</p>${conclusion}</div>`],
    [
      'Scope',
      facts([
        ['Tool', `${tool}, on Node ${record.node}`],
        ['Suites', suites.join(', ')],
        ['Dates', `${describeTime(record.started)} to ${describeTime(record.ended)}`],
        ['Operator', record.operator],
        ['Computer', `${record.host}, ${record.platform}`],
      ]) +
        paragraph(
          "A defect is caught when its requirement's scenarios pass the reference device, and fail the device with that defect. The makers of the tool chose the defects. The package's docs/tool-qualification.md lists the ways in which the tool could pass a bad device, and docs/mutation.md measures the suites with faults that nobody chose.",
        ),
    ],
    ['Known delays', delaysHtml(qualification)],
    ['Requirements against seeded defects', defectsHtml(qualification)],
    ['Signatures', signatures(['Qualified by', 'Checked by'])],
  ]);
}
