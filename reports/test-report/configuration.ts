import type { Results } from '../../rig/core/results.js';
import { certificateTable } from '../certificates.js';
import { describeTime, facts, paragraph } from '../document.js';
import { escape, htmlTable, type Cell } from '../markup.js';
import { describeTiming } from '../readings.js';
import { calibrationFlaw, sittingsOf, type RunRecord } from '../record.js';

const DECISION_RULE =
  'Every measurement is an interval that holds the true value. It takes in the gaps between looks, the stalls of the rig, and the latency and accuracy that the profile declares. ' +
  'A check passes if the whole interval is inside the limits, ends included, and fails if the whole of it is outside. Anything else is inconclusive, and never a pass. ' +
  'A margin runs from the worse end of the interval to the nearer limit. A scenario, a requirement and the run each take the worst verdict of their parts.';

const lines = (texts: string[]): Cell => ({
  html: texts.map((text) => `<div${text.length < 40 ? ' class="whole"' : ''}>${escape(text)}</div>`).join(''),
});

function devicesHtml({ devices, scenarios }: Results): string {
  // A scenario with no @needs tag may have used any device.
  const ran = scenarios.filter(({ attempts }) => attempts.length > 0).map(({ plan }) => plan.devices);
  const isShown = ({ name, emulated }: Results['devices'][number]): boolean =>
    !emulated || ran.some((names) => names.length === 0 || names.includes(name));
  const rows = devices
    .filter(isShown)
    .map(({ name, kind, emulated, defect, identity = {}, identityRead = [], parameters }) => [
      name,
      lines([
        `${emulated ? 'emulated' : 'real'} ${kind ?? 'device'}`,
        ...(defect ? [`seeded defect ${defect}`] : []),
      ]),
      lines(
        Object.entries(identity).map(
          ([field, value]) =>
            `${field} ${value} (${identityRead.includes(field) ? 'read from it' : 'as stated'})`,
        ),
      ),
      Object.entries(parameters)
        .map(
          ([key, { value, default: usual }]) => `${key} ${value}${usual ? ` (CHANGED from ${usual})` : ''}`,
        )
        .join('; '),
    ]);
  const others = devices.filter((device) => !isShown(device)).map(({ name }) => name);
  return (
    htmlTable(['Device', 'What', 'Identity', 'Limits in force'], rows) +
    (others.length > 0 ? paragraph(`The bench also had these emulated devices: ${others.join(', ')}.`) : '')
  );
}

function instrumentsHtml(record: RunRecord): string {
  const rows = sittingsOf(record).flatMap((sitting) =>
    (sitting.instruments ?? []).map((instrument) => {
      const { name, description = '', serial = '', certificate = '', calibrated = '', due = '' } = instrument;
      const state = calibrationFlaw(instrument, sitting) ? 'NOT IN CALIBRATION' : 'in calibration';
      return [name, description, serial, certificate, calibrated, due, state];
    }),
  );
  const distinct = [...new Map(rows.map((row) => [JSON.stringify(row), row])).values()];
  return rows.length === 0
    ? paragraph('The profile names none.')
    : htmlTable(['Instrument', 'What', 'Serial', 'Certificate', 'Calibrated', 'Due', 'At the run'], distinct);
}

function sittingsHtml(record: RunRecord): string {
  const rows = sittingsOf(record).map(
    ({ started, ended, operator, isAttended, host, platform, node, request }, index) => [
      ...(record.parts ? [`${index + 1}, seed ${request?.seed ?? 'not recorded'}`] : []),
      describeTime(started) ?? 'not recorded',
      describeTime(ended) ?? 'not recorded',
      operator ? `${operator}${isAttended ? '' : ' (unattended)'}` : 'not recorded',
      [host, platform, node && `Node ${node}`].filter(Boolean).join(', '),
    ],
  );
  return htmlTable([...(record.parts ? ['Part'] : []), 'Started', 'Ended', 'Operator', 'Computer'], rows);
}

function inputsHtml(record: RunRecord): string {
  const copies = sittingsOf(record).flatMap(({ inputs = [] }, index) =>
    inputs.map(({ file, sha256 }) => [sha256, record.parts ? `parts/${index + 1}/${file}` : file] as const),
  );
  const rows = [...new Map(copies.toReversed())]
    .toReversed()
    .map(([sha256, file]) => [file, sha256.slice(0, 16)]);
  return rows.length === 0 ? paragraph('None were kept.') : htmlTable(['Copy', 'SHA-256 begins'], rows);
}

export function configurationHtml(results: Results, record: RunRecord): string {
  const { tool, profile, time, seed, links } = results.run;
  const parts = [
    ['Devices', devicesHtml(results) + certificateTable(results.devices)],
    [
      'Bench',
      facts([
        ['Profile', [profile, record.bench].filter(Boolean).join(': ')],
        ['Tool', tool],
        ['Time', time],
        ['Seed', record.parts ? undefined : String(seed)],
        [
          'Links',
          links
            .map(
              ({ name, type, address, latencyMs }) =>
                `${name} (${type}, ${address}${latencyMs ? `, latency ${latencyMs} ms` : ''})`,
            )
            .join('; '),
        ],
        ['Timing quality', describeTiming(results)],
      ]) + sittingsHtml(record),
    ],
    ['Instruments', instrumentsHtml(record)],
    ['Decision rule', paragraph(DECISION_RULE)],
    ['Files used', inputsHtml(record)],
  ];
  return parts.map(([title, html]) => `<h3>${title}</h3>${html}`).join('\n');
}
