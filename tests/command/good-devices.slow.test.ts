// A device that keeps to its specification passes, wherever it lies within each allowance.
import { join } from 'node:path';
import { expect, test } from 'vitest';
import { folderWith, ROOT, run, safeside } from '../support/bench.js';

const benchOf = (device, links = '', file = 'field-devices') =>
  folderWith({
    'safeside.yaml': `version: 1\nextensions: [${join(ROOT, `tests/support/extremes/${file}.mjs`)}]\n${links}devices:\n  D: { emulated: true, ${device} }`,
  });
const others = ({ findings, summary }) =>
  findings.flatMap((finding, index) =>
    /^(pass$|not-applicable: The bench has no)/.test(finding)
      ? []
      : `${summary.scenarios[index].name}: ${finding}`,
  );

/** The file in tests/support/extremes, a kind, and its suites. */
const KINDS = [
  ['field-devices', 'point-machine', 'point-machine'],
  ['field-devices', 'track-circuit', 'track-circuit'],
  ['field-devices', 'level-crossing', 'level-crossing'],
  ['field-devices', 'transponder-reader', 'transponder-reader'],
  ...['ats-s', 'stepped-atc', 'ats-p', 'lzb-80'].map((kind) => ['atp', kind, 'atp']),
  ['atc-ground', 'atc-logic-controller', 'digital-atc'],
  ['atc-ground', 'atc-transceiver', 'digital-atc'],
  ['atc-on-board', 'atc-on-board', 'digital-atc', 'ds-atc'],
  ['eulynx', 'sci-point', 'eulynx', 'point-machine'],
  ['eulynx', 'sci-section', 'eulynx'],
  ['eulynx', 'sci-signal', 'eulynx'],
  ['tis', 'tis-tpu', 'tis'],
  ['tis', 'tis-mpu', 'tis'],
];

test.for(
  KINDS.flatMap(([file, kind, ...suites]) => ['slow', 'fast'].map((end) => [end, kind, file, suites])),
)('a %s %s passes', { timeout: 900_000 }, async ([end, kind, file, suites]) => {
  const folder = benchOf(`kind: ${kind}, defect: ${end}`, '', file);
  expect(others(await run(folder, ...suites.flatMap((suite) => ['--suite', suite])))).toEqual([]);
  expect(await safeside(folder, 'explore', '--runs', '12', '--jobs', '1')).toMatchObject({ code: 0 });
});

const NESCS = [
  ['nescs-commanding', 'nescs-lc'],
  ['nescs-commanding', 'nescs-yard-processor'],
  ['nescs-field', 'nescs-fc'],
  ['nescs-field', 'nescs-boundary-fc'],
];

test.for(NESCS.flatMap(([file, kind]) => ['slow', 'fast'].map((end) => [end, kind, file])))(
  'a %s %s passes all but its longest scenarios',
  { timeout: 900_000 },
  async ([end, kind, file]) => {
    const folder = benchOf(`kind: ${kind}, defect: ${end}`, '', file);
    const { findings } = await run(folder, '--suite', 'nescs', '--tags', 'not @long and not @soak');
    expect(findings.filter((finding) => !/^(pass$|not-applicable)/.test(finding))).toEqual([]);
    expect(await safeside(folder, 'explore', '--runs', '4', '--jobs', '1')).toMatchObject({ code: 0 });
  },
);

test('a receiver that replies in 85 of its 100 ms passes, and one that takes 150 ms does not', async () => {
  const replying = (delayMs) =>
    benchOf('kind: track-circuit, link: L', `links: { L: { type: modbus-after-${delayMs}, baud: 19200 } }\n`);
  expect(others(await run(replying(85), '--suite', 'track-circuit'))).toEqual([]);
  expect(
    (await run(replying(150), '--suite', 'track-circuit', '--tags', '@req:TC-07')).findings,
  ).toContainEqual(expect.stringMatching(/^inconclusive: .*longer than its reply-time of 100 ms/));
});

test('a receiver that takes 0.4 s to wake passes its walks', async () => {
  const folder = benchOf('kind: track-circuit, defect: slow-to-wake');
  expect(await safeside(folder, 'explore', '--runs', '40', '--jobs', '1')).toMatchObject({ code: 0 });
});

test.for(['slow', 'fast'])('a %s utcs-centre passes', { timeout: 900_000 }, async (end) => {
  const folder = benchOf(
    `kind: utcs-centre, defect: ${end}, parameters: { traffic-time: 10 min }`,
    '',
    'utcs',
  );
  expect(others(await run(folder, '--suite', 'utcs', '--tags', 'not @needs:point-machine'))).toEqual([]);
  expect(await safeside(folder, 'explore', '--runs', '6', '--jobs', '1')).toMatchObject({ code: 0 });
});
