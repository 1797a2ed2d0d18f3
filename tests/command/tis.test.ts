import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import { expect, test } from 'vitest';
import { allureOf, feature, folderWith, ROOT, run, safeside } from '../support/bench.js';

test('tis budget prints what the manual shows, and draws its chart', async () => {
  const [, command, shown] = /\$ safeside (tis budget.*)\n([^`]*)/.exec(
    readFileSync(join(ROOT, 'docs/tis.md'), 'utf8'),
  );
  const folder = folderWith();
  const args = command.match(/"[^"]*"|\S+/g).map((word) => word.replaceAll('"', ''));
  expect(await safeside(folder, ...args, '--chart', 'cycle.svg')).toMatchObject({ code: 0, stdout: shown });
  expect(readFileSync(join(folder, 'cycle.svg'), 'utf8').match(/<circle/g)).toHaveLength(2 * (31 + 1));
});

test('tis budget takes other trains, and refuses what makes no sense', async () => {
  const { stdout } = await safeside(
    folderWith(),
    'tis',
    'budget',
    '--cars',
    '10',
    '--tries',
    '1',
    '--bit-rate',
    '8000',
    '--cycle',
    '2 s',
    '--json',
  );
  // A byte takes 1 ms, and each car has 200 ms, of which 3 go to processing.
  expect(JSON.parse(stdout)).toMatchObject({
    bypass: { largestFrameBytes: 98, meetsDeadline: false },
    ordinary: { largestFrameBytes: 19 },
  });
  for (const [flag, value, message] of [
    ['--cars', '1', 'from 2 to 256 cars'],
    ['--cycle', '5 V', '--cycle: '],
    ['--bit-rate', '0', 'bit rate must be above 0'],
  ])
    expect(await safeside(folderWith(), 'tis', 'budget', flag, value)).toMatchObject({
      code: 2,
      stderr: expect.stringContaining(message),
    });
});

test('the report of the worst case has the chart', async () => {
  const { out, findings } = await run(folderWith(), '--suite', 'tis', '--tags', '@req:TIS-12');
  expect(findings).toEqual(['pass']);
  expect(JSON.stringify(allureOf(out))).toContain('Worst-case cycle time for 100-byte frames');
});

test("a TPU's suite passes unchanged with brake and propulsion on one CAN bus", async () => {
  const profile =
    'version: 1\nlinks: { bus: { type: slcan } }\ndevices: { TPU: { kind: tis-tpu, emulated: true, ports: { brake: bus, propulsion: bus } } }';
  const { findings, summary } = await run(
    folderWith({ 'safeside.yaml': profile }),
    '--suite',
    'tis',
    '--tags',
    '@req:TIS-02 or @req:TIS-05',
  );
  expect(new Set(findings.filter((finding) => !finding.startsWith('not-applicable')))).toEqual(
    new Set(['pass']),
  );
  expect(summary.links.map(({ type }) => type)).toContain('slcan');
});

test('mistakes in a feature are found before the run', async () => {
  const train = 'Given "TPU" is in a train of 32 cars\n';
  const cases = [
    ["Then the unit's status on the ring is right", 'no unit is in a train yet'],
    ['Given "P1" is in a train of 32 cars', '"P1" is not a tis-mpu or a tis-tpu'],
    ['Given "TPU" is a slave as car 9 of 8', 'there is no car 9 of 8'],
    [`${train}When car 16 dies`, 'does not play a car 16'],
    [`${train}When the unit's seriel board is dead`, 'serial-board'],
  ];
  const { code, stderr } = await safeside(
    folderWith({ 'a.feature': feature(...cases.map(([steps]) => steps)) }),
    'check',
    'a.feature',
  );
  expect(code).toBe(2);
  for (const [, message] of cases) expect(stderr).toContain(message);
});

test('devices in different processes cannot share a link', async () => {
  const profile = `version: 1
links: { io: { type: modbus-tcp } }
devices:
  A: { kind: tis-tpu, emulated: true, process: a, fixture: { link: io, unit: 1 } }
  B: { kind: tis-tpu, emulated: true, fixture: { link: io, unit: 2 } }`;
  expect(await safeside(folderWith({ 'safeside.yaml': profile }), 'check')).toMatchObject({
    code: 2,
    stderr: expect.stringMatching(/safeside.yaml:2.*different processes/),
  });
});
