import { expect, test } from 'vitest';
import { folderWith, run } from '../support/bench.js';
import { needs } from '../support/needs.js';

// A sample that uses every link, a power cut and a fault. `safeside run --profile loopback` runs them all.
test.for([['point-machine', '@req:PM-03 or @req:PM-08']])(
  'a sample of the %s suite passes on loopback',
  { timeout: 400_000 },
  async ([suite, tags], context) => {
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
  },
);
