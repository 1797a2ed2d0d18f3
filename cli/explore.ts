// `safeside explore`: searches for breaches with random walks.
import { availableParallelism } from 'node:os';
import { join } from 'node:path';
import type { ProfileDevice } from '../hardware-profiles/devices.js';
import { loadProfile, type Profile } from '../hardware-profiles/profile.js';
import {
  describeExploration,
  EXPLORATION_FILE,
  verdictOfExploration,
  type Exploration,
} from '../reports/exploration.js';
import { jsonText, writeWhole } from '../reports/files.js';
import { printable } from '../reports/markup.js';
import { counted } from '../rig/core/phrases.js';
import { InputError } from '../rig/core/input-error.js';
import { VERSION } from '../rig/core/files/package-files.js';
import { formatAmount } from '../rig/core/signals/units.js';
import { EXIT, exitCodeOf } from '../rig/core/journal/verdict.js';
import { benchPool, processPool } from '../runner/exploration/worker-pools.js';
import { Explorer } from '../runner/exploration/explore.js';
import type { WorkerPool } from '../runner/exploration/job.js';
import type { Move } from '../runner/exploration/model.js';
import { devicesToExplore, guardHardware, openingsOf } from '../runner/exploration/targets.js';
import { newRecord } from '../runner/run-recorder.js';
import { createRunFolder } from '../runner/run-folder.js';
import { defaultProfile } from '../runner/selection.js';
import { interruption } from './interruption.js';
import { say, tell } from './output.js';

const USUAL_RUNS = 100;

interface Options {
  profile?: string;
  suite?: string[];
  device?: string[];
  runs?: number;
  for?: number;
  seed?: number;
  jobs?: number;
  queue?: string;
  realHardware?: boolean;
  list?: boolean;
  out?: string;
  json?: boolean;
}

/** In the form that a profile's `explore` takes. */
function listing(profile: Profile, device: ProfileDevice): string[] {
  const listed = new Set<string>();
  const entry = ([name, move]: [string, Move]): string[] => {
    if (listed.has(name)) return [];
    listed.add(name);
    if (typeof move === 'function') return [`    ${name}: true`];
    const [low, high, unit] = move.range;
    return [`    ${name}: between ${formatAmount(low, unit)} and ${formatAmount(high, unit)}`];
  };
  const models = openingsOf(profile, device).flatMap(({ target, steps, moves }) => [
    `    # Each walk ${target.model.setting} begins with steps such as these:`,
    ...steps.map(({ text }) => `    #   ${text}`),
    ...Object.entries(moves).flatMap(entry),
  ]);
  return [`${device.name}: # ${device.kind}`, '  explore:', ...models];
}

async function poolOf(profile: Profile, { queue, jobs }: Options): Promise<WorkerPool> {
  if (queue !== undefined && jobs !== undefined)
    throw new InputError('with --queue, each "safeside worker" has its own --jobs.');
  if (profile.time === 'real' && (queue !== undefined || (jobs ?? 1) > 1)) {
    throw new InputError(
      'this bench runs in real time, so its walks cannot be shared by --jobs or --queue.',
      {
        file: profile.file,
      },
    );
  }
  if (profile.time === 'real') return benchPool(profile);
  if (queue === undefined) return processPool(profile, jobs ?? availableParallelism());
  const { openQueue, QueuePool } = await import('../runner/exploration/queue.js');
  return new QueuePool(await openQueue(queue), profile.file);
}

/** On standard error: one line that a terminal redraws, and otherwise a line now and then. Gives its end. */
function showProgress(explorer: Explorer, pool: WorkerPool, planned: number): () => void {
  const isLive = process.stderr.isTTY && process.env.TERM !== 'dumb';
  const write = (line: string, isKept: boolean): boolean =>
    process.stderr.write(`${isLive ? '\r\x1b[2K' : ''}${printable(line)}${isKept ? '\n' : ''}`);
  const startMs = performance.now();
  let isOver = false;
  const show = async (): Promise<void> => {
    const holdUp = await pool.holdUp?.();
    const tallies = [...explorer.tallies.values()];
    const runs = tallies.reduce((sum, tally) => sum + tally.runs, 0);
    const broken = tallies.reduce((sum, { breaches }) => sum + breaches.size, 0);
    const parts = [
      `${Math.round((performance.now() - startMs) / 1000)} s`,
      planned < Infinity ? `${runs} of ${counted(planned, 'run')}` : counted(runs, 'run'),
      `${counted(broken, 'rule')} broken`,
      holdUp ?? (explorer.phase === 'shrinking' ? 'shrinking' : []),
    ];
    if (!isOver) write(parts.flat().join(', '), !isLive);
  };
  const timer = setInterval(() => void show(), isLive ? 250 : 5000);
  explorer.onBreach = (device, { rule, seed }) =>
    write(`${device}, seed ${seed}, breaks the rule: ${rule}.`, true);
  return () => {
    isOver = true;
    clearInterval(timer);
    write('', false);
  };
}

function record(explorer: Explorer, profile: Profile, firstSeed: number, folder: string): Exploration {
  const tallies = [...explorer.tallies.values()];
  for (const { file, text } of tallies.flatMap(({ features }) => features))
    writeWhole(join(folder, file), text);
  const devices = tallies.map((tally) => tally.sum());
  const troubles = [...explorer.troubles];
  const verdict = verdictOfExploration({ devices, troubles });
  const { name, time } = profile;
  return {
    format: 1,
    tool: `safeside ${VERSION}`,
    profile: name,
    time,
    firstSeed,
    verdict,
    troubles,
    devices,
  };
}

export default async function explore(options: Options): Promise<number> {
  const profile = await loadProfile(options.profile ?? defaultProfile());
  const chosen = devicesToExplore(profile, options.suite ?? [], options.device ?? []);
  if (options.list) {
    say(chosen.flatMap((device) => listing(profile, device)));
    return EXIT.pass;
  }
  guardHardware(profile, chosen, options.realHardware ?? false);
  const pool = await poolOf(profile, options);
  const folder = createRunFolder(options.out, 'exploration', newRecord());

  const { seed: firstSeed = 1, runs = options.for === undefined ? USUAL_RUNS : Infinity } = options;
  const devices = chosen.map((device) => {
    const { name, kind, emulated, explore } = device;
    const faults = openingsOf(profile, device).flatMap(({ play }) => Object.keys(play.faults));
    return {
      name,
      kind: kind!,
      emulated,
      faults: [...new Set(faults)].filter((fault) => !explore || explore[fault]),
    };
  });
  const explorer = new Explorer(pool, { devices, firstSeed, runs });
  tell([
    `Exploring ${devices.map(({ name }) => name).join(', ')} on "${profile.name}", in ${profile.time} time.`,
  ]);
  const endProgress = showProgress(explorer, pool, runs * devices.length);
  if (options.for !== undefined) setTimeout(() => void explorer.endWalks(), options.for);
  void interruption().then(() => explorer.abandon('The exploration was interrupted.'));
  await explorer.run();
  await pool.close();
  endProgress();

  const exploration = record(explorer, profile, firstSeed, folder);
  writeWhole(join(folder, EXPLORATION_FILE), jsonText(exploration));
  if (options.json) {
    process.stdout.write(jsonText(exploration));
    tell(exploration.troubles);
  } else {
    say([...describeExploration(exploration, (file) => join(folder, file)), `Written to ${folder}`]);
  }
  return exitCodeOf(exploration.verdict);
}
