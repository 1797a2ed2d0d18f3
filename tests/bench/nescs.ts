// A hundred FCs in real time, and the field trial's whole day, each through the command as a user would run it.
import { spawnSync } from 'node:child_process';
import { mkdirSync, readFileSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { fileURLToPath } from 'node:url';
import { readJournal } from '../../rig/core/journal-file.js';
import { folder, MAIN, report } from './report.js';

const HEAP = fileURLToPath(new URL('heap.mjs', import.meta.url));
const FCS = 100;

function safeside(cwd, args, nodeArgs = []) {
  const startMs = performance.now();
  const { stdout, stderr, status } = spawnSync(process.execPath, [...nodeArgs, MAIN, ...args], {
    cwd,
    encoding: 'utf8',
  });
  if (status !== 0) {
    console.error(stdout, stderr);
    process.exitCode = 1;
  }
  return { stderr, processS: (performance.now() - startMs) / 1000 };
}

function benchWith(name, files) {
  const cwd = join(folder, name);
  mkdirSync(cwd);
  for (const [file, text] of Object.entries(files)) writeFileSync(join(cwd, file), text);
  return cwd;
}

function hundredFcs() {
  const names = Array.from({ length: FCS }, (_, index) => `S${index + 1}`);
  const units = names.map((name, index) => ({
    [index < FCS - 1 ? 'signal' : 'interface']: name,
    controller: 'LC',
    at: `${index} km`,
  }));
  const each = (step) => names.map((name) => `And ${step(name)}`).join('\n');
  const cwd = benchWith('hundred', {
    'system.yaml': JSON.stringify({
      version: 1,
      network: '10.0.0.0/16',
      controllers: ['LC'],
      tracks: { up: units },
    }),
    'minute.feature': `Feature: Load\nScenario: A minute\nGiven I wait 3 s\nAnd I wait 1 min\n${each((name) => `"${name}.obeying" is true`)}\nAnd "S1.copies" is 4`,
  });
  safeside(cwd, ['nescs', 'plan', 'system.yaml', '--emulated', '--out', '.']);
  safeside(cwd, ['run', 'minute.feature', '--no-report', '--out', 'run']);

  const links = new Map(names.map((name) => [name, { sentMs: undefined, commands: 0, answers: 0 }]));
  let [step, longestMs, trips] = [undefined, 0, 0];
  for (const event of readJournal(join(cwd, 'run', 'journal.jsonl'))) {
    if (event.type === 'step') step = event.step;
    const link = step === 1 && event.type === 'frame' && links.get(event.link);
    if (link && event.direction === 'tx') {
      longestMs = Math.max(longestMs, event.t - (link.sentMs ?? event.t));
      link.sentMs = event.t;
      link.commands++;
    } else if (link) {
      link.answers++;
      // The top bit of the content, after the byte of paths and the header, says that the FC obeys.
      trips += Number(Buffer.from(event.hex, 'hex')[11] < 0x80);
    }
  }
  const fewest = (pick) => Math.min(...[...links.values()].map(pick));
  console.log(`\n${FCS} FCs in a second process, each on four UDP paths, for a minute.`);
  report(
    'Fewest commands to one FC',
    fewest(({ commands }) => commands),
    { least: 299 },
  );
  report(
    'Fewest copies of answers from one FC',
    fewest(({ answers }) => answers),
    { least: 4 * 299 },
  );
  report('Longest time between two commands to one FC (ms)', longestMs, { most: 225 });
  report('Answers from an FC that had fallen safe', trips, { most: 0 });
}

function trialDay() {
  const cwd = benchWith('day', {
    'day.feature': `Feature: Trial\nScenario: A day\nGiven the field trial, with reference units throughout
When 200 trains each way come in 24 h\nThen every output has matched the relay system's, apart from the explained differences`,
  });
  const { stderr, processS } = safeside(
    cwd,
    ['run', 'day.feature', '--no-report', '--out', 'run'],
    ['--expose-gc', '--import', HEAP],
  );
  const heapsMb = [...stderr.matchAll(/^heap (\S+)/gm)].map(([, bytes]) => Number(bytes) / 2 ** 20);
  const outcome = /"message":"(Expected no unexplained[^"]*)/.exec(
    readFileSync(join(cwd, 'run', 'journal.jsonl'), 'utf8'),
  )?.[1];
  console.log(`\nThe field trial's day, with 200 trains each way. ${outcome}`);
  report('The whole process (s)', processS, { most: 180 });
  // The last samples may fall in the making of the reports.
  const [early, late] = [0.15, 0.85].map((share) => heapsMb[Math.floor(share * heapsMb.length)]);
  report('Heap early in the day (MB)', early);
  report('Heap late in the day, over that', late / early, { most: 1.1 });
}

hundredFcs();
trialDay();
