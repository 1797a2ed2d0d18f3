// The on-board unit's suite finds its places on the line that a profile names.
import { expect, test } from 'vitest';
import { folderWith, run, safeside } from '../support/bench.js';

const signals = Array.from(
  { length: 19 },
  (_, at) =>
    `  C${at + 1}: { at: coast ${450 * (at + 1)} m, facing: up${at === 2 ? '' : ', type: automatic'} }`,
);
const COAST = `version: 1
tracks:
  coast:
    length: 9 km
    start: open
    end: buffer
    limits: { 0: 100 km/h, 4400 m: 70 km/h, 4700 m: 100 km/h, 7200 m: 75 km/h }
    curves: { 0: 0, 4400 m: 400 m, 4700 m: 0 }
    gradients: { 0: 0, 5600 m: -8 ‰, 6800 m: 0 }
transponders: { K1: { at: coast 1000 m } }
signals:
${signals.join('\n')}
`;

const benchOf = (line, more = '') =>
  folderWith({
    'coast.yaml': COAST,
    'safeside.yaml': `version: 1\ndevices:\n  OB: { kind: atc-on-board, emulated: true, parameters: { line: ${line}, train: railcar }${more} }`,
  });

test('a good unit passes on another line and train, but for the turnout that it lacks', async () => {
  const tags = ['--tags', 'not @soak and not @req:DATC-19 and not @req:DATC-20'];
  const { findings } = await run(benchOf('coast.yaml'), '--suite', 'digital-atc', ...tags);
  expect(findings.filter((one) => !/^(pass|not-applicable)/.test(one))).toEqual(
    Array(2).fill(expect.stringMatching(/^not-run: The line "coast" has no .*turnout/)),
  );
});

test("a unit that ignores curves fails at that line's curve", async () => {
  const folder = benchOf('coast.yaml', ', defect: ignores-curves');
  const { findings } = await run(folder, '--suite', 'digital-atc', '--tags', '@req:DATC-14 and @req:DATC-11');
  expect(findings).toEqual([expect.stringMatching(/^fail/), 'pass']);
});

test('a line that is not there is refused where the profile names it', async () => {
  expect(await safeside(benchOf('cost.yaml'), 'check', '--suite', 'digital-atc')).toMatchObject({
    code: 2,
    stderr: expect.stringMatching(/safeside.yaml:3.*there is no line file/),
  });
});
