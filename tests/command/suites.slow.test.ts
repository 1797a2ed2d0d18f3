import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import { parse } from 'csv-parse/sync';
import { expect, test } from 'vitest';
import { catalogue, catalogued, suites } from '../../runner/catalogue.js';
import { folderWith, ROOT, run, safeside } from '../support/bench.js';
import { outsideData } from '../support/needs.js';
import { missingFrom, released, scenarioLine } from '../support/release.js';

test('the shipped suites pass every requirement', { timeout: 2_400_000 }, async () => {
  const { findings, summary } = await run(folderWith(), '--require-coverage');
  expect(findings.filter((finding) => finding !== 'pass')).toEqual([]);
  expect(summary.requirements.map(({ id, verdict }) => [id, verdict])).toEqual(
    catalogue.map(({ id }) => [id, 'pass']),
  );
  expect(missingFrom(summary.scenarios.map(scenarioLine), released('scenarios'))).toEqual([]);
  expect(summary.time).toBe('virtual');
  for (const suite of suites.keys()) {
    const own = summary.scenarios.filter(({ file }) => file.startsWith(`features/${suite}/`));
    expect(own.filter(({ stated }) => stated).length / own.length, suite).toBeLessThanOrEqual(0.05);
  }
});

test('the same seed gives the same journal, which verifies, for a requirement of each suite', async () => {
  const tags = catalogued
    .map((suite) => `@req:${catalogue.filter((entry) => entry.suite === suite)[3].id}`)
    .join(' or ');
  const runs = [await run(folderWith(), '--tags', tags), await run(folderWith(), '--tags', tags)];
  const [first, second] = runs.map(({ out }) => readFileSync(join(out, 'journal.jsonl')));
  expect(first.equals(second)).toBe(true);
  expect((await safeside(runs[0].out, 'verify', '.')).stdout).toMatch(/\nVerified.\n$/);
});

test('the catalogue leaves out no requirement of its suites', (context) => {
  const wanted = parse(readFileSync(outsideData(context, 'requirements.csv')), { columns: true }).filter(
    ({ suite }) => catalogued.includes(suite),
  );
  const shipped = parse(readFileSync(join(ROOT, 'features/requirements.csv')), { columns: true });
  // The project may add requirements of its own, but none in a paper's name.
  const kept = shipped.filter(({ id, basis }) => basis !== 'project' || wanted.some((one) => one.id === id));
  expect(kept.map(({ id, basis }) => [id, basis])).toEqual(wanted.map(({ id, basis }) => [id, basis]));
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

test('the track-circuit suite passes unchanged on a receiver that is the Modbus master', async () => {
  const folder = folderWith({
    'safeside.yaml': `version: 1
links: { L: { type: modbus-tcp, role: server } }
devices: { T: { kind: track-circuit, emulated: true, link: L } }`,
  });
  const { findings } = await run(folder, '--suite', 'track-circuit', '--tags', 'not @soak');
  expect(new Set(findings)).toEqual(new Set(['pass']));
});

test('the point-machine suite passes a machine with one command register and one position register', async () => {
  const folder = folderWith({
    'safeside.yaml': `version: 1
devices:
  P:
    kind: point-machine
    emulated: true
    signals:
      call-normal: { holding-register: 0, is: [1, 3], otherwise: 0 }
      call-reverse: { holding-register: 0, is: [2, 3], otherwise: 0 }
      normal: { input-register: 0, is: 1 }
      reverse: { input-register: 0, is: 2 }`,
  });
  expect(new Set((await run(folder, '--suite', 'point-machine')).findings)).toEqual(new Set(['pass']));
});
