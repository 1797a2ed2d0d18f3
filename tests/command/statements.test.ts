// What the evidence states of a bench and of its checks, and that `verify` holds every statement to the journal.
import { cpSync, readdirSync, readFileSync, writeFileSync } from 'node:fs';
import { join, relative } from 'node:path';
import { expect, test } from 'vitest';
import { loadProfile } from '../../hardware-profiles/profile.js';
import { seal } from '../../reports/seal/seal.js';
import { verifyFolder } from '../../reports/verify/verify.js';
import { allureOf, feature, folderWith, readJson, ROOT, run, safeside } from '../support/bench.js';
import { PICKS_UP, relayBench } from '../support/relay.js';

const profileOf = (text) => loadProfile(join(folderWith({ 'p.yaml': `version: 1\n${text}` }), 'p.yaml'));
const IO = 'type: modbus-tcp, host: 127.0.0.1, port: 1';

test('text stays as typed wherever a profile means text', async () => {
  const profile = await profileOf(`name: 1.0
report: { reference: 007, customer: 1e3 }
instruments: { 01: { serial: 0x10, certificate: 2026.10 } }
links: { 02: { ${IO} } }
devices:
  003:
    link: 02
    identity: &identity { model: 12E3, serial: 0042, firmware: 1.10 }
    certificates: [{ test: EMC, issuer: Lab, number: 00017, standard: 50121.40 }]
    parameters: { gain: 1e1 }
    signals:
      04: { direction: from-device, input-register: 0x10, values: { 0: 1.0, 1: 1.10 } }
      tag: { direction: to-device, holding-register: 0, type: text, registers: 2, safe: 0000 }
  B: { link: 02, identity: { <<: *identity, serial: 0043 }, signals: { x: { direction: from-device, coil: 0 } } }`);
  expect(profile).toMatchObject({
    name: '1.0',
    report: { reference: '007', customer: '1e3' },
    instruments: { '01': { serial: '0x10', certificate: '2026.10' } },
  });
  expect(profile.devices.get('003')).toMatchObject({
    link: '02',
    identity: { model: '12E3', serial: '0042', firmware: '1.10' },
    certificates: [{ number: '00017', standard: '50121.40' }],
    parameters: { gain: { value: '10' } },
  });
  expect(profile.devices.get('B').identity).toEqual({ model: '12E3', serial: '0043', firmware: '1.10' });
  expect([profile.signals.get('003.04').names, profile.signals.get('003.tag').safe]).toEqual([
    ['1.0', '1.10'],
    '0000',
  ]);
});

test.for([
  ['', []],
  [', max-gap: 100 ms, poll: 10 ms, timeout: 100 ms', []],
  [', max-gap: 60 min', ['max-gap']],
  [
    ', poll: 1 s, latency: 50 ms, timeout: 2 s, lost-after: 1 min',
    ['poll', 'latency', 'timeout', 'lost-after'],
  ],
])('a link with "%s" is looser in %j', async ([keys, loosened]) => {
  const devices = 'devices: { K: { link: io, signals: { x: { direction: from-device, coil: 0 } } } }';
  const profile = await profileOf(`links: { io: { ${IO}${keys} } }\n${devices}`);
  expect(profile.loosened.map(({ key }) => key)).toEqual(loosened);
});

test('each check says who answered it, and only those devices are tested', async () => {
  const line = 'Given the line "junction"\nAnd "P" works the points "W1"';
  const text = feature(
    `${line}\nThen the points "W1" show normal within 10 s`,
    `${line}\nThen the signal "E3" shows stop\nAnd the route "to-branch" shows free`,
    `Given "K1.contact" is false\n${line}\nAnd a "railcar" train "A" stands at "Junction" facing up\nThen the speed of the train "A" is at most 1 km/h`,
  );
  const devices = '  P: { kind: point-machine, emulated: true }\n';
  const { summary } = await run(relayBench(text, { devices }));
  expect(summary.scenarios.map(({ tested, simulated }) => [tested, simulated.map(({ by }) => by)])).toEqual([
    [['P'], []],
    [[], ['the signal E3', 'the interlocking']],
    [[], ['the train A']],
  ]);
  expect(summary).toMatchObject({ tested: [{ name: 'P', scenarios: 1 }], equipment: ['K1'] });
});

test('the matrix leads with the failure, and "below" is not "at most"', async () => {
  const text = `@req:R1\n${feature('Then "K1.current" is below 1 A', PICKS_UP.replace('500', '200'))}`;
  const { out } = await run(
    relayBench(text, { files: { 'features/requirements.csv': 'ID,Text\nR1,It works.\n' } }),
  );
  const page = readFileSync(join(out, 'test-report.html'), 'utf8');
  expect(page).toMatch(
    /id="requirement-R1".*?>S2<.*?class="reason">Expected K1.contact[^<]*test.feature:7<.*?>S1</s,
  );
  expect([page.includes('<td>below 1 A</td>'), page.includes('at most 1 A')]).toEqual([true, false]);
});

test('under a new seal, a change to any statement of any derived file is found', async () => {
  const { out } = await run(relayBench(feature(PICKS_UP, PICKS_UP.replace('500', '200'))));
  const allure = (ending) =>
    `allure-results/${readdirSync(join(out, 'allure-results')).find((name) => name.endsWith(ending))}`;
  const flawsAfter = (name, from, to) => {
    const folder = folderWith();
    cpSync(out, folder, { recursive: true });
    const text = readFileSync(join(folder, name), 'utf8');
    expect(text.replace(from, to)).not.toBe(text);
    writeFileSync(join(folder, name), text.replace(from, to));
    seal(folder);
    return [...new Set(verifyFolder(folder).flaws.map(({ file }) => relative(folder, file)))];
  };
  for (const [name, from, to] of [
    ['summary.json', '"name": "1"', '"name": "2"'],
    ['summary.json', /"Emulated devices only[^"]*"/g, '"All is well."'],
    ['summary.json', '"verdict": "fail"', '"verdict": "pass", "verdict": "fail"'],
    ['junit.xml', /<failure.*<\/failure>/, '<!-- $& -->'],
    ['junit.xml', 'Tested: K1', 'Tested: K2'],
    ['traceability.csv', ',200,', ',900,'],
    ['test-report.html', '</style>', '.fail{display:none}</style>'],
    ['test-report.html', 'at most 200 ms', 'at most 900 ms'],
    [allure('-result.json'), 'K1.drive', 'K2.drive'],
    [allure('.svg'), 'K1.contact', 'K1.lamp'],
    ['allure-results/environment.properties', 'emulated', 'real'],
  ])
    expect(flawsAfter(name, from, to), `${name}: ${to}`).toEqual([name]);
  expect(flawsAfter('summary.json', /\n */g, '')).toEqual([]);
});

test('in the reports of the first release, swapped names are found too', () => {
  const folder = folderWith();
  cpSync(join(ROOT, 'tests/fixtures/rules-1'), folder, { recursive: true });
  const summary = readJson(folder, 'summary.json');
  const [first, , third] = summary.scenarios;
  [first.name, third.name] = [third.name, first.name];
  writeFileSync(join(folder, 'summary.json'), JSON.stringify(summary));
  seal(folder);
  expect(verifyFolder(folder).flaws[0].message).toMatch(/^name of scenario 1: it says "A pulse"/);
});

test('a write that a fault stopped, and a result that a step only stated, are named in every report', async () => {
  const steps = `import { defineStep } from 'safeside';
    defineStep({ pattern: 'it weighs little', action: (rig) => rig.measured('mass', 1, 'kg', 'at most 2 kg') });`;
  const cut =
    'When the frames to "K1" are cut\nAnd I set "K1.drive" to true\nAnd the link "K1" is restored\nThen "K1.contact" is false';
  const folder = relayBench(feature(cut, 'Then it weighs little', PICKS_UP), {
    files: { 'features/steps.mjs': steps },
  });
  const { out, summary } = await run(folder);
  expect(summary.scenarios.map(({ stopped, stated }) => [stopped, stated])).toEqual([
    [['K1.drive'], false],
    [[], true],
    [[], false],
  ]);
  const allure = JSON.stringify(allureOf(out));
  for (const text of [
    allure,
    ...['junit.xml', 'test-report.html'].map((name) => readFileSync(join(out, name), 'utf8')),
  ]) {
    expect(text).toContain('stopped, delayed or changed a write of K1.drive');
    expect(text).toContain('It rests on what its steps stated');
  }
  expect(readFileSync(join(out, 'test-report.html'), 'utf8')).not.toContain('steps and charts</a>');
  writeFileSync(join(out, 'final.html'), '');
  seal(out);
  expect((await safeside(out, 'verify', '.')).stdout).toMatch(
    /not checked what they say: final.html[^]*The results of S2 were stated[^]*\nVerified/,
  );
});

test('a scenario that breaks off in its last step has run in part', async () => {
  const steps = `import { defineStep } from 'safeside';
    defineStep({ pattern: 'the rig doubts', action: (rig) => rig.doubt('It broke off.') });`;
  const files = { 'features/steps.mjs': steps, 'features/requirements.csv': 'id,text\nR1,It holds\n' };
  const { summary } = await run(
    relayBench(`@req:R1\n${feature(`${PICKS_UP}\nAnd the rig doubts`)}`, { files }),
  );
  expect(summary.requirements.find(({ id }) => id === 'R1').coverage).toBe('partial');
});
