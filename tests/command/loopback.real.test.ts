// A sample that uses every link, a power cut and a fault. `safeside run --profile loopback` runs them all.
import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import { expect, test } from 'vitest';
import { parse, stringify } from 'yaml';
import { feature, folderWith, journalOf, ROOT, run, shippedScenario } from '../support/bench.js';
import { needs } from '../support/needs.js';

const LONG = { timeout: 400_000 };

/** A folder with the shipped profile, cut down to some devices so that runs can go side by side. */
function benchOf(changes, files = {}) {
  const profile = parse(readFileSync(join(ROOT, 'hardware-profiles/loopback.yaml'), 'utf8'));
  const devices = Object.entries(changes).map(([name, change]) => [
    name,
    { ...profile.devices[name], ...change },
  ]);
  return folderWith({
    'safeside.yaml': stringify({ ...profile, devices: Object.fromEntries(devices) }),
    ...files,
  });
}

async function passes(folder, ...args) {
  const { findings, summary, out } = await run(folder, ...args, '--retry-inconclusive', '3');
  expect(new Set(findings), args.join(' ')).toEqual(new Set(['pass']));
  expect(summary.time).toBe('real');
  return { ...summary, out };
}

const sample = (device, suite, tags) =>
  passes(benchOf({ [device]: {} }), '--suite', suite, '--tags', `(${tags}) and not @soak`);

const scenarios = (...pairs) => pairs.map(([name, text]) => shippedScenario(name, text));

test('samples of the field devices pass, alone and in a line', LONG, async (context) => {
  needs(context, 'socat');
  const onCan = folderWith({
    'safeside.yaml':
      'version: 1\nemulation: loopback\nlinks: { bus: { type: slcan, max-gap: 500 ms } }\ndevices: { P1: { kind: point-machine, emulated: true, link: bus } }',
  });
  await Promise.all([
    sample('P1', 'point-machine', '@req:PM-03 or @req:PM-08').then(() =>
      passes(onCan, '--suite', 'point-machine', '--tags', '@req:PM-03'),
    ),
    sample(
      'LS',
      'eulynx',
      '(@req:RASTA-05 and @needs:rasta-peer) or (@req:SCI-06 and @needs:sci-signal and not @req:SCI-05)',
    ),
    sample('T1', 'track-circuit', '@req:TC-06').then(() => sample('T1', 'line', '@needs:track-circuit')),
    sample('R1', 'transponder-reader', '@req:TR-01 or @req:TR-02').then(() =>
      sample('X1', 'level-crossing', '@req:LX-01 or @req:LX-03'),
    ),
  ]);
});

test(
  'the ATC on-board unit stops a train, the periods hold, and a UTCS centre calls real field devices',
  LONG,
  async (context) => {
    needs(context, 'socat');
    // A busy machine holds up the devices' own timers too.
    const onBoard = passes(
      benchOf({ OB: { parameters: { jitter: '150 ms' } } }),
      ...scenarios(
        ['digital-atc/braking', 'It follows the pattern in its database'],
        ['digital-atc/messages', 'A moving train is stopped'],
        ['digital-atc/equipment', 'The recorder keeps its period'],
        ['ds-atc/boundaries', '| West to East'],
      ),
    );
    const ground = passes(
      benchOf({ LC: {}, TR: { parameters: { jitter: '100 ms' } } }),
      ...scenarios(
        ['digital-atc/transceiver', '| 201 '],
        ['digital-atc/transceiver', 'The ordered message goes out'],
        ['digital-atc/logic-controller', 'A cancelled route takes'],
      ),
    );
    // The shipped scenario also runs the train over both, which takes a minute more.
    const steps = `Given the points are detected normal
    And the line "single-line"
    And "P1" works the points "W2"
    And "X1" works the crossing "Mill-Lane"
    And "CENTRE" controls the line through digital-atc terminals
    And a "railcar" train "A" stands at "main 3040 m" facing down
    When traffic control routes the train "A" to "loop 440 m"
    Then the path of the train "A" passes "W2" within 60 s`;
    const centre = ground.then(() =>
      passes(benchOf({ P1: {}, X1: {}, CENTRE: {} }, { 'a.feature': feature(steps) }), 'a.feature'),
    );
    const periods = (await Promise.all([onBoard, ground, centre]))
      .flatMap((summary) => summary.scenarios)
      .flatMap(({ measurements }) => measurements)
      .filter(({ name }) => name.endsWith('period'));
    expect(periods.map(({ limits }) => (limits[0] + limits[1]) / 2).sort()).toEqual([160, 300, 320]);
  },
);

test(
  'on the whole profile, TIS and protection units pass, and no other device is started',
  LONG,
  async (context) => {
    needs(context, 'socat');
    const ring = scenarios(
      ['tis/polling', 'The driver sees which cars have failed'],
      ['tis/boards', '| tis-unit | serial  | dead '],
    );
    const protection = scenarios(
      ['atp/warnings', 'ATS-S stops the train 5 s after'],
      ['atp/transponders', 'The line speed and a restriction'],
      ['atp/voting', 'The ground of CAT'],
    );
    const runs = await Promise.all(
      [ring, protection].map((chosen) => passes(folderWith(), ...chosen, '--profile', 'loopback')),
    );
    expect(runs.map(({ scenarios }) => scenarios.length)).toEqual([3, 3]);
    const used = journalOf(runs[1].out).flatMap(({ link }) => link ?? []);
    expect([...new Set(used)].sort()).toEqual([
      'ATSP',
      'ATSP-vehicle',
      'ATSS',
      'ATSS-vehicle',
      'CAT',
      'CAT-vehicle',
      'atp-io',
    ]);
  },
);
