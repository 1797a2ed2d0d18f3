import { expect, test } from 'vitest';
import { catalogue, catalogued } from '../../runner/catalogue.js';
import { folderWith, safeside } from '../support/bench.js';
import { defectLine, missingFrom, released } from '../support/release.js';

test.for(catalogued)(
  'the %s suite catches a seeded defect for each requirement, and misses none',
  { timeout: 1_800_000 },
  async (suite) => {
    const { code, stdout } = await safeside(folderWith(), 'qualify', '--suite', suite, '--json');
    const { defects } = JSON.parse(stdout);
    expect(defects.filter(({ caught }) => !caught)).toEqual([]);
    const ids = catalogue.filter((entry) => entry.suite === suite).map(({ id }) => id);
    expect([...new Set(defects.map(({ requirement }) => requirement))]).toEqual(ids);
    const caughtBefore = released('defects').filter((line) => ids.includes(line.split(' ')[0]));
    expect(missingFrom(defects.map(defectLine), caughtBefore)).toEqual([]);
    expect(code).toBe(0);
  },
);
