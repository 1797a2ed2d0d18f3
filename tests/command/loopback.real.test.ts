import { expect, test } from 'vitest';
import { folderWith, run } from '../support/bench.js';
import { needs } from '../support/needs.js';

// A sample that uses every link, a power cut and a fault. `safeside run --profile loopback` runs them all.
test.for([
  ['point-machine', '@req:PM-03 or @req:PM-08'],
  ['track-circuit', '@req:TC-06'],
  ['transponder-reader', '@req:TR-01 or @req:TR-02'],
  ['level-crossing', '@req:LX-01 or @req:LX-03'],
  ['line', '@needs:track-circuit'],
])('a sample of the %s suite passes on loopback', { timeout: 400_000 }, async ([suite, tags], context) => {
  needs(context, 'socat');
  const { findings, summary } = await run(
    folderWith(),
    '--profile',
    'loopback',
    '--suite',
    suite,
    '--tags',
    tags,
    '--retry-inconclusive',
    '3',
  );
  expect(new Set(findings)).toEqual(new Set(['pass']));
  expect(summary.time).toBe('real');
});

test('a sample of the point-machine suite passes over slcan on loopback', async (context) => {
  needs(context, 'socat');
  const profile =
    'version: 1\nemulation: loopback\nlinks: { bus: { type: slcan, max-gap: 500 ms } }\ndevices: { P1: { kind: point-machine, emulated: true, link: bus } }';
  const { findings } = await run(
    folderWith({ 'safeside.yaml': profile }),
    '--suite',
    'point-machine',
    '--tags',
    '@req:PM-03',
    '--retry-inconclusive',
    '3',
  );
  expect(findings).toEqual(['pass']);
});
