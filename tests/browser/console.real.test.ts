import { once } from 'node:events';
import { writeFileSync } from 'node:fs';
import { connect, createServer } from 'node:net';
import { join } from 'node:path';
import { beforeEach, expect, onTestFinished, test } from 'vitest';
import { evidenceOf, feature, folderWith, ROOT, run, safeside, until } from '../support/bench.js';
import { launchBrowser } from '../support/browser.js';
import { withConsole } from '../support/console.js';
import { needs } from '../support/needs.js';
import { realRelayBench } from '../support/relay.js';

const DRIVES = 'When I set "K1.drive" to true\nThen "K1.contact" becomes true within 5 s';
const RUN = ['run', '--console', '--no-report', '--out', 'out'];

beforeEach((context) => needs(context, 'chromium', 'python3-pymodbus'));

/** A page of laptop size. An error in it, a dialog or a request to elsewhere fails the test. */
async function pageAt(browser, address) {
  const context = await browser.newContext({
    viewport: { width: 1366, height: 768 },
    permissions: ['clipboard-read', 'clipboard-write'],
  });
  const page = await context.newPage();
  const trouble = [];
  page.on('pageerror', (error) => trouble.push(error.stack));
  page.on('dialog', (dialog) => (trouble.push('a script ran'), dialog.dismiss()));
  page.on(
    'request',
    (request) => request.url().startsWith('http://127.0.0.1:') || trouble.push(request.url()),
  );
  onTestFinished(() => expect(trouble).toEqual([]));
  await page.goto(address);
  return page;
}
const shows = (page, selector, text) => page.locator(selector).filter({ hasText: text }).first().waitFor();

/** Stands between a page and the console, so that the test can break the connection. */
async function relayTo(address) {
  const url = new URL(address);
  const [port, sockets] = [Number(url.port), []];
  const relay = { isCut: false };
  const server = createServer((near) => {
    if (relay.isCut) return near.destroy();
    const far = connect(port, '127.0.0.1');
    for (const socket of [near, far]) sockets.push(socket.on('error', () => {}));
    near.pipe(far).pipe(near);
  }).listen(0, '127.0.0.1');
  await once(server, 'listening');
  const cut = () => ((relay.isCut = true), sockets.forEach((socket) => socket.destroy()));
  onTestFinished(() => (cut(), server.close()));
  url.port = server.address().port;
  return Object.assign(relay, { address: url.href, cut });
}

test('a live run is shown, survives a lost connection, takes answers, and is stopped safe', async () => {
  const text = feature(
    'When I set "K1.gauge" to 4 mm\nThen "K1.contact" is false',
    `${DRIVES}\nAnd "K1.contact" stays true for 10 min`,
  );
  const { folder, device } = await realRelayBench(
    text.replace('Scenario: 2', 'Scenario: <img src=x onerror=alert(1)>'),
  );
  writeFileSync(
    join(folder, 'safeside.yaml'),
    "      gauge: { manual: 'Put in the {value} gauge.', safe: 0 mm }\n",
    { flag: 'a' },
  );
  const running = await withConsole(folder, ...RUN, '--operator', 'Bench 2');
  const [browser, relay] = [await launchBrowser(), await relayTo(running.control)];
  const [page, witness] = [await pageAt(browser, relay.address), await pageAt(browser, running.watch)];

  for (const prompt of ['at its safe value', 'Put in the 4 mm gauge.', 'at its safe value']) {
    for (const one of [page, witness]) await shows(one, '#prompt', prompt);
    expect(await witness.locator('#prompt-done').isVisible()).toBe(false);
    // An answer that comes at once is not taken.
    await page.waitForTimeout(600);
    await page.locator('#prompt').press('Tab');
    await page.keyboard.press('Enter');
  }
  await shows(page, '#scenario', '<img src=x');
  await shows(page, '#step-list .pass', 'becomes true within 5 s');
  await shows(witness, '#step-list .running', 'stays true');
  await shows(page, '#lanes', 'K1.contact');
  await shows(page, '#lateness', 'In the last second the rig was at most');
  await page.getByLabel('Filter frames').fill('rx contact');
  await page.waitForFunction(() => !document.querySelector('#frames').innerText.includes('tx'));
  await shows(page, '#frames', 'read discrete inputs: K1.contact true');

  relay.cut();
  await shows(page, '#warnings', 'The connection is lost');
  relay.isCut = false;
  await page.locator('#stop:enabled').waitFor();
  expect(await page.locator('#frames').innerText()).not.toContain('tx');
  expect([await witness.locator('#stop').isDisabled(), device.lines('coils').at(-1)]).toEqual([true, '1 0']);

  await page.locator('#stop').press('Enter');
  await shows(witness, '#activity', 'Every output was set safe');
  const summary = evidenceOf(join(folder, 'out'), await running.done);
  expect(device.lines('coils').at(-1)).toBe('0 0');
  expect(summary.scenarios).toMatchObject([
    { verdict: 'pass', prompts: Array(3).fill({ by: 'Bench 2', isDone: true }) },
    { verdict: 'not-run', message: 'The run was stopped from the console.' },
  ]);
});

test('manual mode holds the bench, writes Gherkin that runs, and goes safe when its page is closed', async () => {
  const { folder, device } = await realRelayBench(feature(DRIVES));
  const { control } = await withConsole(folder, 'console');
  const browser = await launchBrowser();
  const page = await pageAt(browser, control);
  await page.getByText('Take the bench').click();
  await page.getByLabel('Value').fill('sideways');
  await page.keyboard.press('Enter');
  await shows(page, '#refusal', 'unknown value "sideways"');
  await page.getByLabel('Value').fill('true');
  await page.keyboard.press('Enter');
  await until(() => device.lines('coils').at(-1) === '1 0', 'the drive');
  expect(await safeside(folder, 'run')).toMatchObject({
    code: 2,
    stderr: expect.stringContaining('manual mode'),
  });

  for (const [action, state] of [
    ['Cut a link', '! '],
    ['Restore a link', /\dheard$/],
  ]) {
    await page.getByLabel('Action').selectOption(action);
    await page.getByText('Do it').click();
    await shows(page, '#links', state);
  }
  await page.waitForFunction(() => document.querySelector('#gherkin').value.includes('restored'));
  await page.getByLabel('Add or remove a signal').fill('K9.x');
  await page.keyboard.press('Tab');
  await shows(page, '#untraced', '"K9.x" has no samples here');
  const overflowing = await page
    .locator(':is(body, header, footer, .bar, .scroll):visible')
    .evaluateAll((all) => all.filter((one) => one.scrollWidth > one.clientWidth).map((one) => one.innerText));
  expect(overflowing).toEqual([]);
  await page.getByText('Copy as Gherkin').click();
  await shows(page, '#copy', 'Copied');
  const gherkin = await page.evaluate(() => navigator.clipboard.readText());
  expect(gherkin).toMatch(/When I set "K1.drive" to true\n +And I wait [\d.]+ s\n +And the link "io" is cut/);

  await page.close();
  await until(() => device.lines('coils').at(-1) === '0 0', 'the safe state');
  await shows(await pageAt(browser, control), '#activity', 'Every output was set safe');
  writeFileSync(join(folder, 'features/test.feature'), `${gherkin}Then "K1.contact" is true`);
  expect((await run(folder)).findings).toEqual(['pass']);
});

test('a recorded run is replayed from the keyboard, and a wrong token is told so', async () => {
  const { watch } = await withConsole(folderWith(), 'console', join(ROOT, 'tests/fixtures/format-1/run'));
  const browser = await launchBrowser();
  const page = await pageAt(browser, watch);
  await shows(page, '#scenario', 'It picks up');
  await page.locator('#failure:enabled').press('Enter');
  await shows(page, '#step-list .fail', 'becomes true within 200 ms');
  await page.keyboard.press('Enter');
  await shows(page, '#step-list .fail', 'passed the signal U2 at stop');
  await shows(page, '.train', 'Train A: 72 km/h');
  const left = async () => page.evaluate(() => document.querySelector('.train').getBoundingClientRect().x);
  const atBreach = await left();

  await page.locator('#time').press('PageDown');
  await page.locator('#step-list .fail').waitFor({ state: 'detached' });
  expect(await left()).toBeLessThan(atBreach);
  await page.locator('#time').press('Home');
  await shows(page, '#scenario', 'It picks up');
  await page.getByLabel('Replay').selectOption('100');
  await page.locator('#play').press('Enter');
  await shows(page, '#scenario', 'fail: A train passes');

  await shows(page, '#play', 'Play');
  const clock = await page.locator('#clock').innerText();
  await page.reload();
  await shows(page, '#scenario', 'fail: A train passes');
  await shows(page, '#clock', clock);
  await shows(page, '#replay', 'NOT LIVE');
  const reached = new Set();
  for (let count = 0; count < 20; count++) {
    await page.keyboard.press('Tab');
    reached.add(await page.evaluate(() => document.activeElement.id));
  }
  const controls = await page
    .locator(':is(a, button, input, select):visible:not(:disabled)')
    .evaluateAll((all) => all.map(({ id }) => id));
  expect([controls.length > 5, controls.filter((id) => !reached.has(id))]).toEqual([true, []]);
  await shows(await pageAt(browser, watch.replace(/token=./, 'token=!')), '#warnings', 'Access is refused');
});

test('with no arguments, trains run under ATC, with the stop button in view', async () => {
  const { control } = await withConsole(folderWith(), 'console');
  const page = await pageAt(await launchBrowser(), control);
  await page.waitForFunction(() => document.querySelectorAll('.train').length === 12);
  await page.locator('#train').selectOption('5');
  await shows(page, '.train.chosen', /Train 5: [1-9]\d km/);
  await shows(page, '#cab-facts', /To the stopping point\d+ m/);
  expect(await page.locator('#diagram .authority-end').count()).toBeGreaterThan(6);
  expect(await page.locator('#diagram .station').count()).toBe(30);
  await page.setViewportSize({ width: 420, height: 640 });
  const { x, y, width, height } = await page.locator('#stop').boundingBox();
  expect([x >= 0 && x + width <= 420, y >= 0 && y + height <= 640]).toEqual([true, true]);
});
