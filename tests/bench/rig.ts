// The product, through its command, as a user would run it.
import { mkdtempSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { JOURNAL_FILE, readJournal } from '../../rig/core/journal/journal-file.js';
import { finish, folder, here } from './programs.js';

export const MAIN = here('../../dist/cli/main.js');

export const safeside = (cwd, args, nodeArgs = []) =>
  finish(process.execPath, [...nodeArgs, MAIN, ...args], { cwd });

export function folderWith(files = {}) {
  const cwd = mkdtempSync(join(folder, 'bench-'));
  for (const [file, text] of Object.entries(files)) writeFileSync(join(cwd, file), text);
  return cwd;
}

export const featureOf = (steps) =>
  `Feature: Benchmark\nScenario: Benchmark\n${steps.map((step) => `* ${step}\n`).join('')}`;

export const eventsOf = (run) => readJournal(join(run, JOURNAL_FILE));

/** Runs one scenario on some of `devices.ts`. It throws unless the scenario passes. */
export async function runScenario(devices, steps, nodeArgs) {
  const each = (pick) => Object.fromEntries(devices.map((device) => [device.name, pick(device)]));
  const cwd = folderWith({
    'safeside.yaml': JSON.stringify({
      version: 1,
      extensions: [here('steps.mjs')],
      links: each(({ link }) => link),
      devices: each(({ name, signals }) => ({ link: name, signals })),
    }),
    'bench.feature': featureOf(steps),
  });
  const result = await safeside(cwd, ['run', 'bench.feature', '--no-report', '--out', 'run'], nodeArgs);
  return { ...result, events: eventsOf(join(cwd, 'run')) };
}
