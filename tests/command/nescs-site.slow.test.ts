// A supplier's own site, own layouts, and own pair of units.
import { readFileSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { expect, test } from 'vitest';
import { parse } from 'yaml';
import { feature, folderWith, journalOf, ROOT, run, safeside, shippedScenario } from '../support/bench.js';

const shipped = (name) => join(ROOT, `features/nescs/${name}.feature`);
const applying = ({ findings }) => findings.filter((finding) => !finding.startsWith('not-applicable'));
const verdictsOf = (result) => [...new Set(applying(result).map((finding) => finding.split(':')[0]))].sort();

const SYSTEM = `
version: 1
network: 172.16.0.0/16
controllers: [West, Mid, East]
tracks:
  up:
    - { signal: U1, controller: West, at: 1 km }
    - { signal: U2, controller: Mid, at: 2 km }
    - { signal: U3, controller: Mid, at: 3 km }
    - { signal: U4, controller: Mid, at: 4 km }
    - { signal: U5, controller: East, at: 5 km }
    - { interface: UH, controller: East, at: 6 km }
  down:
    - { signal: D1, controller: Mid, at: 3.5 km }
    - { signal: D2, controller: West, at: 1.5 km }
    - { interface: DH, controller: West, at: 0.5 km }
`;

/** The planned bench of these units, in virtual time. */
async function planned(units, change = (text) => text) {
  const folder = folderWith({ 'system.yaml': SYSTEM });
  const chosen = units.flatMap((unit) => ['--unit', unit]);
  await safeside(folder, 'nescs', 'plan', 'system.yaml', '--emulated', '--out', '.', ...chosen);
  const file = join(folder, 'safeside.yaml');
  writeFileSync(file, change(readFileSync(file, 'utf8').replace('emulation: loopback\n', '')));
  return folder;
}

const withDefect = (kind, defect) => (text) =>
  text.replace(`kind: ${kind}\n`, `kind: ${kind}\n    defect: ${defect}\n`);

test('a controller between two neighbours passes its suite and its walks, and the definition is evidence', async () => {
  const folder = await planned(['Mid']);
  const result = await run(folder, '--suite', 'nescs', '--tags', 'not @soak');
  expect(verdictsOf(result)).toEqual(['pass']);
  expect(readFileSync(join(result.out, 'run.json'), 'utf8')).toContain('system.yaml');
  expect(await safeside(folder, 'explore', '--runs', '6', '--jobs', '1')).toMatchObject({ code: 0 });
});

test.for(['near-half-only', 'mistyped-id', 'offers-too-much'])('on that site, %s fails', async (defect) => {
  const folder = await planned(['Mid'], withDefect('nescs-lc', defect));
  expect(verdictsOf(await run(folder, shipped('every-signal'), '--fail-fast'))).toContain('fail');
});

test('a controller at the end of its track says which scenarios it has no room for', async () => {
  const result = await run(await planned(['East']), shipped('every-signal'), '--tags', 'not @soak');
  expect(new Set(applying(result))).toEqual(
    new Set(['pass', 'not-run: East has no signal that leads to a neighbour.']),
  );
});

test("the trial's other controller is planned with a copy of the definition", async () => {
  const folder = folderWith();
  await safeside(folder, 'nescs', 'plan', 'field-trial', '--unit', 'LC2', '--out', '.');
  const { devices } = parse(readFileSync(join(folder, 'safeside.yaml'), 'utf8'));
  expect(devices.LC2).toMatchObject({ kind: 'nescs-lc', site: 'field-trial.yaml' });
  expect(await safeside(folder, 'check', '--suite', 'nescs')).toMatchObject({ code: 0 });
});

test.for([
  ['Middle: { kind: nescs-lc, site: system.yaml', /site: unknown controller "Middle".*must have its name/],
  ['Mid: { kind: nescs-lc, site: missing.yaml', /missing\.yaml: there is no such file/],
  ['U1: { kind: nescs-fc, site: system.yaml', /"nescs-fc" takes no site/],
])('a wrong site is refused: %s', async ([device, message]) => {
  const profile = `version: 1\ndevices:\n  ${device}, emulated: true }`;
  const folder = folderWith({ 'system.yaml': SYSTEM, 'safeside.yaml': profile });
  expect(await safeside(folder, 'check')).toMatchObject({ code: 2, stderr: expect.stringMatching(message) });
});

test("the rig stands between a controller and its own FC, and leaves out another's", async () => {
  const { summary } = await run(await planned(['Mid', 'U3', 'U5']), shipped('pair'));
  expect(new Set(summary.scenarios.map(({ devices, verdict }) => `${devices} ${verdict}`))).toEqual(
    new Set(['Mid,U3 pass', 'Mid,U5 not-applicable']),
  );
});

test.for([
  ['nescs-lc', 'answers'],
  ['nescs-fc', 'commands'],
])('in a pair, a %s that checks no CRC fails by the %s', async ([kind, stream]) => {
  const folder = await planned(['Mid', 'U3'], withDefect(kind, 'no-crc'));
  const { summary } = await run(folder, shipped('pair'));
  expect(summary.scenarios.filter(({ verdict }) => verdict !== 'pass')).toMatchObject([
    { verdict: 'fail', name: expect.stringContaining(`${stream} all have "a wrong CRC"`) },
  ]);
});

const LAYOUTS = readFileSync(join(ROOT, 'docs/examples/nescs-layouts.yaml'), 'utf8');

const laidOut = (layouts, defect?) =>
  folderWith({
    'theirs.yaml': layouts,
    'safeside.yaml': JSON.stringify({
      version: 1,
      links: { L: { type: 'nescs', layouts: 'theirs.yaml' } },
      devices: { LC: { kind: 'nescs-lc', emulated: true, link: 'L', defect } },
    }),
  });

test("a supplier's layouts are on the wire, and every threat is put to them", async () => {
  const result = await run(laidOut(LAYOUTS), shipped('threats'));
  expect(verdictsOf(result)).toEqual(['pass']);
  const commands = journalOf(result.out).filter(({ link, direction }) => link === 'L' && direction === 'rx');
  // After the paths: the type, 259 and 1 low byte first, the numbers, and then clear with all else permitted.
  expect(commands.some(({ hex }) => /^0fc003010100.{8}01aa03e0.{4}$/.test(hex))).toBe(true);
  const flawed = await run(laidOut(LAYOUTS, 'no-crc'), shippedScenario('nescs/threats', '| a wrong CRC'));
  expect(verdictsOf(flawed)).toEqual(['fail']);
});

test.for([
  ['name: relay-2', 'name: relay-3', /needs a plain field "relay-2"/],
  ['name: sequence, bytes: 2', 'name: sequence, bytes: 1', /"sequence" must be a plain number of 16 bits/],
  ['0xaa: clear', '0xaa: green', /unknown value "green"/],
])('a layout with %s as %s is refused', async ([right, wrong, message]) => {
  const { code, stderr } = await safeside(laidOut(LAYOUTS.replace(right, wrong)), 'check');
  expect([code, stderr]).toEqual([2, expect.stringMatching(message)]);
  expect(stderr).toMatch(/theirs\.yaml:\d+/);
});

/** Each breaks one rule, for a moment that no step of the scenario looks at. */
const BREAKERS = `
import { add } from ${JSON.stringify(join(ROOT, 'tests/support/extremes/add.mjs'))};
const saying = (to, changes) => (Reference) =>
  class extends Reference {
    cycles = 0;
    cycle() {
      this.cycles++;
      super.cycle();
    }
    partner(name) {
      const partner = super.partner(name);
      const say = (content) => partner.say(name === to && this.cycles === 15 ? { ...content, ...changes } : content);
      return { heard: partner.heard, say };
    }
  };
const indicating = (changes) => (Reference) =>
  class extends Reference {
    indicate(values) {
      super.indicate(Math.floor(this.timers.now() / 300) === 10 ? { ...values, ...changes } : values);
    }
  };
add('nescs-lc', {
  oversteps: saying('LC2', { 'proved-4': 1 }),
  withholds: saying('OH', { 'relay-1': 0 }),
  agrees: saying('I3', { 'ats-s': 0 }),
  trusts: saying('OH', { 'time-out': 1 }),
  flag: saying('I2', { 'time-out': 0 }),
});
add('nescs-yard-processor', {
  withholds: saying('D2', { 'ats-p': 2 }),
  overstates: indicating({ 'indicated-D2-input-3': true }),
  understates: indicating({ 'indicated-D1-obeying': false }),
  indicates: (Reference) =>
    class extends Reference {
      cycle() {
        super.cycle();
        this.pins.isOnline = Math.floor(this.timers.now() / 400) !== 7;
      }
    },
});
`;

test.for([
  ...['oversteps', 'withholds', 'agrees', 'trusts', 'flag'].map((rule) => ['nescs-lc', rule]),
  ...['withholds', 'overstates', 'understates', 'indicates'].map((rule) => ['nescs-yard-processor', rule]),
])('a %s that breaks the rule "%s" once fails', async ([kind, rule]) => {
  const loss = rule === 'flag' ? 'When its partner falls silent\n' : '';
  const folder = folderWith({
    'breakers.mjs': BREAKERS,
    'safeside.yaml': `version: 1\nextensions: [breakers.mjs]\ndevices:\n  U: { kind: ${kind}, emulated: true, defect: ${rule} }`,
    'features/a.feature': `@needs:${kind}\n${feature(`Given the unit works on permissive data\n${loss}Then "U" keeps its invariants for 4 s`)}`,
  });
  const { out, code } = await run(folder);
  const rules = journalOf(out).flatMap(({ type, fields }) => (type === 'message' ? fields.rule : []));
  expect([code, rules]).toEqual([1, expect.arrayContaining([rule])]);
});
