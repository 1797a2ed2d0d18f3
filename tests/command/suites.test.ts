import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import { parse } from 'csv-parse/sync';
import { expect, test } from 'vitest';
import { catalogue, catalogued } from '../../runner/catalogue.js';
import { folderWith, run, safeside } from '../support/bench.js';
import { outsideData } from '../support/needs.js';

test('the shipped suites pass every requirement', { timeout: 600_000 }, async () => {
  const { findings, summary, out } = await run(folderWith(), '--require-coverage');
  expect(findings.filter((finding) => finding !== 'pass')).toEqual([]);
  expect(summary.requirements.map(({ id, verdict }) => [id, verdict])).toEqual(
    catalogue.map(({ id }) => [id, 'pass']),
  );
  expect(summary.time).toBe('virtual');
  expect((await safeside(out, 'verify', '.')).stdout).toMatch(/\nVerified.\n$/);
});

test('the same seed gives the same journal, for a requirement of each suite', async () => {
  const tags = catalogued
    .map((suite) => `@req:${catalogue.filter((entry) => entry.suite === suite)[3].id}`)
    .join(' or ');
  const journal = async () =>
    readFileSync(join((await run(folderWith(), '--tags', tags)).out, 'journal.jsonl'));
  expect((await journal()).equals(await journal())).toBe(true);
});

test.for(catalogued)(
  'the %s suite catches a seeded defect for each requirement, and misses none',
  { timeout: 400_000 },
  async (suite) => {
    const { code, stdout } = await safeside(folderWith(), 'qualify', '--suite', suite, '--json');
    const { defects } = JSON.parse(stdout);
    expect(defects.filter(({ caught }) => !caught)).toEqual([]);
    expect([...new Set(defects.map(({ requirement }) => requirement))]).toEqual(
      catalogue.filter((entry) => entry.suite === suite).map(({ id }) => id),
    );
    expect(code).toBe(0);
  },
);

test('the catalogue leaves out no requirement of its suites', (context) => {
  const wanted = parse(readFileSync(outsideData(context, 'requirements.csv')), { columns: true }).filter(
    ({ suite }) => catalogued.includes(suite),
  );
  expect(catalogue.map(({ id, basis }) => [id, basis])).toEqual(wanted.map(({ id, basis }) => [id, basis]));
});

test('the point-machine suite passes unchanged on a machine wired by CAN', async () => {
  const { findings, summary } = await run(
    folderWith(),
    '--profile',
    'points-on-can',
    '--suite',
    'point-machine',
  );
  expect(new Set(findings)).toEqual(new Set(['pass']));
  expect(summary.links[0].type).toBe('slcan');
});
