import { cpSync, existsSync, readFileSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { expect, test } from 'vitest';
import { allureOf, evidenceOf, feature, folderWith, run, safeside } from '../support/bench.js';
import { PICKS_UP, relayBench } from '../support/relay.js';

const withSteps = (code) => ({
  files: { 'features/steps.mjs': `import * as c from '@cucumber/cucumber';\n${code}` },
});

test.for([
  [
    'an undefined last step',
    `${PICKS_UP}\nAnd "K1.contact" stay true for 1 s`,
    /:5: unknown step.*\{signal\} stays \{condition\} for \{duration\}/,
  ],
  [
    'a misspelt signal',
    'Then "K1.contcat" is true',
    /:3: unknown signal "K1.contcat". Did you mean "K1.contact"/,
  ],
  ['a misspelt device', 'Then "K2.contact" is true', /:3: unknown device "K2". Did you mean "K1"/],
  ['a misspelt value', 'Then "K1.contact" is ture', /:3: unknown value "ture". Did you mean "true"/],
  [
    'a misspelt parameter',
    `${PICKS_UP.replace('500 ms', '"K1.pickup-time"')}`,
    /:4: .*Did you mean "K1.pick-up-time"/,
  ],
  [
    'a unit of the wrong dimension',
    'Then "K1.current" is between 1 V and 2 V',
    /:3: V is a unit of voltage, but a unit of current/,
  ],
  ['a time in amperes', PICKS_UP.replace('ms', 'mA'), /:4: mA is a unit of current, but a unit of time/],
  ['a time without a unit', PICKS_UP.replace(' ms', ''), /:4: 500 needs a unit of time/],
  ['limits the wrong way round', 'Then "K1.current" is between 2 A and 1 A', /:3: .*lower limit is above/],
  ['a check on our own output', 'Then "K1.drive" is false', /:3: .*would show nothing about the device/],
  ['a write to an input', 'When I set "K1.contact" to true', /:3: .*cannot be set/],
  ['a response to no stimulus', 'Then "K1.contact" becomes true within 1 s', /:3: .*there has been none/],
  ['staying for no time', 'Then "K1.contact" stays false for 0 s', /:3: staying for no time/],
  [
    'a misspelt keyword, which Gherkin reads as prose',
    `Gven "K1.contact" is true\n${PICKS_UP}`,
    /:2: .*would not run.*Did you mean "Given"/,
  ],
  ...[
    'Wehn the link "K1" is cut',
    'WhenI set "K1.drive" to true',
    'Whenever I wait 1 s',
    'When: I wait 1 s',
    'I wait 1 s',
    'Tehn "K1.contact" stay false',
  ].map((line) => [`a first step written as: ${line}`, `${line}\n${PICKS_UP}`, /:2: .*would not run/]),
  [
    "a user's step under a misspelt keyword",
    `Gievn a cold start\n${PICKS_UP}`,
    /:2: .*would not run/,
    `c.Given('a {word} start', () => {});`,
  ],
  [
    'a misspelt keyword in an outline',
    'Soit I wait <t>\nThen "K1.contact" is false\nExamples:\n| t |\n| 1 s |',
    /:2: .*would not run/,
  ],
  [
    'a column that is named twice',
    'Then "K1.contact" is <v>\nExamples:\n| v | v |\n| false | true |',
    /:5: the column "v" is here twice/,
  ],
  ['a line that is not Gherkin', `${PICKS_UP}\nAn "K1.contact" is false`, /:5: this is not valid Gherkin/],
  [
    'examples without rows',
    `${PICKS_UP}\nScenario Outline: x\nThen "K1.contact" is <a>\nExamples:\n| a |`,
    /:7: these examples have no rows/,
  ],
  [
    'a misspelt kind',
    `${PICKS_UP}\n@needs:point-mashine\nScenario: x\n${PICKS_UP}`,
    /:5: unknown kind.*"point-machine"/,
  ],
  [
    'a misspelt signal of an absent kind',
    `${PICKS_UP}\n@needs:point-machine\nScenario: x\nThen "point-machine.nromal" is true`,
    /:7: unknown signal/,
  ],
  [
    'an unknown requirement of a shipped suite',
    `${PICKS_UP}\n@req:PM-99\nScenario: x\n${PICKS_UP}`,
    /:5: unknown requirement "PM-99"/,
  ],
  ['an ambiguous step', PICKS_UP, /:3: .*is ambiguous.*steps.mjs:2/, `c.When(/^I set .*$/, () => {});`],
  [
    'a step file that does not load',
    PICKS_UP,
    /steps.mjs:2: it could not be loaded: nothing is not defined/,
    'nothing();',
  ],
])('refuses %s before anything runs', async ([, steps, message, code]) => {
  const folder = relayBench(feature(steps), code ? withSteps(code) : {});
  const result = await safeside(folder, 'run', '--out', 'out');
  expect(result).toMatchObject({ code: 2, stdout: '', stderr: expect.stringMatching(message) });
  expect(result.stderr).toMatch(/^features\/\S+:\d+: /);
  expect(result.stderr).not.toMatch(/^\s+at /m);
  expect(existsSync(join(folder, 'out'))).toBe(false);
});

test.for([
  [['--tags', '@smoek'], /Did you mean "@smoke"/],
  [['--tags', '@smoke or @smoek'], /no scenario has the tag "@smoek"/],
  [['--tags', 'not @smoke'], /no scenario is selected/],
  [['--tags', '@smoke and'], /--tags/],
  [['--suite', 'point-mashine'], /Did you mean "point-machine"/],
  [['--profile', 'emulted'], /Did you mean "emulated"/],
  [['features/none.feature'], /none.feature: there is no such file/],
  [['features/test.feature:99'], /no scenario begins on this line/],
  [['--seed', 'x'], /whole number/],
  [['--retry'], /unknown option/],
])('refuses %j', async ([args, message]) => {
  const result = await safeside(relayBench(`@smoke\n${feature(PICKS_UP)}`), 'run', ...args);
  expect(result).toMatchObject({ code: 2, stderr: expect.stringMatching(message) });
});

test('steps that show nothing do not pass', async () => {
  const code = `c.When('it is pending', () => 'pending');
    c.When('it is skipped', () => 'skipped');
    c.When('it throws', () => { throw new Error('no luck'); });
    c.When('it swallows a failure', function () { return this.rig.is('K1.contact', false).catch(() => {}); });
    c.When('it forgets to await', function () { this.rig.stays('K1.contact', true, '1 s'); });
    c.When('it measures nothing', function () { return this.rig.measured('x', NaN, 'A', 'at most 1 A'); });`;
  const endings = [
    'it is pending',
    'it is skipped',
    'it throws',
    'it swallows a failure',
    'it forgets to await',
    'it measures nothing',
  ];
  const text = feature(
    '',
    'When I set "K1.drive" to true\nAnd I wait until "K1.contact" is true',
    ...endings.map((step) => `${PICKS_UP}\nAnd ${step}`),
    PICKS_UP,
  );
  expect((await run(relayBench(text, withSteps(code)))).findings).toEqual(
    [
      /^error: .*made no check/,
      /^error: .*made no check/,
      /^error: .*is pending/,
      /^error: .*is skipped/,
      /^error: .*no luck/,
      /^fail/,
      /^error: .*"await" missing/,
      /^error: .*NaN/,
      /^pass/,
    ].map((pattern) => expect.stringMatching(pattern)),
  );
});

test('a pass needs a check of a result, after the first stimulus, and no work left unawaited', async () => {
  const code = `c.When('a helper is not awaited', function () {
    void (async () => { await this.rig.wait('10 ms'); await this.rig.is('K1.contact', false); })(); });`;
  const text = feature(
    'Given "K1.contact" is false\nAnd "K1.current" is 0 A',
    'Then "K1.contact" is false\nWhen I set "K1.drive" to true',
    'Then "K1.contact" is false\nWhen the link "K1" is cut\nAnd I wait 100 ms',
    `${PICKS_UP}\nAnd a helper is not awaited`,
    'The relay rests, and this line only says so.\nThen "K1.contact" is false',
    'Then "K1.contact" is never true while "K1.current" is 0 A\nWhen I set "K1.drive" to true\nAnd I wait 1 s',
  );
  expect((await run(relayBench(text, withSteps(code)))).findings).toEqual(
    [
      /^error: .*"Given"/,
      /^error: .*before the first stimulus/,
      /^error: .*before the first stimulus/,
      /^error: .*:\d+ ended before work/,
      /^pass/,
      /^pass/,
    ].map((pattern) => expect.stringMatching(pattern)),
  );
});

test.for([
  ['a late response', PICKS_UP.replace('500', '100'), 'overdue'],
  [
    'a failed try',
    'Then in each of 5 tries, "K1.contact" becomes true within 100 ms of setting "K1.drive" to true',
    'outcome',
  ],
])('%s is a fail, though the run was killed just after it and then resumed', async ([, steps, type]) => {
  const folder = relayBench(feature(steps, PICKS_UP));
  const { out } = await run(folder);
  const lines = readFileSync(join(out, 'journal.jsonl'), 'utf8').split('\n');
  const last = lines.findIndex(
    (line) => line.includes(`"type":"${type}"`) && line.includes('"verdict":"fail"'),
  );
  cpSync(join(out, 'run.json'), join(folder, 'killed/run.json'));
  writeFileSync(join(folder, 'killed/journal.jsonl'), `${lines.slice(0, last + 1).join('\n')}\n`);
  const { scenarios } = evidenceOf(
    join(folder, 'killed'),
    await safeside(folder, 'run', '--resume', 'killed', '--no-report'),
  );
  expect(scenarios.map(({ verdict, attempts }) => [verdict, attempts.length])).toEqual([
    ['fail', 1],
    ['pass', 1],
  ]);
});

test.for(['Before', 'After', 'BeforeStep', 'AfterStep', 'BeforeAll', 'AfterAll'])(
  'a failed %s hook is an error',
  async (hook) => {
    const { summary, stdout } = await run(
      relayBench(feature(PICKS_UP), withSteps(`c.${hook}(() => { throw new Error('no luck'); });`)),
    );
    expect(summary.verdict).toBe('error');
    expect(summary.scenarios).toHaveLength(1);
    expect(stdout).toContain('no luck');
  },
);

test.for([
  ['ends the process', '() => process.exit(0)', /OUTPUTS MAY NOT BE SAFE/],
  ['never returns', '{ timeout: -1 }, () => new Promise(() => {})', /can never happen/],
])('a step that %s is an error', async ([, action, message]) => {
  const { code, stdout, stderr } = await run(
    relayBench(feature(`${PICKS_UP}\nAnd it goes wrong`), withSteps(`c.When('it goes wrong', ${action});`)),
  );
  expect([code, stdout + stderr]).toEqual([3, expect.stringMatching(message)]);
});

test.for([
  [
    'welded',
    /^fail: Expected K1.contact to become true within 500 ms of setting K1.drive to true, but it was already true/,
  ],
  ['falls-silent', /^inconclusive: .*went unobserved/],
  ['bounces', /^fail: Expected K1.contact to stay true for 1 s, but it was false after 4\d\d/],
])('a relay that is %s does not pass', async ([defect, finding]) => {
  const { findings } = await run(
    relayBench(feature(`${PICKS_UP}\nAnd "K1.contact" stays true for 1 s`), { defect }),
  );
  expect(findings[0]).toMatch(finding);
});

test('a step of the rig that returns false is an error', async () => {
  const steps = `import { defineStep } from 'safeside';
    defineStep({ pattern: 'it is up', action: async (rig) => (await rig.read('K1.contact')) === true });`;
  const { findings } = await run(
    relayBench(feature('Given "K1.contact" is false\nThen it is up'), {
      files: { 'features/steps.mjs': steps },
    }),
  );
  expect(findings).toEqual([expect.stringMatching(/^error: .*returned false/)]);
});

test('simulations give no pass to a bench with a real device', async () => {
  const profile = `version: 1
links: { io: { type: modbus-tcp, host: 127.0.0.1, port: 1 } }
devices: { T1: { kind: track-circuit, link: io, fixture: io } }`;
  const { code, summary } = await run(folderWith({ 'safeside.yaml': profile }), '--suite', 'atp');
  expect([code, summary.counts.pass]).toEqual([3, 0]);
});

test('a run in which nothing applies does not pass', async () => {
  const { code, summary } = await run(relayBench(''), '--suite', 'point-machine');
  expect(code).toBe(3);
  expect(summary.requirements.find(({ id }) => id === 'PM-01').verdict).toBe('not-applicable');
});

test('only inconclusive scenarios are retried, and every attempt is kept', async () => {
  const code = `let tries = 0;
    c.Then('it settles on the second try', function () { return this.rig.measured('x', tries++ ? 1 : [1, 3], 'A', 'at most 2 A'); });`;
  const text = feature(
    PICKS_UP.replace('500', '200'),
    PICKS_UP.replace('500', '300'),
    'Then it settles on the second try',
    PICKS_UP,
  );
  const { summary, out } = await run(relayBench(text, withSteps(code)), '--retry-inconclusive', '2');
  expect(
    summary.scenarios.map(({ verdict, attempts }) => [
      verdict,
      ...attempts.map((attempt) => attempt.verdict),
    ]),
  ).toEqual([
    ['fail', 'fail'],
    ['inconclusive', 'inconclusive', 'inconclusive', 'inconclusive'],
    ['pass', 'inconclusive', 'pass'],
    ['pass', 'pass'],
  ]);
  expect(allureOf(out)).toHaveLength(7);
});
