import { mkdirSync, readdirSync, readFileSync, rmSync, symlinkSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import iconv from 'iconv-lite';
import { expect, test } from 'vitest';
import { judge, SampleReader } from '../../index.js';
import {
  allureOf,
  evidenceOf,
  feature,
  folderWith,
  journalOf,
  MAIN,
  readJson,
  ROOT,
  run,
  safeside,
  start,
} from '../support/bench.js';
import { needs } from '../support/needs.js';
import { PICKS_UP, relayBench } from '../support/relay.js';

const CONTRACT = `Given "K1.contact" is false
When I set "K1.drive" to true
Then "K1.contact" becomes true within 500 ms
And "K1.contact" becomes true between 200 ms and 400 ms
And "K1.contact" stays true for 1 s
And "K1.current" is between 1.0 A and 1.5 A`;
const DRIVE = 'When I set "K1.drive" to true\n';

test('every generic step passes what is true and fails what is not', async () => {
  const cases = [
    [CONTRACT, 'pass'],
    [`${DRIVE}And I wait for 2 s\nThen "K1.contact" becomes true within "K1.pick-up-time"`, 'pass'],
    [`${DRIVE}Then "K1.contact" becomes true between 350ms and 1s`, 'fail'],
    [`${DRIVE}Then "K1.contact" becomes true within 0.25 s`, 'fail'],
    [
      `${DRIVE}Then "K1.current" is 1200 mA ± 1 mA\nAnd "K1.current" is above 1.19 A\nAnd "K1.current" is not 0`,
      'pass',
    ],
    [`${DRIVE}Then "K1.current" is below 1.2 A`, 'fail'],
    [`${DRIVE}Then "K1.contact" stays false from 0 ms to 250 ms after the stimulus`, 'pass'],
    [`${DRIVE}And I wait 1 s\nThen "K1.contact" stays false from 0 ms to 350 ms after the stimulus`, 'fail'],
    [`${DRIVE}And I wait 1 s\nThen "K1.contact" is never true while "K1.current" is at least 2 A`, 'pass'],
    [`${DRIVE}And I wait 1 s\nThen "K1.contact" and "K1.lamp" are never both true`, 'fail'],
    [`${DRIVE}Then "K1.current" becomes above 1 A before "K1.contact" becomes true`, 'pass'],
    [`${DRIVE}Then "K1.contact" becomes true before "K1.current" becomes above 1 A within 1 s`, 'fail'],
    [
      `${DRIVE}Then "K1.current" becomes above 1 A at least 400 ms before "K1.contact" becomes true within 1 s`,
      'fail',
    ],
    [
      'Then "K1.lamp" changes every 250 ms ± 25 ms for 2 s\nAnd "K1.lamp" becomes true every 500 ms +/- 25 ms for 2 s',
      'pass',
    ],
    ['Then "K1.lamp" changes every 300 ms ± 25 ms for 2 s', 'fail'],
    ['Then "K1.contact" changes every 300 ms ± 25 ms for 2 s', 'fail'],
    [
      'When I set these together:\n| K1.drive | on |\nAnd I wait up to 100 ms until "K1.contact" is true',
      'fail',
    ],
    [`${DRIVE}And I wait 250 ms\n${DRIVE}Then "K1.contact" becomes true within 100 ms`, 'inconclusive'],
    ['Then "K1.contact" and "K1.lamp" are never both true', 'inconclusive'],
    ['When I wait 1 s\nThen "K1.contact" is never true while "K1.current" is above 1 A', 'inconclusive'],
    ['When the link "K1" is cut\nThen "K1.contact" stays false for 1 s', 'inconclusive'],
    [
      'When the link "K1" is cut\nAnd I wait 3 s\nAnd the link "K1" is restored\nThen "K1.contact" is false',
      'pass',
    ],
  ];
  const { summary, out } = await run(relayBench(feature(...cases.map(([steps]) => steps))));
  expect(summary.scenarios.map(({ verdict }, index) => [cases[index][0], verdict])).toEqual(cases);

  const [{ name, unit, value, limits }] = summary.scenarios[0].measurements;
  expect([name, unit, limits]).toEqual(['K1.contact becomes true', 'ms', [null, 500]]);
  expect(value[0] <= 300 && 300 <= value[1] && value[1] - value[0] < 11).toBe(true);

  // The journal alone gives the same outcomes again.
  let [samples, reader, checks, judged] = [[], undefined, new Map(), 0];
  for (const event of journalOf(out)) {
    if (event.type === 'scenario') [samples, reader, checks] = [[], new SampleReader(), new Map()];
    if (event.type === 'look') samples.push(reader.read(event));
    if (event.type === 'check') checks.set(event.id, event.check);
    if (event.type === 'outcome' && ++judged)
      expect(judge(checks.get(event.id), samples)).toEqual(event.outcome);
  }
  expect(judged).toBeGreaterThan(cases.length);
});

test('@needs runs a scenario for each device of its kind, each with its own limits', async () => {
  const devices = '  K2: { kind: relay, emulated: true, parameters: { pick-up-time: 250 ms } }\n';
  const text = `@needs:relay @req:K-1\n${feature('When I set "relay.drive" to true\nThen "relay.contact" becomes true within "relay.pick-up-time"')}`;
  const files = { 'features/requirements.csv': 'id,text\nK-1,It picks up in time.' };
  const { summary } = await run(relayBench(text, { devices, files }));
  expect(summary.scenarios).toMatchObject([
    { devices: ['K1'], verdict: 'pass' },
    { devices: ['K2'], verdict: 'fail' },
  ]);
  expect(summary.devices[1].parameters['pick-up-time']).toEqual({ value: '250 ms', default: '500 ms' });
  expect(summary.requirements.at(-1)).toMatchObject({ id: 'K-1', verdict: 'fail' });
});

test('a scenario that needs a missing wire is not run, and its requirement does not pass', async () => {
  const folder = folderWith({
    'bench.yaml':
      'version: 1\ndevices:\n  P1: { kind: point-machine, emulated: true, signals: { trail: none } }',
  });
  const { code, summary } = await run(
    folder,
    '--profile',
    'bench.yaml',
    '--tags',
    '@req:PM-07 or @req:PM-02',
  );
  const verdictOf = (id) => summary.requirements.find((requirement) => requirement.id === id).verdict;
  expect([code, ...['PM-02', 'PM-07', 'PM-01'].map(verdictOf)]).toEqual([3, 'pass', 'not-run', 'not-run']);
});

test("a user's steps load in TypeScript and JavaScript, and other scripts are left alone", async () => {
  const files = {
    'features/typed.ts': `import { Then } from '@cucumber/cucumber';\nimport type { World } from 'safeside';\nimport { NAME } from './names.js';
      Then('it is up', async function (this: World): Promise<void> { await this.rig.is(NAME, true); });`,
    'features/names.ts': `export const NAME: string = 'K1.contact';`,
    'features/steps/plain.js': `import { defineStep } from 'safeside';
      defineStep({ pattern: 'it draws {int} mA', action: (rig, amount) => rig.is('K1.current', amount + ' mA') });`,
    'features/tool.js': 'process.exit(9);',
  };
  const folder = relayBench(feature(`${PICKS_UP}\nAnd it is up\nAnd it draws 1200 mA`, 'Then it is up'), {
    files,
  });
  expect((await run(folder, 'features/test.feature')).findings).toEqual([
    'pass',
    expect.stringMatching(/^fail/),
  ]);
  expect((await safeside(folder, 'steps')).stdout).toMatch(
    /I set \{signal\} to \{value\}[^]*it draws \{int\} mA[^]*it is up\n +features\/typed.ts:4/,
  );
});

test('cucumber-js writes the same journal, and exits by the same rules', async () => {
  const folder = relayBench(`@needs:relay\n${feature(CONTRACT, DRIVE)}`, {
    devices: '  K2: { kind: relay, emulated: true }\n',
    files: { 'cucumber.mjs': readFileSync(join(ROOT, 'cli/scaffold/bench/cucumber.mjs')) },
  });
  mkdirSync(join(folder, 'node_modules'));
  symlinkSync(ROOT, join(folder, 'node_modules/safeside'));
  const cucumber = (out, ...args) =>
    start(process.execPath, [join(ROOT, 'node_modules/@cucumber/cucumber/bin/cucumber.js'), ...args], {
      cwd: folder,
      env: { SAFESIDE_OUT: out, SAFESIDE_NO_REPORT: '1' },
    }).done;

  const result = await cucumber('theirs');
  expect(evidenceOf(join(folder, 'theirs'), result).verdict).toBe('error');
  expect(result.stdout).toContain('4 scenarios (2 passed, 2 failed)');
  expect(journalOf(join(folder, 'theirs'))).toEqual(journalOf((await run(folder)).out));
  expect(evidenceOf(join(folder, 'one'), await cucumber('one', '--name', '1')).verdict).toBe('pass');
  expect((await cucumber('none', '--tags', '@none')).code).toBe(2);
  expect((await cucumber('parallel', '--parallel', '2')).code).toBe(2);
  writeFileSync(
    join(folder, 'features/hooks.cjs'),
    "require('@cucumber/cucumber').BeforeAll(() => { throw new Error('No supply'); });",
  );
  expect(await cucumber('hook')).toMatchObject({ code: 3, stdout: expect.stringContaining('No supply') });
});

test('a run never overwrites another', async () => {
  const folder = relayBench(feature(PICKS_UP));
  const { out } = await run(folder);
  const before = readJson(out, 'summary.json');
  expect(await safeside(folder, 'run', '--out', out)).toMatchObject({
    code: 2,
    stderr: expect.stringContaining('earlier run'),
  });
  expect(readJson(out, 'summary.json')).toEqual(before);
  await Promise.all([1, 2].map(() => safeside(folder, 'run', '--no-report')));
  expect(readdirSync(join(folder, 'reports/runs'))).toHaveLength(2);
});

test("users' text stays text, and scenarios of one name stay apart", async (context) => {
  needs(context, 'xmllint');
  const scenario = `Scenario: <b>"a" & ]]> \x1b[2J\n${PICKS_UP}\n`;
  const { out, stdout } = await run(relayBench(`Feature: </title>\n${scenario}${scenario}`));
  expect(stdout).not.toContain('\x1b');
  expect(new Set(allureOf(out).map(({ historyId }) => historyId)).size).toBe(2);
  const diagram = join(out, 'allure-results', allureOf(out)[0].attachments[0].source);
  expect((await start('xmllint', ['--noout', diagram]).done).code).toBe(0);
  const { stdout: name } = await start('xmllint', [
    '--xpath',
    'string(//testcase/@name)',
    join(out, 'junit.xml'),
  ]).done;
  expect(name.trim()).toBe('<b>"a" & ]]> \ufffd[2J');
});

test('a terminal gets progress and colour', async (context) => {
  needs(context, 'script');
  const command = `stty cols 80; "${process.execPath}" "${MAIN}" run --no-report`;
  const { stdout } = await start('script', ['-qec', command, '/dev/null'], {
    cwd: relayBench(feature(PICKS_UP)),
    env: { TERM: 'xterm', NO_COLOR: '' },
  }).done;
  expect(stdout).toContain('1/1');
  expect(stdout).toContain('Verdict: \x1b[32mpass');
});

test('`init` makes a bench that passes, and overwrites nothing', async () => {
  const folder = folderWith();
  expect((await safeside(folder, 'init')).code).toBe(0);
  expect((await run(folder)).findings).toEqual(['pass']);
  writeFileSync(join(folder, 'safeside.yaml'), 'mine');
  expect((await safeside(folder, 'init')).code).toBe(2);
  expect(readFileSync(join(folder, 'safeside.yaml'), 'utf8')).toBe('mine');
});

test('`report` refuses a damaged journal, naming the line', async () => {
  const folder = relayBench(feature(PICKS_UP));
  const { out } = await run(folder);
  const lines = readFileSync(join(out, 'journal.jsonl'), 'utf8').split('\n');
  writeFileSync(join(out, 'journal.jsonl'), lines.with(4, 'rubbish').join('\n'));
  // As a run that was killed, since a broken seal would be refused first.
  rmSync(join(out, 'SHA256SUMS'));
  expect(await safeside(folder, 'report', out)).toMatchObject({
    code: 2,
    stderr: expect.stringContaining('journal.jsonl:5: the journal is damaged'),
  });
  expect(readdirSync(join(out, 'allure-results')).length).toBeGreaterThan(2);
});

test('features as people save them, in any language, give the same evidence', async () => {
  const german = `# language: de\r\nFunktionalität: Süd\r\n Szenario: 1\r\n  Wenn I set „K1.drive“ to true\r\n  Dann “K1.contact” becomes true within 0,5\u00a0s\r\n`;
  const japanese =
    '# language: ja\n機能: 継電器\n シナリオ: 1\n  もしI set "K1.drive" to true\n  ならば"K1.contact" becomes true within 500ms\n';
  const files = {
    'features/a.feature': iconv.encode(german, 'windows-1252'),
    'features/b.feature': iconv.encode(german, 'utf-16le', { addBOM: true }),
    'features/c.feature': iconv.encode(japanese, 'shift_jis'),
  };
  const { scenarios } = (await run(relayBench(feature(PICKS_UP), { files }))).summary;
  expect(scenarios.map(({ feature }) => feature)).toEqual(['Süd', 'Süd', '継電器', 'Test']);
  for (const { verdict, measurements } of scenarios)
    expect([verdict, measurements]).toEqual(['pass', scenarios[3].measurements]);
});

test('a mistake is reported where it was written: in the profile, the feature or a step', async () => {
  const steps = `import { defineStep } from 'safeside';
defineStep({ pattern: 'it is driven', action: (rig) => rig.set('K1.drvie', true) });
defineStep({ pattern: 'it is asked', action: (rig) => rig.ask() });
defineStep({ pattern: '{string} is raised', action: (rig, name) => rig.set(name, true) });
defineStep({ pattern: 'it goes wrong later', action: (rig) => rig.isDryRun || rig.ask() });`;
  const files = { 'features/steps.mjs': steps };
  const folder = relayBench(
    feature('When it is driven\nAnd it is asked\nAnd "K1.drvie" is raised\nAnd I wait "M.delay"'),
    {
      files,
      devices: `  M: { link: io, parameters: { delay: 5 V }, signals: { x: { direction: from-device, coil: 9 } } }
links: { io: { type: modbus-tcp, host: 127.0.0.1 } }`,
    },
  );
  const { stderr } = await safeside(folder, 'check');
  expect(stderr.match(/^\S+?:\d+/gm)).toEqual([
    'features/steps.mjs:2',
    'features/steps.mjs:3',
    'features/test.feature:5',
    'safeside.yaml:5',
  ]);
  const later = relayBench(feature('When it goes wrong later'), { files });
  expect((await run(later)).findings).toEqual([expect.stringMatching(/^error.*See features\/steps.mjs:5/)]);
});
