import * as fc from 'fast-check';
import { expect, test } from 'vitest';
import { loadProfile } from '../../hardware-profiles/profile.js';
import { featureText } from './feature.js';
import { drawScript, Script } from './script.js';
import { targetOf } from './targets.js';

const emulated = await loadProfile('emulated');
const textsOf = ({ steps }) => steps.map(({ text }) => text);

test('a walk is the same when it is made again from its turns, so that shrinking starts from it', async () => {
  await fc.assert(
    fc.property(fc.constantFrom(...emulated.devices.keys()), fc.nat(), (device, seed) => {
      const script = drawScript(targetOf(emulated, device, seed), seed);
      expect(featureText(new Script(script.target, seed, script.turns))).toBe(featureText(script));
      expect(script.steps.some(({ keyword }) => keyword === 'Then')).toBe(true);
    }),
    { numRuns: 2000 },
  );
});

test('no walk leaves the moves and ranges that a profile allows', async () => {
  const profile = await loadProfile('emulated', ({ devices }) => {
    devices.P1.explore = { call: true, obstruction: 'between 2.5 mm and 3 mm', trailing: false };
    devices.BACC.explore = { word: true, speed: 'at most 40 km/h' };
  });
  const stepsOf = (device) =>
    Array.from({ length: 300 }, (_, seed) =>
      textsOf(drawScript(targetOf(profile, device, seed), seed)),
    ).flat();
  const amounts = (steps, pattern) => steps.flatMap((text) => pattern.exec(text)?.[1] ?? []).map(Number);

  const points = stepsOf('P1');
  const gauges = amounts(points, /^a ([\d.]+) mm gauge/);
  expect([Math.min(...gauges), Math.max(...gauges)]).toEqual([2.5, 3]);
  expect(points.filter((text) => /I set|power|lost|both positions|reset|fails?$|runs to/.test(text))).toEqual(
    [],
  );
  expect(Math.max(...amounts(stepsOf('BACC'), /^the stand runs at (\d+)/))).toBe(40);
});
