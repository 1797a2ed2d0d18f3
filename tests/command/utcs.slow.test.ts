import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import { expect, test } from 'vitest';
import { feature, folderWith, ROOT, run, safeside } from '../support/bench.js';

test('the suite passes through digital ATC terminals, with only the profile changed', async () => {
  const { findings, summary } = await run(folderWith(), '--suite', 'utcs', '--profile', 'utcs-on-atc');
  expect(findings.filter((finding) => finding !== 'pass')).toEqual([
    'not-applicable: The bench has no point-machine.',
  ]);
  expect(JSON.stringify(summary.devices)).toContain('digital-atc');
});

test("the manual's scenario passes", async () => {
  const [, gherkin] = /```gherkin\n([^]*?)```/.exec(readFileSync(join(ROOT, 'docs/utcs.md'), 'utf8'));
  expect(
    (await run(folderWith({ 'a.feature': `Feature: Manual\n${gherkin}` }), 'a.feature')).findings,
  ).toEqual(['pass']);
});

test('mistakes in a feature or a profile are found before the run', async () => {
  const start =
    'Given the line "junction"\nAnd "CENTRE" controls the line\nAnd a "railcar" train "A" stands at "Junction" facing up\n';
  const cases = [
    ['Given the line "junction"\nWhen traffic control falls silent', 'no centre controls the line yet'],
    ['Given the line "junction"\nAnd "P1" controls the line', '"P1" is not a utcs-centre'],
    [`${start}When the train "A" departs`, 'has not routed the train "A"'],
    [`${start}Then the path of the train "A" passes "W3" within 1 s`, '"W3" is not on the route'],
    [`${start}When the terminal of the points "W9" falls silent`, 'W9'],
  ];
  const { code, stderr } = await safeside(
    folderWith({ 'a.feature': feature(...cases.map(([steps]) => steps)) }),
    'check',
    'a.feature',
  );
  expect(code).toBe(2);
  for (const [, message] of cases) expect(stderr).toContain(message);

  const profile =
    'version: 1\ndevices: { C: { kind: utcs-centre, emulated: true, parameters: { terminals: radoi } } }';
  expect(await safeside(folderWith({ 'safeside.yaml': profile }), 'check')).toMatchObject({
    code: 2,
    stderr: expect.stringMatching(/safeside.yaml:2.*"radio"/),
  });
});
