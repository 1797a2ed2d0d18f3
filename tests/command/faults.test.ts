import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import { expect, test } from 'vitest';
import { allureOf, feature, folderWith, journalOf, run, safeside } from '../support/bench.js';
import { PICKS_UP, relayBench } from '../support/relay.js';

const bench = (...scenarios) => folderWith({ 'test.feature': feature(...scenarios) });
const ALIVE =
  'And I wait 450 ms\nAnd the link "X1" is restored\nAnd I wait 1 s\nThen "X1.link-lost" is false';

/** CRC-8/SAE-J1850, bit by bit. */
function crc8(bytes) {
  let crc = 0xff;
  for (const byte of bytes) {
    crc ^= byte;
    for (let bit = 0; bit < 8; bit++) crc = ((crc << 1) ^ (crc & 0x80 ? 0x1d : 0)) & 0xff;
  }
  return crc ^ 0xff;
}

/** The frames that went to the device while each scenario's fault was on. */
function underFaults(out, link) {
  const spans = [];
  let isOn = false;
  for (const { type, state, hex, t, ...event } of journalOf(out)) {
    if (type === 'fault' && (isOn = state === 'on')) spans.push(Object.assign([], { fromMs: t }));
    if (isOn && event.link === link && event.direction === 'tx')
      spans.at(-1).push({ bytes: Buffer.from(hex, 'hex'), t });
  }
  return spans;
}

test('each threat does to the frames what its name says', async () => {
  // The crossing's commands count 1, 2, 3, 4 in this time. A star marks a wrong CRC, and ? another sender.
  const cases = {
    'the next frame to "X1" is repeated': '1 1 2 3 4',
    'one frame to "X1" is replayed in place of the rest': '1 1 1 1',
    'the next 2 frames to "X1" are deleted': '3 4',
    'the next frame to "X1" is followed by an inserted one': '1 129 2 3 4',
    'a frame that sets "X1.close-a" to false is inserted': '128 1 2 3 4',
    'every frame to "X1" is resequenced': '2 1 4 3',
    'the next frame to "X1" is corrupted': '* 2 3 4',
    'the next frame to "X1" is delayed by 250 ms': '2 3 1 4',
    'the next 2 frames to "X1" are masqueraded': '?1 ?2 3 4',
    'a stranger sends a frame that sets "X1.close-a" to false': '?1 1 2 3 4',
    'the frames to "X1" are cut': '',
    'the frames from "X1" are cut': '1 2 3 4',
  };
  const { findings, out } = await run(
    bench(
      ...Object.keys(cases).map((fault) =>
        `Given "X1.link-lost" is false\nWhen ${fault}\n${ALIVE}`.replace('450 ms', '400 ms'),
      ),
    ),
    'test.feature',
  );
  expect(new Set(findings)).toEqual(new Set(['pass']));
  const shown = ({ bytes }) =>
    crc8(bytes.subarray(8, 11)) !== bytes[11] ? '*' : `${bytes[9] === 0x10 ? '' : '?'}${bytes[10]}`;
  expect(underFaults(out, 'X1').map((frames) => frames.map(shown).join(' '))).toEqual(Object.values(cases));
});

test('faults are seeded', async () => {
  const folder = bench(
    'When 50 % of the frames to "X1" are corrupted\nAnd a node babbles on "X1" every 5 ms\nAnd I wait 2 s\nThen "X1.state" is closed',
  );
  const frames = async (seed) =>
    underFaults((await run(folder, 'test.feature', '--seed', seed)).out, 'X1').at(-1);
  const [first, again, other] = await Promise.all(['1', '1', '2'].map(frames));
  expect(first.length).toBeGreaterThan(400);
  expect(again).toEqual(first);
  expect(other).not.toEqual(first);
});

test.for(['P1', 'P1-fixture'])(
  'no fault on the Modbus link %s makes the rig read a wrong value, or hang',
  async (link) => {
    const faults = [
      'repeated',
      'deleted',
      'followed by an inserted one',
      'resequenced',
      'corrupted',
      'masqueraded',
      'delayed by 30 ms',
      'delayed by 700 ms',
    ];
    const scenarios = [
      ...faults.flatMap((fault) => [
        `every frame to "${link}" is ${fault}`,
        `30 % of the frames to "${link}" are ${fault}`,
      ]),
      `a node babbles on "${link}" every 20 ms`,
    ].map(
      (fault) =>
        `Given "T1.clear" is false\nAnd "P1.normal" is true\nAnd "P1.normal-gap" is 0\nWhen ${fault}\nAnd I set "P1.lock" to false\nAnd I wait 3 s\nAnd the link "${link}" is restored\nAnd I wait 3 s\nThen "P1.normal" is true`,
    );
    const { findings, out } = await run(bench(...scenarios), 'test.feature');
    expect(findings).toEqual(scenarios.map(() => 'pass'));
    const seen = journalOf(out).flatMap(({ type, values }) =>
      type === 'look' && values ? Object.entries(values).map(String) : [],
    );
    // The invariants have the rig read these devices' other inputs too.
    const untouched = `T1.clear,false T1.relay,false P1.normal,true P1.reverse,false P1.failed,false
      P1.normal-gap,0 P1.reverse-gap,150 P1.current,0 P1.bolted,true`;
    expect(new Set(seen)).toEqual(new Set(untouched.split(/\s+/)));
  },
);

test('a fault that never hit a frame is inconclusive', async () => {
  const { findings } = await run(
    bench(
      'When every frame to "R1" is corrupted\nThen "R1.rejected" stays 0 for 1 s',
      'When the link "X1" is cut\nAnd the link "X1" is restored\nThen "X1.state" is closed',
    ),
    'test.feature',
  );
  expect(findings).toEqual(Array(2).fill(expect.stringMatching(/^inconclusive: .*never hit a frame/)));
});

test('a stuck output ignores what is set until it is freed, and Modbus obeys an inserted write', async () => {
  const stuck =
    'When "K1.drive" is stuck at false\nAnd I set "K1.drive" to true\nThen "K1.contact" stays false for 1 s\nWhen the link "K1" is restored\nThen "K1.contact" becomes true within 500 ms';
  const inserted =
    'When a frame that sets "K1.drive" to true is inserted\nThen "K1.contact" becomes true within 500 ms';
  expect((await run(relayBench(feature(stuck, inserted)))).findings).toEqual(['pass', 'pass']);
  const refusal = await safeside(
    relayBench(feature(`When "K1.contact" is stuck at true\n${PICKS_UP}`)),
    'run',
  );
  expect(refusal).toMatchObject({ code: 2, stderr: expect.stringContaining('would test only the rig') });
});

test('a ramp and a bisection find intervals that hold the known figures', async () => {
  const fed = 'When I set these together:\n| T1.carrier | 1700 Hz |\n| T1.code | 12 Hz |\n';
  const ramp = (from, to) =>
    `${fed}And I ramp "T1.feed" from ${from} mV to ${to} mV by 7 mV every 2 s until "T1.clear" is true\nThen the threshold is at most 1 V`;
  const bisect = (from, to) =>
    `When I bisect a silence to "X1" from ${from} ms to ${to} ms, down to 5 ms, until "X1.link-lost" is true\nThen the time-out is at most 1 s`;
  const { summary, findings } = await run(
    bench(
      ramp(150, 250),
      bisect(250, 2000),
      ramp(210, 250),
      ramp(100, 190),
      bisect(250, 500),
      bisect(700, 900),
    ),
    'test.feature',
  );
  expect(findings.map((finding) => finding.slice(0, 4))).toEqual([
    'pass',
    'pass',
    'fail',
    'fail',
    'fail',
    'fail',
  ]);
  const [level, timeOut] = summary.scenarios.map(({ measurements }) => measurements.at(-1)?.value);
  expect(level).toEqual([199, 206]);
  expect(timeOut[0] <= 600 && 600 <= timeOut[1] && timeOut[1] - timeOut[0] < 50).toBe(true);
});

test('a ramp that outruns the device does not pass it', async () => {
  // This receiver picks up at 172 mV, after 1 s. By then a ramp of 20 mV a second is inside the limits.
  const ramp = (every) =>
    `Given the track shows occupied, with no feed
    When I ramp "T1.feed" from 150 mV to 300 mV by 5 mV every ${every} until "T1.clear" is true
    Then the threshold is between 180 mV and 220 mV`;
  const { findings } = await run(
    folderWith({
      'safeside.yaml':
        'version: 1\ndevices: { T1: { kind: track-circuit, emulated: true, defect: low-pick-up } }',
      'features/ramp.feature': feature(ramp('250 ms'), ramp('2 s')),
    }),
  );
  expect(findings).toEqual([
    expect.stringMatching(/^inconclusive.*too fast/),
    expect.stringMatching(/^fail/),
  ]);
});

test('repeats are judged by the worst, and drawn', async () => {
  const tries = (limits) =>
    `Then in each of 30 tries, "K1.contact" becomes true ${limits} setting "K1.drive" to true`;
  const { summary, out } = await run(
    relayBench(
      feature(tries('within 320 ms of'), tries('within 305 ms of'), tries('between 320 ms and 400 ms after')),
    ),
  );
  expect(summary.scenarios.map(({ verdict }) => verdict)).toEqual(['pass', 'inconclusive', 'fail']);
  const [slowest, fastest] = summary.scenarios[0].measurements;
  expect(slowest.name).toContain('slowest of 30');
  for (const { value } of [slowest, fastest]) expect(value[0] <= 300 && 300 <= value[1]).toBe(true);
  const { source } = allureOf(out)[0].attachments.find(({ name }) => name.startsWith('Histogram'));
  expect(readFileSync(join(out, 'allure-results', source), 'utf8')).toContain('30 tries');
});

test('a count of telegrams shows their cycle', async () => {
  const profile =
    'version: 1\ndevices: { R1: { kind: transponder-reader, emulated: true, signals: { rejected: { count: status } } } }';
  const folder = folderWith({
    'p.yaml': profile,
    'test.feature': feature(
      ...[50, 45].map((ms) => `Then "R1.rejected" changes every ${ms} ms ± 3 ms for 1 s`),
    ),
  });
  expect(
    (await run(folder, 'test.feature', '--profile', 'p.yaml')).summary.scenarios.map(
      ({ verdict }) => verdict,
    ),
  ).toEqual(['pass', 'fail']);
});
