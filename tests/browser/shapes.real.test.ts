// Runs of every shape. The terminal, the summary, JUnit, Allure, the test report and the console must say the same of each.
import { appendFileSync, readFileSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { pathToFileURL } from 'node:url';
import { expect, test } from 'vitest';
import { readXml } from '../../rig/core/files/xml-file.js';
import { launch, readJson, safeside, until } from '../support/bench.js';
import { launchBrowser } from '../support/browser.js';
import { viewerAt, withConsole } from '../support/console.js';
import { needs } from '../support/needs.js';
import { PICKS_UP, realRelayBench, relayBench } from '../support/relay.js';

const [GOOD, LATE, CLOSE] = ['500', '200', '300'].map((limit) => PICKS_UP.replace('500', limit));
const ENDS = 'When I set "K1.drive" to true\nAnd the process may be ended\nThen "K1.contact" is true';
const FILES = {
  'features/requirements.csv': 'ID,Text\nR1,The first.\nR2,The second.\n',
  'features/steps.mjs': `import { When } from '@cucumber/cucumber';
When('the process may be ended', async function () {
  if (!process.env.ENDING) return this.rig.wait('1 s');
  process.kill(process.pid, process.env.ENDING);
  await new Promise((resolve) => setTimeout(resolve, 30_000));
});
When('a step breaks', () => { throw new Error('it broke'); });`,
};
const SPARE = '  SPARE: { kind: relay, emulated: true }\n';

/** The steps of the first are on lines 4 and 5, and those of the second begin on line 8. */
const twoOf = (first, second) =>
  `Feature: Test\n@req:R1\nScenario: First\n${first}\n@req:R2\nScenario: Second\n${second}\n`;
const emulated = (...steps) => relayBench(twoOf(...steps), { files: FILES, devices: SPARE });
const real = async (...steps) => (await realRelayBench(twoOf(...steps), FILES)).folder;
const running = (folder, more = [], env = {}) =>
  launch(folder, ['run', '--no-report', ...(more[0] === '--resume' ? [] : ['--out', 'out']), ...more], {
    env,
  }).done;
const WIDE = PICKS_UP.replace('500 ms', '20 s');
const WRONG = 'When I set "K1.drive" to false\nThen "K1.contact" is true';

/** Each gives its folder and what was printed last. A scenario is its verdict, its step's line, and its reason. */
const SHAPES = {
  pass: {
    verdict: 'pass',
    scenarios: [['pass'], ['pass']],
    make: async (folder = emulated(GOOD, GOOD)) => [folder, await running(folder)],
  },
  fail: {
    verdict: 'fail',
    scenarios: [['pass'], ['fail', 9, 'within 200 ms']],
    make: async (folder = emulated(GOOD, LATE)) => [folder, await running(folder)],
  },
  doubt: {
    verdict: 'inconclusive',
    scenarios: [['inconclusive', 5, 'lies across a limit'], ['pass']],
    make: async (folder = emulated(CLOSE, GOOD)) => [folder, await running(folder)],
  },
  error: {
    verdict: 'error',
    scenarios: [['pass'], ['error', 8, 'it broke']],
    coverage: ['complete', 'partial'],
    make: async (folder = emulated(GOOD, `When a step breaks\n${GOOD}`)) => [folder, await running(folder)],
  },
  retried: {
    verdict: 'fail',
    scenarios: [
      ['inconclusive', 5, 'lies across a limit'],
      ['fail', 9, 'within 200 ms'],
    ],
    make: async (folder = emulated(CLOSE, LATE)) => [
      folder,
      await running(folder, ['--retry-inconclusive', '2']),
    ],
  },
  merged: {
    verdict: 'fail',
    scenarios: [['fail', 5, 'within 200 ms'], ['pass']],
    async make(folder = emulated(LATE, GOOD)) {
      for (const index of [1, 2])
        await safeside(folder, 'run', '--no-report', '--shard', `${index}/2`, '--out', `s${index}`);
      return [folder, await safeside(folder, 'merge', 's1', 's2', '--out', 'out', '--no-report')];
    },
  },
  interrupted: {
    verdict: 'not-run',
    scenarios: [['pass'], ['not-run', 9, 'interrupted']],
    coverage: ['complete', 'partial'],
    caveat: 'interrupted',
    async make() {
      const folder = await real(WIDE, ENDS);
      return [folder, await running(folder, [], { ENDING: 'SIGINT' })];
    },
  },
  killed: {
    verdict: 'error',
    scenarios: [['pass'], ['error', undefined, 'The journal ends in the middle']],
    coverage: ['complete', 'partial'],
    caveat: 'Its guardian set the outputs safe',
    async make() {
      const folder = await real(WIDE, ENDS);
      await running(folder, [], { ENDING: 'SIGKILL' });
      return [folder, await safeside(folder, 'report', 'out', '--no-report')];
    },
  },
  resumed: {
    verdict: 'fail',
    scenarios: [['fail', 5, 'Expected K1.contact to be true'], ['pass']],
    async make() {
      const folder = await real(WRONG, ENDS);
      await running(folder, [], { ENDING: 'SIGINT' });
      const printed = await running(folder, ['--resume', 'out']);
      for (const name of ['test-report.html', 'summary.json', 'junit.xml'])
        expect(readFileSync(join(folder, 'out/parts/2', name), 'utf8')).toContain(
          'THIS IS ONLY PART 2 OF A RUN',
        );
      return [folder, printed];
    },
  },
  'on a mixed bench': {
    verdict: 'pass',
    scenarios: [['pass'], ['pass']],
    coverage: ['complete', 'simulated'],
    caveat: "Safeside's own simulation (the interlocking) answered 1 check, in S2",
    async make() {
      const line =
        'Given the line "single-line"\nWhen the route "U2-main" is set\nThen the points "W1" cannot be called to reverse';
      const folder = await real(WIDE, line);
      appendFileSync(join(folder, 'safeside.yaml'), '  SPARE: { kind: track-circuit, emulated: true }\n');
      return [folder, await running(folder)];
    },
  },
};

const STATUSES = { pass: 'passed', fail: 'failed', 'not-run': 'skipped' };
const ELEMENTS = { pass: undefined, fail: 'failure', 'not-run': 'skipped' };

async function expectAllure(page, out, { verdict, scenarios, caveat = '' }) {
  await page.goto(pathToFileURL(join(out, 'report.html')).href);
  const banner = await page.locator('#safeside').innerText();
  for (const words of [`Verdict: ${verdict}`, 'Tested: K1', caveat]) expect(banner).toContain(words);
  expect(banner).not.toMatch(/Tested:.*SPARE/);
  for (const [index, [own, line, reason = '']] of scenarios.entries()) {
    // From the requirement to its scenario, and from there to the requirement in the report to sign.
    await page.locator('#safeside').getByText('Requirements', { exact: true }).click();
    await page
      .locator(`#requirement-R${index + 1}`)
      .getByRole('link', { name: `S${index + 1}` })
      .click();
    const link = page.getByRole('link', { name: `R${index + 1}`, exact: true });
    await link.waitFor();
    const shown = await page.locator('#content, #app').first().innerText();
    expect(shown.toLowerCase()).toContain(STATUSES[own] ?? 'broken');
    expect(shown).toContain(reason);
    const [report] = await Promise.all([page.context().waitForEvent('page'), link.click()]);
    expect(await report.locator(':target').innerText()).toMatch(
      new RegExp(`^R${index + 1}[^]*S${index + 1} ${own} [^]*${line ?? ''}`),
    );
    await report.close();
  }
}

test.for(Object.keys(SHAPES))('every output says the same of a run that is: %s', async (shape, context) => {
  needs(context, 'chromium', 'java', 'python3-pymodbus');
  const { make, verdict, scenarios, coverage = ['complete', 'complete'], caveat = '' } = SHAPES[shape];
  const [folder, { stdout }] = await make();
  const out = join(folder, 'out');
  const places = scenarios.map(([, line]) => (line ? `test.feature:${line}` : ''));

  for (const words of [`Verdict: ${verdict} (`, 'Tested: K1', caveat]) expect(stdout).toContain(words);
  // The other shapes end with a command that lists no scenarios, or only some.
  if (!['merged', 'killed', 'resumed'].includes(shape))
    for (const place of places) expect(stdout).toContain(place);

  const summary = readJson(out, 'summary.json');
  expect([summary.verdict, summary.tested.map(({ name }) => name)]).toEqual([verdict, ['K1']]);
  expect(summary.caveats.join(' ')).toContain(caveat);
  expect(summary.requirements.filter(({ source }) => source).map((one) => one.coverage)).toEqual(coverage);
  expect(summary.scenarios).toMatchObject(
    scenarios.map(([own, line, reason = '']) => ({
      verdict: own,
      message: expect.stringContaining(reason),
      ...(line && { step: { line } }),
    })),
  );
  const startedMs = Date.parse(summary.started);

  const [suite] = readXml(join(out, 'junit.xml')).all('testsuite');
  expect(suite.all('system-out')[0].content.join('')).toMatch(/^Tested: K1/);
  expect(suite.all('system-out')[0].content.join('')).toContain(caveat);
  suite.all('testcase').forEach(({ children }, index) => {
    const [[own, , reason = ''], finding] = [
      scenarios[index],
      children.find(({ name }) => name !== 'system-out'),
    ];
    expect(finding?.name).toBe(own in ELEMENTS ? ELEMENTS[own] : 'error');
    for (const words of [reason, places[index]]) expect(finding?.content.join('') ?? '').toContain(words);
  });

  const { view } = await viewerAt((await withConsole(folder, 'console', 'out')).watch);
  await until(() => view.status?.activity.startsWith('Verdict'), 'the verdict on the console');
  expect(view.status.activity).toContain(`Verdict: ${verdict} (`);
  expect(view.status.caveats.join(' ')).toContain(caveat);
  for (const [index, name] of ['R1 First', 'R2 Second'].entries())
    expect(view.marks.findLast(({ title }) => title === name).verdict ?? 'error').toBe(scenarios[index][0]);

  const page = await (
    await (await launchBrowser()).newContext({ viewport: { width: 1366, height: 768 } })
  ).newPage();
  for (const env of [{}, { JAVA_HOME: join(folder, 'no-java') }]) {
    await launch(folder, ['report', 'out'], { env }).done;
    await expectAllure(page, out, SHAPES[shape]);
    expect((await safeside(folder, 'verify', 'out')).stdout).toMatch(/\nVerified\.\n$/);
    const stopsMs = await page.evaluate(() =>
      Object.entries(window.reportData ?? window.allureReportData)
        .filter(([name]) => /^data\/test-(cases|results)/.test(name))
        .map(([, text]) => JSON.parse(atob(text)))
        .map(({ time, stop }) => stop ?? time.stop),
    );
    expect(stopsMs.filter((stopMs) => stopMs < startedMs || stopMs > Date.now())).toEqual([]);
  }

  await page.locator('#safeside').getByText('Test report').click();
  const conclusion = page.locator('.conclusion');
  for (const words of [`Verdict: ${verdict}`, caveat]) expect(await conclusion.innerText()).toContain(words);
  expect(await conclusion.innerText()).toMatch(/Items tested\s+K1/);
  expect((await conclusion.boundingBox()).y + (await conclusion.boundingBox()).height).toBeLessThan(768);
  for (const [index, [own]] of scenarios.entries())
    expect(await page.locator(`#scenario-${index + 1}`).innerText()).toMatch(
      new RegExp(`${places[index]}[^]*${own}$`),
    );
  await page.locator('#scenario-1').getByText('steps and charts').click();
  await page.getByText('Timing diagram').first().waitFor();

  // What Allure shows is held to the journal too.
  const html = readFileSync(join(out, 'report.html'), 'utf8');
  const renamed = html.replace(
    /(data\/test-results\/\w+\.json",")([^"]*)/,
    (_, start, text) => start + btoa(atob(text).replace(/"name":"[^"]*"/, '"name":"Another"')),
  );
  writeFileSync(join(out, 'report.html'), renamed);
  expect((await safeside(folder, 'verify', 'out')).stdout).toContain('it says "Another"');
});
