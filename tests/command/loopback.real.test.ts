import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import { expect, test } from 'vitest';
import { parse, stringify } from 'yaml';
import { feature, folderWith, ROOT, run, shippedScenario } from '../support/bench.js';
import { needs } from '../support/needs.js';

// A sample that uses every link, a power cut and a fault. `safeside run --profile loopback` runs them all.
test.for([
  ['point-machine', '@req:PM-03 or @req:PM-08'],
  ['track-circuit', '@req:TC-06'],
  ['transponder-reader', '@req:TR-01 or @req:TR-02'],
  ['level-crossing', '@req:LX-01 or @req:LX-03'],
  ['line', '@needs:track-circuit'],
])('a sample of the %s suite passes on loopback', { timeout: 400_000 }, async ([suite, tags], context) => {
  needs(context, 'socat');
  const { findings, summary } = await run(
    folderWith(),
    '--profile',
    'loopback',
    '--suite',
    suite,
    '--tags',
    tags,
    '--retry-inconclusive',
    '3',
  );
  expect(new Set(findings)).toEqual(new Set(['pass']));
  expect(summary.time).toBe('real');
});

test(
  'on loopback, the on-board unit stops a train and brakes without messages, and the periods hold',
  { timeout: 400_000 },
  async (context) => {
    needs(context, 'socat');
    // A busy machine holds up the devices' own timers too.
    const profile = parse(readFileSync(join(ROOT, 'hardware-profiles/loopback.yaml'), 'utf8'));
    profile.devices.TR.parameters = { jitter: '100 ms' };
    profile.devices.OB.parameters = { jitter: '150 ms' };
    const scenarios = [
      ['digital-atc/braking', 'It follows the pattern in its database'],
      ['digital-atc/messages', 'A moving train is stopped'],
      ['digital-atc/equipment', 'The recorder keeps its period'],
      ['digital-atc/transceiver', '| 201 '],
      ['digital-atc/transceiver', 'The ordered message goes out'],
      ['digital-atc/logic-controller', 'A cancelled route takes'],
      ['ds-atc/boundaries', '| West to East'],
    ].map(([name, text]) => shippedScenario(name, text));
    const folder = folderWith({ 'safeside.yaml': stringify(profile) });
    const { findings, summary } = await run(folder, ...scenarios, '--retry-inconclusive', '3');
    expect(findings).toEqual(scenarios.map(() => 'pass'));
    expect(summary.time).toBe('real');
    const periods = summary.scenarios
      .flatMap(({ measurements }) => measurements)
      .filter(({ name }) => name.endsWith('period'));
    expect(periods.map(({ limits }) => (limits[0] + limits[1]) / 2).sort()).toEqual([160, 300, 320]);
  },
);

test('a sample of the point-machine suite passes over slcan on loopback', async (context) => {
  needs(context, 'socat');
  const profile =
    'version: 1\nemulation: loopback\nlinks: { bus: { type: slcan, max-gap: 500 ms } }\ndevices: { P1: { kind: point-machine, emulated: true, link: bus } }';
  const { findings } = await run(
    folderWith({ 'safeside.yaml': profile }),
    '--suite',
    'point-machine',
    '--tags',
    '@req:PM-03',
    '--retry-inconclusive',
    '3',
  );
  expect(findings).toEqual(['pass']);
});

test('on loopback, an MPU and a TPU keep their parts on the ring', { timeout: 400_000 }, async (context) => {
  needs(context, 'socat');
  const scenarios = [
    ['tis/polling', 'The driver sees which cars have failed'],
    ['tis/boards', '| tis-unit | serial  | dead '],
  ].map(([name, text]) => shippedScenario(name, text));
  const { findings, summary } = await run(
    folderWith(),
    ...scenarios,
    '--profile',
    'loopback',
    '--retry-inconclusive',
    '3',
  );
  expect(findings).toEqual(Array(3).fill('pass'));
  expect(summary.time).toBe('real');
});

test(
  'on loopback, a centre in its own process calls a point machine on Modbus and a crossing on CAN',
  { timeout: 400_000 },
  async (context) => {
    needs(context, 'socat');
    // The shipped scenario also runs the train over both, which takes a minute more.
    const steps = `Given the points are detected normal
    And the line "single-line"
    And "P1" works the points "W2"
    And "X1" works the crossing "Mill-Lane"
    And "CENTRE" controls the line through digital-atc terminals
    And a "railcar" train "A" stands at "main 3040 m" facing down
    When traffic control routes the train "A" to "loop 440 m"
    Then the path of the train "A" passes "W2" within 60 s`;
    const { findings } = await run(
      folderWith({ 'a.feature': feature(steps) }),
      'a.feature',
      '--profile',
      'loopback',
      '--retry-inconclusive',
      '3',
    );
    expect(findings).toEqual(['pass']);
  },
);
