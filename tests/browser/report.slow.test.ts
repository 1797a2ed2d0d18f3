import { join } from 'node:path';
import { pathToFileURL } from 'node:url';
import { expect, test } from 'vitest';
import { feature, launch, readJson, run, start } from '../support/bench.js';
import { launchBrowser } from '../support/browser.js';
import { needs } from '../support/needs.js';
import { PICKS_UP, relayBench } from '../support/relay.js';

const NAME = 'Late <img src=x onerror=alert(1)>';

test.for(['with Java', 'without Java'])(
  'the report %s opens offline and shows the evidence',
  async (java, context) => {
    const hasJava = java === 'with Java';
    needs(context, 'chromium', 'pdftotext', ...(hasJava ? ['java'] : []));
    const text =
      feature(PICKS_UP, PICKS_UP.replace('500', '300')) +
      `Scenario: ${NAME}\n${PICKS_UP.replace('500', '200')}`;
    const folder = relayBench(text);
    await run(folder);
    expect(
      (
        await launch(folder, ['run', '--out', 'out [1]'], { env: hasJava ? {} : { JAVA_HOME: '', PATH: '' } })
          .done
      ).code,
    ).toBe(1);

    const browser = await launchBrowser();
    const page = await browser.newPage();
    const trouble = [];
    await page.route(/^https?:/, (route) => (trouble.push(route.request().url()), route.abort()));
    page.on(
      'console',
      (message) => message.text().includes('Content Security Policy') && trouble.push(message.text()),
    );
    page.on('dialog', (dialog) => (trouble.push('a script ran'), dialog.dismiss()));
    await page.goto(pathToFileURL(join(folder, 'out [1]/report.html')).href);

    expect(await page.locator('#safeside').innerText()).toMatch(
      /Verdict: fail[^]*1 passed, 1 failed, 1 inconclusive[^]*Emulated devices only/,
    );
    await page.locator('#safeside').getByText('Requirements', { exact: true }).click();
    await page.getByText('These scenarios are tied to no requirement: S1, S2, S3.').waitFor();
    await page.locator('#safeside').getByText('Requirements', { exact: true }).click();
    await page.getByText('Categories').first().click();
    await page.getByText('Timing failure').first().waitFor();
    await page.getByText('Inconclusive').first().waitFor();
    if (hasJava) for (const text of ['Suites', /^Test$/]) await page.getByText(text).first().click();
    else await page.getByText('Results').first().click();
    await page.getByText(NAME).first().click();
    await page
      .getByText(/Expected K1.contact to become true within 200 ms/)
      .first()
      .waitFor();
    await page.getByText('Timing diagram').first().click();
    await page.waitForFunction(() => [...document.images].some((image) => image.naturalWidth === 860));
    await page
      .getByText(/^History\s*\d*$/)
      .first()
      .click();
    await page
      .locator(hasJava ? '.test-result-history__success-rate' : '[data-testid=test-result-history-item]')
      .first()
      .waitFor();

    await page.locator('#safeside').getByText('Test report').click();
    await page.getByRole('heading', { name: NAME }).waitFor();
    const pdf = join(folder, 'report.pdf');
    await page.pdf({ path: pdf, preferCSSPageSize: true });
    const pages = (await start('pdftotext', [pdf, '-']).done).stdout.split('\f').slice(0, -1);
    expect(pages[0]).toMatch(/1 Conclusion\s+Verdict: fail[^]*Emulated devices only/);
    expect(pages.at(-1)).toContain('Authorised for');
    const { id } = readJson(folder, 'out [1]/run.json');
    pages.forEach((text, index) =>
      expect(text).toMatch(new RegExp(`${id}[^]*Page ${index + 1} of ${pages.length}`)),
    );
    expect(trouble).toEqual([]);
  },
);
