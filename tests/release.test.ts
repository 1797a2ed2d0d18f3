import { expect, test } from 'vitest';
import { ROOT } from './support/bench.js';
import { missingFrom, released, SURFACES } from './support/release.js';

test.for(Object.keys(SURFACES))('the %s of the release are all still there', async (name) => {
  expect(missingFrom(await SURFACES[name](ROOT), released(name))).toEqual([]);
});
