import { cpSync, readdirSync, readFileSync, rmSync, statSync, symlinkSync, writeFileSync } from 'node:fs';
import { join, relative } from 'node:path';
import { expect, test } from 'vitest';
import { seal } from '../../reports/seal/seal.js';
import { verifyFolder } from '../../reports/verify/verify.js';
import { writeReports } from '../../reports/write.js';
import {
  evidenceOf,
  feature,
  folderWith,
  journalOf,
  readJson,
  ROOT,
  run,
  safeside,
  start,
} from '../support/bench.js';
import { needs } from '../support/needs.js';
import { PICKS_UP, relayBench } from '../support/relay.js';

const FIXTURE = join(ROOT, 'tests/fixtures/format-1');

function copy() {
  const folder = folderWith();
  cpSync(join(FIXTURE, 'run'), folder, { recursive: true });
  return folder;
}
const flawsOf = (folder) =>
  verifyFolder(folder).flaws.map(({ file, message }) => `${relative(folder, file)}: ${message}`);
function edit(folder, name, from, to) {
  const text = readFileSync(join(folder, name), 'utf8');
  expect(text).toMatch(from);
  writeFileSync(join(folder, name), text.replace(from, to));
}

test('a run of rules 1 verifies by them, and `verify` says what would now be judged otherwise', async () => {
  const folder = folderWith();
  cpSync(join(ROOT, 'tests/fixtures/rules-1'), folder, { recursive: true });
  const { code, stdout } = await safeside(folder, 'verify', '.');
  expect([code, ...stdout.match(/S\d.*give \w+/g)]).toEqual([
    0,
    "S1, Only a precondition, is recorded as pass, and today's rules give error",
    "S2, A repeated write, is recorded as pass, and today's rules give inconclusive",
    "S3, A pulse, is recorded as fail, and today's rules give inconclusive",
    "S4, Blind at the end, is recorded as pass, and today's rules give inconclusive",
  ]);
  edit(folder, 'journal.jsonl', /"verdict":"fail"/, '"verdict":"pass"');
  expect(flawsOf(folder)).toContainEqual(
    expect.stringContaining('recorded as pass, but judged again it gives fail'),
  );
});

test('a run of rules 2, with invariants and a sequence, verifies', async () => {
  const folder = join(ROOT, 'tests/fixtures/rules-2');
  const verified = await safeside(folderWith(), 'verify', folder, '--json');
  expect(JSON.parse(verified.stdout)).toMatchObject({ verified: true, verdict: 'fail' });
  const events = journalOf(folder).map(({ check, invariant }) => check?.kind ?? invariant?.device);
  expect(events).toEqual(expect.arrayContaining(['sequence', 'becomes', 'T']));
});

test('the sealed run of format 1 verifies, and is reported as it was', async () => {
  const folder = folderWith();
  const verified = await safeside(
    folder,
    'verify',
    join(FIXTURE, 'run'),
    '--key',
    join(FIXTURE, 'signer.pub'),
    '--json',
  );
  expect(JSON.parse(verified.stdout)).toMatchObject({
    verified: true,
    verdict: 'fail',
    signer: { name: 'Safeside test key' },
  });
  const kinds = new Set(journalOf(join(FIXTURE, 'run')).flatMap(({ check }) => check?.kind ?? []));
  expect([...kinds].sort().join(' ')).toBe(
    'becomes before fact is measured never period reaches repeated stays',
  );

  const summary = evidenceOf(
    join(folder, 'new'),
    await safeside(folder, 'report', join(FIXTURE, 'run'), '--out', 'new', '--no-report'),
  );
  const { scenarios, requirements, devices, record } = readJson(FIXTURE, 'run/summary.json');
  expect(summary).toMatchObject({ scenarios, requirements, devices, record });
  expect(flawsOf(join(folder, 'new'))).toEqual([]);
});

test('a changed, a missing and an added file are each found', async () => {
  const folder = copy();
  edit(folder, 'run.json', /"operator": "/, '"operator": "not ');
  rmSync(join(folder, 'allure-results/categories.json'));
  writeFileSync(join(folder, 'inputs/.note'), '');
  symlinkSync('run.json', join(folder, 'link'));
  expect(flawsOf(folder).sort()).toEqual([
    'allure-results/categories.json: it is missing.',
    'inputs/.note: it was added after the seal.',
    'link: it was added after the seal.',
    'run.json: it was changed after the seal.',
  ]);
  expect(await safeside(folder, 'verify', '.')).toMatchObject({
    code: 1,
    stdout: expect.stringContaining('NOT VERIFIED'),
  });
  expect((await safeside(folder, 'verify', 'inputs')).code).toBe(2);
});

test.for([
  [
    'summary.json',
    /"verdict": "fail"/,
    '"verdict": "pass"',
    'run: it says "pass", but the journal gives "fail"',
  ],
  ['summary.json', /("limits": \[\s*null,\s*)200/, '$1400', 'measurements of scenario'],
  ['summary.json', /"emulated": true/, '"emulated": false', 'devices'],
  ['junit.xml', /<failure[^]*?<\/failure>/, '', 'it says "passed", but the journal gives "failure"'],
  ['traceability.csv', /,fail,complete,/, ',pass,complete,', 'requirement R-2'],
  ['test-report.html', /(data-of="run">)fail/, '$1pass', 'run: it says "pass"'],
  ['test-report.html', / data-of="run"/, '', 'run: it is left out'],
  ['inputs/bench/features/relay.feature', /200 ms/, '400 ms', 'it is not the file that run.json says'],
])('under a new manifest, an edit of %s still shows', ([name, from, to, message]) => {
  const folder = copy();
  edit(folder, name, from, to);
  seal(folder);
  expect(flawsOf(folder)).toContainEqual(expect.stringMatching(`^${name}: .*${message}`));
});

test('under a new manifest, an edited Allure result still shows', () => {
  const folder = copy();
  const name = readdirSync(join(folder, 'allure-results')).find(
    (one) => one.endsWith('-result.json') && readJson(folder, 'allure-results', one).status === 'failed',
  );
  edit(folder, `allure-results/${name}`, /"failed"/, '"passed"');
  seal(folder);
  expect(flawsOf(folder)).toEqual([
    expect.stringMatching(/^allure-results: scenario \d+: it says \["passed"\]/),
  ]);
});

test.for([
  [
    'a verdict',
    /"outcome":\{"verdict":"fail"/,
    '"outcome":{"verdict":"pass"',
    'recorded as pass, but judged again it gives fail',
  ],
  ['a figure', /("name":"K1.contact becomes true","unit":"ms","value":\[)\d+/, '$11', 'gives other figures'],
  ['a check', /.*"type":"check","id":0.*\n/, '', 'the outcome of no check'],
  ['a try', /("tries":\[\{"verdict":"pass","value":\[)\d+/, '$11', 'these tries are not those recorded'],
  ['a breach', /.*"type":"problem","verdict":"fail".*\n/, '', 'no fail is recorded'],
])(
  'with all reports and the manifest made anew, an edit of %s in the journal still shows',
  ([, from, to, message]) => {
    const folder = copy();
    edit(folder, 'journal.jsonl', from, to);
    writeReports(folder, { html: false });
    seal(folder);
    expect(flawsOf(folder)).toContainEqual(expect.stringMatching(`^journal.jsonl: .*${message}`));
  },
);

test('`report` neither breaks a signature nor seals a changed journal', async () => {
  const folder = copy();
  expect(await safeside(folder, 'report', '.')).toMatchObject({
    code: 2,
    stderr: expect.stringContaining('it is signed'),
  });
  expect(flawsOf(folder)).toEqual([]);
  seal(folder);
  edit(folder, 'journal.jsonl', /"seed":1/, '"seed":2');
  const before = flawsOf(folder);
  expect(await safeside(folder, 'report', '.', '--no-report')).toMatchObject({
    code: 2,
    stderr: expect.stringContaining('The seal is broken, at journal.jsonl'),
  });
  expect(flawsOf(folder)).toEqual(before);
  const out = join(folderWith({}), 'copy');
  expect((await safeside(folder, 'report', '.', '--no-report', '--out', out)).stdout).toContain(
    'The seal is broken, at journal.jsonl',
  );
  expect(flawsOf(out)).toContain('journal.jsonl: it was changed after the seal.');
});

test("a signature says who signed, and the manual's commands check it without Safeside", async (context) => {
  needs(context, 'openssl', 'sha256sum');
  const folder = relayBench(feature(PICKS_UP), { files: { 'run/a\\b\nc.txt': 'odd' } });
  const sh = (script, cwd = folder) => start('bash', ['-ec', script], { cwd }).done;
  const made = await safeside(folder, 'keygen', 'lab.key', '--name', 'Lab <1>');
  expect([
    statSync(join(folder, 'lab.key')).mode & 0o777,
    (await safeside(folder, 'keygen', 'lab.key')).code,
  ]).toEqual([0o600, 2]);
  expect((await safeside(folder, 'run', '--no-report', '--out', 'run', '--sign', 'lab.key')).code).toBe(0);
  expect((await safeside(folder, 'verify', 'run', '--key', 'lab.key.pub')).stdout).toMatch(
    /^Signed by "Lab <1>"[^]*\nVerified/,
  );

  const manual = /```sh\n(sha256sum[^]*?)```/.exec(readFileSync(join(ROOT, 'docs/seal.md'), 'utf8'))[1];
  const byHand = () => sh(manual, join(folder, 'run'));
  expect(await byHand()).toMatchObject({
    code: 0,
    stdout: expect.stringContaining(/key (\w{64})/.exec(made.stdout)[1]),
  });
  writeFileSync(join(folder, 'run/extra'), '');
  expect((await byHand()).code).toBe(1);
  rmSync(join(folder, 'run/extra'));

  // Another's manifest, under the signature that was there.
  edit(folder, 'run/junit.xml', /tests="1"/, 'tests="2"');
  expect((await byHand()).code).toBe(1);
  await sh('sed -i "/junit.xml/d" SHA256SUMS; sha256sum junit.xml >> SHA256SUMS', join(folder, 'run'));
  expect((await byHand()).stdout).toContain('Signature Verification Failure');
  expect(flawsOf(join(folder, 'run'))).toEqual([
    "SHA256SUMS.sig: it is not signer.pem's signature of this manifest.",
    expect.stringMatching(/^junit.xml: totals/),
  ]);

  await sh('openssl genpkey -algorithm ed25519 -out other.key');
  const { out } = await run(folder, '--sign', 'other.key');
  expect(flawsOf(out)).toEqual([]);
  expect((await safeside(folder, 'verify', out, '--key', 'lab.key.pub')).code).toBe(1);
  seal(out);
  expect(await safeside(folder, 'verify', out, '--key', 'other.key')).toMatchObject({
    code: 1,
    stdout: expect.stringMatching(/^Nobody signed it/),
  });
  expect((await safeside(folder, 'run', '--sign', 'lab.key.pub')).code).toBe(2);
});

test('`qualify` writes a sealed report of its defects and of known delays', async () => {
  const folder = folderWith();
  expect((await safeside(folder, 'qualify', '--suite', 'transponder-reader', '--out', 'q')).code).toBe(0);
  const { defects, delays } = readJson(folder, 'q/qualification.json');
  const virtual = delays.filter(({ time }) => time === 'virtual');
  expect(virtual.map(({ knownMs }) => knownMs[0])).toEqual([1.5, 5, 12.3, 50, 100.7, 250, 500]);
  expect(delays.filter(({ time, holds }) => time === 'real' && holds)).toHaveLength(7);
  const page = readFileSync(join(folder, 'q/qualification.html'), 'utf8');
  expect(page.match(/>caught</g)).toHaveLength(defects.length);
  const { flaws, checks } = verifyFolder(join(folder, 'q'));
  expect(flaws).toEqual([]);
  // Each of the 14 delays has three checks, and a doubt in real time is tried again.
  expect(checks.observed).toBeGreaterThanOrEqual(42);
  edit(folder, 'q/qualification.json', /"caught": true/, '"caught": false');
  expect(flawsOf(join(folder, 'q'))[0]).toBe('qualification.json: it was changed after the seal.');
  seal(join(folder, 'q'));
  expect(flawsOf(join(folder, 'q'))).toEqual([expect.stringMatching(/^qualification.html: its verdict/)]);
});

test('`export` and `compare` say when a seal is broken', async () => {
  const [whole, changed] = [copy(), copy()];
  edit(changed, 'journal.jsonl', /"hex":"./, '"hex":"f');
  const warning = 'The seal is broken, at journal.jsonl';
  expect((await safeside(whole, 'export', whole, '--format', 'csv')).stderr).not.toContain(warning);
  expect((await safeside(whole, 'export', changed, '--format', 'csv')).stderr).toContain(warning);
  expect((await safeside(whole, 'compare', whole, changed)).stdout).toContain(warning);
});
