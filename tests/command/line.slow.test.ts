import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import { expect, test } from 'vitest';
import { allureOf, feature, folderWith, run, safeside, start, journalOf } from '../support/bench.js';
import { needs } from '../support/needs.js';

const SINGLE = 'Given the line "single-line"\n';
const AT_WESTBY = `${SINGLE}And a "railcar" train "A" stands at "Westby" facing up\n`;
const RUNNING = `${SINGLE}And a "railcar" train "A" passes "main 450 m" heading up at 72 km/h\n`;

test('the steps of the line pass what is true and fail what is not', async () => {
  const cases = [
    [
      `${AT_WESTBY}When the train "A" runs to "Easton"\nThen the train "A" arrives within 6 min\nAnd the train "A" is 3850 m ± 0.5 m along "main"`,
      'pass',
    ],
    [`${AT_WESTBY}When the train "A" runs to "Easton"\nThen the train "A" arrives within 3 min`, 'fail'],
    [
      `${AT_WESTBY}When the train "A" runs to "Easton" by this timetable:\n| station | departs |\n| Midway | 10 min |\nAnd I wait 599 s\nThen the speed of the train "A" is at most 0 km/h\nAnd the train "A" arrives within 13 min`,
      'pass',
    ],
    [
      `${AT_WESTBY}When the block "Main" fails\nAnd the train "A" runs to "Midway"\nThen the train "A" stops 5 m ± 0.1 m before "U2"\nWhen the block "Main" is repaired\nThen the train "A" arrives within 5 min`,
      'pass',
    ],
    [
      `${AT_WESTBY}When the signal "U1" fails\nAnd the route "U1-U2" is set\nThen the signal "U1" shows proceed within 1 min`,
      'fail',
    ],
    [
      `${AT_WESTBY}When the route "U1-U2" is set\nAnd the route "U1-U2" is cancelled\nThen the route "U1-U2" shows locked for 59 s\nAnd the route "U1-U2" shows free within 2 s`,
      'pass',
    ],
    [
      `${SINGLE}When the points "W2" fail\nAnd the route "D2-loop" is set\nThen the signal "D2" shows stop for 1 min\nWhen the points "W2" are repaired\nThen the signal "D2" shows proceed within 5 s`,
      'pass',
    ],
    [`${SINGLE}Then the route "U2-main" cannot be set`, 'fail'],
    [
      `${RUNNING}When the train "A" applies the emergency brake\nThen the stopping distance of the train "A" is between 160 m and 177 m`,
      'pass',
    ],
    [
      `${RUNNING}When the train "A" applies brake notch 2\nThen the stopping distance of the train "A" is at most 300 m`,
      'fail',
    ],
    [
      `${RUNNING}And the wheels of the train "A" are worn by 10 %\nThen the tachometer of the train "A" shows 80 km/h ± 0.01 km/h`,
      'pass',
    ],
    [
      `${RUNNING}When the driver of the train "A" is asleep\nAnd I wait 2 min\nThen the signal "U2" shows stop`,
      'fail',
    ],
    [`${AT_WESTBY}Then in the next 1 min every train runs at least 1 m`, 'fail'],
    [`${AT_WESTBY}When I wait 1 min`, 'error'],
  ];
  const { summary } = await run(
    folderWith({ 'test.feature': feature(...cases.map(([steps]) => steps)) }),
    'test.feature',
  );
  expect(
    summary.scenarios.map(({ verdict, message }, index) => [
      cases[index][0],
      verdict === cases[index][1] ? verdict : `${verdict}: ${message}`,
    ]),
  ).toEqual(cases);
  expect(summary.scenarios[11].message).toBe(
    'The authority overrun monitor tripped 60 s after the line was set up: the train A passed the signal U2 at stop, at 72 km/h, at main 1650 m (zone western).',
  );
});

test('an hour on the Yamanote loop has no breach, the same journal each time, and its charts', async (context) => {
  needs(context, 'xmllint');
  const steps =
    'Given the line "yamanote"\nAnd 24 "commuter" trains stand evenly along the line\nWhen all trains run on\nThen in the next 1 h every train runs between 30 km and 45 km\nAnd the headway at the signal "S10" is between 1 min and 4 min';
  const folder = folderWith({ 'test.feature': feature(steps) });
  const [first, second] = await Promise.all([run(folder, 'test.feature'), run(folder, 'test.feature')]);
  expect(first.findings).toEqual(['pass']);
  expect(
    readFileSync(join(first.out, 'journal.jsonl')).equals(readFileSync(join(second.out, 'journal.jsonl'))),
  ).toBe(true);
  const { attachments } = allureOf(first.out)[0];
  expect(attachments.map(({ name }) => name)).toEqual(
    expect.arrayContaining(['Time against distance', 'Speed of 1 against distance']),
  );
  for (const { source } of attachments) {
    expect(readFileSync(join(first.out, 'allure-results', source), 'utf8')).not.toMatch(/NaN|Infinity/);
    expect((await start('xmllint', ['--noout', join(first.out, 'allure-results', source)]).done).code).toBe(
      0,
    );
  }
});

const benchWith = (device, allocation, steps) =>
  folderWith({
    'safeside.yaml': `version: 1\ndevices: { D: { emulated: true, ${device} } }\nlines: { here: { file: single-line, ${allocation} } }`,
    'features/test.feature': feature(`Given the line "here"\n${steps}`),
  });
const THROUGH =
  'And a "railcar" train "A" stands at "Easton" facing down\nWhen the train "A" runs to "Westby"\nThen the train "A" arrives within 10 min';

test.for([
  [
    'track-circuit',
    'blocks: { W2T: D }',
    'misses-limiting-shunt',
    `And the rails of the block "W2T" have a film of 0.44 ohm\n${THROUGH}`,
    /train detection monitor.*W2T showed clear/,
  ],
  [
    'point-machine',
    'points: { W2: D }',
    'stops-before-bolting',
    THROUGH,
    /points monitor.*ran onto the points W2/,
  ],
  [
    'level-crossing',
    'crossings: { Mill-Lane: D }',
    'proves-too-soon',
    `And I set "D.jam" to false\n${THROUGH.replace('Then', 'And I wait until "D.barrier" is below 18 °\nAnd I set "D.jam" to true\nThen')}`,
    /open crossing monitor/,
  ],
  [
    'transponder-reader',
    'readers: { A: D }',
    'drops-top-bit',
    `${THROUGH}\nAnd the train "A" has read each of the 2 transponders that it passed`,
    /it was 030000000600, 010000000420/,
  ],
])(
  'a %s works its place in the line, as the profile says',
  async ([kind, allocation, defect, steps, finding]) => {
    const sound = await run(
      benchWith(`kind: ${kind}`, allocation, kind === 'level-crossing' ? THROUGH : steps),
    );
    expect(sound.findings).toEqual(['pass']);
    // One of the device's own invariants may break before the line's monitor trips.
    const { out } = await run(benchWith(`kind: ${kind}, defect: ${defect}`, allocation, steps));
    const fails = journalOf(out).flatMap((event) =>
      (event.outcome ?? event).verdict === 'fail' ? (event.outcome ?? event).message : [],
    );
    expect(fails).toContainEqual(expect.stringMatching(finding));
  },
);

test('a receiver whose link is cut counts as occupied, and a blind fixture is no pass', async () => {
  const steps = (link) =>
    `And the route "U2-main" is set\nWhen the link "${link}" is cut\nThen the signal "U2" shows stop within 1 s`;
  expect((await run(benchWith('kind: track-circuit', 'blocks: { W1T: D }', steps('D')))).findings).toEqual([
    'pass',
  ]);
  expect(
    (await run(benchWith('kind: point-machine', 'points: { W1: D }', steps('D-fixture')))).findings[0],
  ).toMatch(/^inconclusive: D\..* went unobserved/);
});

test('any device can be a signal, and drivers obey what it shows', async () => {
  const kind = `import { defineKind } from 'safeside';
    const named = { type: 'named', names: ['stop', 'caution', 'clear'], description: '' };
    const values = { 0: 'stop', 1: 'caution', 2: 'clear' };
    const lamp = (showing) => class { constructor({ pins }) { this.pins = pins; } start() { this.pins.onChange(() => this.pins.set({ lit: showing(this.pins) })); } };
    defineKind({ name: 'lamp', parameters: {}, links: { own: { type: 'modbus-tcp' } },
      signals: { ask: { ...named, direction: 'to-device', safe: 'stop' }, lit: { ...named, direction: 'from-device' } },
      wiring: { modbus: { signals: { ask: { 'holding-register': 0, values }, lit: { 'input-register': 0, values } } } },
      reference: lamp((pins) => pins.get('ask')),
      defects: { dark: { device: lamp(() => 'stop') }, latches: { device: lamp((pins) => (pins.get('ask') === 'stop' ? pins.get('lit') : pins.get('ask'))) } } });`;
  const findingWith = async (defect) => {
    const profile = `version: 1\nextensions: [lamp.mjs]\ndevices: { D: { kind: lamp, emulated: true${defect} } }\nlines: { single-line: { signals: { D2: { order: D.ask, shown: D.lit } } } }`;
    return (
      await run(
        folderWith({
          'lamp.mjs': kind,
          'safeside.yaml': profile,
          'features/test.feature': feature(SINGLE + THROUGH),
        }),
      )
    ).findings[0];
  };
  expect(await Promise.all(['', ', defect: dark', ', defect: latches'].map(findingWith))).toEqual([
    'pass',
    expect.stringMatching(/^fail: .*it was at main 2355 m/),
    expect.stringMatching(/^fail: .*D2 showed caution .* ordered to stop/),
  ]);
});

test.for([
  ['blocks: { W9T: D }', '', /safeside.yaml:3:\d+: lines.here.blocks.W9T: unknown block "W9T"/],
  ['points: { W1: D }', '', /safeside.yaml:3:.*needs the signals call-normal/],
  [
    'blocks: {}',
    'And a "railcar" train "A" stands at "Midwya" facing up',
    /test.feature:4: unknown place "Midwya". Did you mean "Midway"/,
  ],
  [
    'blocks: {}',
    'And a "railcar" train "A" stands at "Midway" facing up\nWhen the train "A" runs to "Westby"',
    /test.feature:5: no way leads to "Westby"/,
  ],
  ['blocks: { W1T: D }', 'When the block "W1T" fails', /test.feature:4: .*handed to a device/],
])('a mistake about a line is found before the run (%#)', async ([allocation, steps, message]) => {
  expect(await safeside(benchWith('kind: track-circuit', allocation, steps), 'run')).toMatchObject({
    code: 2,
    stderr: expect.stringMatching(message),
  });
});

test('line info, import, plot and run', async () => {
  const folder = folderWith({ 'list.csv': 'station,km\nA & B,0\nC,2\n' });
  const json = async (...args) => JSON.parse((await safeside(folder, 'line', ...args, '--json')).stdout);
  expect(await json('info', 'junction')).toMatchObject({ tracks: 4, points: 3, signals: 9, lengthM: 7800 });
  expect(await safeside(folder, 'line', 'import', 'list.csv', '--out', 'own.yaml')).toMatchObject({
    code: 0,
    stderr: expect.stringContaining('our defaults'),
  });
  expect((await safeside(folder, 'line', 'import', 'list.csv', '--out', 'own.yaml')).code).toBe(2);
  const [direct, imported] = await Promise.all(
    ['list.csv', 'own.yaml'].map((line) => json('run', '--line', line, '--train', 'railcar')),
  );
  expect([imported.runningTimeS, imported.distanceM]).toEqual([direct.runningTimeS, 2000]);
  expect((await safeside(folder, 'line', 'plot', 'own.yaml')).stdout).toMatch(/^<svg[^]*>A &amp; B</);
  expect(await safeside(folder, 'line', 'run', '--line', 'railcar', '--train', 'railcar')).toMatchObject({
    code: 2,
    stderr: expect.stringContaining('unknown line'),
  });
});

test("the manual's example passes, with every device of the emulated bench in the loop at once", async () => {
  const manual = readFileSync('docs/simulation.md', 'utf8');
  const [scenario, lines] = ['gherkin', 'yaml'].map(
    (language) => manual.split(`\`\`\`${language}\n`)[1].split('```')[0],
  );
  const profile = readFileSync('hardware-profiles/emulated.yaml', 'utf8') + lines.split('    signals:')[0];
  const folder = folderWith({ 'safeside.yaml': profile, 'features/test.feature': `Feature: F\n${scenario}` });
  expect((await run(folder)).findings).toEqual(['pass']);
  expect((await run(folder, '--suite', 'line')).summary.verdict).toBe('pass');
});
