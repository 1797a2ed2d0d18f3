// The rig's lateness on loopback: without the console, with it and no viewer, and with five.
import { join } from 'node:path';
import { WebSocket } from 'ws';
import { foldResults } from '../../rig/core/journal/results.js';
import { need, start } from './programs.js';
import { report } from './report.js';
import { eventsOf, featureOf, folderWith, MAIN } from './rig.js';
import { medians } from './statistics.js';

const ROUNDS = 3;
const CASES = { Off: 'no console', Idle: 'no viewer', Watched: 'five viewers' };
const STEPS = [
  'the line "junction"',
  '"P1" works the points "W1"',
  'a "railcar" train "A" stands at "Junction" facing up',
  'the train "A" runs to "Harbour"',
  'I wait 20 s',
  '"P1.reverse" is true',
];

async function lateness(options, viewers = 0) {
  const cwd = folderWith({ 'watched.feature': featureOf(STEPS) });
  const args = ['run', 'watched.feature', '--profile', 'loopback', '--no-report', '--out', 'run', ...options];
  const run = start(process.execPath, [MAIN, ...args], { cwd });
  let [address, views] = [undefined, 0];
  while (viewers > 0 && !address) address = /to watch: +http(\S+)/.exec(await run.line())?.[1];
  for (let count = 0; count < viewers; count++) {
    const socket = new WebSocket(`ws${address}`).on('error', () => {});
    socket.on('message', (message) => (JSON.parse(message), views++, socket.send('{"type":"seen"}')));
  }
  await run.done();
  if (views < 100 * viewers) throw new Error(`The viewers got only ${views} views.`);
  return foldResults(eventsOf(join(cwd, 'run'))).lateness;
}

export default async function watched() {
  need('socat');
  const of = await medians(ROUNDS, async () => ({
    Off: await lateness([]),
    Idle: await lateness(['--console']),
    Watched: await lateness(['--console'], 5),
  }));
  for (const percent of [50, 99])
    for (const [key, what] of Object.entries(CASES))
      report(
        `console${key}P${percent}Ms`,
        `Lateness with ${what}, p${percent}, at most (ms)`,
        of((round) => round[key].boundMs(percent / 100)),
      );
}
