import { existsSync, readdirSync, readFileSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { expect, test } from 'vitest';
import { allureOf, feature, folderWith, ROOT, run, safeside, start } from '../support/bench.js';
import { needs, PYTHON } from '../support/needs.js';

const HIGH_SPEED = ['--line', 'high-speed', '--train', 'high-speed'];

test('the peak hour of the manual ends with no breach', async () => {
  const [, gherkin] = /```gherkin\n(Scenario: A peak hour[^]*?)```/.exec(
    readFileSync(join(ROOT, 'docs/digital-atc.md'), 'utf8'),
  );
  const { findings } = await run(folderWith({ 'peak.feature': `Feature: Peak\n${gherkin}` }), 'peak.feature');
  expect(findings).toEqual(['pass']);
});

test('patterns builds, checks and plots, and overwrites nothing', async () => {
  const folder = folderWith();
  const built = await safeside(folder, 'patterns', ...HIGH_SPEED, '--out', 'db', '--json');
  // 61 blocks, each run both ways.
  expect(JSON.parse(built.stdout)).toMatchObject({
    patterns: 122,
    problems: [],
    databases: ['East', 'West', 'North'].map((owner) => ({ owner })),
  });
  const files = readdirSync(join(folder, 'db')).map((name) => join('db', name));
  expect(await safeside(folder, 'patterns', 'check', ...files, ...HIGH_SPEED)).toMatchObject({ code: 0 });
  expect(
    await safeside(folder, 'patterns', 'check', ...files, '--line', 'high-speed', '--train', 'freight'),
  ).toMatchObject({
    code: 1,
    stdout: expect.stringContaining('must not be used'),
  });
  expect((await safeside(folder, 'patterns', 'plot', files[1], '1/303')).stdout).toMatch(
    /^<svg[^]*260 km\/h at \d+/,
  );
  expect(await safeside(folder, 'patterns', ...HIGH_SPEED, '--out', 'db')).toMatchObject({
    code: 2,
    stderr: expect.stringContaining('not overwritten'),
  });

  writeFileSync(
    join(folder, files[0]),
    readFileSync(join(folder, files[0]), 'utf8').replace('"lengthM":1200', '"lengthM":1300'),
  );
  expect(await safeside(folder, 'patterns', 'check', ...files)).toMatchObject({
    code: 2,
    stderr: expect.stringMatching(/company-0.*damaged/),
  });
});

test("an overlap that disagrees is named before a run, and a user's own files run", async () => {
  const stepsWith = (west) => [
    'Given the line "high-speed"',
    'And a "high-speed" train "A" stands at "main 11800 m" facing up',
    'And board 1 of the train "A" holds the file "db/company-0.patterns.json" on its old side',
    `And board 2 of the train "A" holds the file "${west}/company-1.patterns.json" on its old side`,
    'And "OB" supervises the train "A"',
    'When the train "A" is under way at 255 km/h',
    'And the train "A" enters the circuit "101"',
    'Then the unit switches to version 11 on board 1',
  ];
  const line = readFileSync(join(ROOT, 'lines/high-speed.yaml'), 'utf8');
  const folder = folderWith({
    'changed.yaml': `${line}tracks: { main: { length: 72 km, gradients: { 12.5 km: -10 ‰, 13 km: 0 } } }\n`,
    'good.feature': feature(stepsWith('db').join('\n')),
    'bad.feature': feature(stepsWith('other').join('\n')),
  });
  await safeside(folder, 'patterns', ...HIGH_SPEED, '--out', 'db');
  await safeside(folder, 'patterns', '--line', 'changed.yaml', '--train', 'high-speed', '--out', 'other');

  const refused = await safeside(folder, 'run', 'bad.feature', '--out', 'refused');
  expect(refused).toMatchObject({
    code: 2,
    stderr: expect.stringMatching(
      /bad.feature:\d+: The zones "west".*"east-1".*circuit 101: its stopping pattern/,
    ),
  });
  expect(existsSync(join(folder, 'refused', 'journal.jsonl'))).toBe(false);

  const { findings, out } = await run(folder, 'good.feature');
  expect(findings).toEqual(['pass']);
  const { source } = allureOf(out)[0].attachments.find(({ name }) => name.startsWith('Speed of A'));
  expect(readFileSync(join(out, 'allure-results', source), 'utf8')).toMatch(
    /lamp or alarm[^]*board 2 old, version 51[^]*board 1 old, version 11/,
  );
});

test('a device of another kind, a wrong port and a moving train are refused', async () => {
  const line = 'Given the line "atc-trial"';
  const folder = folderWith({
    'a.feature': feature(
      ...[
        [line, 'And a "commuter" train "A" stands at "West" facing up', 'And "LC" supervises the train "A"'],
        ['When the link "OB.vehical" is cut'],
        [
          line,
          'And a "commuter" train "A" passes "West" heading up at 50 km/h',
          'And Digital ATC supervises every train',
        ],
      ].map((steps) => steps.join('\n')),
    ),
  });
  const { code, stderr } = await safeside(folder, 'check', 'a.feature');
  expect(stderr).toMatch(/"LC" is not of the kind atc-on-board[^]*Did you mean "vehicle"[^]*must stand/);
  expect(code).toBe(2);
});

test('headway gives both systems', async () => {
  const { stdout } = await safeside(
    folderWith(),
    ...'headway --line yamanote --train commuter --from Osaki --to Ebisu --json'.split(' '),
  );
  const { digital, stepped } = JSON.parse(stdout);
  // No less than the dwell, and the time to brake from 87 km/h.
  expect(digital.headwayS).toBeGreaterThan(50 + 87 / 4);
  expect(stepped.headwayS).toBeGreaterThan(digital.headwayS);
});

test('minimodem and crcmod read the messages in a WAV file', async (context) => {
  needs(context, 'minimodem', 'python3-crcmod');
  const folder = folderWith();
  await safeside(
    folder,
    ...'waveform --circuit 1/12704 --stop 2/363 --geographic-version 255 --count 20 --out rail.wav'.split(
      ' ',
    ),
  );
  const { stdout } = await start(PYTHON, [join(ROOT, 'tests/interop/read-rail.py'), join(folder, 'rail.wav')])
    .done;
  const frames = stdout.trim().split('\n');
  // It is no MSK demodulator, and slips in some bursts.
  expect(frames.length).toBeGreaterThanOrEqual(10);
  for (const frame of frames) expect(frame).toMatch(/^[01][\da-f]7f04033fff000a$/);
});
