// The test report's account of the bench.
import type { DeviceRecord } from '../../rig/core/journal/journal.js';
import type { Results } from '../../rig/core/journal/results.js';
import { certificateTable } from '../certificates.js';
import { describeTime, facts, paragraph, withWholeIds } from './document.js';
import { escape, htmlTable, type Cell } from '../markup.js';
import { describeTiming } from '../readings.js';
import { calibrationFlaw, sittingsOf, type RunRecord } from '../record.js';
import { describeTests, equipmentOf, testedOf } from '../tested.js';

const DECISION_RULE =
  'Every measurement is an interval that holds the true value. It takes in the gaps between samples, the stalls of the rig, and the latency and accuracy that the profile declares. ' +
  'A check passes if the whole interval is inside the limits (which include their ends, unless they say "above" or "below"), and fails if the whole of it is outside. Anything else is inconclusive, and never a pass. ' +
  'A margin runs from the worse end of the interval to the nearer limit. A scenario, a requirement and the run each take the worst verdict of their parts.';

const lines = (texts: string[]): Cell => ({
  html: texts.map((text) => `<div${text.length < 40 ? ' class="whole"' : ''}>${escape(text)}</div>`).join(''),
});

function devicesHtml(results: Results): string {
  const row = (device: DeviceRecord, role: string): Cell[] => {
    const { name, kind, emulated, defect, identity = {}, identityRead = [], parameters } = device;
    const facts = [
      `${emulated ? 'emulated' : 'real'} ${kind ?? 'device'}`,
      ...(defect ? [`seeded defect ${defect}`] : []),
      ...Object.entries(identity).map(
        ([field, value]) =>
          `${field} ${value} (${identityRead.includes(field) ? 'read from it' : 'as stated'})`,
      ),
    ];
    const limits = Object.entries(parameters).map(
      ([key, { value, default: usual }]) => `${key} ${value}${usual ? ` (CHANGED from ${usual})` : ''}`,
    );
    return [name, lines(facts), { html: withWholeIds(role) }, limits.join('; ')];
  };
  const rows = [
    ...testedOf(results).map((item) => row(item.device, `Tested ${describeTests(results, item, Infinity)}`)),
    ...equipmentOf(results).flatMap((device) =>
      device.emulated ? [] : [row(device, 'Bench equipment, not tested')],
    ),
  ];
  return htmlTable(['Device', 'What', 'Its part in the run', 'Limits in force'], rows);
}

function instrumentsHtml(record: RunRecord, { devices, run }: Results): string {
  const hasScpi = run.links.some(({ type }) => type === 'scpi');
  const saidBy = (instrument: string): string => {
    const { identity = {}, identityRead = [] } = devices.find(({ name }) => name === instrument) ?? {};
    return hasScpi && identityRead.length > 0
      ? `Gives itself as ${identityRead.map((field) => identity[field]).join(', ')}.`
      : '';
  };
  const rows = sittingsOf(record).flatMap((sitting) =>
    (sitting.instruments ?? []).map((instrument) => {
      const { name, description = '', serial = '', certificate = '', calibrated = '', due = '' } = instrument;
      const state = calibrationFlaw(instrument, sitting) ? 'NOT IN CALIBRATION' : 'in calibration';
      return [
        name,
        [description, saidBy(name)].filter(Boolean).join(' '),
        serial,
        certificate,
        calibrated,
        due,
        state,
      ];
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
    ['Instruments', instrumentsHtml(record, results)],
    ['Decision rule', paragraph(DECISION_RULE)],
    ['Files used', inputsHtml(record)],
  ];
  return parts.map(([title, html]) => `<h3>${title}</h3>${html}`).join('\n');
}
