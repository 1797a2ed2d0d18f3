import { readdirSync, readFileSync } from 'node:fs';
import { join } from 'node:path';
import { pathToFileURL } from 'node:url';
import { expect, test } from 'vitest';
import { systems } from '../../systems/atp/systems.js';
import { feature, folderWith, ROOT, run, safeside } from '../support/bench.js';

/** A bench of every protection unit, each of which sends this in place of its outputs once it knows its speed. */
function benchSending(outputs) {
  const units = pathToFileURL(join(ROOT, 'dist/systems/atp/unit/interface.js'));
  const devices = systems.map(({ name }, index) => `  U${index}: { kind: ${name}, emulated: true }`);
  return folderWith({
    'safeside.yaml': `version: 1\nextensions: [broken.mjs]\ndevices:\n${devices.join('\n')}`,
    'broken.mjs': `import { protectionUnits } from '${units}';
      for (const kind of protectionUnits) {
        kind.reference = class extends kind.reference {
          newChannel() {
            const channel = super.newChannel();
            const sound = channel.supervise.bind(channel);
            channel.supervise = (nowMs) => {
              const status = sound(nowMs);
              return status.reason === 'tachometer' ? status : { ...status, ...${JSON.stringify(outputs)} };
            };
            return channel;
          }
        };
      }`,
  });
}

test.for([
  ['never acts', { emergency: false, notch: 0, alarm: false }],
  ['always brakes', { emergency: true }],
])('a unit that shows the right speeds, but %s, fails every requirement', async ([, outputs]) => {
  const features = ['warnings', 'coils', 'steps', 'transponders', 'patterns'];
  const paths = features.map((name) => join(ROOT, `features/atp/${name}.feature`));
  const { summary } = await run(
    benchSending(outputs),
    ...paths,
    `${join(ROOT, 'features/atp/failures.feature')}:5`,
  );
  const verdicts = summary.requirements
    .filter(({ id }) => id.startsWith('ATP'))
    .map(({ verdict }) => verdict);
  expect(verdicts).toEqual(Array(16).fill('fail'));
  const failed = summary.scenarios
    .filter(({ verdict }) => verdict === 'fail')
    .flatMap(({ devices }) => devices);
  expect(new Set(failed).size).toBe(systems.length);
});

test("the manual's scenario passes, and its chart has the railcar's four notches and no pattern", async () => {
  const [, gherkin] = /```gherkin\n([^]*?)```/.exec(readFileSync(join(ROOT, 'docs/atp.md'), 'utf8'));
  const { findings, out } = await run(
    folderWith({ 'a.feature': `Feature: Manual\n${gherkin}` }),
    'a.feature',
  );
  expect(findings).toEqual(['pass']);
  const results = join(out, 'allure-results');
  const chart = readdirSync(results)
    .map((name) => readFileSync(join(results, name), 'utf8'))
    .find((text) => text.includes('lamp or alarm'));
  expect(chart).toContain('>notch 4<');
  expect(chart).not.toContain('>permitted<');
});

test('mistakes in a feature are found before the run', async () => {
  const start = 'Given the unit is on the test stand\n';
  const cases = [
    ['When the driver confirms', 'needs the unit on the test stand'],
    [`${start}When the ground sends "frequncy 130 kHz"`, '"frequency"'],
    [`${start}When the ground sends "frequency 300 kHz"`, '300 kHz'],
    [`${start}Then the unit falls safe after the loss time`, 'ATS-S has no continuous signal'],
    [`${start}When channel 1 of the unit is upset`, 'has no voter'],
    [`${start}When the stand runs at 900 km/h`, '0 to 500 km/h'],
    ['Then under "ATS-Q" the simulated headway is at most 60 s', 'ATS-Q'],
  ];
  const files = {
    'a.feature': `@needs:ats-s\n${feature(...cases.map(([steps]) => steps))}`,
    'b.feature': feature(start),
  };
  const { code, stderr } = await safeside(folderWith(files), 'check', 'a.feature', 'b.feature');
  expect(code).toBe(2);
  for (const [, message] of cases) expect(stderr).toContain(message);
  expect(stderr).toContain('Tag the scenario with its kind');
});
