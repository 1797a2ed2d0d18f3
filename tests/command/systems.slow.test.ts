// A user's own system and simulators get all that the shipped ones have, and `verify` judges their results again.
import { readFileSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { expect, test } from 'vitest';
import { verifyFolder } from '../../reports/verify/verify.js';
import { feature, folderWith, journalOf, launch, ROOT, run, safeside } from '../support/bench.js';
import { PICKS_UP, relayBench } from '../support/relay.js';

const edit = (file, from, to) => writeFileSync(file, readFileSync(file, 'utf8').replace(from, to));

test('a scaffolded system runs, qualifies and is explored, and its invariant fails a scenario that does not ask', async () => {
  const folder = folderWith();
  expect((await safeside(folder, 'init', '--system', 'tis')).stderr).toContain('named "tis" already');
  await safeside(folder, 'init', '--system', 'my-relay');
  const { findings, out } = await run(folder, '--require-coverage');
  expect(findings).toEqual(['pass', 'pass']);
  edit(join(out, 'journal.jsonl'), '"K1.front":true,"K1.back":false', '"K1.front":true,"K1.back":true');
  expect(verifyFolder(out).flaws).toContainEqual(
    expect.objectContaining({ message: expect.stringContaining('K1 broke the invariant') }),
  );
  expect((await safeside(folder, 'qualify')).stdout).toContain('2 of 2 seeded defects were caught');
  expect((await safeside(folder, 'explore', '--runs', '2', '--jobs', '1')).code).toBe(0);

  edit(join(folder, 'safeside.yaml'), 'emulated: true }', 'emulated: true, defect: welded-back }');
  writeFileSync(
    join(folder, 'a.feature'),
    feature('When I set "K1.coil" to true\nThen "K1.front" becomes true within 1 s'),
  );
  expect((await run(folder, 'a.feature')).findings).toEqual([
    expect.stringContaining('made together": K1.front was true, K1.back was true'),
  ]);
  expect((await safeside(folder, 'explore', '--runs', '2', '--jobs', '1')).stdout).toContain(
    'Its two contacts are never made together',
  );
});

test("a system's command is there in its folder", async () => {
  const module = `import { defineSystem, say } from 'safeside';
    const options = [{ flags: '--times <n>', description: '', type: 'whole number', usual: 2 }];
    defineSystem({ name: 'x', commands: [{ name: 'multiply', description: '', arguments: [['<n>']], options, run: (n, { times }) => (say([String(n * times)]), 1) }] });`;
  const folder = folderWith({
    'x.mjs': module,
    'safeside.yaml':
      'version: 1\nextensions: [x.mjs]\ndevices:\n  P: { kind: point-machine, emulated: true }',
  });
  expect(await safeside(folder, 'multiply', '21')).toMatchObject({ code: 1, stdout: '42\n' });
});

test('a run loads only the systems that it uses', async () => {
  const hook = `import { appendFileSync } from 'node:fs';
    import { registerHooks } from 'node:module';
    registerHooks({ load: (url, context, next) => (appendFileSync('loaded', url + '\\n'), next(url, context)) });`;
  const folder = folderWith({
    'register.mjs': hook,
    'safeside.yaml': 'version: 1\ndevices:\n  P: { kind: point-machine, emulated: true }',
  });
  const env = { NODE_OPTIONS: '--import ./register.mjs' };
  expect(
    (
      await launch(folder, ['run', '--suite', 'point-machine', '--tags', '@req:PM-02', '--no-report'], {
        env,
      }).done
    ).code,
  ).toBe(0);
  expect(
    new Set(readFileSync(join(folder, 'loaded'), 'utf8').match(/(?<=dist\/systems\/)[\w-]+(?=\/)/g)),
  ).toEqual(new Set(['point-machine']));
});

test("the guide's simulator answers a device, derives a signal and judges a sequence", async () => {
  const pinger = `import { after, defineKind } from 'safeside';
    class Pinger {
      constructor(context) { Object.assign(this, context); }
      start() {
        after(this.timers, 300, () => this.pins.set({ word: 'HELLO' }));
        after(this.timers, 450, () => this.pins.set({ word: 'PING' }));
      }
    }
    defineKind({
      name: 'pinger', parameters: {}, reference: Pinger, links: { own: { type: 'udp' } },
      signals: { word: { direction: 'from-device', type: 'text', description: '' } },
      wiring: { telegrams: { link: { telegrams: 'words.yaml' }, signals: { word: { field: 'word.word' } } } },
    });`;
  const words =
    'version: 1\ntelegrams:\n  word: { direction: from-device, on-change: true, text: "{word}", fields: [{ name: word, type: text }] }';
  const steps = /## Simulators[^]*?```js\n([^]*?)```/.exec(
    readFileSync(join(ROOT, 'docs/systems.md'), 'utf8'),
  )[1];
  const begin = 'Given its partner answers\nAnd I wait ';
  const folder = folderWith({
    'pinger.mjs': pinger,
    'words.yaml': words,
    'safeside.yaml': 'version: 1\nextensions: [pinger.mjs]\ndevices:\n  K1: { kind: pinger, emulated: true }',
    'features/steps.mjs': steps,
    'features/a.feature': feature(
      `${begin}1 s\nThen it has said hello, and then only pinged\nAnd "K1.pings" is 1`,
      `${begin}400 ms\nThen it has said hello, and then only pinged`,
    ),
  });
  const { findings, out } = await run(folder);
  expect(findings).toEqual([
    'pass',
    'fail: Expected a hello and then pings, but in 400 ms no (text PING) came.',
  ]);
  expect(journalOf(out).filter(({ direction }) => direction === 'tx')).toMatchObject([
    { hex: Buffer.from('PONG').toString('hex') },
  ]);
});

test('no check passes across what a simulator does not know, and its mistakes are errors', async () => {
  const steps = `import { after, defineStep } from 'safeside';
    class Gauge {
      level = 1;
      constructor(rig, simulation) {
        this.simulation = simulation;
        simulation.derive('K1.level', { type: 'number', read: () => this.level });
      }
    }
    const at = (rig, timeMs, action) => after(rig.use(Gauge).simulation.timers, timeMs, () => action(rig.use(Gauge)));
    defineStep({ pattern: 'the level is {word} for 1 ms', action(rig, word) {
      at(rig, 510, (gauge) => (gauge.level = word === 'unknown' ? NaN : Number(word) || word));
      at(rig, 511, (gauge) => (gauge.level = 1));
    } });
    defineStep({ pattern: 'a timer throws', action: (rig) => void at(rig, 10, (gauge) => gauge.missing()) });`;
  const scenarios = [
    'the level is 1 for 1 ms',
    'the level is 2 for 1 ms',
    'the level is unknown for 1 ms',
    'a timer throws',
    'the level is high for 1 ms',
  ].map((step) => `Given ${step}\nThen "K1.level" stays 1 for 1 s`);
  const { findings, out } = await run(
    relayBench(feature(...scenarios, PICKS_UP), { files: { 'features/steps.mjs': steps } }),
  );
  expect(findings).toEqual([
    'pass',
    expect.stringMatching(/^fail: .* it was 2 after 510 ms/),
    expect.stringMatching(/^inconclusive: .*could not be read/),
    'error: A simulator failed: gauge.missing is not a function.',
    'error: A simulator failed: "K1.level" is number, and cannot be "high".',
    'pass',
  ]);
  expect(verifyFolder(out).flaws).toEqual([]);
});

test("the line is signals to any step, and a train's entering a block is a stimulus", async () => {
  const begin = `Given the line "single-line"
    And a "railcar" train "A" passes "main 1000 m" heading up at 36 km/h\n`;
  const enters = `${begin}When the train "A" enters the block "W1T"\n`;
  const { findings, summary, out } = await run(
    relayBench(
      feature(
        `${begin}When I set "K1.drive" to true\nThen "line.train.A.distance-run" becomes at least 100 m between 9.5 s and 10.5 s`,
        `${begin}Then "line.train.A.speed" stays at most 35 km/h for 1 s`,
        `${begin}When the block "W1T" fails\nThen "line.block.W1T" is occupied\nWhen the block "W1T" is repaired\nAnd I wait 5 s\nThen "line.block.W1T" is occupied`,
        `${enters.replace('When', 'And the train "A" runs to "Midway"\nWhen')}Then "line.block.W1T" becomes occupied within 1 s`,
      ),
    ),
  );
  expect(findings).toEqual([
    'pass',
    expect.stringMatching(/^fail: .*speed of A .* it was 36 km\/h/),
    'fail: Expected the block W1T to be occupied, but it was clear.',
    'pass',
  ]);
  expect(summary.scenarios.map(({ tested, simulated }) => [tested, simulated[0].by])).toEqual(
    ['train A', 'train A', 'block W1T', 'block W1T'].map((part) => [[], `the ${part}`]),
  );
  expect(verifyFolder(out).flaws).toEqual([]);
});

test("the manual's example holds, and a figure that stays is sampled from the start", async () => {
  const example = /```gherkin\n(When the train[^]*?)```/.exec(
    readFileSync(join(ROOT, 'docs/simulation.md'), 'utf8'),
  )[1];
  const begin =
    'Given the line "single-line"\nAnd a "railcar" train "A" stands at "Westby" facing up\nWhen the train "A" runs to "Midway"\n';
  const braking = `Given the line "single-line"\nAnd a "railcar" train "A" passes "main 1000 m" heading up at 36 km/h
    When the train "A" applies the emergency brake\nAnd I wait 3 s\nThen "line.train.A.speed" stays at most SPEED for 2 s`;
  const folder = relayBench(feature(begin + example, braking.replace('SPEED', '36 km/h')));
  const { findings, summary } = await run(folder);
  expect(findings).toEqual(['pass', 'pass']);
  // The train is fastest at the very start of the check.
  const firstKmh = summary.scenarios[1].measurements[0].value[1];
  writeFileSync(
    join(folder, 'features/test.feature'),
    feature(braking.replace('stays at most SPEED for 2 s', `is ${firstKmh} km/h ± 0.02 km/h`)),
  );
  expect((await run(folder)).findings).toEqual(['pass']);
});

test('two like runs on a line agree, though derived signals are sampled only at times', async () => {
  const runs = [];
  while (runs.length < 2)
    runs.push((await run(folderWith(), join(ROOT, 'features/line/points.feature'))).out);
  expect((await safeside(runs[0], 'compare', ...runs)).code).toBe(0);
});

test("a user's step goes on working when a later release ships the same words", async () => {
  const steps = `import { When } from '@cucumber/cucumber';
    When(/^"(.*)" loses power$/, function (device) { return this.rig.set(device + '.drive', true); });`;
  const text = feature('When "K1" loses power\nThen "K1.contact" becomes true within 500 ms');
  expect((await run(relayBench(text, { files: { 'features/steps.mjs': steps } }))).findings).toEqual([
    'pass',
  ]);
});

test.for([
  ['TIS-06', /("type":"message".*"inputs":)"1"/, '$1"2"'],
  ['TIS-04', /("type":"look".*"\w+\.status-inputs":)"[^"]*"/, '$1"96"'],
  ['RASTA-02', /("type":"message".*"type":)"Heartbeat"/g, '$1"RetrReq"'],
  ['SCI-01', /("type":"message".*"telegram":)"status-begins"/g, '$1"close"'],
  ['UTCS-03', /("line\.figure\.end of the path[^"]*":)[\d.]+/g, '$1-5'],
  ['line/points', /("line\.train\.[^"]*":)[\d.]+/g, '$1123456'],
  ['TC-03', /("type":"stimulus","values":\{"\w+\.feed":)[\d.]+/g, '$11'],
])('altering the recorded traffic of %s changes what verify finds', async ([what, from, to]) => {
  const selection = what.includes('/')
    ? [join(ROOT, 'features', `${what}.feature`)]
    : ['--tags', `@req:${what}`];
  const { out } = await run(folderWith(), ...selection);
  const rejudged = () =>
    verifyFolder(out).flaws.filter(({ message }) => /judged again|not those that the samples/.test(message));
  expect(rejudged()).toEqual([]);
  edit(join(out, 'journal.jsonl'), from, to);
  expect(rejudged()).not.toEqual([]);
});
