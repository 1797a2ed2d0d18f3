// A hundred FCs in real time, and the field trial's whole day.
import { join } from 'node:path';
import { memoryOf, SAMPLING } from './memory.js';
import { report } from './report.js';
import { eventsOf, folderWith, safeside } from './rig.js';

const FCS = 100;

async function hundredFcs() {
  const names = Array.from({ length: FCS }, (_, index) => `S${index + 1}`);
  const units = names.map((name, index) => ({
    [index < FCS - 1 ? 'signal' : 'interface']: name,
    controller: 'LC',
    at: `${index} km`,
  }));
  const each = (step) => names.map((name) => `And ${step(name)}`).join('\n');
  const cwd = folderWith({
    'system.yaml': JSON.stringify({
      version: 1,
      network: '10.0.0.0/16',
      controllers: ['LC'],
      tracks: { up: units },
    }),
    'minute.feature': `Feature: Load\nScenario: A minute\nGiven I wait 3 s\nAnd I wait 1 min\n${each((name) => `"${name}.obeying" is true`)}\nAnd "S1.copies" is 4`,
  });
  await safeside(cwd, ['nescs', 'plan', 'system.yaml', '--emulated', '--out', '.']);
  await safeside(cwd, ['run', 'minute.feature', '--no-report', '--out', 'run']);

  const links = new Map(names.map((name) => [name, { sentMs: undefined, commands: 0, answers: 0 }]));
  let [step, longestMs, trips] = [undefined, 0, 0];
  for (const event of eventsOf(join(cwd, 'run'))) {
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
  report(
    'nescsCommands',
    `Fewest commands to one of ${FCS} FCs in a minute`,
    fewest(({ commands }) => commands),
    { least: 299 },
  );
  report(
    'nescsAnswers',
    'Fewest copies of answers from one FC',
    fewest(({ answers }) => answers),
    { least: 4 * 299 },
  );
  report('nescsLongestGapMs', 'Longest time between two commands to one FC (ms)', longestMs, { most: 225 });
  report('nescsTrips', 'Answers from an FC that had fallen safe', trips, { most: 0 });
}

async function trialDay() {
  const cwd = folderWith({
    'day.feature': `Feature: Trial\nScenario: A day\nGiven the field trial, with reference units throughout
When 200 trains each way come in 24 h\nThen every output has matched the relay system's, apart from the explained differences`,
  });
  const { stderr, processS } = await safeside(
    cwd,
    ['run', 'day.feature', '--no-report', '--out', 'run'],
    SAMPLING,
  );
  report('nescsDayS', "The field trial's day, whole process (s)", processS, { most: 180 });
  // The last samples may fall in the making of the reports.
  const samples = memoryOf(stderr);
  const [early, late] = [0.15, 0.85].map((share) => samples[Math.floor(share * samples.length)].heapMb);
  report('nescsDayHeapGrowth', 'Heap late in the day, over that early in it', late / early, { most: 1.1 });
}

export default async function nescs() {
  await hundredFcs();
  await trialDay();
}
