import { expect, test } from 'vitest';
import { ROOT, start } from '../support/bench.js';
import { FIXES } from './fixes.js';

const simulate = (...args) =>
  start(process.execPath, ['--import', 'tsx', 'tests/simulator/main.ts', ...args], { cwd: ROOT }).done;

test('no verdict on 4,000 drawn cases is one that the truth forbids', async () => {
  const { code, stdout, stderr } = await simulate('--cases', '4000');
  expect([code, stdout, stderr]).toEqual([
    0,
    expect.stringMatching(/^\d{3,} passed, \d{3,} failed and \d{3,} were/),
    '',
  ]);
});

test.for(Object.keys(FIXES))('the simulator notices when this is taken out: %s', async (name) => {
  const { stdout, stderr } = await simulate(
    '--without',
    name,
    '--most',
    '1',
    '--seed',
    String(FIXES[name][0]),
  );
  expect(stdout + stderr).toMatch(/^Seed \d+: It /);
});
