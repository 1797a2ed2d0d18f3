import { appendFileSync, readFileSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { pathToFileURL } from 'node:url';
import { expect, test } from 'vitest';
import {
  allureOf,
  feature,
  folderWith,
  journalOf,
  ROOT,
  run,
  safeside,
  shippedScenario,
  start,
} from '../support/bench.js';
import { needs, outsideData } from '../support/needs.js';

const linesOf = ({ stdout }) =>
  stdout
    .trim()
    .split('\n')
    .map((line) => JSON.parse(line));

test("`decode` reads another stack's capture, as pcapng and as pcap, and what comes before any damage", async (context) => {
  needs(context, 'editcap');
  const [capture, table] = ['pcapng', 'hex.tsv'].map((end) =>
    outsideData(context, `data/rasta/captures/rasta_c_ESTW_C.${end}`),
  );
  const folder = folderWith({ 'text.pcap': 'no capture' });
  const lines = linesOf(
    await safeside(folder, 'decode', capture, '--type-order', 'big', '--layouts', 'older'),
  );
  const rows = readFileSync(table, 'utf8')
    .trim()
    .split('\n')
    .map((row) => row.split('\t'));
  expect(lines.map(({ from, to, verified }) => [from.split(':')[1], to.split(':')[1], verified])).toEqual(
    rows.map(([, from, to]) => [from, to, true]),
  );
  expect(lines.at(-1).timeS - lines[0].timeS).toBeCloseTo(Number(rows.at(-1)[0]), 5);
  const telegrams = lines.flatMap(({ messages = [] }) => messages.map(({ sci }) => sci));
  expect(telegrams[0]).toMatchObject({ protocol: 'SCI-LS', name: 'shown', sender: 'C' });

  await start('editcap', ['-F', 'pcap', capture, 'old.pcap'], { cwd: folder }).done;
  writeFileSync(join(folder, 'cut.pcap'), readFileSync(join(folder, 'old.pcap')).subarray(0, -5));
  const cut = await safeside(folder, 'decode', 'cut.pcap');
  expect([cut.code, cut.stderr]).toEqual([2, expect.stringMatching(/^cut.pcap: it is cut short/)]);
  expect(linesOf(cut).map(({ sn }) => sn)).toEqual(lines.slice(0, -1).map(({ sn }) => sn));
  expect((await safeside(folder, 'decode', 'text.pcap')).stderr).toContain('not a capture');
});

test('a run on another dialect draws its telegrams around each check, and its export decodes', async () => {
  const link =
    'type: rasta, paths: 1, type-order: big, layouts: older, names: { LS: "<S 1>" }, check-code: D';
  const folder = folderWith({
    'bench.yaml': `version: 1\nlinks:\n  net: { ${link} }\ndevices:\n  LS: { kind: sci-signal, emulated: true, link: net }`,
  });
  const { findings, out } = await run(
    folder,
    '--profile',
    'bench.yaml',
    shippedScenario('eulynx/sci-signal', '| caution'),
  );
  expect(findings).toEqual(['pass']);
  const { source } = allureOf(out)[0].attachments.find(({ name }) => name === 'Message sequence');
  expect(readFileSync(join(out, 'allure-results', source), 'utf8')).toMatch(
    /ConnReq[^]*SCI-LS &lt;S 1&gt; show \(aspect caution[^]*shown \(aspect caution[^]*pass: Expected LS.lamp to become caution/,
  );

  await safeside(folder, 'export', out, '--link', 'net', '--out', 'run.pcapng');
  const lines = linesOf(
    await safeside(folder, 'decode', 'run.pcapng', '--type-order', 'big', '--layouts', 'older'),
  );
  expect(lines.map(({ type }) => type).filter((_, at, all) => at < 2 || at === all.length - 1)).toEqual([
    'ConnReq',
    'ConnResp',
    'DiscReq',
  ]);
  expect(new Set(lines.map(({ verified, checkCode }) => `${verified} ${checkCode}`))).toEqual(
    new Set(['true D']),
  );
});

test('a device that never speaks is an error in every scenario, and no fail', async () => {
  const dead = `import { defineKind } from 'safeside';
import '${pathToFileURL(join(ROOT, 'dist/systems/eulynx/system.js'))}';
import { kinds } from '${pathToFileURL(join(ROOT, 'dist/rig/device/kinds.js'))}';
defineKind({ ...kinds.get('rasta-echo'), name: 'dead', families: ['rasta-echo', 'rasta-peer'], reference: class { start() {} } });`;
  const folder = folderWith({
    'dead.mjs': dead,
    'bench.yaml': 'version: 1\nextensions: [dead.mjs]\ndevices:\n  E: { kind: dead, emulated: true }',
  });
  const { findings } = await run(
    folder,
    '--profile',
    'bench.yaml',
    '--suite',
    'eulynx',
    '--tags',
    '@needs:rasta-peer or @needs:rasta-echo',
  );
  expect([
    findings.length > 40,
    findings.filter((finding) => !finding.startsWith('error: Nothing came from E')),
  ]).toEqual([true, []]);
});

const benchOf = (link, device, files = {}) =>
  folderWith({
    'safeside.yaml': `version: 1\nlinks:\n  net: { type: rasta, ${link} }\ndevices:\n  D: { emulated: true, link: net, ${device} }`,
    ...files,
  });

test('a controller shakes hands under its own name, and its section reports under another', async () => {
  const folder = benchOf('controllers: { D: TDS1 }', 'kind: sci-section');
  const tags = '@req:SCI-01 or @req:SCI-02 or @req:SCI-04';
  const { findings, out } = await run(folder, '--suite', 'eulynx', '--tags', tags);
  expect(new Set(findings.filter((finding) => !finding.startsWith('not-applicable')))).toEqual(
    new Set(['pass']),
  );
  const senders = journalOf(out).flatMap(({ fields }) =>
    fields?.telegram ? `${fields.telegram} ${fields.sender}` : [],
  );
  expect([...new Set(senders)].filter((one) => /^(initialised|occupancy)/.test(one))).toEqual([
    'occupancy D',
    'initialised TDS1',
  ]);
});

test('two sections under one controller pass together, unless a command clears both', async () => {
  const sections = (type) =>
    folderWith({
      'safeside.yaml': `version: 1
extensions: [${join(ROOT, 'tests/support/two-sections.mjs')}]
links:
  net: { type: ${type}, controllers: { S1: TDS1, S2: TDS1 } }
devices:
  S1: { kind: sci-section, emulated: true, link: net }
  S2: { kind: sci-section, emulated: true, link: net }`,
      'own.feature': feature(`Given I wait until "S2.state" is disturbed
    And I wait 1 s
    When I set "S1.force-clear-anyway" to true
    Then "S1.state" becomes vacant within 500 ms
    And "S2" keeps its invariants for 1 s`),
    });
  const folder = sections('controller');
  const shipped = await run(
    folder,
    '--suite',
    'eulynx',
    '--tags',
    '(@req:SCI-01 or @req:SCI-04) and not @soak',
  );
  const results = shipped.findings.filter((finding) => !finding.startsWith('not-applicable'));
  expect([results.length > 40, new Set(results)]).toEqual([true, new Set(['pass'])]);
  expect((await run(folder, 'own.feature')).findings).toEqual(['pass']);
  expect((await run(sections('crossed-controller'), 'own.feature')).findings).toEqual([
    expect.stringMatching(/^fail: S2 broke the invariant .*S2.reported was vacant/),
  ]);
});

test('the longest test message is a parameter, and timers that cannot work are warned of', async () => {
  const folder = benchOf('t-max: 750 ms', "kind: rasta-echo, parameters: { longest-message: '50' }");
  const scenario = shippedScenario('eulynx/rasta-messages', '| nothing happens');
  expect((await safeside(folder, 'check', scenario)).stdout).toContain(
    'Warning: on the link "net", "t-max" is not more than three times',
  );
  const { findings, out } = await run(folder, scenario);
  expect([findings, journalOf(out).flatMap(({ fields }) => fields?.bytes ?? [])]).toEqual([
    ['pass'],
    [1, 43, 50, 50, 2],
  ]);
});

test.for([
  [
    'never asks for a retransmission',
    'askAgain() {}',
    'Silence closes it during',
    /^fail: Expected a request for retransmission/,
  ],
  [
    'refuses a version with a CS of 0',
    "compose(one) { return { ...super.compose(one), ...(one.type === 'DiscReq' && { cs: 0 }) }; }",
    'A version that is too old',
    /^fail: .*reason wrong version.*cs 0\) came in place of one with \(cs \d+\)/,
  ],
])('a client that %s is told so', async ([, method, title, finding]) => {
  const module = `import { Endpoint } from 'safeside/protocols';
import '${pathToFileURL(join(ROOT, 'dist/systems/eulynx/system.js'))}';
import { kinds } from '${pathToFileURL(join(ROOT, 'dist/rig/device/kinds.js'))}';
const kind = kinds.get('rasta-endpoint');
kind.reference = class extends kind.reference { Layer = class extends Endpoint { ${method} }; };`;
  const folder = benchOf('role: server', 'kind: rasta-endpoint', { 'peer.mjs': module });
  appendFileSync(join(folder, 'safeside.yaml'), '\nextensions: [peer.mjs]');
  expect((await run(folder, shippedScenario('eulynx/rasta-connection', title))).findings).toEqual([
    expect.stringMatching(finding),
  ]);
});

test.for([
  ['id: 97', '"id" and "rig-id" must differ'],
  ['t-h: 1 s', '"t-max" must be more than twice "t-h"'],
  ['interlocking: IXL_', 'does not end in an underscore'],
])('a link with %s is refused', async ([keys, message]) => {
  const folder = folderWith({
    'safeside.yaml': `version: 1\nlinks:\n  net: { type: rasta, ${keys} }\ndevices:\n  LS: { kind: sci-signal, emulated: true, link: net }`,
    'features/a.feature': feature('Then "LS.shown" is stop'),
  });
  expect(await safeside(folder, 'check')).toMatchObject({
    code: 2,
    stderr: expect.stringMatching(`safeside.yaml:3:.*${message}`),
  });
});

test('an element that keeps closing the connection passes no scenario', async () => {
  const restless = `import { defineKind } from 'safeside';
import '${pathToFileURL(join(ROOT, 'dist/systems/eulynx/system.js'))}';
import { kinds } from '${pathToFileURL(join(ROOT, 'dist/rig/device/kinds.js'))}';
const kind = kinds.get('sci-signal');
class Restless extends kind.reference {
  scan(elapsedMs) {
    super.scan(elapsedMs);
    this.upMs = this.endpoint?.isUp ? (this.upMs ?? 0) + elapsedMs : 0;
    if (this.upMs > 500) this.endpoint.close();
  }
}
defineKind({ ...kind, name: 'restless', reference: Restless });`;
  const { findings } = await run(
    folderWith({
      'restless.mjs': restless,
      'safeside.yaml':
        'version: 1\nextensions: [restless.mjs]\ndevices:\n  S: { kind: restless, emulated: true }',
      'features/a.feature': feature('Then "S.shown" stays stop for 4 s'),
    }),
  );
  expect(findings).toEqual([expect.stringMatching(/^error.*the connection was closed, for "user request"/)]);
});

test('a reset that crosses the end of its connection has its cause', async () => {
  const folder = folderWith({
    'safeside.yaml': 'version: 1\ndevices:\n  LS: { kind: sci-signal, emulated: true }',
    'features/test.feature': `@needs:sci-signal
Feature: F
  Scenario: S
    Given the element has a command that it could obey
    When the rig sends that command "a byte too long"
    And the rig connects anew, with "a version that differs"
    And the rig sends that command "as it should be"
    Then the element does not obey`,
  });
  expect((await run(folder)).findings).toEqual(['pass']);
});
