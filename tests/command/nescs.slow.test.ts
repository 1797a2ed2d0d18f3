import { createHash } from 'node:crypto';
import { existsSync, readFileSync } from 'node:fs';
import { join } from 'node:path';
import { expect, test } from 'vitest';
import { parse } from 'yaml';
import { feature, folderWith, readJson, ROOT, run, safeside } from '../support/bench.js';

function system(count, changes = {}) {
  const units = Array.from({ length: count }, (_, index) => ({
    [index < count - 1 ? 'signal' : 'interface']: `S${index + 1}`,
    controller: 'West',
    at: `${count - index} km`,
  }));
  return JSON.stringify(
    { version: 1, network: '172.16.0.0/16', controllers: ['West'], tracks: { up: units }, ...changes },
    undefined,
    1,
  );
}

const profileOf = (device) =>
  JSON.stringify({ version: 1, devices: { FC: { kind: 'nescs-fc', emulated: true, ...device } } });

test.for([
  [4, ['West-1', 'West-1', 'West-1', 'West-1']],
  [5, ['West-2', 'West-1', 'West-1', 'West-1', 'West-1']],
])(
  'a plan puts %i FCs on optical paths of at most four, in their order along the line',
  async ([count, paths]) => {
    const { stdout } = await safeside(
      folderWith({ 'system.yaml': system(count) }),
      'nescs',
      'plan',
      'system.yaml',
      '--json',
    );
    expect(JSON.parse(stdout).tracks[0].units.map(({ opticalPath }) => opticalPath)).toEqual(paths);
  },
);

test('the largest controller has no address twice, and its profile passes the check', async () => {
  const folder = folderWith({
    'system.yaml': system(200, { fixtures: { host: '192.0.2.9' } }),
    'features/own.feature': feature(
      'When I set "West.S1-own-clear" to true\nThen "West.S1-aspect" is clear\nAnd "S199.green" is true',
    ),
  });
  expect((await safeside(folder, 'nescs', 'plan', 'system.yaml', '--out', '.')).code).toBe(0);
  const { controllers, tracks } = readJson(folder, 'network.json');
  const sockets = [...controllers, ...tracks[0].units].flatMap(({ paths, service }) => [...paths, service]);
  expect(new Set(sockets.map(({ host, port }) => `${host}:${port}`)).size).toBe(201 * 5);
  expect(sockets.filter(({ host }) => !/^172\.16\.\d+\.(\d\d?|1\d\d|2[0-4]\d)$/.test(host))).toEqual([]);
  expect(await safeside(folder, 'check')).toMatchObject({ code: 0 });
  expect(await safeside(folder, 'nescs', 'plan', 'system.yaml', '--out', '.')).toMatchObject({
    code: 2,
    stderr: expect.stringContaining('not overwritten'),
  });
});

test("the plan of the field trial gives the trial's controller its suite, and the addresses of its partners", async () => {
  const folder = folderWith();
  await safeside(folder, 'nescs', 'plan', 'field-trial', '--unit', 'LC1', '--out', '.');
  const { devices, links } = parse(readFileSync(join(folder, 'safeside.yaml'), 'utf8'));
  const [fc] = readJson(folder, 'network.json').tracks[0].units.slice(1);
  expect(Object.entries(devices).map(([name, { kind }]) => [name, kind])).toEqual([['LC1', 'nescs-lc']]);
  expect(links.LC1.paths.map((path) => path['local-port'])).toEqual(fc.paths.map(({ port }) => port));
  expect(links.LC1.partners.O1.id).toBe(fc.id);
});

test.for([
  [system(201), /system\.yaml:\d+.*"West" has 201 FCs/],
  [system(3).replace('"S2"', '"S1"'), /system\.yaml:14.*"S1" is given twice/],
  [system(3).replace('"interface"', '"signal"'), /a track ends with an "interface"/],
  [system(3, { controllers: ['Wesst'] }), /unknown controller "West"\. Did you mean "Wesst"/],
  [system(3, { network: '172.16.1.0/24' }), /network: .* must be two numbers/],
  [system(3, { network: '224.0.0.0/16' }), /no addresses for equipment/],
  [system(3).replace('"1 km"', '"5 km"'), /up\.2\.at: .*running order/],
  [system(3).replace('"3 km"', '"3 s"'), /tracks\.up\.0\.at/],
])('a wrong definition is refused, and nothing is written', async ([text, message]) => {
  const folder = folderWith({ 'system.yaml': text });
  expect(await safeside(folder, 'nescs', 'plan', 'system.yaml', '--out', 'out')).toMatchObject({
    code: 2,
    stderr: expect.stringMatching(message),
  });
  expect(existsSync(join(folder, 'out'))).toBe(false);
});

test('the table of threats shows which defence failed, and the watchdog is a measurement', async () => {
  const folder = folderWith({ 'safeside.yaml': profileOf({ defect: 'no-crc' }) });
  const { summary } = await run(
    folder,
    '--suite',
    'nescs',
    '--tags',
    '@req:NESCS-04 or @req:NESCS-05 or @req:NESCS-06 or @req:NESCS-09',
  );
  const cells = summary.threats.map(({ threat, defence, verdict }) => `${threat} ${defence} ${verdict}`);
  expect(new Set(summary.threats.map(({ threat }) => threat)).size).toBe(7);
  expect(cells.filter((cell) => !cell.endsWith('pass'))).toEqual(['corruption crc fail']);
  const [low, high] = summary.scenarios
    .flatMap(({ measurements }) => measurements)
    .find(({ name }) => name.startsWith('silence')).value;
  expect([low <= 250, high >= 250, high - low <= 2.2]).toEqual([true, true, true]);
});

test('the scenarios of absent kinds do not apply, and are no mistake', async () => {
  const folder = folderWith({
    'safeside.yaml': 'version: 1\ndevices: { P1: { kind: point-machine, emulated: true } }',
  });
  expect(await safeside(folder, 'check')).toMatchObject({
    code: 0,
    stdout: expect.stringContaining('has no nescs-unit'),
  });
});

test("scenarios that need a port which the suppliers' example lacks are not run", async () => {
  const result = await safeside(
    folderWith(),
    'check',
    '--profile',
    join(ROOT, 'docs/examples/nescs-fc/safeside.yaml'),
  );
  expect(result).toMatchObject({
    code: 0,
    stdout: expect.stringMatching(/would not be run\. The bench has no wire for FC\.running/),
  });
});

test('a misspelt threat is an error', async () => {
  const folder = folderWith({
    'safeside.yaml': profileOf(),
    'features/a.feature': `@threat:replay\n${feature('Then "FC.red" is true')}`,
  });
  expect(await safeside(folder, 'check')).toMatchObject({
    code: 2,
    stderr: expect.stringMatching(/a\.feature:1.*unknown threat "replay"/),
  });
});

test('a box is projected to 40 °C by its rise', async () => {
  const steps = (wait) =>
    `Given it is under its full load\n${wait}\nThen with 40 °C outside, the hottest probe would read at most 60 °C`;
  const folder = folderWith({
    'safeside.yaml': profileOf({ parameters: { 'soak-time': '80 s' } }),
    'features/a.feature': `@needs:nescs-fc\n${feature(
      steps('When its box has stood for the soak time'),
      steps(
        'When I set "FC.fail-fan-a" to true\nAnd I set "FC.fail-fan-b" to true\nAnd its box has stood for the soak time',
      ),
    )}`,
  });
  const { summary } = await run(folder);
  // 75 W over 5 W/K and over 2.5 W/K, with the hottest probe 3 % and 9 % above the mean.
  const middles = summary.scenarios.map(({ measurements: [{ value }] }) => (value[0] + value[1]) / 2);
  expect(middles).toEqual([expect.closeTo(40 + 15 * 1.03, 0), expect.closeTo(40 + 30 * 1.09, 0)]);
  expect(summary.scenarios.map(({ verdict }) => verdict)).toEqual(['pass', 'fail']);
});

test('probes whose rise is within their accuracy are inconclusive', async () => {
  const steps = 'When its box has stood for the soak time\nThen all six probes read at most 60 °C';
  const folder = folderWith({
    'safeside.yaml': profileOf({ parameters: { 'soak-time': '80 s', 'probe-accuracy': '10 °C' } }),
    'features/a.feature': `@needs:nescs-fc\n${feature(steps)}`,
  });
  expect((await run(folder)).findings).toEqual([
    expect.stringMatching(/^inconclusive: .*probe-1 is no warmer/),
  ]);
});

test('certificates are copied into the evidence with their hashes, and a missing one is bad input', async () => {
  const certificates = [
    {
      test: 'vibration',
      standard: 'JIS E 3014',
      issuer: 'A <b>lab</b>',
      number: 17,
      file: 'papers/shake.pdf',
    },
    { test: 'surge', issuer: 'Another', number: 'S-1' },
  ];
  const files = {
    'safeside.yaml': profileOf({ certificates }),
    'features/a.feature': feature('Then "FC.red" is true'),
  };
  const { summary, out } = await run(folderWith({ ...files, 'papers/shake.pdf': 'shaken' }));
  const [first, second] = summary.devices[0].certificates;
  expect(first).toMatchObject({ number: '17', sha256: createHash('sha256').update('shaken').digest('hex') });
  expect(readFileSync(join(out, first.file), 'utf8')).toBe('shaken');
  expect(second).toEqual(certificates[1]);
  expect(await safeside(folderWith(files), 'check')).toMatchObject({
    code: 2,
    stderr: expect.stringMatching(/certificates\.0\.file: .*shake\.pdf is not there/),
  });
});

test.for([
  ['{ type: nescs, paths: [{ host: a, port: 1 }, { host: a, port: 1 }] }', /same host and port/],
  ['{ type: nescs, paths: [{ host: a }] }', /needs "paths", each with a "host" and a "port"/],
  ['{ type: nescs, id: 1, paths: [{ host: a, port: 1 }] }', /the ID 1 is given twice/],
])('a wrong NESCS link is refused', async ([link, message]) => {
  const folder = folderWith({
    'safeside.yaml': `version: 1\nlinks: { fc: ${link} }\ndevices: { FC: { kind: nescs-fc, link: fc } }`,
  });
  expect(await safeside(folder, 'check', '--suite', 'nescs')).toMatchObject({
    code: 2,
    stderr: expect.stringMatching(message),
  });
});
