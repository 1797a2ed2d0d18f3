// The ground devices of Digital ATC: their invariants alone catch defects, and their suite runs on other areas.
import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import { expect, test } from 'vitest';
import { folderWith, ROOT, run, safeside } from '../support/bench.js';

const [LC, TR] = ['atc-logic-controller', 'atc-transceiver'];
const shipped = (file) => readFileSync(join(ROOT, file), 'utf8');

/** These only reach states, and check nothing. */
const MOVES = {
  [LC]: `Given the area is clear, with the route main set
    When a train occupies the middle circuit
    And I wait 7 s
    And the channels of the controller are dead, dead and sound
    And I wait 1 s
    And the channels of the controller are sound, sound and sound`,
  [TR]: `Given the tap is on the middle circuit, which is clear
    When its stopping point is ordered as 12763, with the version 255
    And 50 % of its detection signal reaches the receiver
    And I wait 62 s
    And its orders are cut
    And I wait 2 s
    And half 1 of the transmitter/receiver fails
    And half 2 of the transmitter/receiver fails`,
};

async function findingOf(kind, device, files = {}, links = '') {
  const folder = folderWith({
    'safeside.yaml': `version: 1\n${links}devices:\n  D: { kind: ${kind}, emulated: true, ${device} }`,
    'features/moves.feature': `Feature: Moves\n  Scenario: Moves\n    ${MOVES[kind]}\n    Then "D" keeps its invariants for 2 s\n`,
    ...files,
  });
  return (await run(folder)).findings[0];
}

test.for([
  [LC, 'clear-flash', 'No stopping point is further'],
  [LC, 'no-majority-needed', 'No stopping point is further'],
  [LC, 'drops-out', 'No stopping point is held back'],
  [LC, 'version-lost', 'Its orders have the version'],
  [LC, 'pauses', 'It sends its orders every'],
  [TR, 'reads-high', 'No level is higher'],
  [TR, 'reads-low-later', 'No level is lower'],
  [TR, 'feeds-on', 'A circuit is fed its own'],
  [TR, 'keeps-old-orders', 'Each message carries a fresh order'],
  [TR, 'no-bit-stuffing', 'Each burst is one sound frame'],
  [TR, 'quick-messages', 'Detection signals come every'],
  [TR, 'misses-a-message', 'Detection signals come every'],
  [TR, 'pauses', 'Each burst is one sound frame'],
])('an %s with the defect %s breaks an invariant', async ([kind, defect, name]) => {
  expect(await findingOf(kind, `defect: ${defect}`)).toMatch(
    new RegExp(`^fail: D broke the invariant "${name}`),
  );
});

test.for([
  [
    LC,
    'lan',
    /(- \*counter)(\n.*name: version)/,
    '- { name: counter, bytes: 1, constant: 7 }$2',
    'Its counter rises',
  ],
  [TR, 'lan-transceiver', /(levels:\n.*\n +every:) 160 ms/, '$1 200 ms', 'It reports its levels'],
])('an %s that sends its telegrams wrongly breaks an invariant', async ([kind, file, from, to, name]) => {
  const layout = shipped(`systems/digital-atc/layouts/${file}.yaml`).replace(from, to);
  const links = 'links: { L: { type: udp, telegrams: lan.yaml } }\n';
  expect(await findingOf(kind, 'link: L', { 'lan.yaml': layout }, links)).toContain(`the invariant "${name}`);
});

const siteOf = (line, unit, extra = '') =>
  folderWith({
    'site/own.yaml': shipped('lines/junction.yaml'),
    'site/area.yaml': `{ version: 1, line: ${line}, unit: ${unit} }`,
    'safeside.yaml': `version: 1\ndevices:
  LC: { kind: ${LC}, emulated: true, site: site/area.yaml${extra} }
  TR: { kind: ${TR}, emulated: true, site: site/area.yaml }`,
  });
const SUITE = ['--suite', 'digital-atc', '--tags', 'not @soak'];

test.for([
  ['keihin-tohoku', 5, []],
  ['own.yaml', 1, [/^not-run: The line "own" has no open line for 55 km\/h beyond area 1/]],
])('the suite finds its places on %s, in unit %d', { timeout: 600_000 }, async ([line, unit, lacking]) => {
  const { findings } = await run(siteOf(line, unit), ...SUITE);
  expect(findings.filter((finding) => finding === 'pass').length).toBeGreaterThan(70);
  expect(findings.filter((finding) => !/^(pass$|not-applicable)/.test(finding))).toEqual(
    lacking.map((reason) => expect.stringMatching(reason)),
  );
});

test.for(['ignores-route', 'blind-to-branch', 'remembers-neighbour'])(
  'the defect %s is caught on another area',
  { timeout: 600_000 },
  async (defect) => {
    const folder = siteOf('own.yaml', 1, `, defect: ${defect}`);
    expect(await safeside(folder, 'run', ...SUITE, '--fail-fast', '--no-report')).toMatchObject({ code: 1 });
  },
);

test.for([
  ['own.yaml', 9, /area\.yaml.*the logic units 1 to 2, and not 9/],
  ['single-line', 2, /area\.yaml.*203 leads to another company/],
  ['none.yaml', 1, /area\.yaml.*there is no line file/],
])('the site %s with unit %d is refused', async ([line, unit, reason]) => {
  const result = await safeside(siteOf(line, unit), 'check');
  expect(result.code).toBe(2);
  expect(JSON.stringify(result)).toMatch(reason);
});
