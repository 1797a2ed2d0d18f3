import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import { parse } from 'csv-parse/sync';
import { expect, test } from 'vitest';
import { allureOf, readJson, run, safeside } from '../support/bench.js';
import { PICKS_UP, relayBench } from '../support/relay.js';

const scenario = (tags, name, steps = PICKS_UP) => `${tags}\nScenario: ${name}\n${steps}\n`;
const coverage = ({ requirements }) =>
  requirements
    .filter(({ source }) => source)
    .map(({ id, verdict, coverage }) => `${id} ${verdict} ${coverage}`);
const CATALOGUE = 'ID;Text;SIL\nR 1;=1+1 <b>One</b>;4\nR2;Two;\nR3;Three;\nR4;Four;\nR5;Five;';
const FEATURE = `Feature: Relay\n${[
  scenario('@req:R_1 @req:R2', 'a'),
  scenario('@req:R2 @slow', 'b'),
  scenario('@req:R3 @slow', 'c'),
  scenario('@req:R5 @needs:point-machine', 'd', 'Then "point-machine.normal" is true'),
].join('')}`;

test('the matrix shows what is uncovered and what ran in part, and a gap can keep the run from passing', async () => {
  const folder = relayBench(FEATURE, { files: { 'features/requirements.csv': CATALOGUE } });
  const { code, summary, out } = await run(folder, '--tags', 'not @slow');
  expect([code, coverage(summary)]).toEqual([
    0,
    [
      'R 1 pass complete',
      'R2 not-run partial',
      'R3 not-run not-run',
      'R4 not-run uncovered',
      'R5 not-applicable not-applicable',
    ],
  ]);
  const rows = parse(readFileSync(join(out, 'traceability.csv')), { columns: true, bom: true });
  const row = rows.find(({ requirement }) => requirement === 'R 1');
  expect(row).toMatchObject({
    text: "'=1+1 <b>One</b>",
    name: 'a',
    measurement: 'K1.contact becomes true',
    max: '500',
    SIL: '4',
  });
  expect(Number(row.margin)).toBe(500 - Number(row.high));
  expect(allureOf(out)[0].links.map(({ url }) => url)).toContain('test-report.html#requirement-R%201');

  const strict = await run(folder, '--require-coverage');
  expect([strict.code, strict.summary.problems[0].message]).toEqual([
    3,
    'Coverage is required, and has gaps. With no scenario: R4.',
  ]);
});

test('naming one file or line does not hide the other scenarios of its requirement', async () => {
  const files = {
    'mine.csv': 'Nr,Was\nR1,One',
    'features/more/other.feature': `Feature: More\n${scenario('@req:R1', 'b')}`,
  };
  const folder = relayBench(`Feature: Relay\n${scenario('@req:R1', 'a')}`, { files });
  const options = [
    '--requirements',
    'mine.csv',
    '--id-column',
    'Nr',
    '--text-column',
    'Was',
    '--require-coverage',
  ];
  expect(coverage((await run(folder, 'features/test.feature:3', ...options)).summary)).toEqual([
    'R1 not-run partial',
  ]);
  expect((await run(folder, ...options)).code).toBe(0);
  expect(await safeside(folder, 'check')).toMatchObject({
    code: 2,
    stderr: expect.stringContaining('features/test.feature:2: unknown requirement "R1"'),
  });
});

test('failures are sorted by what they mean', async () => {
  const late = PICKS_UP.replace('500', '100');
  const text = `Feature: Relay\n${[
    scenario('@req:S', 'safety', late),
    scenario('@req:P', 'protocol', late),
    scenario('', 'late', late),
    scenario('', 'value', 'Then "K1.contact" is true'),
    scenario(
      '@req:S',
      'on the way',
      'When I wait up to 100 ms until "K1.contact" is true\nThen "K1.contact" is true',
    ),
  ].join('')}`;
  const files = { 'features/requirements.csv': 'id,text,concern\nS,a,Safety\nP,b,protocol' };
  const { out } = await run(relayBench(text, { files }));
  expect(allureOf(out).map(({ statusDetails }) => statusDetails.trace.split(' ')[0])).toEqual([
    'Wrong-side',
    'Protocol',
    'Timing',
    'Other',
    'Other',
  ]);
});

test('the record has the operator, the instruments and the files that were used', async () => {
  const devices =
    'instruments:\n  old: { due: 2001-02-03 }\n  good: { calibrated: 2001-02-03, due: 2999-01-01 }\n';
  const files = {
    'features/steps/own.mjs': "import 'safeside';\nimport '../../shared.mjs';",
    'shared.mjs': '// Nothing',
    'features/unused.feature': `Feature: Unused\n${scenario('', 'b')}`,
  };
  const text = `Feature: Relay\n${scenario('', 'a', `Given the line "junction"\n${PICKS_UP}`)}`;
  const folder = relayBench(text, { devices, files });
  const { code, summary, out, stdout } = await run(
    folder,
    'features/test.feature',
    '--operator',
    'Bench 2',
    '--unattended',
  );
  const expired = 'The instrument "old" was out of calibration, which expired on 2001-02-03.';
  expect([code, summary.deviations.filter((text) => text.includes('instrument'))]).toEqual([0, [expired]]);
  for (const shown of [stdout, readFileSync(join(out, 'test-report.html'), 'utf8')])
    expect(shown).toContain('expired on 2001-02-03');

  const { operator, isAttended, node, started, ended, inputs } = readJson(out, 'run.json');
  expect([operator, isAttended, node, started <= ended]).toEqual(['Bench 2', false, process.version, true]);
  const own = ['features/steps/own.mjs', 'features/test.feature', 'relay.mjs', 'safeside.yaml', 'shared.mjs'];
  expect(inputs.map(({ file }) => file).sort()).toEqual([
    ...own.map((name) => `inputs/bench/${name}`),
    'inputs/safeside/features/requirements.csv',
    'inputs/safeside/lines/junction.yaml',
  ]);
  for (const name of own)
    expect(readFileSync(join(out, 'inputs/bench', name))).toEqual(readFileSync(join(folder, name)));
  // The copies are not taken for features.
  expect((await run(folder, '.')).findings).toHaveLength(2);
});

test('a row or a file that coverage leaves out is named', async () => {
  const files = {
    'features/requirements.csv': 'ID,Heading,Notes\nR1,Relay,x\nR2,Relay,\nR3,,"3 in\nR4,,4 in"',
    'features/draft.feature': 'Feature: Draft\n@req:R1\nScenaro: b',
  };
  const folder = relayBench(`Feature: Relay\n${scenario('@req:R1', 'a')}`, { files });
  const { summary, stdout } = await run(folder, 'features/test.feature');
  for (const said of [stdout, summary.deviations.join('\n')]) {
    expect(said).toContain(
      'the wording is from "Notes". These rows were passed over as headings or notes: R2.',
    );
    expect(said).toContain('"R4" is inside a cell of "R3"');
    expect(said).toContain('features/draft.feature cannot be read');
  }
  expect(await safeside(folder, 'run', 'features/test.feature', '--require-coverage')).toMatchObject({
    code: 2,
    stderr: expect.stringContaining('features/draft.feature:3'),
  });
});
