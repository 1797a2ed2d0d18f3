// The rig's lateness on loopback: without the console, with it and no viewer, and with five.
import { spawn } from 'node:child_process';
import { once } from 'node:events';
import { writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { WebSocket } from 'ws';
import { readJournal } from '../../rig/core/journal-file.js';
import { foldResults } from '../../rig/core/results.js';
import { folder, MAIN, report } from './report.js';

const ROUNDS = 3;
const CASES = { 'no console': undefined, 'no viewer': 0, 'five viewers': 5 };

const feature = join(folder, 'watched.feature');
writeFileSync(
  feature,
  `Feature: Watched
  Scenario: A train over real links
    Given the line "junction"
    And "P1" works the points "W1"
    And a "railcar" train "A" stands at "Junction" facing up
    When the train "A" runs to "Harbour"
    And I wait 20 s
    Then "P1.reverse" is true
`,
);

async function lateness(viewers, out) {
  const args = [
    'run',
    feature,
    '--profile',
    'loopback',
    '--no-report',
    '--out',
    out,
    ...(viewers === undefined ? [] : ['--console']),
  ];
  const child = spawn(process.execPath, [MAIN, ...args], { stdio: ['ignore', 'pipe', 'inherit'] });
  let views = 0;
  child.stdout.on('data', (text) => {
    const address = /to watch: +http(\S+)/.exec(text)?.[1];
    for (let count = 0; address && count < viewers; count++) {
      const socket = new WebSocket(`ws${address}`).on('error', () => {});
      socket.on('message', (message) => (JSON.parse(message), views++, socket.send('{"type":"seen"}')));
    }
  });
  const [code] = await once(child, 'close');
  if (code !== 0 || views < 100 * (viewers ?? 0))
    throw new Error(`The run exited ${code}, after ${views} views.`);
  return foldResults(readJournal(join(out, 'journal.jsonl'))).lateness;
}

const runs = new Map(Object.keys(CASES).map((name) => [name, []]));
for (let round = 0; round < ROUNDS; round++)
  for (const [name, viewers] of Object.entries(CASES))
    runs.get(name).push(await lateness(viewers, join(folder, `${name}-${round}`)));
for (const [what, share] of Object.entries({ Median: 0.5, '99th percentile': 0.99 }))
  for (const [name, all] of runs)
    report(
      `${what} of lateness, ${name}, at most (ms)`,
      all.map((one) => one.boundMs(share)).sort((a, b) => a - b)[ROUNDS >> 1],
    );
